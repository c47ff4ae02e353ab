// How often short runs of letters occur inside simple words, and at their edges. Runs are hashed into one table
// with no keys; it holds log(1 + count).
import { sharedFloat32 } from '../core/arrays.js';
import { hashText, slotCountFor } from '../core/hash.js';

export const INSIDE = 0;
export const AT_START = 0x3779b1;
export const AT_END = 0x6bca6b;
export const LONGEST_GRAM = 4;
const SHORTEST_GRAM = 2;
const MOST_GRAMS = 170_000;
const GRAMS_PER_WORD = 6;

export interface LetterGrams {
  readonly logCounts: Float32Array;
  readonly logWords: number;
}

export function countLetterGrams(words: readonly string[]): LetterGrams {
  const counts = sharedFloat32(slotCountFor(Math.min(MOST_GRAMS, 1000 + words.length * GRAMS_PER_WORD)));
  const mask = counts.length - 1;
  for (const word of words) {
    for (let length = SHORTEST_GRAM; length <= LONGEST_GRAM; length++) {
      for (let start = 0; start + length <= word.length; start++) {
        const hash = hashText(word, start, start + length);
        counts[hash & mask]++;
        if (start === 0) counts[(hash ^ AT_START) & mask]++;
        if (start + length === word.length) counts[(hash ^ AT_END) & mask]++;
      }
    }
  }
  for (let slot = 0; slot < counts.length; slot++) if (counts[slot] > 0) counts[slot] = Math.log1p(counts[slot]);
  return { logCounts: counts, logWords: Math.log1p(words.length) };
}

/** `place` is `INSIDE` (anywhere), `AT_START` or `AT_END`. The range is clipped to the word. */
export function logGramCount(
  { logCounts }: LetterGrams,
  word: string,
  start: number,
  end: number,
  place: number,
): number {
  return logCounts[(hashText(word, Math.max(0, start), Math.min(word.length, end)) ^ place) & (logCounts.length - 1)];
}
