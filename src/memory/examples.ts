// A concordance: the memory's pairs in which a phrase occurs.
import { sentenceOf } from '../core/corpus.js';
import { stringAt } from '../core/string-list.js';
import type { TranslationMemory } from './translation-memory.js';

export interface Example {
  readonly source: string;
  readonly target: string;
}

/** No more sentences than this are looked at, so a phrase of common words costs little in a large memory. */
const MAX_SENTENCES = 20_000;
/** The examples are the shortest among this many times as many. */
const CHOICE = 20;

function holds(sentence: Int32Array, phrase: ArrayLike<number>): boolean {
  for (let start = sentence.indexOf(phrase[0]); start >= 0; start = sentence.indexOf(phrase[0], start + 1)) {
    let length = 1;
    while (length < phrase.length && sentence[start + length] === phrase[length]) length++;
    if (length === phrase.length) return true;
  }
  return false;
}

/**
 * Pairs, as written, whose source has the words with these ids in a row; short ones first. With `targetWords`, the
 * target must hold that text too, in any case, and perhaps inside a longer word.
 */
export function examples(
  memory: TranslationMemory,
  sourceWords: ArrayLike<number>,
  targetWords: string | undefined,
  limit: number,
): Example[] {
  const lists = Array.from(sourceWords, (id) => sentenceOf(memory.postings, id));
  if (lists.length === 0) return [];
  const rarest = lists.reduce((best, list) => (list.length < best.length ? list : best));
  const wanted = targetWords?.normalize('NFC').toLowerCase();
  const found: Example[] = [];
  for (const sentence of rarest.subarray(0, MAX_SENTENCES)) {
    if (!holds(sentenceOf(memory.bitext.source, sentence), sourceWords)) continue;
    const target = stringAt(memory.targets, sentence);
    if (wanted !== undefined && !target.toLowerCase().includes(wanted)) continue;
    if (found.push({ source: stringAt(memory.sources, sentence), target }) >= limit * CHOICE) break;
  }
  return found.sort((a, b) => a.source.length - b.source.length).slice(0, limit);
}
