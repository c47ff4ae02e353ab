// Raw text to a tuned model, and the two stages that have peers of their own.
import { join } from 'node:path';
import { readAllLines } from '../src/formats/lines.js';
import { bleu } from '../src/metrics/bleu.js';
import { timeEflomal, timeFastAlign, timeMosesTraining } from './peers.js';
import { translateTestSet } from './quality.js';
import { filesOf, NORWEGIAN, trainCommand } from './support/corpora.js';
import { fugeCommand, sharedFile } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { fixed, THREADS, type BenchSettings } from './support/settings.js';
import { timeSteps, type Timing } from './support/timing.js';

export const COST_COLUMNS = ['Seconds', 'CPU seconds', 'Peak MB'];
export const costOf = ({ seconds, cpuSeconds, peakMegabytes }: Timing): (string | number | undefined)[] => [
  fixed(seconds),
  fixed(cpuSeconds),
  peakMegabytes,
];

export async function training({ models, runs }: BenchSettings): Promise<string> {
  const references = await readAllLines(filesOf(NORWEGIAN, 'test')[1]);
  const rows = [];
  for (const [label, suffix, flags] of [
    ['Default', '', []],
    ['`--fast`', '-fast', ['--fast']],
  ] as const) {
    const model = join(models, NORWEGIAN.name + suffix);
    const timing = timeSteps([{ command: trainCommand(NORWEGIAN, model, flags) }], runs);
    rows.push([label, ...costOf(timing), fixed(bleu(await translateTestSet(NORWEGIAN, model), references))]);
  }
  return markdownTable(['Training en-nb', ...COST_COLUMNS, 'Test BLEU'], rows);
}

/** Apart from the rest, because each run takes minutes. */
export async function mosesTraining({ peers, runs }: BenchSettings): Promise<string> {
  if (!peers) return 'This needs --peers.';
  const data = { ...NORWEGIAN, train: filesOf(NORWEGIAN, 'train'), dev: filesOf(NORWEGIAN, 'dev') };
  const timing = await timeMosesTraining(data, { peers, threads: THREADS, runs });
  return markdownTable(['Training en-nb', ...COST_COLUMNS], [["Moses's baseline recipe", ...costOf(timing)]]);
}

export async function aligning({ peers, runs }: BenchSettings): Promise<string> {
  const [source, target] = ['en', 'fr'].map((code) =>
    sharedFile('data/alignment/hansards-en-fr-100k', `corpus.${code}.gz`),
  );
  const rows = [
    [
      'Fuge',
      ...costOf(timeSteps([{ command: fugeCommand('align', source, target, '--threads', String(THREADS)) }], runs)),
    ],
  ];
  if (peers) {
    rows.push(['fast_align', ...costOf(await timeFastAlign(source, target, { peers, threads: THREADS, runs }))]);
    rows.push(['eflomal', ...costOf(await timeEflomal(source, target, { peers, threads: THREADS, runs }))]);
  }
  return markdownTable(['Aligning hansards-en-fr-100k', ...COST_COLUMNS], rows);
}
