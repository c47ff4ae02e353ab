// Each domain's pairs alone and over the software model: quality, time, confidence, the learning curve and term lists.
//   npx tsx bench/adaptation.ts --models DIR
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { inBatches } from '../src/core/arrays.js';
import { readAllLines } from '../src/formats/lines.js';
import type { Model } from '../src/index.js';
import { bleu } from '../src/metrics/bleu.js';
import { chrf } from '../src/metrics/chrf.js';
import { CORPORA, modelFor, type BenchCorpus } from './support/corpora.js';
import { fugeCommand, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { runStep } from './support/timing.js';

const SMALLER = [200, 500];
const BINS = 5;
const SURE = 0.8;

const { models = '' } = parseArgs({ options: { models: { type: 'string' } } }).values;
if (models === '') throw new Error('give --models DIR');

// Threads run from the built package.
const { loadModel } = (await import(
  new URL('../dist/index.js', import.meta.url).href
)) as typeof import('../src/index.js');

type Outcome = readonly [confidence: number, quality: number];

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const percent = (outcomes: readonly boolean[]): string => (100 * mean(outcomes.map(Number))).toFixed(1);

/** The mean gap between confidence and quality, over bins of equal size. */
function calibrationError(outcomes: readonly Outcome[]): string {
  const bins = inBatches(
    outcomes.toSorted((a, b) => a[0] - b[0]),
    Math.ceil(outcomes.length / BINS),
  );
  return mean(bins.map((bin) => Math.abs(mean(bin.map(([confidence, quality]) => confidence - quality))))).toFixed(3);
}

async function scoreTerms(model: Model, file: string): Promise<(string | number)[]> {
  const rows = (await readAllLines(file)).map((line) => line.split('\t'));
  const translations = await model.translateTerms(rows.map(([term]) => term));
  const ranks = translations.map(({ candidates }, row) =>
    candidates.findIndex(({ text }) => rows[row].includes(text.toLowerCase(), 1)),
  );
  const outcomes = translations.map(({ candidates }, row): Outcome => [candidates[0].confidence, +(ranks[row] === 0)]);
  const sure = outcomes.filter(([confidence]) => confidence > SURE);
  const ofSure = `${sure.filter(([, right]) => right).length} of ${sure.length}`;
  const tops = [ranks.map((rank) => rank === 0), ranks.map((rank) => rank >= 0)];
  return [rows.length, ...tops.map(percent), calibrationError(outcomes), ofSure];
}

const [sentences, terms]: (string | number)[][][] = [[], []];
for (const domain of readdirSync(sharedFile('data/domains')).filter((name) => /-\w\w-\w\w$/.test(name))) {
  const codes = domain.split('-').slice(-2);
  const file = (name: string): string => sharedFile('data/domains', domain, name);
  const read = (set: string): Promise<string[][]> =>
    Promise.all(codes.map((code) => readAllLines(file(`${set}.${code}`))));
  const [pairs, [sources, references]] = [await read('train'), await read('test')];
  const base = modelFor(CORPORA.find(({ name }) => name === codes.join('-')) as BenchCorpus, models);

  const trained = (size: number, flags: string[]): { folder: string; seconds: number } => {
    const folder = join(models, `${domain}-${size}${flags.length > 0 ? '' : '-alone'}`);
    codes.forEach((code, side) => writeFileSync(`${folder}.${code}`, pairs[side].slice(0, size).join('\n')));
    const data = [...codes.map((code) => `${folder}.${code}`), '--from', codes[0], '--to', codes[1]];
    return { folder, seconds: runStep({ command: fugeCommand('train', ...data, '--out', folder, ...flags) }).seconds };
  };
  const alone = trained(pairs[0].length, []);
  const curve = [...SMALLER, pairs[0].length].map((size) => trained(size, ['--base', base]));
  const adapted = curve[SMALLER.length];
  const row: (string | number)[] = [domain];
  for (const folder of [alone.folder, base, ...curve.map((run) => run.folder)]) {
    const model = await loadModel(folder, { threads: 1 });
    const translations = await model.translate(sources);
    const texts = translations.map(({ text }) => text);
    row.push(bleu(texts, references).toFixed(2));
    if (folder === adapted.folder) {
      const outcomes = translations.map(({ confidence = 0 }, at): Outcome => [
        confidence,
        chrf([texts[at]], [references[at]]) / 100,
      ]);
      row.push(adapted.seconds.toFixed(1), calibrationError(outcomes));
    }
    if ([base, adapted.folder].includes(folder) && existsSync(join(file(''), 'terms.tsv')))
      terms.push([domain, folder === base ? 'base' : 'adapted', ...(await scoreTerms(model, file('terms.tsv')))]);
    await model.close();
  }
  sentences.push(row);
}
const sizes = [...SMALLER, 'all'].map((size) => `Base + ${size}`);
console.log(markdownTable(['BLEU', 'Own pairs', 'Base', ...sizes, 'Seconds', 'Calibration error'], sentences), '\n');
console.log(
  markdownTable(['Terms', 'Model', 'Rows', 'Top 1', 'Top 5', 'Calibration error', `Right above ${SURE}`], terms),
);
