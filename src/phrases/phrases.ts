// What a model knows of a source phrase, whether it looks that up in a table or extracts it from its memory.

export const NO_PHRASE = -1;
/** Links to source words past this position are not kept. */
export const LINK_BITS = 16;
export const [MONOTONE, SWAP, DISCONTINUOUS, ORIENTATIONS] = [0, 1, 2, 3];
/** The scores of a trained model's pairs, in Moses's order. */
export const [SOURCE_GIVEN_TARGET, SOURCE_LEXICAL, TARGET_GIVEN_SOURCE, TARGET_LEXICAL, TRAINED_SCORES] = [
  0, 1, 2, 3, 4,
];

/** A translation of a source phrase. All scores are natural logarithms. */
export interface PhrasePair {
  readonly words: readonly number[];
  /** For each word, a bit for each source word of the phrase that it is linked to. */
  readonly links: readonly number[];
  readonly scores: readonly number[];
  /** How often the pair was seen; 0 if that is not known. */
  readonly count: number;
  /** Monotone, swap and discontinuous towards the phrase before; then the same towards the phrase after. */
  readonly reordering: readonly number[];
  /** In a model with a base: the pair's share of its source's translations in the user's own pairs. */
  readonly ownShare: number;
  /** How often those have the source with any translation. */
  readonly ownTotal: number;
}

/** One thread's view of a model's phrases. */
export interface Phrases {
  readonly scoreCount: number;
  /** For phrases that have no `reordering` of their own. */
  readonly usualReordering: readonly number[];
  /** A number for the words from `start` up to `end`, or `NO_PHRASE` if no source phrase is or begins with them. */
  keyOf(words: ArrayLike<number>, start: number, end: number): number;
  pairsOf(words: ArrayLike<number>): readonly PhrasePair[];
  /** Whether `pairsOf` gives any. */
  translates(words: ArrayLike<number>): boolean;
  /** Every source phrase that may have pairs. Each is valid until the next. */
  sources(): Iterable<readonly number[]>;
  /** Of all source phrases together. For a large memory, an estimate. */
  countPairs(): number;
}
