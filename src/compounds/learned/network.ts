// Scores a cut against leaving the word whole, as log odds: a linear model plus one small rectified layer.
// The weights are a row for each feature and a last row of biases, each with a column for each hidden unit and
// a last one for the linear part; then the weight of each hidden unit in the score.
import { readFileSync } from 'node:fs';
import { packageFile } from '../../core/package-files.js';
import { FEATURE_COUNT, WORD_FEATURES } from './features.js';

export const HIDDEN_UNITS = 11;
export const COLUMNS = HIDDEN_UNITS + 1;
export const BIASES_AT = FEATURE_COUNT * COLUMNS;
export const OUTPUTS_AT = BIASES_AT + COLUMNS;
export const WEIGHT_COUNT = OUTPUTS_AT + HIDDEN_UNITS;
export const WEIGHTS_FILE = packageFile('data', 'splitter-weights.json');

export interface SplitterWeights {
  /** For the first pass over the lexicon, when nothing is known of how its words are used. */
  readonly first: Float32Array;
  readonly later: Float32Array;
}

export function loadSplitterWeights(): SplitterWeights {
  const { first, later } = JSON.parse(readFileSync(WEIGHTS_FILE, 'utf8')) as Record<keyof SplitterWeights, number[]>;
  return { first: Float32Array.from(first), later: Float32Array.from(later) };
}

/** Call `startWord` once, then `score` for each of the word's cuts. */
export class CutNetwork {
  /** Each column's sum for the cut that was scored last. */
  readonly sums: Float64Array = new Float64Array(COLUMNS);
  private readonly wordSums: Float64Array = new Float64Array(COLUMNS);

  constructor(private readonly weights: Float32Array) {}

  startWord(features: Float32Array): void {
    for (let column = 0; column < COLUMNS; column++) this.wordSums[column] = this.weights[BIASES_AT + column];
    this.accumulate(this.wordSums, features, 0, WORD_FEATURES);
  }

  score(features: Float32Array): number {
    const { sums, weights } = this;
    for (let column = 0; column < COLUMNS; column++) sums[column] = this.wordSums[column];
    this.accumulate(sums, features, WORD_FEATURES, FEATURE_COUNT);
    let score = sums[HIDDEN_UNITS];
    for (let unit = 0; unit < HIDDEN_UNITS; unit++)
      if (sums[unit] > 0) score += sums[unit] * weights[OUTPUTS_AT + unit];
    return score;
  }

  private accumulate(sums: Float64Array, features: Float32Array, from: number, to: number): void {
    const { weights } = this;
    for (let feature = from; feature < to; feature++) {
      const value = features[feature];
      if (value === 0) continue;
      for (let column = 0, at = feature * COLUMNS; column < COLUMNS; column++)
        sums[column] += value * weights[at + column];
    }
  }
}
