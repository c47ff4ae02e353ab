// All that training remembers of a round: for each source token, its few likeliest links with their weights.
// Weights are whole numbers, so sums of them are exact and do not depend on how the work was divided.
import { sharedFloat32, sharedInt32 } from '../core/arrays.js';
import { sentenceCount } from '../core/corpus.js';
import { indexOccurrences, type Occurrences } from './occurrences.js';
import type { Side } from './side.js';
import type { Spellings } from './spelling.js';

/** Slots for each source token, heaviest first. A slot is a weight above a target word; an empty one is 0. kernels/seed.ts fills them too. */
export const SLOTS = 3;
const WORD_BITS = 24;
export const MAX_VOCABULARY = 2 ** WORD_BITS;
/** The weight of a certain link. */
export const CERTAIN = 127;
const LEAST_PROBABILITY = 0.03;

export const slotWord = (slot: number): number => slot & ((1 << WORD_BITS) - 1);
export const slotWeight = (slot: number): number => slot >> WORD_BITS;

/** Keeps the link if it is among the token's heaviest. */
export function offerLink(slots: Int32Array, token: number, word: number, probability: number): void {
  if (probability < LEAST_PROBABILITY) return;
  const slot = ((probability * CERTAIN + 0.5) << WORD_BITS) | word;
  const first = token * SLOTS;
  let at = first + SLOTS - 1;
  if (slot <= slots[at]) return;
  for (; at > first && slots[at - 1] < slot; at--) slots[at] = slots[at - 1];
  slots[at] = slot;
}

/** The corpus in training. All of it lies in shared memory; each task writes only to its own source tokens. */
export interface Bitext {
  readonly source: Side;
  readonly target: Side;
  readonly sourceSpellings: Spellings;
  readonly targetSpellings: Spellings;
  readonly occurrences: Occurrences;
  readonly slots: Int32Array;
  /** For each source token, the word in its target sentence that is spelled most like it, and how alike they are. */
  readonly lookalike: Int32Array;
  readonly likeness: Float32Array;
}

export function createBitext(sides: Pick<Bitext, 'source' | 'target' | 'sourceSpellings' | 'targetSpellings'>): Bitext {
  const tokenCount = sides.source.tokens.length;
  return {
    ...sides,
    occurrences: indexOccurrences(sides.source, sides.source.wordCount),
    slots: sharedInt32(tokenCount * SLOTS),
    lookalike: sharedInt32(tokenCount),
    likeness: sharedFloat32(tokenCount),
  };
}

/** From `from` up to `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** Cuts the items below `count` into runs that each just reach `size`, but for the last. */
export function runsOf(count: number, sizeOf: (item: number) => number, size: number): Range[] {
  const runs: Range[] = [];
  for (let item = 0, from = 0, filled = 0; item < count; item++) {
    filled += sizeOf(item);
    if (filled < size && item + 1 < count) continue;
    runs.push({ from, to: item + 1 });
    from = item + 1;
    filled = 0;
  }
  return runs;
}

/** The number of word pairs in a sentence pair. */
export function cellsOf({ source, target }: Bitext, sentence: number): number {
  return (
    (source.starts[sentence + 1] - source.starts[sentence]) * (target.starts[sentence + 1] - target.starts[sentence])
  );
}

export function totalCells(bitext: Bitext): number {
  let cells = 0;
  for (let sentence = 0; sentence < sentenceCount(bitext.source); sentence++) cells += cellsOf(bitext, sentence);
  return cells;
}

/** A task's share of the source words. No class is divided between two shares. */
export interface WordRange {
  readonly bitext: Bitext;
  readonly words: Range;
}
