// Boost built in, and written as a pattern, a formula and a module: their speed and whether they translate alike.
// Then how often the significance test rejects when two real outputs are swapped at random.
// Usage: npx tsx bench/user-feature.ts [FOLDER], where FOLDER has train.{en,sv}.gz and test.{en,sv}.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readModel } from '../src/api/model-files.js';
import { Random } from '../src/core/random.js';
import { readAllLines } from '../src/formats/lines.js';
import { BLEU } from '../src/metrics/bleu.js';
import { segmentStatistics } from '../src/metrics/metric.js';
import { randomisationTest } from '../src/metrics/significance.js';
import type { ModelSettings } from '../src/pipeline/components.js';
import { Engine } from '../src/pipeline/engine.js';
import { withPlugins } from '../src/plugins/modules.js';
import { fugeCommand, scratchFolder, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { runStep } from './support/timing.js';

const ROUNDS = 3;
const WEIGHT = 0.3;
const SWAP_TRIALS = 1000;
const ALPHA = 0.05;
const MODULE = `import { defineFeature } from 'fuge-mt';
export default defineFeature({
  name: 'boost',
  start: false,
  word: ({ tag }, open) => ({ value: open && tag !== 'X' ? 1 : 0, state: tag === 'N-p' }),
});`;

const data = process.argv[2] ?? sharedFile('data/software/en-sv');
const scratch = scratchFolder();
const [folder, plugin] = [join(scratch, 'model'), join(scratch, 'boost.mjs')];
const corpus = ['train.en.gz', 'train.sv.gz'].map((name) => join(data, name));
runStep({
  command: fugeCommand('train', ...corpus, '--from', 'en', '--to', 'sv', '--fast', '--no-tune', '--out', folder),
});
writeFileSync(plugin, MODULE);

const [sources, references] = await Promise.all(['test.en', 'test.sv'].map((name) => readAllLines(join(data, name))));
const model = await readModel(folder);
const weights = { ...model.weights, boost: [WEIGHT], 'user.boost': [WEIGHT] };
// The memory would answer some sentences without a search.
const without = { ...model.settings, boost: false, memory: false };
const variants: Record<string, ModelSettings> = {
  'Built in': { ...without, boost: true },
  Pattern: { ...without, features: { boost: { pattern: 'N-p N-p|N' } } },
  Formula: { ...without, features: { boost: { formula: 'rightIsHead or rightIsModifier' } } },
  Module: await withPlugins(without, [plugin]),
  'No boost': without,
};

const results = Object.keys(variants).map((name) => ({ name, seconds: Infinity, texts: [] as string[] }));
for (let round = 0; round < ROUNDS; round++) {
  for (const result of results) {
    const engine = await Engine.open({ ...model, weights, settings: variants[result.name] }, [plugin]);
    const before = process.cpuUsage();
    result.texts = sources.map((source) => engine.translate(source).text);
    const { user, system } = process.cpuUsage(before);
    result.seconds = Math.min(result.seconds, (user + system) / 1e6);
  }
}

const [builtIn] = results;
const rows = results.map(({ name, seconds, texts }) => [
  name,
  Math.round(sources.length / seconds),
  `${Math.round((100 * builtIn.seconds) / seconds)}%`,
  texts.filter((text, at) => text !== builtIn.texts[at]).length,
]);
console.log(markdownTable(['Boost', 'Sentences a CPU second', 'Speed', `Differing, of ${sources.length}`], rows));

const [first, second] = segmentStatistics(BLEU, [builtIn.texts, results[results.length - 1].texts], references);
const random = new Random(1);
let rejections = 0;
for (let trial = 0; trial < SWAP_TRIALS; trial++) {
  const swapped = sources.map(() => random.next() < 0.5);
  const mix = (own: Float64Array, other: Float64Array): Float64Array =>
    own.map((value, at) => (swapped[Math.floor(at / BLEU.width)] ? other[at] : value));
  if (randomisationTest(BLEU, mix(first, second), mix(second, first), trial) < ALPHA) rejections++;
}
console.log(`\nWith and without boost, swapped at random: ${rejections} of ${SWAP_TRIALS} tests reject at ${ALPHA}.`);
