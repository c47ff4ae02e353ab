// Lexical weights (Koehn, Och and Marcu 2003). A phrase pair holds all the links of its words, so each word's
// factor is the same in every pair that it is part of, and is worked out once for the corpus.
import { IntList, sharedUint8, withCapacity } from '../core/arrays.js';
import { linkSource, linkTarget, sentenceCount, type Corpus } from '../core/corpus.js';
import { PairIndex } from '../core/pair-index.js';
import { forEachLink, type Bitext } from './bitext.js';

export const LEXICAL_STEP = 1 / 16;

/** For each token, minus the log of its mean probability given its linked words, or given no word, in `LEXICAL_STEP`s. */
export interface LexicalFactors {
  readonly source: Uint8Array;
  readonly target: Uint8Array;
}

/** The counts of one language. An unlinked token counts as a link to the null word. */
class Side {
  readonly tokens: Int32Array;
  readonly totalOfWord: Int32Array;
  readonly steps: Uint8Array;
  private readonly unlinkedOfWord: Int32Array;
  private unlinked: number = 0;
  /** For each place of the sentence in hand: its links, and the sum of their probabilities. */
  private links: Int32Array = new Int32Array(128);
  private sums: Float32Array = new Float32Array(128);

  constructor(private readonly corpus: Corpus) {
    const { tokens } = corpus;
    let idCount = 0;
    for (let at = 0; at < tokens.length; at++) if (tokens[at] >= idCount) idCount = tokens[at] + 1;
    this.tokens = tokens;
    this.steps = sharedUint8(tokens.length);
    this.totalOfWord = new Int32Array(idCount);
    this.unlinkedOfWord = new Int32Array(idCount);
  }

  /** Until the factors are written, `steps` marks the tokens that have links. */
  countLink(token: number): void {
    this.totalOfWord[this.tokens[token]]++;
    this.steps[token] = 1;
  }

  countUnlinked(): void {
    for (let at = 0; at < this.tokens.length; at++) {
      if (this.steps[at] === 1) continue;
      this.totalOfWord[this.tokens[at]]++;
      this.unlinkedOfWord[this.tokens[at]]++;
      this.unlinked++;
    }
  }

  addProbability(place: number, probability: number): void {
    this.links[place]++;
    this.sums[place] += probability;
  }

  beginSentence(sentence: number): void {
    const length = this.corpus.starts[sentence + 1] - this.corpus.starts[sentence];
    if (length > this.links.length) {
      this.links = withCapacity(this.links, length);
      this.sums = withCapacity(this.sums, length);
    }
  }

  endSentence(sentence: number): void {
    const { links, sums, tokens, steps } = this;
    const { starts } = this.corpus;
    for (let at = starts[sentence], place = 0; at < starts[sentence + 1]; at++, place++) {
      const mean = links[place] > 0 ? sums[place] / links[place] : this.unlinkedOfWord[tokens[at]] / this.unlinked;
      steps[at] = Math.min(0xff, Math.round(-Math.log(mean) / LEXICAL_STEP));
      links[place] = sums[place] = 0;
    }
  }
}

export function lexicalFactors(bitext: Bitext): LexicalFactors {
  const [source, target] = [new Side(bitext.source), new Side(bitext.target)];
  const wordPairs = new PairIndex();
  const together = new IntList();
  forEachLink(bitext, (from, to) => {
    const pair = wordPairs.add(source.tokens[from], target.tokens[to]);
    if (pair === together.length) together.push(0);
    together.items[pair]++;
    source.countLink(from);
    target.countLink(to);
  });
  source.countUnlinked();
  target.countUnlinked();
  const { links, starts } = bitext.alignment;
  for (let sentence = 0; sentence < sentenceCount(bitext.source); sentence++) {
    source.beginSentence(sentence);
    target.beginSentence(sentence);
    for (let at = starts[sentence]; at < starts[sentence + 1]; at++) {
      const word = source.tokens[bitext.source.starts[sentence] + linkSource(links[at])];
      const other = target.tokens[bitext.target.starts[sentence] + linkTarget(links[at])];
      const count = together.items[wordPairs.find(word, other)];
      source.addProbability(linkSource(links[at]), count / target.totalOfWord[other]);
      target.addProbability(linkTarget(links[at]), count / source.totalOfWord[word]);
    }
    source.endSentence(sentence);
    target.endSentence(sentence);
  }
  return { source: source.steps, target: target.steps };
}
