// BLEU (Papineni et al. 2002) with sacreBLEU's defaults: 13a tokens, case kept, exponential smoothing.
import { IntList } from '../core/arrays.js';
import { VocabularyBuilder, wordId, type Vocabulary } from '../core/vocabulary.js';
import { corpusScore, type Metric, type References, type SegmentReference, type StatisticsArray } from './metric.js';
import { NgramCounts } from './ngram-counts.js';
import { scan13a, tokenize13a } from './tokens.js';

export const BLEU_ORDER = 4;
// A row of statistics: matched n-grams by order, the hypothesis's n-grams by order, the reference length.
export const BLEU_MATCHES = 0;
export const BLEU_TOTALS = BLEU_ORDER;
export const BLEU_REFERENCE_LENGTH = 2 * BLEU_ORDER;
export const BLEU_STATISTICS = BLEU_REFERENCE_LENGTH + 1;

const bounds = new IntList();
const words = new IntList();

export class BleuReference implements SegmentReference {
  private readonly vocabulary: Vocabulary;
  private readonly ngrams: NgramCounts;
  /** Ascending, so that the shorter of two equally close lengths wins. */
  private readonly lengths: number[];

  constructor(references: readonly string[]) {
    const builder = new VocabularyBuilder();
    const sentences = references.map((text) => tokenize13a(text).map((word) => builder.add(word)));
    this.vocabulary = builder.freeze();
    this.ngrams = new NgramCounts(sentences, BLEU_ORDER);
    this.lengths = sentences.map(({ length }) => length).sort((a, b) => a - b);
  }

  statistics(hypothesis: string, into: StatisticsArray, at: number): void {
    const text = scan13a(hypothesis, bounds);
    words.length = 0;
    for (let i = 0; i < bounds.length; i += 2) {
      words.push(wordId(this.vocabulary, text, bounds.items[i], bounds.items[i + 1]));
    }
    this.ngrams.match(words, into, at + BLEU_MATCHES);
    for (let n = 0; n < BLEU_ORDER; n++) into[at + BLEU_TOTALS + n] = Math.max(0, words.length - n);
    let closest = this.lengths[0];
    for (const length of this.lengths) {
      if (Math.abs(length - words.length) < Math.abs(closest - words.length)) closest = length;
    }
    into[at + BLEU_REFERENCE_LENGTH] = closest;
  }
}

/** BLEU from 0 to 100 of the summed statistics that start at `at`. */
export function bleuFromStatistics(totals: ArrayLike<number>, at: number = 0): number {
  if (totals[at + BLEU_MATCHES] <= 0) return 0;
  let product = 1;
  let smoothedMatches = 1;
  for (let n = 0; n < BLEU_ORDER; n++) {
    const matches = totals[at + BLEU_MATCHES + n];
    const total = totals[at + BLEU_TOTALS + n];
    if (total <= 0) return 0;
    product *= (matches > 0 ? matches : (smoothedMatches /= 2)) / total;
  }
  const shortfall = totals[at + BLEU_REFERENCE_LENGTH] / totals[at + BLEU_TOTALS] - 1;
  // Two square roots give the geometric mean of the four precisions at a fraction of the cost of a power.
  return 100 * Math.sqrt(Math.sqrt(product)) * (shortfall > 0 ? Math.exp(-shortfall) : 1);
}

export const BLEU: Metric = {
  label: 'BLEU',
  width: BLEU_STATISTICS,
  prepare: (references) => (segment) => new BleuReference(references[segment]),
  score: bleuFromStatistics,
};

/** Corpus BLEU from 0 to 100. `references[i]` is the reference, or the list of references, for `hypotheses[i]`. */
export function bleu(hypotheses: readonly string[], references: References): number {
  return corpusScore(BLEU, hypotheses, references);
}
