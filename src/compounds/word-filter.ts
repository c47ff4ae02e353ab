// Most look-ups made while cutting a word fail. This filter turns nearly all of those away after reading four
// letters, and needs no string to be built. It is a bit for each hash of a word's length and outer letters.
import { sharedInt32 } from '../core/arrays.js';
import { slotCountFor } from '../core/hash.js';
import { UNKNOWN, wordId, type Vocabulary } from '../core/vocabulary.js';

const WORDS_PER_ELEMENT = 2;

export interface FilteredWords {
  readonly vocabulary: Vocabulary;
  readonly filter: Int32Array;
}

/** The hash for the letters of `word` from `start` to `end` followed by `tail`. */
function outline(word: string, start: number, end: number, tail: string): number {
  const extra = tail.length;
  const length = end - start + extra;
  const last = extra > 0 ? tail.charCodeAt(extra - 1) : word.charCodeAt(end - 1);
  const second = length < 2 ? 0 : end - start > 1 ? word.charCodeAt(start + 1) : tail.charCodeAt(0);
  const beforeLast = length < 2 ? 0 : extra > 1 ? tail.charCodeAt(extra - 2) : word.charCodeAt(end - 2 + extra);
  const mixed = Math.imul((word.charCodeAt(start) << 16) ^ (second << 8) ^ length, 0x9e3779b1);
  const hash = Math.imul(mixed ^ (mixed >>> 15) ^ (beforeLast << 8) ^ last, 0x85ebca6b);
  return hash ^ (hash >>> 16);
}

export function buildWordFilter(words: readonly string[]): Int32Array {
  const filter = sharedInt32(slotCountFor(words.length / WORDS_PER_ELEMENT));
  for (const word of words) {
    const hash = outline(word, 0, word.length, '');
    filter[(hash >>> 5) & (filter.length - 1)] |= 1 << hash;
  }
  return filter;
}

/** The id of the letters from `start` to `end`, of which there must be one or more, followed by `tail`. */
export function findWord(words: FilteredWords, word: string, start: number, end: number, tail: string = ''): number {
  const { filter, vocabulary } = words;
  const hash = outline(word, start, end, tail);
  if ((filter[(hash >>> 5) & (filter.length - 1)] & (1 << hash)) === 0) return UNKNOWN;
  return tail === '' ? wordId(vocabulary, word, start, end) : wordId(vocabulary, word.slice(start, end) + tail);
}
