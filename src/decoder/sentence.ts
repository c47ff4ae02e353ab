import type { PhrasePair } from '../phrases/phrases.js';

/** Where a translation option came from. New kinds go at the end: weights are stored in this order. */
export const ORIGINS = [
  'table',
  'copied',
  'coined',
  'variant',
  'dictionary',
  'pattern',
  'glossary',
  'learned',
  'memory',
  'name',
  'quantity',
  'base',
  'profile',
] as const;
export type Origin = (typeof ORIGINS)[number];

export type Span = readonly [start: number, end: number];

/** A phrase's links are the bits of one integer, which bounds its source words. */
export const MAX_PHRASE_WORDS = 30;

/** A translation that is not in the phrase table. Hand in the same object again and its scores are reused. */
export interface ExtraPhrase {
  readonly words: readonly string[];
  /** For each word, a bit for each source word of the span that it is linked to. */
  readonly links: readonly number[];
  readonly origin: Origin;
  /** In place of the phrase table's scores; zeros by default. */
  readonly scores?: ArrayLike<number>;
  /** For each word that the model may not know, the id of a known word whose tags and class it takes. */
  readonly standIns?: readonly number[];
  /** A pair of the phrase table that lends its count and reordering scores. */
  readonly like?: PhrasePair;
}

export interface ExtraOption {
  readonly start: number;
  readonly end: number;
  readonly phrase: ExtraPhrase;
}

/** What the decoder translates. */
export interface Sentence {
  readonly words: readonly string[];
  /** The words' ids in the source vocabulary. */
  readonly ids: Int32Array;
  /** Set for words that must be translated in the order in which they stand among themselves. */
  readonly ordered?: Uint8Array;
  /** For each word, how many quotation marks, brackets, tags and the like stand before it. One entry more at the end. */
  readonly walls?: Int32Array;
  /** For each word, what the analysis says of it, as engine/word-notes.ts packs it. */
  readonly notes?: Int32Array;
  readonly extras?: readonly ExtraOption[];
  /** Filters the options, by their index in the phrase store. Some way through the sentence must be left. */
  readonly admits?: (phrase: number, start: number, end: number) => boolean;
}
