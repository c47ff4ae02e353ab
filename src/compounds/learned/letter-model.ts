// A language model over the letters of simple words. It says how much likelier a word is with a break at some place,
// which is all the evidence there is for a part that the lexicon lacks. Runs are hashed into one table with no keys.
import { sharedUint16 } from '../../core/arrays.js';
import { hashPair, slotCountFor } from '../../core/hash.js';
import { LONGEST_WORD, type Lexicon } from '../lexicon.js';

const CONTEXT = 3;
/** Stands before a word's first letter and after its last. */
const EDGE = 0;
const [AS_CONTEXT, AS_RUN] = [1, 2];
/** How many words' worth of evidence a shorter context counts for beside a longer one. */
const BACK_OFF = 40;
const ALPHABET = 30;
const RUNS_PER_WORD = 12;
const MOST_RUNS = 300_000;
/** With fewer, most runs of letters are new, and a break looks likely anywhere. */
const FEWEST_WORDS = 1000;

export type LetterModel = Uint16Array;

const letterAt = (word: string, start: number, end: number, at: number): number =>
  at < start || at >= end ? EDGE : word.charCodeAt(at);

export const suitsLetterModel = ({ counts }: Lexicon): boolean => counts.length >= FEWEST_WORDS;

export function trainLetterModel(words: readonly string[]): LetterModel {
  const counts = sharedUint16(slotCountFor(Math.min(MOST_RUNS, 2000 + words.length * RUNS_PER_WORD)));
  const mask = counts.length - 1;
  const exact = new Int32Array(counts.length);
  for (const word of words) {
    for (let at = 0; at <= word.length; at++) {
      const letter = letterAt(word, 0, word.length, at);
      for (let back = 0, context = 0; back <= CONTEXT && at - back >= -1; back++) {
        if (back > 0) context = hashPair(context + 1, letterAt(word, 0, word.length, at - back));
        exact[hashPair(context, -AS_CONTEXT) & mask]++;
        exact[hashPair(context ^ AS_RUN, letter) & mask]++;
      }
    }
  }
  // The shortest contexts pass 16 bits, so counts are kept as square roots.
  exact.forEach((count, slot) => (counts[slot] = Math.min(0xffff, Math.round(Math.sqrt(count) * 16))));
  return counts;
}

/** Call `read` for each word. All results are natural logarithms. */
export class BreakOdds {
  private word: string = '';
  /** The log probability of the letters before each place, the word being whole. */
  private readonly before: Float64Array = new Float64Array(LONGEST_WORD + 2);
  /** Of a word's end at each place, and the gain to the next letters from starting a word there. */
  private readonly ends: Float64Array = new Float64Array(LONGEST_WORD + 2);
  private readonly starts: Float64Array = new Float64Array(LONGEST_WORD + 2);

  constructor(private readonly counts: LetterModel) {}

  read(word: string): void {
    if (word === this.word) return;
    const { before, ends, starts } = this;
    const { length } = (this.word = word);
    for (let at = 0; at <= length; at++) before[at + 1] = before[at] + Math.log(this.probability(0, length, at));
    for (let at = 1; at < length; at++) {
      const last = Math.min(length + 1, at + CONTEXT);
      let fresh = 1;
      for (let next = at; next < last; next++) fresh *= this.probability(at, length, next);
      starts[at] = Math.log(fresh) - (before[last] - before[at]);
      ends[at] = Math.log(this.probability(0, at, at));
    }
  }

  /** That a word ends at `at`. */
  ending(at: number): number {
    return this.ends[at];
  }

  /** How much likelier the letters from `at` on are as a word of their own. */
  starting(at: number): number {
    return this.starts[at];
  }

  /** The gain from a word that ends at `end`, a link that costs nothing, and a word that starts at `start`. */
  gain(end: number, start: number): number {
    return this.ends[end] + this.starts[start] - (this.before[start] - this.before[end]);
  }

  /** The mean for each of the letters from `start` to `end`, where they stand. */
  fluency(start: number, end: number): number {
    return (this.before[end] - this.before[start]) / (end - start);
  }

  /** Of the letter at `at`, in a word that runs from `start` to `end`. */
  private probability(start: number, end: number, at: number): number {
    const { counts, word } = this;
    const mask = counts.length - 1;
    const letter = letterAt(word, start, end, at);
    let probability = 1 / ALPHABET;
    for (let back = 0, context = 0; back <= CONTEXT && at - back >= start - 1; back++) {
      if (back > 0) context = hashPair(context + 1, letterAt(word, start, end, at - back));
      const all = (counts[hashPair(context, -AS_CONTEXT) & mask] / 16) ** 2;
      if (all === 0) break;
      const some = Math.min(all, (counts[hashPair(context ^ AS_RUN, letter) & mask] / 16) ** 2);
      probability = (some + BACK_OFF * probability) / (all + BACK_OFF);
    }
    return probability;
  }
}
