// One thread's copy of a problem in the memory of kernels/columns.ts, with the passes that the optimisers share.
import { loadKernel } from '../core/kernel.js';
import { BLEU_STATISTICS, bleuFromStatistics } from '../metrics/bleu.js';
import { columnCount, type Problem } from './problem.js';

interface ColumnKernel {
  combine(columns: number, count: number, height: number, factors: number, out: number): void;
  project(columns: number, count: number, height: number, vector: number, sums: number): void;
  softmax(values: number, rows: number, height: number): void;
  weighDeviations(gains: number, probabilities: number, height: number): void;
}

const FLOAT_BYTES = 4;

export class CandidateTable {
  readonly sentences: number;
  readonly dimensions: number;
  readonly counts: Int32Array;
  readonly starts: Int32Array;
  readonly cells: Float32Array;
  /** A value for every candidate; those of sentence `s` begin at `starts[s]`. */
  readonly scores: Float32Array;
  /** A value for each candidate of the sentence last given to `computeGains`. */
  readonly gains: Float32Array;
  /** What `addExpectedStatistics` and `addGainGradient` add to. The caller clears them. */
  readonly expectedStatistics: Float64Array;
  readonly gainGradient: Float64Array;
  private readonly weights: Float32Array;
  private readonly statisticWeights: Float32Array;
  private readonly kernel: ColumnKernel;

  constructor({ dimensions, counts, starts, cells }: Problem) {
    this.sentences = counts.length;
    this.dimensions = dimensions;
    this.counts = counts;
    this.starts = starts;
    const rows = starts[counts.length];
    const floats = cells.length + 2 * rows + 3 * columnCount(dimensions);
    const { exports, memory } = loadKernel<ColumnKernel>('columns', floats * FLOAT_BYTES);
    this.kernel = exports;
    let used = 0;
    const claim = (length: number): number => ((used += length) - length) * FLOAT_BYTES;
    const singles = (length: number): Float32Array => new Float32Array(memory.buffer, claim(length), length);
    const doubles = (length: number): Float64Array => new Float64Array(memory.buffer, claim(2 * length), length);
    this.cells = singles(cells.length);
    this.scores = singles(rows);
    this.gains = singles(rows);
    this.expectedStatistics = doubles(BLEU_STATISTICS);
    this.gainGradient = doubles(dimensions);
    this.weights = singles(dimensions + 1);
    this.statisticWeights = singles(BLEU_STATISTICS);
    this.cells.set(cells);
  }

  /** Where in `cells` a column of the sentence starts. Column `dimensions` is the offset. */
  columnAt(sentence: number, column: number): number {
    return this.starts[sentence] * columnCount(this.dimensions) + column * this.height(sentence);
  }

  /** Sets the weights that `computeScores` uses: `scale` times `direction`, and one for the offset. */
  setWeights(direction: Float64Array, scale: number, offsetWeight: number): void {
    for (let k = 0; k < this.dimensions; k++) this.weights[k] = direction[k] * scale;
    this.weights[this.dimensions] = offsetWeight;
  }

  computeScores(sentence: number): void {
    const { kernel, dimensions, weights } = this;
    const columns = this.address(sentence, 0);
    kernel.combine(columns, dimensions + 1, this.height(sentence), weights.byteOffset, this.scoresAddress(sentence));
  }

  /** Sets the worth of each BLEU statistic for `computeGains`. */
  setStatisticWeights(weights: Float64Array): void {
    this.statisticWeights.set(weights);
  }

  computeGains(sentence: number): void {
    const { kernel, statisticWeights, gains } = this;
    const columns = this.address(sentence, this.dimensions + 1);
    kernel.combine(columns, BLEU_STATISTICS, this.height(sentence), statisticWeights.byteOffset, gains.byteOffset);
  }

  /** Turns the sentence's scores, taken as base-2 logarithms, into probabilities, and adds the expected statistics. */
  addExpectedStatistics(sentence: number): void {
    const height = this.height(sentence);
    const probabilities = this.scoresAddress(sentence);
    const columns = this.address(sentence, this.dimensions + 1);
    this.kernel.softmax(probabilities, this.counts[sentence], height);
    this.kernel.project(columns, BLEU_STATISTICS, height, probabilities, this.expectedStatistics.byteOffset);
  }

  /** Adds each feature's covariance with the gain, under the probabilities that `addExpectedStatistics` left. */
  addGainGradient(sentence: number): void {
    const { kernel, gains, gainGradient } = this;
    const height = this.height(sentence);
    this.computeGains(sentence);
    kernel.weighDeviations(gains.byteOffset, this.scoresAddress(sentence), height);
    kernel.project(this.address(sentence, 0), this.dimensions, height, gains.byteOffset, gainGradient.byteOffset);
  }

  addStatistics(sentence: number, candidate: number, factor: number, totals: Float64Array): void {
    const height = this.height(sentence);
    const at = this.columnAt(sentence, this.dimensions + 1) + candidate;
    for (let k = 0; k < BLEU_STATISTICS; k++) totals[k] += factor * this.cells[at + k * height];
  }

  /** The sentence's first candidate with the highest value in `scores`. */
  bestCandidate(sentence: number): number {
    const { scores } = this;
    const start = this.starts[sentence];
    let best = start;
    for (let at = start + 1, end = start + this.counts[sentence]; at < end; at++) {
      if (scores[at] > scores[best]) best = at;
    }
    return best - start;
  }

  /** The summed statistics of the candidates that a unit `direction` ranks first. Leaves all their `scores`. */
  statisticsAt(direction: Float64Array): Float64Array {
    const totals = new Float64Array(BLEU_STATISTICS);
    this.setWeights(direction, 1, 1);
    for (let sentence = 0; sentence < this.sentences; sentence++) {
      this.computeScores(sentence);
      this.addStatistics(sentence, this.bestCandidate(sentence), 1, totals);
    }
    return totals;
  }

  bleuAt(direction: Float64Array): number {
    return bleuFromStatistics(this.statisticsAt(direction));
  }

  private height(sentence: number): number {
    return this.starts[sentence + 1] - this.starts[sentence];
  }

  private address(sentence: number, column: number): number {
    return this.cells.byteOffset + this.columnAt(sentence, column) * FLOAT_BYTES;
  }

  private scoresAddress(sentence: number): number {
    return this.scores.byteOffset + this.starts[sentence] * FLOAT_BYTES;
  }
}
