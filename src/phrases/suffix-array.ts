// The places of a corpus, sorted by the words that follow them, so that all occurrences of a phrase stand together
// (Manber and Myers 1990). Only the first `depth` words are compared, and none past the end of the sentence.
import { sharedInt32, sharedUint8 } from '../core/arrays.js';
import { sentenceCount, type Corpus } from '../core/corpus.js';

export interface SuffixArray {
  /** Places in the corpus's tokens. A suffix that ends sorts before those that go on; equals are in corpus order. */
  readonly places: Int32Array;
  /** The suffixes that start with word `w` are `wordStarts[w]` up to `wordStarts[w + 1]`. */
  readonly wordStarts: Int32Array;
  /** A bit for each place, set where a sentence has just ended. */
  readonly breaks: Uint8Array;
}

const ENDED = -1;

/** One stable counting sort by the word `offset` places on. Returns where each key's run starts; key 0 is `ENDED`. */
function sortByWordAt(
  offset: number,
  tokens: Int32Array,
  remaining: Uint8Array,
  from: Int32Array,
  to: Int32Array,
  keys: Int32Array,
  idCount: number,
): Int32Array {
  const starts = new Int32Array(idCount + 3);
  for (let at = 0; at < from.length; at++) {
    keys[at] = remaining[from[at]] > offset ? tokens[from[at] + offset] + 1 : 0;
    starts[keys[at] + 2]++;
  }
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  for (let at = 0; at < from.length; at++) to[starts[keys[at] + 1]++] = from[at];
  return starts;
}

/** `corpus.starts` may be a run of a larger corpus's. Its ids lie below `idCount`. */
export function buildSuffixArray({ tokens, starts }: Corpus, idCount: number, depth: number): SuffixArray {
  const [first, end] = [starts[0], starts[starts.length - 1]];
  const remaining = new Uint8Array(end);
  const breaks = sharedUint8((end >> 3) + 1);
  for (let sentence = 0; sentence < sentenceCount({ starts }); sentence++) {
    const stop = starts[sentence + 1];
    for (let at = starts[sentence]; at < stop; at++) remaining[at] = Math.min(depth, stop - at);
    breaks[stop >> 3] |= 1 << (stop & 7);
  }
  let [places, spare] = [sharedInt32(end - first), sharedInt32(end - first)];
  for (let at = 0; at < places.length; at++) places[at] = first + at;
  const [wordStarts, keys] = [sharedInt32(idCount + 1), new Int32Array(places.length)];
  for (let offset = depth - 1; offset >= 0; offset--) {
    wordStarts.set(sortByWordAt(offset, tokens, remaining, places, spare, keys, idCount).subarray(1, idCount + 2));
    [places, spare] = [spare, places];
  }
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
    return offset > 0 && (this.breaks[place >> 3] >> (place & 7)) & 1 ? ENDED : this.tokens[place];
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
