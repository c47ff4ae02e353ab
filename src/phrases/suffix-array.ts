// The places of a corpus, sorted by the words that follow them, so that all occurrences of a phrase stand together
// (Manber and Myers 1990). Only the first `depth` words are compared, and none past the end of the sentence.
import { sharedUint8, toShared } from '../core/arrays.js';
import type { Corpus } from '../core/corpus.js';
import { Addresses, loadKernel } from '../core/kernel.js';

export interface SuffixArray {
  /** Places in the corpus's tokens. A suffix that ends sorts before those that go on; equals are in corpus order. */
  readonly places: Int32Array;
  /** The suffixes that start with word `w` are `wordStarts[w]` up to `wordStarts[w + 1]`. */
  readonly wordStarts: Int32Array;
  /** A bit for each place, set where a sentence has just ended. */
  readonly breaks: Uint8Array;
}

const ENDED = -1;
const BYTES = 4;
const SCRATCH_WORDS = 1024;
/** In the kernel's copy of the tokens, it marks the last of a sentence. */
const LAST = 1 << 31;

interface Kernel {
  findWordStarts(wordStarts: number, idCount: number, tokens: number, length: number): void;
  sortByWord(into: number, cursors: number, tokens: number, length: number): void;
  sortDeeper(into: number, cursors: number, tokens: number, length: number, sorted: number, scratch: number): void;
}

/** Sorts by kernels/suffixes.ts. Its memory, three times the corpus's, serves one corpus after another. */
export class SuffixSorter {
  private readonly kernel: Kernel;
  private readonly buffer: ArrayBuffer;
  private readonly at: Record<'scratch' | 'wordStarts' | 'cursors' | 'text' | 'sorted' | 'spare', number>;

  constructor(mostTokens: number, mostIds: number) {
    const room = new Addresses();
    const take = (integers: number): number => room.take(integers * BYTES);
    const [scratch, wordStarts, cursors] = [SCRATCH_WORDS, mostIds + 1, mostIds + 1].map(take);
    this.at = {
      scratch,
      wordStarts,
      cursors,
      text: take(mostTokens + 1) + BYTES,
      sorted: take(mostTokens),
      spare: take(mostTokens),
    };
    const { exports, memory } = loadKernel<Kernel>('suffixes', room.size);
    [this.kernel, this.buffer] = [exports, memory.buffer];
  }

  /** `corpus.starts` may be a run of a larger corpus's. Its ids lie below `idCount`. */
  sort({ tokens, starts }: Corpus, idCount: number, depth: number): SuffixArray {
    const { kernel } = this;
    const { scratch, wordStarts, cursors, text } = this.at;
    const [first, end] = [starts[0], starts[starts.length - 1]];
    const length = end - first;
    const [marked, breaks] = [this.view(text - BYTES, length + 1), sharedUint8((end >> 3) + 1)];
    marked.set(tokens.subarray(first, end), 1);
    for (const stop of starts) marked[stop - first] |= LAST;
    for (const stop of starts.subarray(1)) breaks[stop >> 3] |= 1 << (stop & 7);
    const firstRanks = this.view(wordStarts, idCount + 1).fill(0);
    kernel.findWordStarts(wordStarts, idCount, text, length);
    let { sorted, spare } = this.at;
    for (let words = 1; words <= depth; words++) {
      this.view(cursors, idCount + 1).set(firstRanks);
      if (words === 1) kernel.sortByWord(spare, cursors, text, length);
      else kernel.sortDeeper(spare, cursors, text, length, sorted, scratch);
      [sorted, spare] = [spare, sorted];
    }
    const places = toShared(this.view(sorted, length));
    if (first > 0) for (let rank = 0; rank < length; rank++) places[rank] += first;
    return { places, wordStarts: toShared(firstRanks), breaks };
  }

  private view(address: number, count: number): Int32Array {
    return new Int32Array(this.buffer, address, count);
  }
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
