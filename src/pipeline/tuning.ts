// Decode the dev set, add the n-best lists to the pool, optimise, and again.
import { evenlySpread, inBatches } from '../core/arrays.js';
import type { SegmentPair } from '../core/corpus.js';
import { counted } from '../core/counted.js';
import type { NamedValues } from '../decoder/feature.js';
import type { Training } from '../engine/training.js';
import { untaggedTokens } from '../text/markup.js';
import { CandidatePool } from '../tune/candidate-pool.js';
import { optimiseWeights } from '../tune/optimise.js';
import type { EnginePool } from './engine-pool.js';
import { candidatesTask, fixedWeightsTask } from './tasks.js';

const MAX_TUNING_TOKENS = 80;
const PAIRS_PER_JOB = 10;
/** A round that gains less BLEU than this on a thousand pairs is the last. Fewer pairs gain more by chance. */
const LEAST_GAIN = 0.3;
/** The start was fitted on other data, and counts as much as this many pairs. A few pairs get a single round. */
const [START_WORTH, FEW_PAIRS] = [200, 300];
const FULL_EFFORT = { pairs: 2000, rounds: 4, nbest: 60, popLimit: 40 };
const FAST_EFFORT = { pairs: 500, rounds: 2, nbest: 30, popLimit: 20 };

function withValues(layout: NamedValues, values: Float64Array): NamedValues {
  let offset = 0;
  return Object.fromEntries(
    Object.entries(layout).map(([name, { length }]) => [name, Array.from(values.subarray(offset, (offset += length)))]),
  );
}

function tuningPairs(dev: readonly SegmentPair[], most: number): SegmentPair[] {
  const usable = dev.filter(({ source }) => {
    const { length } = untaggedTokens(source);
    return length > 0 && length <= MAX_TUNING_TOKENS;
  });
  return Array.from(evenlySpread(usable.length, most), (index) => usable[index]);
}

export interface TuningSet {
  readonly engines: EnginePool;
  readonly dev: readonly SegmentPair[];
}

/** One set of weights for all the sets. `start` must name every feature of their engines, in order. */
export async function tuneWeights(
  sets: readonly TuningSet[],
  start: NamedValues,
  training: Pick<Training, 'settings' | 'reporter' | 'pool'>,
): Promise<NamedValues> {
  const { settings, reporter, pool: threads } = training;
  const { pairs: most, rounds: mostRounds, nbest, popLimit } = settings.fast ? FAST_EFFORT : FULL_EFFORT;
  const batches = sets.map(({ dev }) => inBatches(tuningPairs(dev, most), PAIRS_PER_JOB));
  const pairs = batches.flat(2);
  if (pairs.length === 0) return start;
  const rounds = pairs.length < FEW_PAIRS ? 1 : mostRounds;
  const first = Float64Array.from(Object.values(start).flat());
  let weights: Float64Array = first;
  const pool = new CandidatePool(pairs.length, weights.length);
  const fixed = await sets[0].engines.run(fixedWeightsTask, undefined);
  const progress = reporter.begin(`Tuning on ${counted(pairs.length, 'pair')}`, rounds * batches.flat().length);
  for (let round = 0; round < rounds; round++) {
    const search = { weights: withValues(start, weights), nbest, popLimit: Math.min(popLimit, settings.popLimit) };
    const decoded = sets.map(({ engines }, set) => {
      const jobs = batches[set].map((batch) => ({ ...search, pairs: batch }));
      return engines.map(candidatesTask, jobs, () => progress.advance());
    });
    const lists = (await Promise.all(decoded)).flat(2);
    lists.forEach(({ features, statistics }, sentence) => pool.add(sentence, features, statistics));
    const before = pool.bleuUnder(weights);
    weights = await optimiseWeights(pool, weights, {
      method: settings.tuner,
      fixed,
      seed: settings.seed + round * 7919,
      threads,
    });
    const after = pool.bleuUnder(weights);
    reporter.note(`Round ${round + 1} takes the candidates' BLEU from ${before.toFixed(2)} to ${after.toFixed(2)}`);
    if (after - before < LEAST_GAIN * Math.sqrt(1000 / pairs.length)) break;
  }
  progress.finish();
  const trust = pairs.length / (pairs.length + START_WORTH);
  return withValues(
    start,
    weights.map((weight, at) => first[at] + trust * (weight - first[at])),
  );
}
