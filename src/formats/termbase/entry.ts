// An entry of a termbase, and the plain words in which tables and TBX state its facts.
import { grammarOf } from '../dictionary/grammar.js';

export const GENDERS = ['masculine', 'feminine', 'neuter', 'common'] as const;
export type Gender = (typeof GENDERS)[number];

export const TERM_STATUSES = ['preferred', 'admitted', 'forbidden'] as const;
export type TermStatus = (typeof TERM_STATUSES)[number];

export interface TermForm {
  readonly text: string;
  /** Universal features, sorted: `Definite=Def|Number=Plur`. Undefined where the user did not name the form. */
  readonly features?: string;
}

export interface TermFacts {
  /** A universal part of speech, such as `NOUN`. */
  readonly partOfSpeech?: string;
  /** Gender, forms and status are those of the translation. */
  readonly gender?: Gender;
  readonly forms?: readonly TermForm[];
  readonly status?: TermStatus;
  readonly doNotTranslate?: boolean;
  /** The source matches only as it is written, and the translation keeps its capitals. */
  readonly caseSensitive?: boolean;
  readonly definition?: string;
  readonly context?: string;
  readonly subject?: string;
}

export interface TermEntry extends TermFacts {
  /** NFC and on one line. Only a forbidden term may have no source. */
  readonly source: string;
  readonly target: string;
}

export type Fact = keyof TermFacts;

/** The heading under which each fact is written. */
export const FACT_HEADINGS: Readonly<Record<Fact, string>> = {
  partOfSpeech: 'pos',
  gender: 'gender',
  forms: 'forms',
  status: 'status',
  doNotTranslate: 'do not translate',
  caseSensitive: 'case sensitive',
  definition: 'definition',
  context: 'context',
  subject: 'subject field',
};
export const FACTS = Object.keys(FACT_HEADINGS) as readonly Fact[];

type Spellings<Value> = readonly (readonly [Value, RegExp])[];

const GENDER_WORDS: Spellings<Gender> = [
  ['masculine', /^(m|mas[ck]\p{L}*|hankj?ø?n+|männlich|der|kk)$/u],
  ['feminine', /^(f|fem\p{L}*|hunkj?ø?n+|weiblich|die|ei|kvk)$/u],
  ['neuter', /^(n|nt|n(eu|øy)t\p{L}*|intetkj?ø?n+|sächlich|das|ett?|hk)$/u],
  ['common', /^(c|u|com(mon\p{L}*)?|utr(um)?|felleskjønn|fælleskøn|en|mf|m\/f|other(gender)?)$/u],
];
const STATUS_WORDS: Spellings<TermStatus> = [
  [
    'forbidden',
    /deprecated|superseded|obsolete|forbidden|notrecommended|notallowed|notapproved|rejected|banned|prohibited|avoid|don(o|')?tuse|forbudt|frarådd|förbjud|avrådd|verboten|abgelehnt/,
  ],
  ['preferred', /^(preferred|approved|recommended|standardi[sz]ed|anbefalt|foretrukk|rekommender|bevorzugt)/],
  ['admitted', /^(admitted|allowed|accepted|permitted|tillatt|tilladt|tillåt|zugelassen|erlaubt)/],
];
const YES_OR_NO: Spellings<boolean> = [
  [true, /^(y|yes|true|1|x|✓|✔|j|ja|sann|sant|wahr)$/],
  [false, /^(n|no|false|0|nei|nej|nein|usann|falskt?|falsch)$/],
];
const UNTRANSLATED = /^(dnt|don(o|')?ttranslate|untranslatable|nontranslatable|notranslate)$/;
const FORM_WORDS: Spellings<string> = [
  ['Definite=Def', /^(def(inite)?|bestemt|bestämd)$/],
  ['Definite=Ind', /^(indef(inite)?|ubestemt|obestämd)$/],
  ['Case=Gen', /^gen(itive?)?$/],
  ['Case=Dat', /^dat(ive?)?$/],
  ['Case=Acc', /^a(cc|kk)(usative?)?$/],
  ['Number=Plur', /^(pl(ur(al)?)?|flertall?|mehrzahl)$/],
  ['Number=Sing', /^(sg|sing(ular)?|entall?)$/],
  ['Gender=Neut', /^neuter$/],
  ['Tense=Past', /^past$/],
  ['Tense=Pres', /^present$/],
  ['VerbForm=Part', /^participle$/],
  ['Mood=Imp', /^imperative$/],
];
const FEATURE_NAMES: Readonly<Record<string, string>> = {
  'Definite=Def': 'definite',
  'Definite=Ind': 'indefinite',
  'Case=Gen': 'genitive',
  'Case=Dat': 'dative',
  'Case=Acc': 'accusative',
  'Number=Plur': 'plural',
  'Number=Sing': 'singular',
  'Gender=Neut': 'neuter',
  'Tense=Past': 'past',
  'Tense=Pres': 'present',
  'VerbForm=Part': 'participle',
  'Mood=Imp': 'imperative',
};
/** As TBX spells them. */
const PART_NAMES: Readonly<Record<string, string>> = {
  NOUN: 'noun',
  PROPN: 'properNoun',
  VERB: 'verb',
  ADJ: 'adjective',
  ADV: 'adverb',
};

function spelled<Value>(spellings: Spellings<Value>, text: string): Value | undefined {
  const word = text.toLowerCase().replace(/[\s._-]/g, '');
  return spellings.find(([, pattern]) => pattern.test(word))?.[0];
}

export const yesOrNo = (text: string): boolean | undefined => spelled(YES_OR_NO, text);
export const genderOf = (text: string): Gender | undefined => spelled(GENDER_WORDS, text);
export const statusOf = (text: string): TermStatus | undefined => spelled(STATUS_WORDS, text);

/** The features that a name such as "definite plural" stands for, if it names a form. */
export function featuresOfName(name: string): string | undefined {
  const words = name.split(/[\s._-]+/).filter((word) => word !== '' && !/^forms?$/i.test(word));
  const features = words.map((word) => spelled(FORM_WORDS, word));
  return features.length > 0 && features.every(Boolean) ? features.sort().join('|') : undefined;
}

/** From "plural: Räder; genitive: Rades", or from a bare list such as "boka, bøker, bøkene". */
export function parseForms(text: string): TermForm[] {
  return text.split(/[;,|]/).flatMap((item): TermForm[] => {
    const [, name = '', named = ''] = /^([^:=]+)[:=](.*)$/.exec(item) ?? /^\s*(\S+\.)\s(.*)$/.exec(item) ?? [];
    const features = featuresOfName(name);
    const form = features ? { text: named.trim(), features } : { text: item.trim() };
    return form.text === '' ? [] : [form];
  });
}

export function describeForms(forms: readonly TermForm[]): string {
  const nameOf = (features: string): string =>
    features
      .split('|')
      .flatMap((feature) => FEATURE_NAMES[feature] ?? [])
      .join(' ');
  return forms.map(({ text, features }) => (features ? `${nameOf(features)}: ${text}` : text)).join('; ');
}

/** What a cell or a TBX element says about a fact. Undefined if its words are not understood. */
export function readFact(fact: Fact, text: string): TermFacts | undefined {
  const stating = <Value>(value: Value | undefined): TermFacts | undefined =>
    value === undefined ? undefined : { [fact]: value };
  switch (fact) {
    case 'partOfSpeech': {
      // "noun, neuter" states the gender too.
      const [first, ...others] = text.split(/[\s,;|()]+/);
      const { tag } = grammarOf([text, first, ...others]);
      return tag ? withoutGaps({ partOfSpeech: tag, gender: others.map(genderOf).find(Boolean) }) : undefined;
    }
    case 'gender':
      return stating(genderOf(text) ?? genderOf(text.split(/[\s,;/(]/)[0]));
    case 'forms':
      return { forms: parseForms(text) };
    case 'status':
      return spelled([[true, UNTRANSLATED]], text) ? { doNotTranslate: true } : stating(statusOf(text));
    case 'doNotTranslate':
      return stating(yesOrNo(text) ?? spelled([[true, UNTRANSLATED]], text));
    case 'caseSensitive':
      return stating(yesOrNo(text));
    default:
      return stating(text);
  }
}

/** The fact in the words that `readFact` reads; empty if it is not stated. */
export function describeFact(fact: Fact, facts: TermFacts): string {
  const value = facts[fact];
  if (value === undefined) return '';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'string') return describeForms(value);
  return fact === 'partOfSpeech' ? (PART_NAMES[value] ?? value.toLowerCase()) : value;
}

/** The object without its undefined fields, so that spreading it overwrites nothing with them. */
export function withoutGaps<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

/** The facts that hold for every translation of the entry's source. */
export function sharedFacts(facts: TermFacts): TermFacts {
  const { partOfSpeech, caseSensitive, definition, context, subject } = facts;
  return withoutGaps({ partOfSpeech, caseSensitive, definition, context, subject });
}
