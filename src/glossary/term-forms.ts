// The forms of a term's translation: by the gender and forms that the termbase states, and otherwise by its head.
import type { Gender, TermFacts, TermForm } from '../formats/termbase/entry.js';
import type { Lexeme, Realiser } from '../morphology/realiser.js';
import { featureFit, isOpenClass, isUpos, parseTag, type Features, type Upos } from '../morphology/tags.js';
import { headOfPhrase } from '../morphology/variants.js';
import { INNER_HYPHEN, isSymbol } from '../text/marks.js';
import { isLexical, joinTokens, type Token } from '../text/token.js';
import { tokenize } from '../text/tokenizer.js';

export interface TargetTerm extends TermFacts {
  readonly target: string;
}

const GENDER_FEATURES: Readonly<Record<Gender, string>> = {
  masculine: 'Masc',
  feminine: 'Fem',
  neuter: 'Neut',
  common: 'Com',
};
/** How likely a known word must be to have a part of speech. Most terms are nouns. */
const [LEAST_NOUN_SHARE, LEAST_OTHER_SHARE] = [0.05, 0.4];
const LEAST_FORM_SHARE = 0.05;
/** A term is in its citation form, unless that is this unlikely. */
const LEAST_CITATION_SHARE = 0.05;

/** A symbol would be copied from the source, so in a term it stands as its own text. */
const wordOfToken = ({ word, text }: Token): string => (isSymbol(word) ? text.toLowerCase() : word);

/** `form` with the capitals of `text`: as far as they are the same, and on the first letter. */
export function casedLike(text: string, form: string): string {
  let same = 0;
  while (same < form.length && text[same]?.toLowerCase() === form[same]) same++;
  if (same === 0 && /^\p{Lu}/u.test(text)) return form[0].toUpperCase() + form.slice(1);
  return text.slice(0, same) + form.slice(same);
}

export const statedUpos = ({ partOfSpeech = '', gender }: TermFacts): Upos | undefined =>
  isUpos(partOfSpeech) ? partOfSpeech : gender && 'NOUN';

/** A term read as one part of speech. Its forms are lists of words, as long as `words`. */
export class TermForms {
  readonly tokens: readonly Token[];
  /** In lower case. */
  readonly words: readonly string[];
  /** The place of the word that inflects. */
  readonly head: number;
  /** Of the head; absent if the term does not inflect. */
  readonly lexeme: Lexeme | undefined;
  /** `Masc`, `Fem`, `Com` or `Neut`. */
  readonly gender: string | undefined;
  /** Whether the term is entered in the plural, as "trousers" is. */
  readonly isPlural: boolean = false;
  private allForms: string[][] | undefined;

  constructor(
    private readonly term: TargetTerm,
    readonly upos: Upos,
    private readonly realiser: Realiser | undefined,
  ) {
    this.tokens = tokenize(term.target);
    this.words = this.tokens.map(wordOfToken);
    this.head = realiser && this.words.length > 0 ? headOfPhrase(this.words, upos, realiser.inflector) : 0;
    this.gender = term.gender && GENDER_FEATURES[term.gender];
    const { word = '', text = '' } = this.tokens[this.head] ?? {};
    const isPlainWord = /^\p{L}+$/u.test(word) && !/.\p{Lu}/u.test(text);
    if (!realiser || term.doNotTranslate || !isOpenClass(upos) || !(isPlainWord || term.forms)) return;
    let lemma = this.words[this.head];
    const [lead, last] = realiser.cut(lemma, upos);
    const readings = realiser.readingsOf(last, upos);
    const total = readings.reduce((sum, { probability }) => sum + probability, 0);
    const asCited = readings.reduce((sum, each) => sum + (each.lemma === last ? each.probability : 0), 0);
    if (asCited < LEAST_CITATION_SHARE * total && realiser.inflector.knows(readings[0].lemma) && !term.forms) {
      lemma = lead + readings[0].lemma;
      this.isPlural = readings[0].features.Number === 'Plur';
    }
    if (upos === 'NOUN') this.gender ??= realiser.genderOf(lemma);
    this.lexeme = { lemma, upos, gender: this.gender, forms: this.statedForms(lemma, realiser) };
  }

  get hasDefiniteForms(): boolean {
    return Object.keys(this.slots).some((slot) => slot.includes('Definite=Def'));
  }

  private get slots(): Readonly<Record<string, number>> {
    return this.realiser?.morphology.profile.tables.find(({ upos }) => upos === this.upos)?.slots ?? {};
  }

  /** Whether the translation can be this part of speech at all. */
  get isPossible(): boolean {
    const { upos, realiser } = this;
    const stated = statedUpos(this.term);
    if (stated) return stated === upos || (stated === 'PROPN' && upos === 'NOUN');
    const word = this.words[this.head] ?? '';
    if (!realiser || !isLexical(word) || (upos === 'NOUN' && !realiser.inflector.knows(word))) return upos === 'NOUN';
    const share = realiser.readingsOf(word, upos).reduce((sum, { probability }) => sum + probability, 0);
    return share >= (upos === 'NOUN' ? LEAST_NOUN_SHARE : LEAST_OTHER_SHARE);
  }

  /** The forms with these features, likeliest first. An adjective before a noun agrees with it. */
  inflect(features: Features): string[][] {
    return this.headForms(features).map((form) => this.withHead(form, features));
  }

  /** Every likely form, the term as it was entered first. */
  get paradigm(): readonly string[][] {
    if (this.allForms) return this.allForms;
    const slots = Object.keys(this.slots).map(featuresOf);
    const listed = (this.term.forms ?? []).map(({ text }) => this.words.with(this.head, this.headOfForm(text)));
    const all = [[...this.words], ...slots.flatMap((features) => this.inflect(features)), ...listed];
    return (this.allForms = [...new Map(all.map((words) => [words.join(' '), words])).values()]);
  }

  /** The gender and principal parts of a noun, as a termbase states them. */
  get facts(): Pick<TermFacts, 'gender' | 'forms'> {
    const gender = (Object.keys(GENDER_FEATURES) as Gender[]).find((name) => GENDER_FEATURES[name] === this.gender);
    const forms = Object.keys(this.slots)
      .slice(1)
      .filter((slot) => !slot.includes('Case='))
      .flatMap((slot): TermForm[] => {
        const [words] = this.inflect({ Case: 'Nom', ...featuresOf(slot) });
        const features = slot.replace(/Definite=Ind\||\|Number=Sing/, '');
        return words ? [{ text: this.write(words), features }] : [];
      });
    return { ...(gender && { gender }), ...(forms.length > 0 && { forms }) };
  }

  /** With the term's own capitals and spaces. */
  write(words: readonly string[]): string {
    const recased = (token: Token, at: number): Token =>
      words[at] === this.words[at] ? token : { ...token, text: casedLike(token.text, words[at]) };
    return joinTokens(this.tokens.map(recased));
  }

  private headForms(features: Features): string[] {
    const { lexeme, realiser } = this;
    if (!lexeme || !realiser) return [];
    const forms = realiser.formsOf(lexeme, { Case: 'Nom', ...features });
    return forms
      .filter(({ probability }, rank) => rank === 0 || probability >= LEAST_FORM_SHARE)
      .map(({ form }) => form);
  }

  private withHead(form: string, { Number = 'Sing', Definite = 'Ind' }: Features): string[] {
    const { words, head, realiser } = this;
    const isCited = Number === (this.isPlural ? 'Plur' : 'Sing') && Definite === 'Ind';
    if (!realiser || this.upos !== 'NOUN' || isCited) return words.with(head, form);
    const agreement: Features = Number === 'Plur' ? { Degree: 'Pos', Number } : { Degree: 'Pos', Number, Definite };
    return words.map((word, at) => {
      if (at >= head) return at === head ? form : word;
      const [reading] = words[at + 1] === INNER_HYPHEN ? [] : realiser.readingsOf(word, 'ADJ');
      const agrees = reading && this.gender !== undefined && !/.\p{Lu}/u.test(this.tokens[at].text);
      return agrees ? realiser.realise({ lemma: reading.lemma, upos: 'ADJ' }, agreement) : word;
    });
  }

  private headOfForm(text: string): string {
    const words = tokenize(text).map(wordOfToken);
    return words[words.length === this.words.length ? this.head : words.length - 1] ?? this.words[this.head];
  }

  /** The termbase's forms by their full features. One with no name is the form that the paradigms take it for. */
  private statedForms(lemma: string, realiser: Realiser): Record<string, string> {
    const slots = Object.keys(this.slots).slice(1);
    const forms: Record<string, string> = {};
    for (const { text, features } of this.term.forms ?? []) {
      const form = this.headOfForm(text);
      const open = slots.filter((slot) => !(slot in forms));
      const fitOf = (slot: string): number => {
        if (features !== undefined) return featureFit(featuresOf(slot), featuresOf(features), 0.01, 0);
        const regular = realiser.realise(
          { lemma, upos: this.upos, gender: this.gender },
          { Case: 'Nom', ...featuresOf(slot) },
        );
        if (form === lemma || (slot.includes('Case=') && form !== regular)) return 0;
        // An irregular form that ends like no regular one is most often the plural.
        return 1 + 4 * +(form === regular) + +(form.slice(-2) === regular.slice(-2)) + +slot.includes('Plur') / 2;
      };
      const [slot] = open.filter((each) => fitOf(each) > 0).sort((a, b) => fitOf(b) - fitOf(a));
      if (slot !== undefined) forms[slot] = form;
    }
    return forms;
  }
}

const featuresOf = (text: string): Features => (text === '' ? {} : parseTag(`X|${text}`).features);
