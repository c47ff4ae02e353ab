// The places of a corpus, sorted by the words that follow them, so that all occurrences of a phrase stand together
// (Manber and Myers 1990). Only the first `depth` words are compared, and none past the end of the sentence.
import { sharedInt32, sharedUint8 } from '../core/arrays.js';
import { countTokens, type Corpus } from '../core/corpus.js';

export interface SuffixArray {
  /** Places in the corpus's tokens. A suffix that ends sorts before those that go on; equals are in corpus order. */
  readonly places: Int32Array;
  /** The suffixes that start with word `w` are `wordStarts[w]` up to `wordStarts[w + 1]`. */
  readonly wordStarts: Int32Array;
  /** A bit for each place, set where a sentence has just ended. */
  readonly breaks: Uint8Array;
}

const ENDED = -1;

const [DIGIT_BITS, DIGITS] = [8, 256];
/** A shorter run is sorted by insertion. */
const LEAST_FOR_RADIX = 32;

const isBreak = (breaks: Uint8Array, place: number): boolean => ((breaks[place >> 3] >> (place & 7)) & 1) === 1;

/** Sorts runs of suffixes that begin alike by their next word, and so on until each stands alone. All sorts are stable. */
class Refiner {
  /** For the places of the outermost run, the word that they are being sorted by, plus one. */
  private readonly keys: Int32Array;
  private readonly spareKeys: Int32Array;
  private readonly sparePlaces: Int32Array;
  private readonly cursors: Int32Array = new Int32Array(DIGITS + 1);

  constructor(
    private readonly tokens: Int32Array,
    private readonly breaks: Uint8Array,
    private readonly depth: number,
    longestRun: number,
  ) {
    [this.keys, this.spareKeys, this.sparePlaces] = [0, 1, 2].map(() => new Int32Array(longestRun));
  }

  /** The suffixes from `low` up to `high` in `places` share `offset` words. */
  refine(places: Int32Array, low: number, high: number, offset: number): void {
    if (offset === this.depth) return;
    const { keys, tokens, breaks } = this;
    let bits = 0;
    for (let at = low; at < high; at++)
      bits |= keys[at] = isBreak(breaks, places[at] + offset) ? 0 : tokens[places[at] + offset] + 1;
    if (high - low < LEAST_FOR_RADIX) this.sortByInsertion(places, low, high);
    else
      for (let shift = 0; shift < 32 && bits >> shift; shift += DIGIT_BITS) this.sortByDigit(places, low, high, shift);
    for (let first = low, end = low; first < high; first = end) {
      while (end < high && keys[end] === keys[first]) end++;
      if (end - first > 1 && keys[first] !== 0) this.refine(places, first, end, offset + 1);
    }
  }

  private sortByInsertion(places: Int32Array, low: number, high: number): void {
    const { keys } = this;
    for (let next = low + 1; next < high; next++) {
      const key = keys[next];
      const place = places[next];
      let at = next;
      for (; at > low && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        places[at] = places[at - 1];
      }
      keys[at] = key;
      places[at] = place;
    }
  }

  private sortByDigit(places: Int32Array, low: number, high: number, shift: number): void {
    const { keys, spareKeys, sparePlaces, cursors } = this;
    cursors.fill(0)[0] = low;
    for (let at = low; at < high; at++) {
      spareKeys[at] = keys[at];
      sparePlaces[at] = places[at];
      cursors[((keys[at] >> shift) & (DIGITS - 1)) + 1]++;
    }
    for (let digit = 1; digit < DIGITS; digit++) cursors[digit] += cursors[digit - 1];
    for (let at = low; at < high; at++) {
      const to = cursors[(spareKeys[at] >> shift) & (DIGITS - 1)]++;
      keys[to] = spareKeys[at];
      places[to] = sparePlaces[at];
    }
  }
}

/** `corpus.starts` may be a run of a larger corpus's. Its ids lie below `idCount`. */
export function buildSuffixArray({ tokens, starts }: Corpus, idCount: number, depth: number): SuffixArray {
  const [first, end] = [starts[0], starts[starts.length - 1]];
  const breaks = sharedUint8((end >> 3) + 1);
  for (const stop of starts.subarray(1)) breaks[stop >> 3] |= 1 << (stop & 7);
  const counts = countTokens({ tokens: tokens.subarray(first, end), starts }, idCount);
  const wordStarts = sharedInt32(idCount + 1);
  counts.forEach((count, word) => (wordStarts[word + 1] = wordStarts[word] + count));
  const [places, cursors] = [sharedInt32(end - first), wordStarts.slice()];
  for (let place = first; place < end; place++) places[cursors[tokens[place]]++] = place;
  const longestRun = counts.reduce((most, count) => Math.max(most, count), 0);
  const refiner = new Refiner(tokens, breaks, depth, longestRun);
  counts.forEach((count, word) => {
    if (count > 1) refiner.refine(places.subarray(wordStarts[word], wordStarts[word + 1]), 0, count, 1);
  });
  return { places, wordStarts, breaks };
}

/** Finds phrases of at most the array's depth. The latest one's occurrences are `places[low]` up to `places[high]`. */
export class SuffixSearch {
  low: number = 0;
  high: number = 0;
  readonly places: Int32Array;
  private readonly wordStarts: Int32Array;
  private readonly breaks: Uint8Array;

  constructor(
    array: SuffixArray,
    private readonly tokens: Int32Array,
  ) {
    this.places = array.places;
    this.wordStarts = array.wordStarts;
    this.breaks = array.breaks;
  }

  /** How often the words from `start` up to `end` occur. */
  find(words: ArrayLike<number>, start: number, end: number): number {
    const isListed = words[start] + 1 < this.wordStarts.length;
    this.low = isListed ? this.wordStarts[words[start]] : 0;
    this.high = isListed ? this.wordStarts[words[start] + 1] : 0;
    for (let offset = 1; start + offset < end && this.low < this.high; offset++) {
      const word = words[start + offset];
      let low = (this.low = this.firstFrom(word, offset, this.low, this.high));
      // Most phrases are rare, so the end of the run is looked for near its start first.
      let step = 1;
      for (; low + step <= this.high && this.wordAt(low + step - 1, offset) === word; step *= 2) low += step;
      this.high = this.firstFrom(word + 1, offset, low, Math.min(this.high, low + step - 1));
    }
    return this.high - this.low;
  }

  /** The word `offset` places into a suffix that has at least `offset` words, or a negative number if it ends there. */
  wordAt(rank: number, offset: number): number {
    const place = this.places[rank] + offset;
    return offset > 0 && isBreak(this.breaks, place) ? ENDED : this.tokens[place];
  }

  private firstFrom(word: number, offset: number, low: number, high: number): number {
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.wordAt(middle, offset) < word) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
