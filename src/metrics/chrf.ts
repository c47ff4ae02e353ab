// chrF (Popović 2015) with sacreBLEU's defaults: character n-grams up to 6, spaces left out, beta 2.
import { IntList } from '../core/arrays.js';
import { corpusScore, type Metric, type References, type SegmentReference, type StatisticsArray } from './metric.js';
import { NgramCounts } from './ngram-counts.js';
import { isSpace } from './tokens.js';

const ORDER = 6;
const BETA_SQUARED = 4;
// A row of statistics: three counts of n-grams, each by order.
const MATCHES = 0;
const IN_HYPOTHESIS = ORDER;
const IN_REFERENCE = 2 * ORDER;
export const CHRF_STATISTICS = 3 * ORDER;

const characters = new IntList();
const row = new Float64Array(CHRF_STATISTICS);

function readCharacters(text: string): void {
  characters.length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) as number;
    if (code > 0xffff) at++;
    if (!isSpace(code)) characters.push(code);
  }
}

export class ChrfReference implements SegmentReference {
  private readonly references: { readonly ngrams: NgramCounts; readonly length: number }[];

  constructor(references: readonly string[]) {
    this.references = references.map((text) => {
      readCharacters(text);
      return { ngrams: new NgramCounts([characters.view()], ORDER), length: characters.length };
    });
  }

  /** Counts against the reference that gives this hypothesis its best score. */
  statistics(hypothesis: string, into: StatisticsArray, at: number): void {
    readCharacters(hypothesis);
    let best = -1;
    for (const { ngrams, length } of this.references) {
      ngrams.match(characters, row, MATCHES);
      for (let n = 0; n < ORDER; n++) {
        // An order that the reference is too short to have does not count against the hypothesis.
        row[IN_HYPOTHESIS + n] = length > n ? Math.max(0, characters.length - n) : 0;
        row[IN_REFERENCE + n] = Math.max(0, length - n);
      }
      const score = chrfFromStatistics(row);
      if (score > best) {
        best = score;
        into.set(row, at);
      }
    }
  }
}

/** chrF from 0 to 100 of the summed statistics that start at `at`. */
export function chrfFromStatistics(totals: ArrayLike<number>, at: number = 0): number {
  let precision = 0;
  let recall = 0;
  let orders = 0;
  for (let n = at; n < at + ORDER; n++) {
    if (totals[IN_HYPOTHESIS + n] <= 0 || totals[IN_REFERENCE + n] <= 0) continue;
    precision += totals[MATCHES + n] / totals[IN_HYPOTHESIS + n];
    recall += totals[MATCHES + n] / totals[IN_REFERENCE + n];
    orders++;
  }
  if (precision === 0) return 0;
  precision /= orders;
  recall /= orders;
  return 100 * (((1 + BETA_SQUARED) * precision * recall) / (BETA_SQUARED * precision + recall));
}

export const CHRF: Metric = {
  label: 'chrF',
  width: CHRF_STATISTICS,
  prepare: (references) => (segment) => new ChrfReference(references[segment]),
  score: chrfFromStatistics,
};

/** Corpus chrF from 0 to 100. `references[i]` is the reference, or the list of references, for `hypotheses[i]`. */
export function chrf(hypotheses: readonly string[], references: References): number {
  return corpusScore(CHRF, hypotheses, references);
}
