import { sentenceCount, type Corpus } from '../core/corpus.js';
import { hashPair, slotCountFor } from '../core/hash.js';

const SEEN_AGAIN = 2;
const MAX_SLOTS = 2 ** 30;

/** Tells which word sequences occur more than once. A hash collision can pass one that does not; none is missed. */
export class RepeatFilter {
  private readonly sightings: Uint8Array;

  constructor(corpus: Corpus, maxLength: number) {
    const { tokens, starts } = corpus;
    const sightings = new Uint8Array(Math.min(MAX_SLOTS, slotCountFor(tokens.length * maxLength)));
    for (let sentence = 0; sentence < sentenceCount(corpus); sentence++) {
      for (let first = starts[sentence]; first < starts[sentence + 1]; first++) {
        const end = Math.min(first + maxLength, starts[sentence + 1]);
        for (let at = first, hash = 1; at < end; at++) {
          hash = hashPair(hash, tokens[at]);
          const slot = hash & (sightings.length - 1);
          if (sightings[slot] < SEEN_AGAIN) sightings[slot]++;
        }
      }
    }
    this.sightings = sightings;
  }

  /** The length, up to `limit`, of the longest repeated sequence that starts at `first`. */
  repeatedLength(words: Int32Array, first: number, limit: number): number {
    for (let length = 0, hash = 1; length < limit; length++) {
      hash = hashPair(hash, words[first + length]);
      if (this.sightings[hash & (this.sightings.length - 1)] < SEEN_AGAIN) return length;
    }
    return limit;
  }
}
