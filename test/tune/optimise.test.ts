import { afterAll, describe, expect, it, vi } from 'vitest';
import { ThreadPool, withPool } from '../../src/core/thread-pool.js';
import { BleuReference, BLEU_STATISTICS } from '../../src/metrics/bleu.js';
import { CandidatePool } from '../../src/tune/candidate-pool.js';
import { CandidateTable } from '../../src/tune/candidate-table.js';
import { riskObjective } from '../../src/tune/expected-bleu.js';
import { optimiseWeights, TUNER_NAMES } from '../../src/tune/optimise.js';
import { findScaling, poseProblem } from '../../src/tune/problem.js';
import { poolBleu, syntheticPool } from './synthetic-pool.js';

vi.setConfig({ testTimeout: 60_000 });
const truth = [1, -0.5, 0.8, 0, 0.3, -1];
const shape = { sentences: 120, candidates: 30, truth };
const pool = syntheticPool(shape);
const start = new Float64Array(truth.length).fill(0.3);
const threads = new ThreadPool(1);
afterAll(() => threads.close());

/** Candidates of every length for one reference, with the length as the first feature. */
function lengthPool() {
  const words = 'a b c d e f g h i j k l m n'.split(' ');
  const reference = new BleuReference([words.slice(0, 10).join(' ')]);
  const lengths = new CandidatePool(50, 2);
  const statistics = new Float32Array(BLEU_STATISTICS);
  for (let sentence = 0; sentence < 50; sentence++) {
    for (let length = 5; length <= words.length; length++) {
      reference.statistics(words.slice(0, length).join(' '), statistics, 0);
      lengths.add(sentence, Float32Array.of(length, -((length - 7) ** 2)), statistics);
    }
  }
  return lengths;
}

describe.each(TUNER_NAMES)('%s', (method) => {
  const options = { method, fixed: new Uint8Array(truth.length), seed: 1, threads };
  // One call is held back on purpose, so the optimum takes a second round.
  const twoRounds = async (from) => optimiseWeights(pool, await optimiseWeights(pool, from, options), options);

  it('comes close to the known optimum, at about the length of the start', async () => {
    const weights = await twoRounds(start);
    expect(poolBleu(pool, start)).toBeLessThan(poolBleu(pool, truth) - 10);
    expect(poolBleu(pool, weights)).toBeGreaterThan(poolBleu(pool, truth) - 0.5);
    expect(Math.hypot(...weights) / Math.hypot(...start)).toBeCloseTo(1, 1);
  });

  it('works from weights that are all zero', async () => {
    const weights = await twoRounds(new Float64Array(truth.length));
    expect(poolBleu(pool, weights)).toBeGreaterThan(poolBleu(pool, truth) - 0.5);
  });

  it('does not depend on the units of the features', async () => {
    const units = [2 ** 14, 1, 2 ** -14, 64, 1, 1];
    const scaledStart = start.map((weight, k) => weight / units[k]);
    const scaled = await optimiseWeights(syntheticPool({ ...shape, units }), scaledStart, options);
    expect(scaled.map((weight, k) => weight * units[k])).toEqual(await optimiseWeights(pool, start, options));
  });

  it('keeps fixed weights and those of constant features, and tunes the rest around them', async () => {
    const flat = syntheticPool({ ...shape, units: [1, 1, 1, 0, 1, 1] });
    const from = Float64Array.of(1, 0.7, 0.7, 5, 0.7, 0.7);
    const weights = await optimiseWeights(flat, from, { ...options, fixed: Uint8Array.of(1, 0, 0, 0, 0, 0) });
    expect([weights[0], weights[3]]).toEqual([1, 5]);
    expect(poolBleu(flat, weights)).toBeGreaterThan(poolBleu(flat, truth) - 1);
  });

  it('lengthens translations that the brevity penalty punishes', async () => {
    const lengths = lengthPool();
    expect(poolBleu(lengths, [0, 1])).toBeLessThan(70);
    expect(poolBleu(lengths, await optimiseWeights(lengths, Float64Array.of(0, 1), options))).toBeCloseTo(100);
  });

  it('gives the same bytes on two threads', async () => {
    const onTwo = await withPool(2, (two) => optimiseWeights(pool, start, { ...options, threads: two }));
    expect(onTwo).toEqual(await optimiseWeights(pool, start, options));
  });

  it('copes with sentences that have no candidates or no matches', async () => {
    const poor = new CandidatePool(3, 2);
    const from = Float64Array.of(1, 2);
    expect(await optimiseWeights(poor, from, options)).toEqual(from);
    poor.add(1, Float32Array.of(1, 2, 3, 5), new Float32Array(2 * BLEU_STATISTICS));
    const weights = await optimiseWeights(poor, from, options);
    from.forEach((weight, k) => expect(weights[k]).toBeCloseTo(weight));
  });
});

it('the gradient of expected BLEU agrees with finite differences', () => {
  for (const candidates of [pool, lengthPool()]) {
    const from = start.slice(0, candidates.featureCount);
    const problem = poseProblem(candidates, from, findScaling(candidates, from, Uint8Array.of(0, 0, 1)));
    const objective = riskObjective(new CandidateTable(problem), 3, problem.start, 2);
    const point = problem.start.map((value, k) => value + 0.2 * k);
    const gradient = new Float64Array(point.length);
    objective(point, gradient);
    const valueAt = (k, step) => objective(point.with(k, point[k] + step), new Float64Array(point.length));
    gradient.forEach((slope, k) => expect(slope).toBeCloseTo((valueAt(k, 0.005) - valueAt(k, -0.005)) / 0.01, 1));
  }
});
