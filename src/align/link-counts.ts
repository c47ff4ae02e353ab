// The translation model: how much link weight each pair of classes holds, at every level of stemming.
import { IntList, sharedFloat32, sharedInt32 } from '../core/arrays.js';
import { endsClass, LEVELS, type Side } from './side.js';
import { CERTAIN, SLOTS, slotWeight, slotWord, type Bitext, type Range, type WordRange } from './soft-links.js';

/** The sparse rows of the classes of some source words. */
export interface CountRows {
  readonly words: Range;
  readonly firstClass: number;
  /** Class `firstClass + k` has the entries from `bounds[2 * k]` up to `bounds[2 * k + 1]`. */
  readonly bounds: Int32Array;
  /** A target class, then its weight. */
  readonly entries: Int32Array;
}

/** What is known of a class: `STATISTICS` floats, at these offsets. Each word has those of its classes side by side. */
export const STATISTICS = 4;
export const LINKS = 0;
/** The pseudo-count of the next level. As in Witten-Bell smoothing, it grows with the number of different partners. */
export const BACK_OFF = 1;
export const TOKENS = 2;
/** Turns a weight into links for each token of the class, times the size of the corpus. */
export const RARITY = 3;

/** By level. */
const LEAST_BACK_OFF = [30, 30, 10];
const BACK_OFF_PER_PARTNER = [3, 3, 1];

export interface LinkCounts {
  readonly parts: readonly CountRows[];
  readonly source: Float32Array;
  readonly target: Float32Array;
}

export function countRows({ bitext, words }: WordRange): CountRows {
  const { source, slots } = bitext;
  const { starts, positions } = bitext.occurrences;
  const { classes, frequency } = bitext.target;
  const firstClass = source.classes[words.from * LEVELS];
  const lastClass = Math.max(...source.classes.subarray((words.to - 1) * LEVELS, words.to * LEVELS));
  const bounds = sharedInt32(2 * (lastClass + 1 - firstClass));
  const entries = new IntList(1 << 16);
  const wordSums = new Float64Array(bitext.target.wordCount);
  const linkedWords = new IntList();
  const sums = new Float64Array(frequency.length);
  const linkedClasses = Array.from({ length: LEVELS }, () => new IntList());
  for (let word = words.from; word < words.to; word++) {
    for (let entry = starts[word], end = starts[word + 1]; entry < end; entry++) {
      for (let at = positions[entry] * SLOTS, stop = at + SLOTS; at < stop && slots[at] !== 0; at++) {
        const other = slotWord(slots[at]);
        if (wordSums[other] === 0) linkedWords.push(other);
        wordSums[other] += slotWeight(slots[at]);
      }
    }
    for (let level = 0; level < LEVELS; level++) {
      const linked = linkedClasses[level];
      for (let k = 0; k < linkedWords.length; k++) {
        const other = classes[linkedWords.items[k] * LEVELS + level];
        if (sums[other] === 0) linked.push(other);
        sums[other] += wordSums[linkedWords.items[k]];
      }
      if (!endsClass(source, word, level)) continue;
      const row = source.classes[word * LEVELS + level] - firstClass;
      bounds[2 * row] = entries.length;
      while (linked.length > 0) {
        const other = linked.items[--linked.length];
        entries.push(other);
        entries.push(Math.min(sums[other], 2 ** 31 - 1));
        sums[other] = 0;
      }
      bounds[2 * row + 1] = entries.length;
    }
    while (linkedWords.length > 0) wordSums[linkedWords.items[--linkedWords.length]] = 0;
  }
  return { words, firstClass, bounds, entries: entries.freeze() };
}

/** `sums` has two numbers a class: its link weight, and the same with each partner counted for one link at most. */
function statisticsOf({ classes, frequency, tokens }: Side, sums: Float64Array): Float32Array {
  const statistics = sharedFloat32(classes.length * STATISTICS);
  for (let at = 0; at < classes.length; at++) {
    const id = classes[at];
    const level = at % LEVELS;
    statistics[at * STATISTICS + LINKS] = sums[2 * id] / CERTAIN;
    statistics[at * STATISTICS + BACK_OFF] =
      LEAST_BACK_OFF[level] + (BACK_OFF_PER_PARTNER[level] * sums[2 * id + 1]) / CERTAIN;
    statistics[at * STATISTICS + TOKENS] = frequency[id];
    statistics[at * STATISTICS + RARITY] = tokens.length / (Math.max(1, frequency[id]) * CERTAIN);
  }
  return statistics;
}

export function joinRows({ source, target }: Bitext, parts: readonly CountRows[]): LinkCounts {
  const sourceSums = new Float64Array(2 * source.frequency.length);
  const targetSums = new Float64Array(2 * target.frequency.length);
  for (const { firstClass, bounds, entries } of parts) {
    for (let row = 0; row < bounds.length; row += 2) {
      for (let at = bounds[row]; at < bounds[row + 1]; at += 2) {
        const weight = entries[at + 1];
        sourceSums[2 * firstClass + row] += weight;
        sourceSums[2 * firstClass + row + 1] += Math.min(weight, CERTAIN);
        targetSums[2 * entries[at]] += weight;
        targetSums[2 * entries[at] + 1] += Math.min(weight, CERTAIN);
      }
    }
  }
  return { parts, source: statisticsOf(source, sourceSums), target: statisticsOf(target, targetSums) };
}
