import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fugeCommand, sharedFile } from './data.js';
import { THREADS } from './settings.js';
import { runStep } from './timing.js';

export interface BenchCorpus {
  readonly name: string;
  readonly folder: string;
  readonly from: string;
  readonly to: string;
  /** The best Moses run's translation of the test set. */
  readonly moses: string;
}

export const CORPORA: readonly BenchCorpus[] = [
  { name: 'en-nb', folder: 'software/en-nb', from: 'en', to: 'nb', moses: 'en-nb.moses-split.txt' },
  { name: 'en-sv', folder: 'software/en-sv', from: 'en', to: 'sv', moses: 'en-sv.moses-split.txt' },
  { name: 'en-da', folder: 'software/en-da', from: 'en', to: 'da', moses: 'en-da.moses.txt' },
  { name: 'en-de', folder: 'software/en-de', from: 'en', to: 'de', moses: 'en-de.moses.txt' },
  { name: 'is-en', folder: 'software/en-is', from: 'is', to: 'en', moses: 'is-en.moses.txt' },
  { name: 'multi30k', folder: 'multi30k/en-de', from: 'en', to: 'de', moses: 'multi30k.moses.txt' },
];
export const NORWEGIAN = CORPORA[0];

export function filesOf({ folder, from, to }: BenchCorpus, set: 'train' | 'dev' | 'test'): [string, string] {
  const file = (language: string): string =>
    sharedFile('data', folder, `${set}.${language}${set === 'train' ? '.gz' : ''}`);
  return [file(from), file(to)];
}

export function trainCommand(corpus: BenchCorpus, out: string, flags: readonly string[]): string[] {
  const data = [
    ...filesOf(corpus, 'train'),
    '--from',
    corpus.from,
    '--to',
    corpus.to,
    '--dev',
    ...filesOf(corpus, 'dev'),
  ];
  return fugeCommand('train', ...data, '--out', out, '--threads', String(THREADS), ...flags);
}

/** The folder of the model, which is trained unless it is there. */
export function modelFor(
  corpus: BenchCorpus,
  models: string,
  suffix: string = '',
  flags: readonly string[] = [],
): string {
  const folder = join(models, corpus.name + suffix);
  if (!existsSync(join(folder, 'manifest.json'))) runStep({ command: trainCommand(corpus, folder, flags) });
  return folder;
}
