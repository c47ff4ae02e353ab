import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { OpenModel } from '../../src/api/open-model.js';
import { looksLikeTermList } from '../../src/memory/lessons.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { TRAINING_PAIRS, trainSmallModel, tsv } from './support.js';

const { path, write } = scratchFolder();
const data = write('pairs.tsv', tsv(TRAINING_PAIRS));
const learn = (args: string[], input?: string) => fuge(['learn', '--model', path('model'), ...args], input);

beforeAll(() => trainSmallModel(data, path('model')), 60_000);

test('entries reach a model that is open, outlive a retrain, and can be listed and removed', async () => {
  const model = await OpenModel.open(path('model'), { threads: 1 });
  const texts = async () => (await model.translate(['Open a folder', 'Try again now'])).map(({ text }) => text);
  expect(await texts()).toEqual(['Åpne en mappe', 'Prøv igjen nå']);

  const terms = write('terms.csv', 'English;Norwegian\nfolder;katalog\n');
  expect(learn([terms, '-'], 'Try again now\tEn gang til\n').stderr).toContain('Learned 1 term and 1 correction');
  expect(await texts()).toEqual(['Åpne en katalog', 'En gang til']);

  await trainSmallModel(data, path('model'));
  expect(learn(['--list']).stdout).toBe('folder\tkatalog\tterm\nTry again now\tEn gang til\tcorrection\n');
  expect(learn(['--remove'], 'folder\n').status).toBe(0);
  expect(await texts()).toEqual(['Åpne en mappe', 'En gang til']);
  await model.close();
}, 60_000);

test('a folder with entries is not given to a model for other languages, nor its store to one', async () => {
  const refusal = 'for en → nb, which cannot serve en → sv';
  learn([], 'Try again later\tSiden\n');
  await expect(trainSmallModel(data, path('model'), { to: 'sv' })).rejects.toThrow(refusal);
  cpSync(path('model'), path('swedish'), { recursive: true });
  const manifest = path('swedish/manifest.json');
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), to: 'sv' }));
  const translated = fuge(['translate', '--model', path('swedish')], 'Try again later\n');
  expect(translated).toMatchObject({ status: 1, stderr: expect.stringContaining(refusal) });
}, 60_000);

test('mistakes get a message', () => {
  expect(learn(['--remove'], 'never learned\n')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--list'),
  });
  expect(learn(['--terms', '--corrections']).status).toBe(2);
  expect(fuge(['learn', '--model', path('nothing')], 'a\tb\n').status).toBe(1);
}, 60_000);

test('a list of short phrases is taken for terms', () => {
  expect(looksLikeTermList(['folder', 'e-mail', 'file name extension'])).toBe(true);
  expect(looksLikeTermList(['Open the folder'])).toBe(false);
  expect(looksLikeTermList(['folder', 'Save…'])).toBe(false);
});
