// The pool as the optimisers see it. Each free feature is taken relative to the sentence's first candidate and
// divided by its spread, so its unit does not matter, and the free weights become a direction: a vector of length
// one. The weights that stay put are folded into one more column, the offset.
import { sharedFloat32 } from '../core/arrays.js';
import { dot } from '../learn/lbfgs.js';
import { BLEU_MATCHES, BLEU_ORDER, BLEU_REFERENCE_LENGTH, BLEU_STATISTICS, BLEU_TOTALS } from '../metrics/bleu.js';
import type { CandidatePool } from './candidate-pool.js';

/** Added to every count, so that a tiny dev set with no match of some order still has a gradient. */
const EXTRA_COUNT = 0.1;
/** The corner of the brevity penalty is rounded over about this share of the length. */
const CORNER_WIDTH = 0.005;

/** BLEU from 0 to 100 made differentiable. `gradient` gets its derivative by each statistic. */
export function smoothBleu(totals: Float64Array, gradient: Float64Array): number {
  let logBleu = 0;
  for (let n = 0; n < BLEU_ORDER; n++) {
    const matches = totals[BLEU_MATCHES + n] + EXTRA_COUNT;
    const total = totals[BLEU_TOTALS + n] + EXTRA_COUNT;
    logBleu += Math.log(matches / total) / BLEU_ORDER;
    gradient[BLEU_MATCHES + n] = 1 / (BLEU_ORDER * matches);
    gradient[BLEU_TOTALS + n] = -1 / (BLEU_ORDER * total);
  }
  const length = totals[BLEU_TOTALS] + EXTRA_COUNT;
  const ratio = totals[BLEU_REFERENCE_LENGTH] / length;
  const shortfall = (ratio - 1) / CORNER_WIDTH;
  logBleu -= CORNER_WIDTH * (Math.max(0, shortfall) + Math.log1p(Math.exp(-Math.abs(shortfall))));
  const penaltySlope = 1 / (1 + Math.exp(-shortfall));
  gradient[BLEU_TOTALS] += (penaltySlope * ratio) / length;
  gradient[BLEU_REFERENCE_LENGTH] = -penaltySlope / length;
  const bleu = 100 * Math.exp(logBleu);
  for (let k = 0; k < gradient.length; k++) gradient[k] *= bleu;
  return bleu;
}

/** The kernel works on eight rows at a time. */
const ROW_MULTIPLE = 8;
/** Differences below this share of a feature's size are rounding in the decoder's sums. */
const ROUNDING = 1e-5;

/**
 * Plain data for any thread. Sentence `s` has `counts[s]` candidates, padded with zeros to `starts[s + 1] - starts[s]`
 * rows. Its block of `cells` holds a column for each free feature, for the offset and for each BLEU statistic.
 */
export interface Problem {
  readonly dimensions: number;
  readonly counts: Int32Array;
  readonly starts: Int32Array;
  readonly cells: Float32Array;
  /** The direction of the weights that tuning starts from. */
  readonly start: Float64Array;
}

export interface Scaling {
  /** The pool's feature for each dimension. */
  readonly free: readonly number[];
  readonly spreads: readonly number[];
  /** The length of the free weights, each counted in spreads of its feature. It is the unit of the model score. */
  readonly norm: number;
}

export const columnCount = (dimensions: number): number => dimensions + 1 + BLEU_STATISTICS;

export function unitLength(vector: Float64Array): Float64Array {
  const length = Math.sqrt(dot(vector, vector));
  return length > 0 ? vector.map((value) => value / length) : vector.map(() => 1 / Math.sqrt(vector.length));
}

/**
 * Each feature's standard deviation among the candidates of a sentence. Only sentences in which it varies count:
 * otherwise a rare feature would look small and be given a huge weight.
 */
function measureSpreads(pool: CandidatePool): Float64Array {
  const { featureCount, rowWidth } = pool;
  const variances = new Float64Array(featureCount);
  const varying = new Int32Array(featureCount);
  for (let sentence = 0; sentence < pool.sentenceCount; sentence++) {
    const rows = pool.rowsOf(sentence);
    const count = rows.length / rowWidth;
    for (let feature = 0; feature < featureCount && count > 1; feature++) {
      const first = rows[feature];
      let sum = 0;
      let squares = 0;
      for (let at = feature; at < rows.length; at += rowWidth) {
        const difference = rows[at] - first;
        sum += difference;
        squares += difference * difference;
      }
      const variance = squares / count - (sum / count) ** 2;
      if (variance <= (ROUNDING * first) ** 2) continue;
      variances[feature] += variance;
      varying[feature]++;
    }
  }
  return variances.map((sum, feature) => Math.sqrt(sum / Math.max(1, varying[feature])));
}

/** A feature that never tells two candidates apart gives no evidence, so its weight is not free either. */
export function findScaling(pool: CandidatePool, weights: Float64Array, fixed: Uint8Array): Scaling {
  const all = measureSpreads(pool);
  const free = [...all.keys()].filter((feature) => !fixed[feature] && all[feature] > 0);
  const spreads = free.map((feature) => all[feature]);
  return { free, spreads, norm: Math.hypot(...free.map((feature) => weights[feature] * all[feature])) || 1 };
}

export function poseProblem(pool: CandidatePool, weights: Float64Array, scaling: Scaling): Problem {
  const { free, spreads, norm } = scaling;
  const { featureCount, rowWidth } = pool;
  const dimensions = free.length;
  const held = [...weights.keys()].filter((feature) => weights[feature] !== 0 && !free.includes(feature));
  const sentences = Array.from({ length: pool.sentenceCount }, (_, sentence) => pool.rowsOf(sentence)).filter(
    (rows) => rows.length > 0,
  );
  const counts = Int32Array.from(sentences, (rows) => rows.length / rowWidth);
  const starts = new Int32Array(counts.length + 1);
  counts.forEach((count, s) => (starts[s + 1] = starts[s] + Math.ceil(count / ROW_MULTIPLE) * ROW_MULTIPLE));
  const cells = sharedFloat32(starts[counts.length] * columnCount(dimensions));
  sentences.forEach((rows, s) => {
    const addColumn = (column: number, source: number, origin: number, factor: number): void => {
      let to = starts[s] * columnCount(dimensions) + column * (starts[s + 1] - starts[s]);
      for (let at = source; at < rows.length; at += rowWidth) cells[to++] += (rows[at] - origin) * factor;
    };
    free.forEach((feature, column) => addColumn(column, feature, rows[feature], 1 / spreads[column]));
    for (const feature of held) addColumn(dimensions, feature, rows[feature], weights[feature] / norm);
    for (let k = 0; k < BLEU_STATISTICS; k++) addColumn(dimensions + 1 + k, featureCount + k, 0, 1);
  });
  const start = unitLength(Float64Array.from(free, (feature, column) => weights[feature] * spreads[column]));
  return { dimensions, counts, starts, cells, start };
}

/** `weights` with the free ones turned to `direction`. */
export function weightsFor(direction: Float64Array, weights: Float64Array, scaling: Scaling): Float64Array {
  const turned = weights.slice();
  scaling.free.forEach((feature, k) => (turned[feature] = (direction[k] * scaling.norm) / scaling.spreads[k]));
  return turned;
}
