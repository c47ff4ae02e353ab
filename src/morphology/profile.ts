// What a grammar says about a language's words. The facts are in the section `morphology` of its profile.
import { languageOf, type LanguageRef } from '../language/language.js';
import type { Upos } from './tags.js';

/** A regular expression and its replacement. */
export type Rewrite = readonly [pattern: string, replacement: string];

/** Lines of words with spaces between them. */
export type WordLines = readonly string[];

export interface ParadigmSpec {
  /**
   * An ending for each slot of the table. `-` is the empty ending, `?` a missing form, `a/b` a choice, and a capital
   * letter in front names a change of the stem.
   */
  readonly endings: string;
  /** Roughly the share of words that inflect this way, among those whose stem allows it. */
  readonly weight: number;
  /** A regular expression that the stem must match. */
  readonly stem?: string;
  /** Features of every form, such as a noun's gender. */
  readonly features?: string;
}

export interface InflectionTable {
  readonly upos: Upos;
  /** The features of each slot, and its share of running text. The first slot holds the lemma. */
  readonly slots: Readonly<Record<string, number>>;
  readonly paradigms: readonly ParadigmSpec[];
  /** Whole forms, one for each slot. */
  readonly irregular?: readonly string[];
  /** Endings that mark a lemma as of this part of speech. */
  readonly lemmaEndings?: WordLines;
  /** Common lemmas that no ending gives away. */
  readonly lemmas?: WordLines;
}

export interface StemChange {
  /** The first that matches is applied. */
  readonly apply: readonly Rewrite[];
  /** Each that matches suggests a stem. */
  readonly undo: readonly Rewrite[];
}

export interface MorphologyProfile {
  /** Closed-class words by tag, each `form` or `form:lemma`. */
  readonly words: Readonly<Record<string, WordLines>>;
  readonly tables: readonly InflectionTable[];
  /** For a tag, or `START`, the open-class tags that tend to come next. */
  readonly follows: Readonly<Record<string, readonly string[]>>;
  readonly changes: Readonly<Record<string, StemChange>>;
  /** Other accepted spellings. */
  readonly spelling: readonly Rewrite[];
}

const NEUTRAL: MorphologyProfile = { words: {}, tables: [], follows: {}, changes: {}, spelling: [] };
const loaded = new WeakMap<object, MorphologyProfile>();

export const wordsOf = (lines: WordLines = []): string[] => lines.flatMap((line) => line.split(' '));

/** A language with no such section gets an empty one. */
export function loadMorphologyProfile(language: LanguageRef): MorphologyProfile {
  const { morphology } = languageOf(language);
  if (!morphology) return NEUTRAL;
  const profile = loaded.get(morphology) ?? { ...NEUTRAL, ...morphology };
  loaded.set(morphology, profile);
  return profile;
}
