// The pairs of the commonest source phrases, extracted once in training. Nearly every sentence needs some of them, and
// each would cost every thread a full sample.
import { firstFrom, sliceOf, toShared } from '../core/arrays.js';
import { ORIENTATIONS, TRAINED_SCORES, type PhrasePair } from './phrases.js';

/** The pairs of the source with `keys[n]` are the records from `starts[n]` up to `starts[n + 1]`. Keys ascend. */
export interface StoredPairs {
  readonly keys: Float64Array;
  readonly starts: Int32Array;
  readonly records: Float32Array;
}

/** A record. Its words come last, and then as many links. */
const [LENGTH, COUNT, OWN_SHARE, OWN_TOTAL, SCORES] = [0, 1, 2, 3, 4];
const REORDERING = SCORES + TRAINED_SCORES;
const WORDS = REORDERING + 2 * ORIENTATIONS;

/** `sources` must come by ascending key. */
export function storePairs(sources: Iterable<readonly [key: number, pairs: readonly PhrasePair[]]>): StoredPairs {
  const [keys, starts, records]: number[][] = [[], [0], []];
  for (const [key, pairs] of sources) {
    for (const { words, links, scores, count, reordering, ownShare, ownTotal } of pairs)
      records.push(words.length, count, ownShare, ownTotal, ...scores, ...reordering, ...words, ...links);
    keys.push(key);
    starts.push(records.length);
  }
  return {
    keys: toShared(new Float64Array(keys)),
    starts: toShared(new Int32Array(starts)),
    records: toShared(new Float32Array(records)),
  };
}

/** Whole numbers that are read as floats would be kept as floats, which makes all code that uses them slower. */
function wholeNumbers(records: Float32Array, start: number, length: number): number[] {
  const numbers = new Array<number>(length);
  for (let at = 0; at < length; at++) numbers[at] = records[start + at] | 0;
  return numbers;
}

/** Undefined if the source is not among those stored. */
export function findStored({ keys, starts, records }: StoredPairs, key: number): PhrasePair[] | undefined {
  const rank = firstFrom(keys, key);
  if (rank === keys.length || keys[rank] !== key) return undefined;
  const pairs: PhrasePair[] = [];
  for (let at = starts[rank]; at < starts[rank + 1];) {
    const length = records[at + LENGTH] | 0;
    pairs.push({
      words: wholeNumbers(records, at + WORDS, length),
      links: wholeNumbers(records, at + WORDS + length, length),
      scores: sliceOf(records, at + SCORES, at + REORDERING),
      count: records[at + COUNT] | 0,
      reordering: sliceOf(records, at + REORDERING, at + WORDS),
      ownShare: records[at + OWN_SHARE],
      ownTotal: records[at + OWN_TOTAL] | 0,
    });
    at += WORDS + 2 * length;
  }
  return pairs;
}
