import { Random } from '../../src/core/random.js';
import { BLEU_STATISTICS, bleuFromStatistics } from '../../src/metrics/bleu.js';
import { CandidatePool } from '../../src/tune/candidate-pool.js';

interface Shape {
  sentences: number;
  candidates: number;
  /** The weights that rank candidates by their quality, before `units`. */
  truth: number[];
  /** What each feature is multiplied by. */
  units?: number[];
  noise?: number;
  seed?: number;
}

/** Correlated features, and matches that rise with the score under the true weights. */
export function syntheticPool({ sentences, candidates, truth, units, noise = 0, seed = 1 }: Shape): CandidatePool {
  const random = new Random(seed);
  const bell = (): number => 2 * (random.next() + random.next() + random.next() - 1.5);
  const pool = new CandidatePool(sentences, truth.length);
  const norm = Math.hypot(...truth);
  for (let sentence = 0; sentence < sentences; sentence++) {
    const length = 10 + random.below(20);
    const features: number[] = [];
    const statistics: number[] = [];
    for (let candidate = 0; candidate < candidates; candidate++) {
      const common = bell();
      const values = truth.map(() => bell() + 0.5 * common);
      const quality = values.reduce((sum, value, k) => sum + (value * truth[k]) / norm, noise * bell());
      const precision = 0.9 / (1 + Math.exp(-quality / 2));
      const totals = [0, 1, 2, 3].map((n) => length - n);
      features.push(...values.map((value, k) => value * (units?.[k] ?? 1)));
      statistics.push(...totals.map((total, n) => Math.round(total * precision ** (1 + n / 2))), ...totals, length);
    }
    pool.add(sentence, Float32Array.from(features), Float32Array.from(statistics));
  }
  return pool;
}

/** The BLEU of the best-scoring candidates, computed the plain way. */
export function poolBleu(pool: CandidatePool, weights: ArrayLike<number>): number {
  const totals = new Float64Array(BLEU_STATISTICS);
  for (let sentence = 0; sentence < pool.sentenceCount; sentence++) {
    const rows = pool.rowsOf(sentence);
    let best = { at: 0, score: -Infinity };
    for (let at = 0; at < rows.length; at += pool.rowWidth) {
      let score = 0;
      for (let k = 0; k < weights.length; k++) score += weights[k] * rows[at + k];
      if (score > best.score) best = { at, score };
    }
    for (let k = 0; k < BLEU_STATISTICS; k++) totals[k] += rows[best.at + pool.featureCount + k] ?? 0;
  }
  return bleuFromStatistics(totals);
}
