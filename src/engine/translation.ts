import { UsageError } from '../core/errors.js';
import type { Finding, Warning } from '../core/warning.js';
import type { NamedValues } from '../decoder/feature.js';
import type { Origin } from '../decoder/sentence.js';

/** Offsets in UTF-16 code units: the first character, and the one after the last. */
export type Range = [start: number, end: number];

export interface PhraseAlternative {
  text: string;
  score: number;
  /** If it changes its neighbours, as in a compound: this `text` replaces the phrase with `before` and `after`. */
  inPlace?: { before: string; after: string; text: string };
}

export interface TranslatedPhrase {
  source: string;
  target: string;
  /** Where the phrase stands in the translation's `source`, once that is in NFC, and in its `text`. */
  sourceRange: Range;
  targetRange: Range;
  origin: Origin;
  /** With `explain`: what this phrase adds to each feature, and other translations of the same words, best first. */
  features?: Record<string, number[]>;
  alternatives?: PhraseAlternative[];
}

export interface Compound {
  text: string;
  parts: string[];
  /** Whether the training data has the whole word. */
  status: 'seen' | 'new';
}

export interface Candidate {
  text: string;
  /** The weighted sum of `features`. */
  score: number;
  features: Record<string, number[]>;
  /** In target order. */
  phrases: TranslatedPhrase[];
  compounds: Compound[];
  /** Source words that nothing could translate, and that were copied. */
  unknown: string[];
}

export interface Translation extends Candidate {
  source: string;
  /** `exact`: the memory's own translation. `repaired`: a near match with the differences translated. */
  match: 'exact' | 'repaired' | 'none';
  /** With a match, from 0 to 1: how like the source is to the one whose translation was used. */
  similarity?: number;
  /** From 0 to 1; low values tell a post-editor where to look. Absent if the model had no dev data. */
  confidence?: number;
  /** Reasons not to trust `text`; empty when every check passed. */
  warnings: Warning[];
  /** With `nbest`: up to that many different translations, this one first. */
  nbest?: Candidate[];
}

/** The share of the source words that were copied for want of a translation. */
export function unknownShare(translations: readonly Translation[]): number {
  const count = (of: (translation: Translation) => number): number =>
    translations.reduce((sum, own) => sum + of(own), 0);
  return (
    count(({ unknown }) => unknown.length) /
    Math.max(
      1,
      count(({ source }) => source.split(' ').length),
    )
  );
}

export const MAX_NBEST = 10_000;
export const MAX_POP_LIMIT = 100_000;

export interface TranslateOptions {
  /** How many different translations to list in `nbest`. */
  readonly nbest?: number;
  readonly popLimit?: number;
  /** The input is tokenised model words, and so is the output: no text processing on either side. */
  readonly tokenized?: boolean;
  /** Adds feature values and alternatives to each phrase. */
  readonly explain?: boolean;
  /** Replaces the model's weights for these features. */
  readonly weights?: Readonly<Record<string, readonly number[]>>;
}

/** What the pipeline adds for one search. */
export interface SearchOptions extends TranslateOptions {
  readonly avoid?: readonly Finding[];
}

/** Refuses weights that do not fit `known`, which has every feature of the model. */
export function checkWeights(weights: NamedValues, known: NamedValues): void {
  for (const [name, values] of Object.entries(weights)) {
    const fits = Object.hasOwn(known, name) && Array.isArray(values) && known[name].length === values.length;
    if (fits && values.every(Number.isFinite)) continue;
    const features = Object.entries(known).map(([feature, { length }]) => `${feature} (${length})`);
    throw new UsageError(
      `weights: "${name}" does not fit; the features, with how many numbers each takes, are ${features.join(', ')}`,
    );
  }
}

export function checkTranslateOptions({ nbest, popLimit, weights = {} }: TranslateOptions, known: NamedValues): void {
  for (const [name, value, most] of [
    ['nbest', nbest, MAX_NBEST],
    ['popLimit', popLimit, MAX_POP_LIMIT],
  ] as const) {
    if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= most)) continue;
    throw new UsageError(`${name} must be a whole number from 1 to ${most}`);
  }
  checkWeights(weights, known);
}

export function asSegments(input: string | readonly string[]): readonly string[] {
  const segments: unknown = typeof input === 'string' ? [input] : input;
  if (Array.isArray(segments) && segments.every((segment) => typeof segment === 'string')) return segments;
  throw new UsageError('expected a string or an array of strings');
}
