// The parts of the engine that the library offers on their own.
import { beforeAll, expect, it } from 'vitest';
import { align, loadLanguageModel, loadModel, merge, significance, split } from '../../src/index.js';
import { train, trainLanguageModel, UsageError } from '../../src/index.js';
import { scratchFolder } from '../support/files.js';
import { toyPairs, toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
const model = path('model');
const [sources, targets] = [0, 1].map((side) => toyPairs(300).map((pair) => pair[side].toLowerCase().split(' ')));

beforeAll(async () => {
  await train({ files: [write('toy.tsv', toyTsv(1500))], from: 'en', to: 'nb', out: model, tune: false, threads: 1 });
});

it('splits and merges', async () => {
  const [compound, simple] = await split(['innstillingsmeny', 'tabell'], { model });
  expect(compound).toEqual([
    { form: 'innstillings', base: 'innstilling', link: 's' },
    { form: 'meny', base: 'meny', link: '' },
  ]);
  expect(simple).toHaveLength(1);
  expect(await merge(['Åpne en fil liste'], { model })).toEqual(['Åpne en filliste']);
  await expect(merge([''], { model, method: 'glue' as never })).rejects.toThrow('method must be one of crf');
});

it('aligns words', async () => {
  const links = await align([['open', 'a', 'file', 'list'], ...sources], [['åpne', 'en', 'filliste'], ...targets], {
    threads: 1,
  });
  expect(links[0].join(' ')).toBe('0,0 1,1 2,2 3,2');
  await expect(align(['open a file'] as never, targets)).rejects.toThrow(UsageError);
});

it('trains, saves and loads a language model', async () => {
  const trained = trainLanguageModel(targets);
  expect(trained.score(['åpne', 'en', 'fil'])).toBeGreaterThan(trained.score(['fil', 'en', 'åpne']) + 2);
  expect(trained.perplexity([['åpne', 'en', 'hest']])).toMatchObject({ tokens: 4, unknown: 1 });
  await trained.save(path('toy.arpa'));
  const loaded = await loadLanguageModel(path('toy.arpa'));
  expect(loaded.score(targets[0])).toBeCloseTo(trained.score(targets[0]), 3);
});

it('tells a real difference from none', () => {
  const references = targets.map((words) => words.join(' '));
  const worse = targets.map((words) => words.slice(1).join(' '));
  expect(significance(worse, references, references)).toMatchObject({ system: expect.closeTo(100), p: 1 / 10_001 });
  expect(significance(worse, worse, references, { metric: 'chrf' }).p).toBe(1);
});

it('learns corrections and terms, all or none', async () => {
  const open = await loadModel(model, { threads: 1 });
  const correction = { source: 'Show a menu', target: 'Vis menyen' };
  await expect(open.learn([correction, { source: 'list', target: ' ' }])).rejects.toThrow('one side is empty');
  expect((await open.translate('Show a menu')).text).toBe('Vis en meny');
  await open.learn([correction, { source: 'server', target: 'vert', kind: 'term' }]);
  const translations = await open.translate(['Show a menu', 'Close a server']);
  expect(translations.map(({ text }) => text)).toEqual(['Vis menyen', 'Lukk en vert']);
  await open.close();
});
