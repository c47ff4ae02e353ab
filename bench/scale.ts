// Training with default settings on generated pairs of Europarl length.
import { join } from 'node:path';
import { fugeCommand, scratchFolder } from './support/data.js';
import { markdownTable } from './support/markdown.js';
import { THREADS } from './support/settings.js';
import { writeSyntheticCorpus } from './support/synthetic-corpus.js';
import { runStep } from './support/timing.js';
import { COST_COLUMNS, costOf } from './training.js';

const SIZES = [150_000, 1_500_000];

export async function scale(): Promise<string> {
  const folder = scratchFolder();
  const [source, target] = ['train.en', 'train.nb'].map((name) => join(folder, name));
  const flags = ['--from', 'en', '--to', 'nb', '--out', join(folder, 'model'), '--threads', String(THREADS)];
  const rows = [];
  for (const pairs of SIZES) {
    await writeSyntheticCorpus(source, target, { pairs });
    rows.push([pairs, ...costOf(runStep({ command: fugeCommand('train', source, target, ...flags) }))]);
  }
  return markdownTable(['Pairs', ...COST_COLUMNS], rows);
}
