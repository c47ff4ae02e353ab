import type { ThreadPool } from '../core/thread-pool.js';
import type { CandidatePool } from './candidate-pool.js';
import { maximiseExpectedBleu } from './expected-bleu.js';
import { planClimbs } from './mert.js';
import { runMira } from './mira.js';
import { findScaling, poseProblem, weightsFor, type Problem } from './problem.js';
import { climbTask } from './tasks.js';

export const TUNER_NAMES = ['expected-bleu', 'mira', 'mert'] as const;
export type TunerName = (typeof TUNER_NAMES)[number];

export interface OptimiseOptions {
  readonly method: TunerName;
  /** Not zero for each weight that must not move. The others keep their joint length, so leave most of them free. */
  readonly fixed: Uint8Array;
  readonly seed: number;
  readonly threads: ThreadPool;
}

async function findDirection(problem: Problem, { method, seed, threads }: OptimiseOptions): Promise<Float64Array> {
  if (method === 'expected-bleu') return maximiseExpectedBleu(problem);
  if (method === 'mira') return runMira(problem, seed);
  const summits = await threads.map(climbTask, planClimbs(problem, seed));
  return summits.reduce((best, summit) => (summit.bleu > best.bleu ? summit : best)).direction;
}

/**
 * Weights under which the pool's best-scoring candidates have a high BLEU. They have the length of `start` when each
 * weight is counted in spreads of its feature, so differences between model scores keep about their size.
 */
export async function optimiseWeights(
  pool: CandidatePool,
  start: Float64Array,
  options: OptimiseOptions,
): Promise<Float64Array> {
  if (start.length !== pool.featureCount) {
    throw new RangeError(`expected ${pool.featureCount} weights, found ${start.length}`);
  }
  const scaling = findScaling(pool, start, options.fixed);
  if (scaling.free.length === 0) return start.slice();
  return weightsFor(await findDirection(poseProblem(pool, start, scaling), options), start, scaling);
}
