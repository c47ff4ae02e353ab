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

/** A lexicon that is too small for a letter model has weights of its own. */
export function loadSplitterWeights(hasLetters: boolean): SplitterWeights {
  const sets = JSON.parse(readFileSync(WEIGHTS_FILE, 'utf8')) as Record<
    string,
    Record<keyof SplitterWeights, number[]>
  >;
  const { first, later } = sets[hasLetters ? 'withLetters' : 'withoutLetters'];
  return { first: Float32Array.from(first), later: Float32Array.from(later) };
}

/** Call `startWord` once, then `score` for each of the word's cuts. */
export class CutNetwork {
  /** Each column's sum for the cut that was scored last. */
  readonly sums: Float64Array = new Float64Array(COLUMNS);
  private readonly wordSums: Float64Array = new Float64Array(COLUMNS);
  private readonly active: Int32Array = new Int32Array(FEATURE_COUNT + 1);

  private readonly featureCount: number;

  /** Weights that were fitted to fewer features read the first ones. */
  constructor(private readonly weights: Float32Array) {
    this.featureCount = FEATURE_COUNT - (WEIGHT_COUNT - weights.length) / COLUMNS;
  }

  startWord(features: Float32Array): void {
    const biasesAt = this.featureCount * COLUMNS;
    for (let column = 0; column < COLUMNS; column++) this.wordSums[column] = this.weights[biasesAt + column];
    this.accumulate(this.wordSums, features, 0, WORD_FEATURES);
  }

  score(features: Float32Array): number {
    const { sums, weights } = this;
    for (let column = 0; column < COLUMNS; column++) sums[column] = this.wordSums[column];
    this.accumulate(sums, features, WORD_FEATURES, this.featureCount);
    const outputsAt = weights.length - HIDDEN_UNITS;
    let score = sums[HIDDEN_UNITS];
    for (let unit = 0; unit < HIDDEN_UNITS; unit++) if (sums[unit] > 0) score += sums[unit] * weights[outputsAt + unit];
    return score;
  }

  /** Six columns at a time, so that their sums stay in registers. */
  private accumulate(sums: Float64Array, features: Float32Array, from: number, to: number): void {
    const { weights, active } = this;
    let count = 0;
    for (let feature = from; feature < to; feature++) {
      active[count] = feature;
      count += +(features[feature] !== 0);
    }
    for (let column = 0; column < COLUMNS; column += 6) {
      // prettier-ignore
      let a = 0, b = 0, c = 0, d = 0, e = 0, f = 0;
      for (let i = 0; i < count; i++) {
        const value = features[active[i]];
        const at = active[i] * COLUMNS + column;
        a += value * weights[at];
        b += value * weights[at + 1];
        c += value * weights[at + 2];
        d += value * weights[at + 3];
        e += value * weights[at + 4];
        f += value * weights[at + 5];
      }
      sums[column] += a;
      sums[column + 1] += b;
      sums[column + 2] += c;
      sums[column + 3] += d;
      sums[column + 4] += e;
      sums[column + 5] += f;
    }
  }
}
