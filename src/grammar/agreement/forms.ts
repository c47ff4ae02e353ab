// The nouns and adjectives of a translation: what each may be, and its other forms, which the realiser makes.
import { Memo, remember } from '../../core/memo.js';
import { listOf } from '../../language/language.js';
import { countOfForm } from '../../morphology/form-counts.js';
import { SAME_GENDER, type Lexeme, type Realiser } from '../../morphology/realiser.js';
import { featureFit, parseFeatures, uposOf, valuesAgree, type Features, type Upos } from '../../morphology/tags.js';
import type { Declensions } from './declension.js';
import { evidenceFor, fromLogs, genderByEnding, normalised, type NounClasses } from './noun-classes.js';

export interface Noun {
  /** Minus the log probability of each gender. */
  readonly genderCosts: readonly number[];
  /** How often the corpus has it for a singular, and for a plural. */
  readonly uses: readonly number[];
  /** Empty if it can hardly be a noun. */
  readonly readings: readonly { lemma: string; features: Features; probability: number }[];
}

/** A form that is written, and how doubtful it is that it has the wanted features. */
export interface Form {
  readonly word: string;
  readonly doubt: number;
  /** No text has shown it. */
  readonly isNew?: boolean;
}

export const isUsualFor = ({ uses }: Noun, plural: boolean): boolean =>
  uses[+plural] >= Math.max(2, OWN_NUMBER * uses[+!plural]);

const LEAST_SHARE = 0.02;
/** Neither the paradigms nor the ending may rule a gender out. */
const [PARADIGM_DOUBT, ENDING_DOUBT] = [0.02, 0.01];
/** Paradigms tell the gender only where it shows in a noun's own forms. */
const PARADIGM_WEIGHT = { suffixed: 1, otherwise: 0.3 };
const UNATTESTED_DOUBT = 0.7;
/** A noun that translates this share of a number, and at least twice, is in that number. */
const OWN_NUMBER = 0.25;

export class Forms {
  readonly nouns: Memo<Noun> = new Memo((word) => this.readNoun(word));
  private readonly shares: Memo<Partial<Record<Upos, number>>> = new Memo((word) => this.sharesOf(word));
  private readonly made: Map<string, Form | null> = new Map();
  /** By each of their forms. */
  private readonly irregular: Map<string, Record<string, string>> = new Map();
  /** Longest first. */
  private readonly endings: readonly string[];

  constructor(
    private readonly declensions: Declensions,
    readonly realiser: Realiser,
    private readonly classes: NounClasses,
  ) {
    const { adjectiveForms, irregularAdjectives = [] } = declensions.profile;
    for (const forms of irregularAdjectives.map(listOf)) {
      const named = Object.fromEntries(Object.keys(adjectiveForms).map((name, index) => [name, forms[index]]));
      for (const form of forms) this.irregular.set(form, named);
    }
    const endings = Object.values(adjectiveForms).flatMap((form) => (form.startsWith('-') ? form.slice(1) : []));
    this.endings = endings.sort((a, b) => b.length - a.length);
  }

  /** The probability that the word is a `upos`, out of context. */
  shareOf(word: string, upos: Upos): number {
    return upos === 'ADJ' && this.irregular.has(word) ? 1 : (this.shares.get(word)[upos] ?? 0);
  }

  /** The noun with these features, in that gender if it must change; undefined if it has no such form. */
  noun(word: string, features: Features, gender: string): Form | undefined {
    const key = `${word} ${gender} ${Object.values(features).join(' ')}`;
    return remember(this.made, key, () => this.makeNoun(word, features, gender) ?? null) ?? undefined;
  }

  /** A stated gender leaves no doubt. */
  genderCostsOf(word: string, given: Lexeme | undefined): readonly number[] {
    const stated = given?.gender && (SAME_GENDER[given.gender] ?? given.gender);
    if (stated)
      return this.declensions.genders.map((own) =>
        own === given.gender ? 0 : valuesAgree(own, stated) ? 1 : Infinity,
      );
    return this.nouns.get(given ? [given.lemma].flat().join('') : word).genderCosts;
  }

  givenNoun(lexeme: Lexeme, features: Features, gender: string): Form {
    const inflect = (own: Omit<Lexeme, 'upos'>, Case: string = 'Nom'): string =>
      this.realiser.realise({ ...own, upos: 'NOUN', gender }, { ...features, Case });
    const [plain, regular] = [inflect(lexeme), inflect({ lemma: lexeme.lemma })];
    // An irregular form takes the case's ending as the regular one does, or else as a word of its own would: "Rädern".
    const lemma = plain.at(-1) === regular.at(-1) ? lexeme.lemma : plain;
    const [inCase, bare] = [inflect({ lemma }, features.Case), inflect({ lemma })];
    return { word: inCase.startsWith(bare) ? plain + inCase.slice(bare.length) : plain, doubt: 0 };
  }

  /** `form` is a key of the profile's `adjectiveForms`. A word that does not inflect, such as a comparative, stays. */
  adjective(word: string, form: string): Form {
    return remember(this.made, `${word}\t${form}`, () => this.makeAdjective(word, form)) as Form;
  }

  private sharesOf(word: string): Partial<Record<Upos, number>> {
    const shares: Partial<Record<Upos, number>> = {};
    for (const { tag, probability } of this.realiser.inflector.analyse(word))
      shares[uposOf(tag)] = (shares[uposOf(tag)] ?? 0) + probability;
    return shares;
  }

  private readNoun(word: string): Noun {
    const { realiser, classes } = this;
    const { genders, suffixed } = this.declensions;
    const [lead, head] = realiser.cut(word, 'NOUN');
    const found = realiser.readingsOf(head, 'NOUN');
    const shares = normalised(found.map(({ probability }) => probability));
    const readings = found
      .map(({ lemma, features }, rank) => ({ lemma: lead + lemma, features, probability: shares[rank] }))
      .filter(({ probability }) => probability >= LEAST_SHARE);
    const [own, ofHead] = [word, head].map((form) => evidenceFor(classes, genders.length, form));
    // The determiners of a noun's other forms tell its gender too.
    const seen = [...new Set([word, head, readings[0]?.lemma ?? word])].map((form) =>
      evidenceFor(classes, genders.length, form),
    );
    const ofEnding = genderByEnding(classes, genders.length, word);
    const logs = genders.map((gender, index) => {
      const fitting = readings.filter(({ features }) =>
        valuesAgree(features.Gender ?? gender, SAME_GENDER[gender] ?? gender),
      );
      const ofParadigms = fitting.reduce((sum, { probability }) => sum + probability, PARADIGM_DOUBT);
      return (
        seen.reduce((sum, { ofDeterminers }) => sum + ofDeterminers[index], 0) +
        Math.log(ofEnding[index] + ENDING_DOUBT) +
        Math.log(ofParadigms) * (suffixed ? PARADIGM_WEIGHT.suffixed : PARADIGM_WEIGHT.otherwise)
      );
    });
    const uses = own.uses[0] + own.uses[1] > 0 ? own.uses : ofHead.uses;
    const isNoun = uses[0] + uses[1] > 0 || this.shareOf(head, 'NOUN') >= LEAST_SHARE;
    return { genderCosts: fromLogs(logs).map((share) => -Math.log(share)), uses, readings: isNoun ? readings : [] };
  }

  private makeNoun(word: string, features: Features, gender: string): Form | undefined {
    const forms = new Map<string, { probability: number; attested: boolean }>();
    // "Spieler" looks like a plural of "Spiel", but the corpus shows that it is a singular too.
    const noun = this.nouns.get(word);
    const hasNumber = isUsualFor(noun, features.Number === 'Plur');
    const readings = noun.readings.filter((own) => !hasNumber || own.features.Number === features.Number);
    if (readings.length === 0) return hasNumber ? { word, doubt: 0 } : undefined;
    for (const { lemma, probability } of readings) {
      for (const inflection of this.realiser.formsOf({ lemma, upos: 'NOUN', gender }, features)) {
        const sum = (forms.get(inflection.form)?.probability ?? 0) + probability * inflection.probability;
        forms.set(inflection.form, { probability: sum, attested: inflection.attested });
      }
    }
    const [best] = [...forms].sort((a, b) => b[1].probability - a[1].probability);
    if (!best) return hasNumber && !features.Definite ? { word, doubt: 0 } : undefined;
    const [form, { probability, attested }] = best;
    // Where two forms are right, as "fila" and "filen" are, the one that was chosen stays.
    if ((forms.get(word)?.probability ?? 0) >= probability / 10) return { word, doubt: 0 };
    // Where only the case shows, a noun in the right number changes only to a form that is in use.
    if (hasNumber && !features.Definite && !attested) return { word, doubt: 0 };
    return { word: form, doubt: -Math.log(probability) + (attested ? 0 : UNATTESTED_DOUBT), isNew: !attested };
  }

  private makeAdjective(word: string, form: string): Form {
    const listed = this.irregular.get(word)?.[form];
    if (listed !== undefined) return { word: listed === '?' ? word : listed, doubt: 0 };
    const wanted = this.declensions.profile.adjectiveForms[form];
    return wanted.startsWith('-') ? this.withEnding(word, wanted.slice(1)) : this.withFeatures(word, wanted);
  }

  private withFeatures(word: string, written: string): Form {
    const { realiser } = this;
    const readings = realiser.readingsOf(word, 'ADJ');
    const [likeliest] = readings;
    if (likeliest?.features.Degree !== 'Pos') return { word, doubt: 0 };
    const wanted = { ...parseFeatures(written), Degree: 'Pos' };
    const isRight = ({ features, probability }: (typeof readings)[number]): boolean =>
      probability > likeliest.probability / 5 &&
      featureFit(features, wanted, 1, 0) > 0 &&
      realiser.realise({ lemma: likeliest.lemma, upos: 'ADJ' }, wanted) === word;
    if (readings.some(isRight)) return { word, doubt: 0 };
    const [best] = realiser.formsOf({ lemma: likeliest.lemma, upos: 'ADJ' }, wanted);
    if (!best) return { word, doubt: 0 };
    const isSure = best.attested || this.shareOf(word, 'ADJ') > 0.5;
    return isSure ? { word: best.form, doubt: best.attested ? 0 : UNATTESTED_DOUBT } : { word, doubt: 0 };
  }

  /** Every degree, and every participle, takes the same endings. A word with none gets one if it is known to take them. */
  private withEnding(word: string, ending: string): Form {
    const { realiser, endings } = this;
    const usesOf = (stem: string): number =>
      endings.reduce(
        (sum, other) => sum + (stem + other === word ? 0 : countOfForm(realiser.morphology.counts, stem + other)),
        0,
      );
    const own = endings.find((other) => word.endsWith(other));
    const bare = own === undefined ? word : word.slice(0, -own.length);
    // "kleiner" may be a stem too, but its other forms are far rarer than those of "klein".
    const likelier = usesOf(word) > usesOf(bare) ? word : bare;
    const stem = usesOf(likelier) > 0 || this.shareOf(word, 'ADJ') > 0.3 ? likelier : undefined;
    return { word: stem === undefined ? word : stem + ending, doubt: 0 };
  }
}
