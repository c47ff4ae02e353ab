// Language-model estimation, beside KenLM if its location is given. Run `npm run bundle` first.
//   npx tsx bench/language-model.ts [--peers DIR] [--runs 3] [--synthetic SENTENCES]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readAllLines } from '../src/formats/lines.js';
import { timeKenLm } from './peers.js';
import { fugeCommand, scratchFolder, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { writeSyntheticCorpus } from './support/synthetic-corpus.js';
import { timeSteps, type Timing } from './support/timing.js';

const ORDER = 3;

const { values } = parseArgs({
  options: { peers: { type: 'string' }, runs: { type: 'string', default: '3' }, synthetic: { type: 'string' } },
});
const runs = Number(values.runs);
const folder = scratchFolder();

/** Words and single other characters, so that both programs see the same tokens. */
async function tokenizedCopy(name: string): Promise<string> {
  const lines = await readAllLines(sharedFile('data/software/en-nb', name));
  const copy = join(folder, name.replace('.gz', ''));
  writeFileSync(copy, lines.map((line) => `${line.match(/[\p{L}\p{M}\p{N}]+|\S/gu)?.join(' ') ?? ''}\n`).join(''));
  return copy;
}

function measure(name: string, text: string, heldOut: string): (string | number | undefined)[][] {
  const row = (program: string, timing: Timing, perplexity?: number): (string | number | undefined)[] => [
    ...[name, program, timing.seconds.toFixed(2), timing.cpuSeconds?.toFixed(2)],
    ...[timing.peakMegabytes, perplexity?.toFixed(2)],
  ];
  const estimate = fugeCommand('lm', text, '--order', String(ORDER), '--quiet');
  const result = join(folder, 'perplexity.json');
  const ready = timeSteps([{ command: [...estimate, '--perplexity', heldOut, '--json'], stdout: result }], runs);
  const { perplexity } = JSON.parse(readFileSync(result, 'utf8')) as { perplexity: number };
  const { peers } = values;
  return [
    row('Fuge: estimate, then score held-out text', ready, perplexity),
    row(
      'Fuge: estimate and write ARPA',
      timeSteps([{ command: [...estimate, '--out', join(folder, 'lm.arpa')] }], runs),
    ),
    ...(peers ? [row('KenLM: lmplz and build_binary', timeKenLm(text, ORDER, { peers, runs }))] : []),
  ];
}

const rows = measure('Norwegian', await tokenizedCopy('train.nb.gz'), await tokenizedCopy('test.nb'));
if (values.synthetic) {
  const [unused, text, heldOut] = ['source', 'target', 'held-out'].map((name) => join(folder, name));
  await writeSyntheticCorpus(unused, text, { pairs: Number(values.synthetic), tokenized: true });
  await writeSyntheticCorpus(unused, heldOut, { pairs: 2000, seed: 2, tokenized: true });
  rows.push(...measure(`Synthetic, ${values.synthetic} sentences`, text, heldOut));
}
console.log(markdownTable(['Text', 'Trigram model', 'Seconds', 'CPU seconds', 'Peak MB', 'Perplexity'], rows));
