import { ABSENT, PairIndex } from '../core/pair-index.js';
import type { ClassRange } from './class-bigrams.js';

const LONGEST_ENDING = 6;
/** How many words' worth of trust an ending puts in the one that is a letter shorter. */
const SHORTER_WEIGHT = 3;

/** Guesses a word's class from the classes of words that end like it. */
export class EndingPrior {
  /** A trie over words read backwards. Node 0 is the empty ending, and pair `n` is node `n + 1`. */
  private readonly endings: PairIndex = new PairIndex();
  /** By node, the class of each word with that ending, and the node one letter shorter. */
  private readonly members: number[][] = [[]];
  private readonly shorter: number[] = [ABSENT];
  private readonly cache: (Float64Array | undefined)[] = [];
  private readonly logCache: (Float64Array | undefined)[] = [];

  constructor(private readonly range: ClassRange) {}

  /** All words must be learnt before the first guess. */
  learn(word: string, wordClass: number): void {
    let node = 0;
    this.members[node].push(wordClass);
    for (let length = 1; length <= Math.min(word.length, LONGEST_ENDING); length++) {
      const longer = this.endings.add(node, word.charCodeAt(word.length - length)) + 1;
      (this.members[longer] ??= []).push(wordClass);
      this.shorter[longer] = node;
      node = longer;
    }
  }

  /** The log probability of each class in the range, from its first. */
  logProbs(word: string): Float64Array {
    let node = 0;
    for (let at = word.length - 1; at >= 0; at--) {
      const pair = this.endings.find(node, word.charCodeAt(at));
      if (pair === ABSENT) break;
      node = pair + 1;
    }
    return (this.logCache[node] ??= this.probabilities(node).map(Math.log));
  }

  private probabilities(node: number): Float64Array {
    if (this.cache[node]) return this.cache[node];
    const { first, end } = this.range;
    const total = this.members[node].length + SHORTER_WEIGHT;
    const result =
      node === 0
        ? new Float64Array(end - first).fill(1 / (end - first))
        : this.probabilities(this.shorter[node]).slice();
    for (let i = 0; i < result.length; i++) result[i] *= SHORTER_WEIGHT / total;
    for (const member of this.members[node]) result[member - first] += 1 / total;
    return (this.cache[node] = result);
  }
}
