import { sentenceCount, type Corpus } from '../core/corpus.js';
import { hashPair, slotCountFor } from '../core/hash.js';

const MAX_WORDS = 2 ** 26;
const AGAIN = 16;

/**
 * Tells which hashes were seen more than once. A collision can pass one that was not; none is missed.
 * A hash sets two bits in the low half of one word, and the same two in the high half when it finds them set.
 */
export class Sightings {
  private readonly words: Int32Array;

  constructor(expected: number) {
    this.words = new Int32Array(Math.min(MAX_WORDS, slotCountFor(expected)));
  }

  see(hash: number): void {
    const at = hash & (this.words.length - 1);
    const bits = bitsOf(hash);
    this.words[at] |= (this.words[at] & bits) === bits ? bits << AGAIN : bits;
  }

  isRepeated(hash: number): boolean {
    const bits = bitsOf(hash) << AGAIN;
    return (this.words[hash & (this.words.length - 1)] & bits) === bits;
  }
}

const bitsOf = (hash: number): number => (1 << (hash >>> 28)) | (1 << (Math.imul(hash, 0x9e3779b1) >>> 28));

/** Tells which word sequences occur more than once, with the errors of `Sightings`. */
export class RepeatFilter {
  private readonly sightings: Sightings;

  constructor(corpus: Corpus, maxLength: number) {
    const { tokens, starts } = corpus;
    const sightings = (this.sightings = new Sightings(tokens.length * maxLength));
    for (let sentence = 0; sentence < sentenceCount(corpus); sentence++) {
      for (let first = starts[sentence]; first < starts[sentence + 1]; first++) {
        const end = Math.min(first + maxLength, starts[sentence + 1]);
        for (let at = first, hash = 1; at < end; at++) sightings.see((hash = hashPair(hash, tokens[at])));
      }
    }
  }

  /** The length, up to `limit`, of the longest repeated sequence that starts at `first`. */
  repeatedLength(words: Int32Array, first: number, limit: number): number {
    for (let length = 0, hash = 1; length < limit; length++) {
      hash = hashPair(hash, words[first + length]);
      if (!this.sightings.isRepeated(hash)) return length;
    }
    return limit;
  }
}
