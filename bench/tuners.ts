// The three optimisers on a synthetic pool whose best weights are known. Run `npm run bundle` first.
import { withPool } from '../src/core/thread-pool.js';
import { optimiseWeights, TUNER_NAMES } from '../src/tune/optimise.js';
import { poolBleu, syntheticPool } from '../test/tune/synthetic-pool.js';

const truth = Array.from({ length: 35 }, (_, k) => Math.sin(k + 1));
const shape = { sentences: 1000, candidates: 300, truth, noise: 2 };
const pool = syntheticPool(shape);
const unseen = syntheticPool({ ...shape, seed: 2 });
const start = Float64Array.from(truth, (weight, k) => weight + Math.cos(3 * k));

function printRow(name: string, weights: ArrayLike<number>, seconds: string): void {
  const scores = [pool, unseen].map((candidates) => poolBleu(candidates, weights).toFixed(2));
  console.log(`| ${name} | ${scores.join(' | ')} | ${seconds} |`);
}

console.log('| Weights | BLEU, tuning pool | BLEU, unseen pool | CPU seconds |\n| --- | --- | --- | --- |');
printRow('start', start, '');
printRow('true', truth, '');
await withPool(1, async (threads) => {
  for (const method of TUNER_NAMES) {
    const before = process.cpuUsage();
    const weights = await optimiseWeights(pool, start, { method, fixed: new Uint8Array(35), seed: 1, threads });
    const { user, system } = process.cpuUsage(before);
    printRow(method, weights, ((user + system) / 1e6).toFixed(2));
  }
});
