// NIST (Doddington 2002) as `mteval-v13a -c` computes it. A matched n-gram earns its information: how surprising
// its last word is after the others, judged from all the references.
import { IntList } from '../core/arrays.js';
import { PairIndex } from '../core/pair-index.js';
import { VocabularyBuilder } from '../core/vocabulary.js';
import { corpusScore, type Metric, type References, type SegmentReference } from './metric.js';
import { EMPTY_NGRAM, NgramCounts } from './ngram-counts.js';
import { tokenize13a } from './tokens.js';

const ORDER = 5;
// A row of statistics: information matched by order, the hypothesis's n-grams by order, the mean reference length.
const INFORMATION = 0;
const TOTALS = ORDER;
const REFERENCE_LENGTH = 2 * ORDER;
/** Halves the score of a translation two thirds as long as its references. */
const BREVITY_FACTOR = Math.log(0.5) / Math.log(2 / 3) ** 2;

class Information {
  private readonly trie: PairIndex = new PairIndex();
  private readonly counts: IntList = new IntList();
  private words: number = 0;

  constructor(
    sentences: readonly number[][],
    private readonly zero: number,
  ) {
    for (const words of sentences) {
      this.words += words.length;
      for (let start = 0; start < words.length; start++) {
        for (let at = start, ngram = EMPTY_NGRAM; at < Math.min(words.length, start + ORDER); at++) {
          ngram = this.trie.add(ngram, words[at]);
          if (ngram === this.counts.length) this.counts.push(0);
          this.counts.items[ngram]++;
        }
      }
    }
  }

  /** The bits of an n-gram that the references hold. */
  of(words: Int32Array, start: number, length: number): number {
    let context = EMPTY_NGRAM;
    for (let at = start; at < start + length - 1; at++) context = this.trie.find(context, words[at]);
    const ngram = this.trie.find(context, words[start + length - 1]);
    // The defining script takes the context "0" for an empty one, and published scores include that.
    const isEmpty = length === 1 || (length === 2 && words[start] === this.zero);
    return Math.log2((isEmpty ? this.words : this.counts.items[context]) / this.counts.items[ngram]);
  }
}

function prepare(references: readonly (readonly string[])[]): (segment: number) => SegmentReference {
  const vocabulary = new VocabularyBuilder();
  const segments = references.map((texts) => texts.map((text) => tokenize13a(text).map((w) => vocabulary.add(w))));
  const information = new Information(segments.flat(), vocabulary.add('0'));
  const words = new IntList();
  return (segment) => {
    const sentences = segments[segment];
    const ngrams = new NgramCounts(sentences, ORDER);
    return {
      statistics(hypothesis, into, at) {
        words.length = 0;
        for (const word of tokenize13a(hypothesis)) words.push(vocabulary.find(word));
        ngrams.match(words, into, at + INFORMATION, (start, length) => information.of(words.items, start, length));
        for (let n = 0; n < ORDER; n++) into[at + TOTALS + n] = Math.max(0, words.length - n);
        into[at + REFERENCE_LENGTH] = sentences.reduce((sum, { length }) => sum + length, 0) / sentences.length;
      },
    };
  };
}

function score(totals: ArrayLike<number>): number {
  let bits = 0;
  for (let n = 0; n < ORDER; n++) bits += totals[INFORMATION + n] / Math.max(1, totals[TOTALS + n]);
  const ratio = totals[TOTALS] / totals[REFERENCE_LENGTH];
  return ratio < 1 ? bits * Math.exp(BREVITY_FACTOR * Math.log(ratio) ** 2) : bits;
}

export const NIST: Metric = { label: 'NIST', width: REFERENCE_LENGTH + 1, prepare, score };

/** Corpus NIST. `references[i]` is the reference, or the list of references, for `hypotheses[i]`. */
export function nist(hypotheses: readonly string[], references: References): number {
  return corpusScore(NIST, hypotheses, references);
}
