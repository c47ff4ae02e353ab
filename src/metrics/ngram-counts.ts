import type { IntList } from '../core/arrays.js';
import { ABSENT, PairIndex } from '../core/pair-index.js';

/** The parent of the unigrams in a trie of n-grams. */
export const EMPTY_NGRAM = -1;

/** The n-grams of one segment's references as a trie, each with its highest count in any one reference. */
export class NgramCounts {
  private readonly trie: PairIndex;
  private readonly limits: Int32Array;
  private readonly used: Int32Array;

  constructor(
    references: readonly ArrayLike<number>[],
    private readonly order: number,
  ) {
    const capacity = references.reduce((sum, symbols) => sum + symbols.length * order, 0);
    this.trie = new PairIndex(capacity);
    this.limits = new Int32Array(capacity);
    this.used = new Int32Array(capacity);
    for (const symbols of references) {
      this.used.fill(0);
      for (let start = 0; start < symbols.length; start++) {
        const end = Math.min(symbols.length, start + order);
        for (let at = start, ngram = EMPTY_NGRAM; at < end; at++) {
          ngram = this.trie.add(ngram, symbols[at]);
          this.limits[ngram] = Math.max(this.limits[ngram], ++this.used[ngram]);
        }
      }
    }
  }

  /** Writes the hypothesis's clipped matches of each order, unigrams first. A match counts one, or its `worth`. */
  match(
    { items, length }: IntList,
    into: Float32Array | Float64Array,
    at: number,
    worth?: (start: number, length: number) => number,
  ): void {
    const { trie, limits, used, order } = this;
    used.fill(0);
    for (let n = 0; n < order; n++) into[at + n] = 0;
    for (let start = 0; start < length; start++) {
      const longest = Math.min(order, length - start);
      for (let n = 0, ngram = EMPTY_NGRAM; n < longest; n++) {
        ngram = trie.find(ngram, items[start + n]);
        if (ngram === ABSENT) break;
        if (used[ngram]++ < limits[ngram]) into[at + n] += worth ? worth(start, n + 1) : 1;
      }
    }
  }
}
