// What a language's grammar says about compounds. The facts are in the section `compounds` of its profile.
import { languageOf, listOf, type LanguageRef } from '../language/language.js';

/** One way to turn a free word into a modifier. The steps apply in the order of the fields. */
export interface Joint {
  /** Letters taken off the end: flicka, flick-. */
  readonly drop: string;
  /** Empty, or two letters: the last vowel that is left and what it becomes, as in Wort, Wörter-. */
  readonly vowel: string;
  /** Whether the last consonant is doubled: lam, lamme-. */
  readonly doubles: boolean;
  /** The linking element. */
  readonly add: string;
  /** Unless empty, the free word must end in one of these letters. */
  readonly after: string;
  /** The rough share of modifiers with this joint, from which learning starts. */
  readonly share: number;
}

/** An inflection: `drop` comes off the base form and `add` goes on. */
export type Ending = readonly [drop: string, add: string];

export interface CompoundProfile {
  readonly language: string;
  /** Whether the language writes compounds as one word. */
  readonly compounds: boolean;
  readonly capitalNouns: boolean;
  /** Whether three equal consonants are written as two: buss, stasjon, busstasjon. */
  readonly reducesTripleConsonants: boolean;
  /** Pairs of letters that a hyphen keeps apart where two parts meet: linja-auto. Models of format 1 have none. */
  readonly hyphenBetween?: readonly string[];
  /** The first is the plain joint, which changes nothing. */
  readonly joints: readonly Joint[];
  /** For a linking element, the endings that nearly always take it. */
  readonly usualLinks: readonly (readonly [link: string, endings: readonly string[]])[];
  /** Modifiers that no joint explains. */
  readonly stems: readonly (readonly [base: string, form: string])[];
  readonly nounEndings: readonly Ending[];
  /** Inflections of verbs and adjectives. */
  readonly otherEndings: readonly Ending[];
  /** Never modifiers, though they may look like words. */
  readonly prefixes: readonly string[];
  /** Prepositions and adverbs that begin words, mostly words whose meaning is not the sum of their parts. */
  readonly particles: readonly string[];
  /** Never heads, though they may look like words. */
  readonly suffixes: readonly string[];
  /** Words that a noun tends to follow. */
  readonly determiners: readonly string[];
  /** Words that a verb tends to follow. */
  readonly verbMarkers: readonly string[];
  /** Words that may follow a modifier whose head is left out: "oversettelses- og tolkevirksomhet". */
  readonly conjunctions: readonly string[];
  /** Never parts. */
  readonly functionWords: readonly string[];
}

const NEUTRAL_JOINTS: readonly Partial<Joint>[] = [
  { share: 0.9 },
  { add: 's', share: 0.05 },
  { add: 'e', share: 0.01 },
  { add: 'n', share: 0.01 },
  { add: 'en', share: 0.01 },
];
const UNSTATED_SHARE = 0.01;

function endingsOf(text?: string): Ending[] {
  return listOf(text).map((item) => [item.slice(0, Math.max(0, item.indexOf('>'))), item.slice(item.indexOf('>') + 1)]);
}

/** A language with no such section gets a neutral one that does not compound. */
export function loadCompoundProfile(of: LanguageRef): CompoundProfile {
  const { code: language, compounds: file = {} } = languageOf(of);
  const joints = (file.joints ?? NEUTRAL_JOINTS).map((joint) => ({
    drop: joint.drop ?? '',
    vowel: joint.vowel ?? '',
    doubles: joint.doubles ?? false,
    add: joint.add ?? '',
    after: joint.after ?? '',
    share: joint.share ?? UNSTATED_SHARE,
  }));
  return {
    language,
    compounds: file.compounds ?? false,
    capitalNouns: file.capitalNouns ?? false,
    reducesTripleConsonants: file.reducesTripleConsonants ?? false,
    hyphenBetween: listOf(file.hyphenBetween),
    joints,
    usualLinks: Object.entries(file.usualLinks ?? {}).map(([link, endings]) => [link, listOf(endings)]),
    stems: Object.entries(file.stems ?? {}),
    nounEndings: endingsOf(file.nounEndings),
    otherEndings: endingsOf(file.otherEndings),
    prefixes: listOf(file.prefixes),
    particles: listOf(file.particles),
    suffixes: listOf(file.suffixes),
    determiners: listOf(file.determiners),
    verbMarkers: listOf(file.verbMarkers),
    conjunctions: listOf(file.conjunctions),
    functionWords: listOf(file.functionWords),
  };
}
