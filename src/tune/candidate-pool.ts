import { IntList, withCapacity } from '../core/arrays.js';
import { hashPair } from '../core/hash.js';
import { PairIndex } from '../core/pair-index.js';
import { BLEU_STATISTICS, bleuFromStatistics } from '../metrics/bleu.js';

/** The distinct candidate translations of each dev sentence, gathered over the rounds of tuning. */
export class CandidatePool {
  /** Values in a row: a candidate's features, then its BLEU statistics. */
  readonly rowWidth: number;
  private readonly rows: Float32Array[];
  private readonly counts: Int32Array;
  /** From (sentence, hash of a row) to an index into `places`, which tells where in the sentence that row starts. */
  private readonly seen: PairIndex = new PairIndex();
  private readonly places: IntList = new IntList();

  constructor(
    readonly sentenceCount: number,
    readonly featureCount: number,
  ) {
    this.rowWidth = featureCount + BLEU_STATISTICS;
    this.rows = Array.from({ length: sentenceCount }, () => new Float32Array(0));
    this.counts = new Int32Array(sentenceCount);
  }

  /** Candidates in all. */
  get size(): number {
    return this.places.length;
  }

  /** Takes any number of candidates, one after another in both arrays, and returns how many were new. */
  add(sentence: number, features: Float32Array, statistics: Float32Array): number {
    const { featureCount, rowWidth, counts } = this;
    const offered = this.countOffered(sentence, features, statistics);
    const before = counts[sentence];
    const rows = (this.rows[sentence] = withCapacity(this.rows[sentence], (before + offered) * rowWidth));
    const bits = new Int32Array(rows.buffer);
    for (let candidate = 0; candidate < offered; candidate++) {
      const at = counts[sentence] * rowWidth;
      // Adding zero turns -0 into 0, so that equal values have equal bits.
      for (let k = 0; k < featureCount; k++) rows[at + k] = features[candidate * featureCount + k] + 0;
      for (let k = 0; k < BLEU_STATISTICS; k++) {
        rows[at + featureCount + k] = statistics[candidate * BLEU_STATISTICS + k];
      }
      if (this.register(sentence, bits, at)) counts[sentence]++;
    }
    return counts[sentence] - before;
  }

  /** The sentence's rows in order of arrival. The view is good until the next `add`. */
  rowsOf(sentence: number): Float32Array {
    return this.rows[sentence].subarray(0, this.counts[sentence] * this.rowWidth);
  }

  /** The BLEU of each sentence's best candidate under these weights. */
  bleuUnder(weights: Float64Array): number {
    const { featureCount, rowWidth } = this;
    const totals = new Float64Array(BLEU_STATISTICS);
    for (let sentence = 0; sentence < this.sentenceCount; sentence++) {
      const rows = this.rowsOf(sentence);
      let [best, bestScore] = [0, -Infinity];
      for (let at = 0; at < rows.length; at += rowWidth) {
        let score = 0;
        for (let k = 0; k < featureCount; k++) score += weights[k] * rows[at + k];
        if (score > bestScore) [best, bestScore] = [at, score];
      }
      for (let k = 0; k < BLEU_STATISTICS && rows.length > 0; k++) totals[k] += rows[best + featureCount + k];
    }
    return bleuFromStatistics(totals);
  }

  private countOffered(sentence: number, features: Float32Array, statistics: Float32Array): number {
    if (!this.rows[sentence]) throw new RangeError(`no sentence ${sentence} in a pool of ${this.sentenceCount}`);
    const offered = statistics.length / BLEU_STATISTICS;
    if (!Number.isInteger(offered) || features.length !== offered * this.featureCount) {
      throw new RangeError(
        `expected ${this.featureCount} features and ${BLEU_STATISTICS} statistics for each candidate, ` +
          `found ${features.length} and ${statistics.length} in all`,
      );
    }
    for (let at = 0; at < features.length; at++) {
      if (Number.isFinite(features[at])) continue;
      throw new RangeError(`feature ${at % this.featureCount} is ${features[at]} in dev sentence ${sentence + 1}`);
    }
    return offered;
  }

  /** False if the sentence already has the row at `at`. */
  private register(sentence: number, bits: Int32Array, at: number): boolean {
    const { rowWidth, places } = this;
    let hash = 0;
    for (let k = 0; k < rowWidth; k++) hash = hashPair(hash, bits[at + k]);
    for (let id: number; (id = this.seen.add(sentence, hash)) < places.length; hash = (hash + 1) | 0) {
      const other = places.items[id];
      let same = 0;
      while (same < rowWidth && bits[other + same] === bits[at + same]) same++;
      if (same === rowWidth) return false;
    }
    places.push(at);
    return true;
  }
}
