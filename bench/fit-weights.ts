// Fits the weights that tuning starts from, in data/start-weights.json: one set, tuned on several models at once.
//   npx tsx bench/fit-weights.ts MODEL SOURCES REFERENCES [MODEL SOURCES REFERENCES]...
// The models must have the same features, and must not have been trained on those pairs. If they have bases, the result
// is the set for models over a base. The shipped sets come from the dev sets of en-nb, en-sv, en-da, en-de and
// multi30k; and from two held-out sevenths of the training pairs of each domain.
import { readFileSync, writeFileSync } from 'node:fs';
import { readModel } from '../src/api/model-files.js';
import { createReporter } from '../src/cli/terminal-reporter.js';
import { inBatches } from '../src/core/arrays.js';
import { packageFile } from '../src/core/package-files.js';
import { ThreadPool } from '../src/core/thread-pool.js';
import { readAllLines } from '../src/formats/lines.js';
import { EnginePool } from '../src/pipeline/engine-pool.js';
import { tuneWeights, type TuningSet } from '../src/pipeline/tuning.js';

const pool = new ThreadPool(1);
const sets: TuningSet[] = [];
for (const [folder, ...files] of inBatches(process.argv.slice(2), 3)) {
  const [sources, targets] = await Promise.all(files.map((file) => readAllLines(file)));
  const dev = sources.map((source, line) => ({ source, target: targets[line] }));
  sets.push({ engines: new EnginePool(await readModel(folder), pool), dev });
}
const { weights: start, settings, data } = sets[0].engines.model;
const weights = await tuneWeights(sets, start, { settings, pool, reporter: createReporter({}) });
const rounded = Object.entries(weights).map(([name, values]) => [
  name,
  values.map((value) => Number(value.toFixed(3))),
]);
const file = packageFile('data/start-weights.json');
const fitted = { [data?.basePairs ? 'overBase' : 'alone']: Object.fromEntries(rounded) };
writeFileSync(file, `${JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), ...fitted })}\n`);
