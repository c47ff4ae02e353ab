// Lexical weights (Koehn, Och and Marcu 2003). A phrase pair holds all the links of its words, so each word's
// factor is the same in every pair that it is part of, and is worked out once for the corpus.
import { IntList } from '../core/arrays.js';
import { PairIndex } from '../core/pair-index.js';
import { forEachLink, type Bitext } from './bitext.js';

/** For each token, the log of its mean probability given the words that it is linked to, or given no word. */
export interface LexicalFactors {
  readonly source: Float32Array;
  readonly target: Float32Array;
}

/** The counts of one language. An unlinked token counts as a link to the null word. */
class Side {
  readonly linksOfToken: Uint16Array;
  readonly totalOfWord: Int32Array;
  readonly factors: Float32Array;
  private readonly unlinkedOfWord: Int32Array;
  private unlinked: number = 0;

  constructor(readonly tokens: Int32Array) {
    const idCount = tokens.reduce((highest, id) => Math.max(highest, id), 0) + 1;
    this.linksOfToken = new Uint16Array(tokens.length);
    this.factors = new Float32Array(tokens.length);
    this.totalOfWord = new Int32Array(idCount);
    this.unlinkedOfWord = new Int32Array(idCount);
  }

  countTotals(): void {
    for (let at = 0; at < this.tokens.length; at++) {
      this.totalOfWord[this.tokens[at]] += this.linksOfToken[at] || 1;
      if (this.linksOfToken[at] > 0) continue;
      this.unlinkedOfWord[this.tokens[at]]++;
      this.unlinked++;
    }
  }

  /** Turns the sums in `factors` into logs of means. */
  finish(): Float32Array {
    const { factors, linksOfToken, tokens } = this;
    for (let at = 0; at < tokens.length; at++) {
      const links = linksOfToken[at];
      factors[at] = Math.log(links > 0 ? factors[at] / links : this.unlinkedOfWord[tokens[at]] / this.unlinked);
    }
    return factors;
  }
}

export function lexicalFactors(bitext: Bitext): LexicalFactors {
  const source = new Side(bitext.source.tokens);
  const target = new Side(bitext.target.tokens);
  const wordPairs = new PairIndex();
  const together = new IntList();
  forEachLink(bitext, (from, to) => {
    const pair = wordPairs.add(source.tokens[from], target.tokens[to]);
    if (pair === together.length) together.push(0);
    together.items[pair]++;
    source.linksOfToken[from]++;
    target.linksOfToken[to]++;
  });
  source.countTotals();
  target.countTotals();
  forEachLink(bitext, (from, to) => {
    const count = together.items[wordPairs.find(source.tokens[from], target.tokens[to])];
    source.factors[from] += count / target.totalOfWord[target.tokens[to]];
    target.factors[to] += count / source.totalOfWord[source.tokens[from]];
  });
  return { source: source.finish(), target: target.finish() };
}
