// Icelandic to English by dictionary and patterns, against Apertium. With `--pairs`, also the dictionary beside a phrase table.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readAllLines } from '../src/formats/lines.js';
import { bleu } from '../src/metrics/bleu.js';
import { chrf } from '../src/metrics/chrf.js';
import { per, wer } from '../src/metrics/error-rates.js';
import { fugeCommand, scratchFolder, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { runStep } from './support/timing.js';

const software = (name: string): string => sharedFile('data/software/en-is', name);
const dictionary = ['--dictionary', sharedFile('data/dictionaries/isl-eng.dix.gz')];
const treebank = [
  '--treebank',
  ...readdirSync(sharedFile('data/pos/is')).map((name) => sharedFile('data/pos/is', name)),
];
const mono = ['--mono', software('train.en.gz')];
const pairs = [software('train.is.gz'), software('train.en.gz'), '--dev', software('dev.is'), software('dev.en')];
const systems = process.argv.includes('--pairs')
  ? { 'Fuge, pairs': pairs, 'Fuge, pairs and dictionary': [...pairs, ...dictionary] }
  : {
      'Fuge, no pairs': [...dictionary, ...treebank, ...mono],
      'Fuge, no pairs and no treebank': [...dictionary, ...mono],
    };
const references = await readAllLines(software('test.en'));

async function scoresOf(file: string): Promise<string[]> {
  const lines = await readAllLines(file);
  // apertium-eval-translator takes each file as one long segment.
  const wholeFile = [wer, per].map((metric) => metric([lines.join(' ')], [references.join(' ')]));
  return [...[bleu, chrf, wer, per].map((metric) => metric(lines, references)), ...wholeFile].map((score) =>
    score.toFixed(2),
  );
}

const rows = [['Apertium', ...(await scoresOf(sharedFile('reference/outputs/is-en.apertium.txt')))]];
for (const [name, material] of Object.entries(systems)) {
  const folder = scratchFolder();
  const [model, output] = [join(folder, 'model'), join(folder, 'test.en')];
  const timings = [
    runStep({ command: fugeCommand('train', ...material, '--from', 'is', '--to', 'en', '--out', model) }),
    runStep({ command: fugeCommand('translate', software('test.is'), '--model', model), stdout: output }),
  ];
  rows.push([
    name,
    ...(await scoresOf(output)),
    ...timings.map(({ cpuSeconds, seconds }) => (cpuSeconds ?? seconds).toFixed(1)),
  ]);
}
const scores = ['BLEU', 'chrF', 'WER', 'PER', 'WER, whole file', 'PER, whole file'];
console.log(markdownTable(['System', ...scores, 'Training (CPU s)', 'Translating (CPU s)'], rows));
