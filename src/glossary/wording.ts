// The forms in which a term's translation may be written: inflected to suit the source, and as a compound's modifier.
import { Joiner } from '../compounds/joiner.js';
import type { CompoundParts } from '../compounds/parts.js';
import { wordId, type Vocabulary } from '../core/vocabulary.js';
import type { ExtraPhrase, Origin } from '../decoder/sentence.js';
import type { ModelWith } from '../engine/model.js';
import type { Inflection, Inflector } from '../morphology/inflector.js';
import { Realiser, type Lexeme } from '../morphology/realiser.js';
import { isOpenClass, makeTag, parseTag, type Tag, type Upos } from '../morphology/tags.js';
import { carriedFeatures } from '../morphology/variants.js';
import { phrasesOf } from '../phrases/open.js';
import { asModifier, isModifier, withoutMark } from '../text/marks.js';
import { joinTokens } from '../text/token.js';
import { casedLike, TermForms, type TargetTerm } from './term-forms.js';

export interface Wording {
  readonly phrases: readonly ExtraPhrase[];
  /** Definite forms, for the term together with the article before it. */
  readonly withArticle: readonly ExtraPhrase[];
  /** For the term as the first part of a compound. Coining makes these only of words that it knows for nouns. */
  readonly beforeNoun: readonly ExtraPhrase[];
  /** From each form that is right, `squashed`, to how it is written. The first is the one to fall back on. */
  readonly forms: ReadonlyMap<string, string>;
  /** Those of the forms that are right only inside a compound. */
  readonly modifiers: ReadonlySet<string>;
  /** Those that are right only outside one. */
  readonly inflected: ReadonlySet<string>;
  /** For a noun: every form that agreement may give it, in lower case, and what agreement is to know. */
  readonly paradigm: readonly string[];
  readonly noun?: { readonly lexeme: Lexeme; readonly isPlural: boolean };
}

interface HeadForms {
  readonly free: readonly string[];
  readonly definite: readonly string[];
}

/** In place of the table's log scores: low enough that a table phrase with the same wording can win. */
const [SCORE_OF_FIRST, SCORE_OF_OTHERS, SCORE_WITH_ARTICLE] = [-1.5, -2.5, -0.5];
const MAX_FORMS = 6;
const UNCHANGED_DISCOUNT = 0.1;
const MIN_STAND_IN = 3;

/** Words as one string with no marks, so that it does not matter where a compound was cut. */
export const squashed = (words: readonly string[]): string => words.map(withoutMark).join('');

/** The place of a run of words that spells one of the forms. */
export function findWording(
  words: readonly string[],
  { forms, modifiers, inflected }: Wording,
): [start: number, end: number] | undefined {
  for (let start = 0; start < words.length; start++) {
    for (let end = words.length; end > start; end--) {
      const form = squashed(words.slice(start, end));
      const isJoined = isModifier(words[end - 1]) || isModifier(words[end] ?? '');
      if (forms.has(form) && !(isJoined ? inflected : modifiers).has(form)) return [start, end];
    }
  }
  return undefined;
}

export class Wordings {
  readonly realiser: Realiser | undefined;
  private readonly inflector: Inflector | undefined;
  private readonly joiner: Joiner | undefined;
  private readonly vocabulary: Vocabulary;
  private readonly known: Map<string, Wording | undefined> = new Map();

  constructor(private readonly model: ModelWith<CompoundParts>) {
    const { morphology, targetCompounds, words } = model.parts;
    this.realiser = morphology && new Realiser(morphology.target);
    this.inflector = this.realiser?.inflector;
    this.joiner = targetCompounds && new Joiner(targetCompounds);
    this.vocabulary = words.target;
  }

  /** Undefined if the source is inflected as a part of speech that the translation is not: "filed" for "file". */
  of(term: TargetTerm, inflections: readonly Tag[] | undefined, length: number, origin: Origin): Wording | undefined {
    const key = JSON.stringify([term, inflections, length, origin]);
    if (!this.known.has(key)) this.known.set(key, this.make(term, inflections, length, origin));
    return this.known.get(key);
  }

  private make(
    term: TargetTerm,
    inflections: readonly Tag[] | undefined,
    length: number,
    origin: Origin,
  ): Wording | undefined {
    const readAs = (upos: Upos): TermForms => new TermForms(term, upos, this.realiser);
    const inflection = inflections?.find(({ upos }) => readAs(upos).isPossible);
    if (inflections && !inflection) return undefined;
    const asNoun = readAs('NOUN');
    const isNoun = inflection ? inflection.upos === 'NOUN' : asNoun.isPossible;
    const { tokens, words, head } = inflection && !isNoun ? readAs(inflection.upos) : asNoun;
    const heads =
      isNoun || term.doNotTranslate ? this.formsOfNoun(asNoun, inflection) : this.formsOf(words[head], inflection);
    // A name takes no article.
    const isName = tokens.some(({ text }) => text !== text.toLowerCase());
    const definite = isName ? [] : heads.definite;
    const lexeme =
      isNoun && (!isName || this.model.parts.languages.target.abbreviations?.capitalNouns) ? asNoun.lexeme : undefined;

    const forms = new Map<string, string>();
    const accept = (at: number, form: string): void => {
      const text = form === words[at] ? tokens[at].text : casedLike(tokens[at].text, form);
      forms.set(squashed(words.with(at, form)), joinTokens(tokens.with(at, { ...tokens[at], text })));
    };
    for (const form of [...heads.free, ...definite]) accept(head, form);
    const free = new Set(forms.keys());
    const last = words[words.length - 1];
    // A joint may add letters, and the likeliest may change the last one; after more, the term would be lost.
    const joints = (this.joiner?.modifierForms(last) ?? [])
      .map(({ form }) => form)
      .filter((form, rank) => form.startsWith(rank === 0 ? last.slice(0, -1) : last));
    for (const form of joints) accept(words.length - 1, form);
    const leads = words.length === 1 && !inflection && isNoun && tokens[0].text === last;
    const standIns = [this.model.parts.coining?.typicalModifier ?? 0];
    const modifiers = new Set([...forms.keys()].filter((form) => !free.has(form)));

    const phraseOf = (form: string, score: number, shift: number): ExtraPhrase => {
      const own = words.with(head, form);
      return {
        words: own,
        links: words.map(() => (2 ** length - 1) << shift),
        origin,
        scores: new Array<number>(phrasesOf(this.model.parts).scoreCount).fill(score),
        standIns: own.map((word) => this.standInFor(word)),
      };
    };
    return {
      phrases: heads.free.map((form, rank) => phraseOf(form, rank === 0 ? SCORE_OF_FIRST : SCORE_OF_OTHERS, 0)),
      withArticle: definite.map((form) => phraseOf(form, SCORE_WITH_ARTICLE, 1)),
      beforeNoun: (leads ? joints.filter((form) => !form.endsWith('-')).slice(0, 1) : []).map((form) => ({
        ...phraseOf(asModifier(form), SCORE_OF_FIRST, 0),
        standIns,
      })),
      forms,
      modifiers,
      paradigm: lexeme ? asNoun.paradigm.map((own) => asNoun.write(own).toLowerCase()) : [],
      noun: lexeme && {
        lexeme: { ...lexeme, gender: term.gender && lexeme.gender },
        isPlural: asNoun.isPlural || inflection?.features.Number === 'Plur',
      },
      inflected: new Set(
        [...heads.free.slice(1), ...definite]
          .filter((form) => !joints.includes(form))
          .map((form) => squashed(words.with(head, form))),
      ),
    };
  }

  /** Agreement chooses among a noun's forms, so the search needs only the plain one and the definite. */
  private formsOfNoun(noun: TermForms, inflection: Tag | undefined): HeadForms {
    const { words, head } = noun;
    const isPlural = noun.isPlural || inflection?.features.Number === 'Plur';
    const formOf = (Definite: string): string | undefined =>
      noun.inflect({ Number: isPlural ? 'Plur' : 'Sing', Definite, Case: 'Nom' })[0]?.[head];
    const plain = (isPlural && !noun.isPlural ? formOf('Ind') : undefined) ?? words[head];
    const definite = noun.hasDefiniteForms ? formOf('Def') : undefined;
    return { free: [plain], definite: definite === undefined || definite === plain ? [] : [definite] };
  }

  /** The form that the source asks for, and then those forms in use that the context may ask for instead. */
  private formsOf(word: string, inflection: Tag | undefined): HeadForms {
    const { inflector } = this;
    if (!inflector || !/^\p{L}+$/u.test(word)) return { free: [word], definite: [] };
    const readings = inflector.analyse(word).filter(({ tag }) => !inflection || parseTag(tag).upos === inflection.upos);
    const reading = readings.find(({ lemma }) => lemma === word) ?? readings[0];
    const { upos, features } = inflection ?? parseTag(reading.tag);
    if (!isOpenClass(upos)) return { free: [word], definite: [] };
    const wanted = inflection || upos !== 'VERB' ? carriedFeatures(upos, features) : {};
    const lemma = reading?.lemma ?? word;
    const generated = inflector.generate(lemma, makeTag(upos, wanted));
    // That the word itself is in use is no sign that its plural is the same.
    const meritOf = ({ form, probability }: Inflection): number =>
      probability * (form === word ? UNCHANGED_DISCOUNT : 1);
    const changes = inflection !== undefined && Object.keys(wanted).length > 0;
    const first = (changes ? generated.toSorted((a, b) => meritOf(b) - meritOf(a))[0]?.form : undefined) ?? word;
    const fits = (form: string): boolean =>
      form !== first &&
      form !== word &&
      (inflection !== undefined || form.startsWith(upos === 'VERB' ? word.slice(0, -1) : word));
    const others = generated.filter(({ form, attested }) => attested && fits(form));
    return { free: [first, ...others.map(({ form }) => form)].slice(0, MAX_FORMS), definite: [] };
  }

  /** The longest known word that it ends in, which for a compound is its head. */
  private standInFor(word: string): number {
    for (let start = 0; start + MIN_STAND_IN <= word.length; start++) {
      const id = wordId(this.vocabulary, word, start);
      if (id !== 0) return id;
    }
    return this.model.parts.copying?.standIn ?? 0;
  }
}
