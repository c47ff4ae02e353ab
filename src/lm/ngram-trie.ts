// Collects the n-grams of a ready-made model, shortest first. Pruning may have removed an n-gram's context or
// suffix, which the automaton needs; those are put back with the probability that backing off gives them.
import { IntList, withCapacity } from '../core/arrays.js';
import { PairIndex } from '../core/pair-index.js';
import { unigramLinks, type NgramLevel } from './compile.js';

class GrowingLevel {
  readonly index: PairIndex = new PairIndex();
  readonly context: IntList = new IntList();
  readonly word: IntList = new IntList();
  readonly suffix: IntList = new IntList();
  logProb: Float32Array = new Float32Array(0);
  backoff: Float32Array = new Float32Array(0);

  setScores(ngram: number, logProb: number, backoff: number): void {
    this.logProb = withCapacity(this.logProb, ngram + 1);
    this.backoff = withCapacity(this.backoff, ngram + 1);
    this.logProb[ngram] = logProb;
    this.backoff[ngram] = backoff;
  }
}

export class NgramTrie {
  private readonly levels: GrowingLevel[];
  private readonly unigrams: Set<number> = new Set();

  constructor(order: number) {
    this.levels = Array.from({ length: order }, () => new GrowingLevel());
  }

  hasUnigram(word: number): boolean {
    return this.unigrams.has(word);
  }

  /** Returns false if the n-gram was there already. Each word of a longer n-gram must have a unigram. */
  add(words: ArrayLike<number>, length: number, logProb: number, backoff: number): boolean {
    const level = this.levels[length - 1];
    const sizeBefore = level.index.size;
    let ngram = words[0];
    for (let n = 1; n < length; n++) ngram = this.extend(n, ngram, words[n]);
    if (length === 1 ? this.unigrams.has(ngram) : level.index.size === sizeBefore) return false;
    if (length === 1) this.unigrams.add(ngram);
    level.setScores(ngram, logProb, backoff);
    return true;
  }

  freeze(idCount: number): NgramLevel[] {
    return this.levels.map((level, n) => {
      const links =
        n === 0
          ? unigramLinks(idCount)
          : { context: level.context.view(), word: level.word.view(), suffix: level.suffix.view() };
      const size = links.word.length;
      const logProb = withCapacity(level.logProb, size).subarray(0, size);
      if (n === 0) for (let id = 0; id < size; id++) if (!this.unigrams.has(id)) logProb[id] = NaN;
      return { ...links, logProb, backoff: withCapacity(level.backoff, size).subarray(0, size) };
    });
  }

  /** The n-gram made of `context`, which has `length` words, and `word`. It is added if it is missing. */
  private extend(length: number, context: number, word: number): number {
    const level = this.levels[length];
    const ngram = level.index.add(context, word);
    if (ngram < level.word.length) return ngram;
    const shorter = this.levels[length - 1];
    const suffix = length === 1 ? word : this.extend(length - 1, shorter.suffix.items[context], word);
    level.context.push(context);
    level.word.push(word);
    level.suffix.push(suffix);
    level.setScores(ngram, shorter.backoff[context] + shorter.logProb[suffix], 0);
    return ngram;
  }
}
