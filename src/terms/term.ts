// What a caller asks for and gets back.
import { checkChoice, UsageError } from '../core/errors.js';
import type { Gender, TermForm } from '../formats/termbase/entry.js';
import type { Example } from '../memory/examples.js';

export const RANKER_NAMES = ['combined', 'maxent', 'ctq', 'frequency'] as const;
export type RankerName = (typeof RANKER_NAMES)[number];

export const DEFAULT_TOP = 5;
export const MAX_TOP = 50;
export const MAX_TERM_CHARACTERS = 500;

export interface TermOptions {
  /** The most candidates for each term (default 5). */
  readonly top?: number;
  /** Default: `combined`. */
  readonly ranker?: RankerName;
  /** Terms that a person has translated, oldest first. Their parts are rendered in the same way in the others. */
  readonly known?: readonly { readonly source: string; readonly target: string }[];
  /** For each term. */
  readonly clues?: readonly (TermClues | undefined)[];
}

export interface TermClues {
  /** A definition or a sentence in the source language, which may show the sense of a part. */
  readonly context?: string;
  /** The term in languages that are related to the target. */
  readonly hints?: readonly string[];
}

/** `copied` is a term that nothing could translate, left as it was. */
export type TermOrigin = 'glossary' | 'memory' | 'dictionary' | 'new compound' | 'pattern' | 'decoder' | 'copied';

export interface TermPart {
  source: string;
  target: string;
}

export interface TermExample extends Example {
  /** The index of the part that it shows. */
  readonly part: number;
}

export interface TermCandidate {
  text: string;
  /** The ranker's own measure; higher is better. It compares the candidates of one term only. */
  score: number;
  /** The estimated chance, from 0 to 1, that a translator would write exactly this. */
  confidence: number;
  origin: TermOrigin;
  /** In the order of the source. */
  parts: TermPart[];
  examples: TermExample[];
  /** The source words that it holds untranslated, or only respelled. It is then never confident. */
  untranslated?: string[];
  /** Of a noun, in a language that has them: as the termbase has them, or else those of its head. */
  gender?: Gender;
  forms?: readonly TermForm[];
}

export interface TermTranslation {
  term: string;
  /** Best first; none for a blank term. */
  candidates: TermCandidate[];
  /** The term's words, or parts of words, that nothing could translate. */
  unknown: string[];
}

export function checkTermOptions({ top, ranker }: TermOptions): void {
  if (top !== undefined && !(Number.isInteger(top) && top >= 1 && top <= MAX_TOP))
    throw new UsageError(`top must be a whole number from 1 to ${MAX_TOP}`);
  checkChoice('ranker', ranker, RANKER_NAMES);
}

/** Why the text cannot be a term, if it cannot. */
export function faultOfTerm(term: string): string | undefined {
  if (term.length <= MAX_TERM_CHARACTERS) return undefined;
  return `a term has at most ${MAX_TERM_CHARACTERS} characters, and this has ${term.length}; use translate for running text`;
}
