import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFile } from '../../src/core/package-files.js';
import { readExperiment } from '../../src/experiment/experiment-file.js';
import { scratchFolder } from '../support/files.js';

const scratch = scratchFolder();
const BASE = { from: 'en', to: 'nb', train: 'a.tsv', test: 'b.tsv', systems: { one: {} } };
const read = (changes, overrides?) =>
  readExperiment(scratch.write('x.json', JSON.stringify({ ...BASE, ...changes })), overrides);

it('crosses the grid with each system, over the shared settings', async () => {
  const { systems } = await read({
    settings: { lmOrder: 4, boost: true, features: { a: { pattern: 'N' } } },
    systems: { one: {}, two: { lmOrder: 5, features: { b: { pattern: 'X' } } } },
    grid: { boost: [true, false], tuner: ['mira'] },
  });
  expect(systems.map(({ name, config }) => [name, config.lmOrder, config.boost, Object.keys(config.features)])).toEqual(
    [
      ['one boost=true tuner=mira', 4, true, ['a']],
      ['one boost=false tuner=mira', 4, false, ['a']],
      ['two boost=true tuner=mira', 5, true, ['a', 'b']],
      ['two boost=false tuner=mira', 5, false, ['a', 'b']],
    ],
  );
});

it('finds data in another folder, by language and gzipped, and modules beside the file', async () => {
  const zipped = scratch.write('corpus/train.da.gz', '');
  const changes = { train: ['train.{from}', 'train.{to}'], systems: { one: { plugin: 'mine.mjs' } } };
  const { train, systems } = await read(changes, { data: scratch.path('corpus'), to: 'da' });
  expect(train).toEqual([scratch.path('corpus/train.en'), zipped]);
  expect(systems[0].config.plugin).toEqual([scratch.path('mine.mjs')]);
});

it.each([
  [{ test: undefined }, /test: it is missing/],
  [{ seed: 3 }, /Unrecognized key: "seed"/],
  [{ seeds: 0 }, /seeds: /],
  [{ systems: {} }, /at least one system/],
  [{ systems: { one: { bost: true } } }, /system "one": .*"bost"/],
  [{ systems: { one: { out: 'x' } } }, /"out" cannot be set/],
  [{ systems: { one: { features: { f: { pattern: 'N-P' } } } } }, /features.f.pattern: "N-P" is not a tag/],
  [{ systems: { one: { features: { f: { formula: 'log(joined)' } } } } }, /gives -Infinity for joined = 0/],
  [{ systems: { one: { features: { f: {} } } } }, /either a "pattern" or a "formula"/],
  [{ grid: { lmOrder: [3, 99] } }, /grid: lmOrder/],
  [{ grid: { lmOrder: [3, 3] } }, /a name of its own/],
  [{ grid: { popLimit: Array.from({ length: 201 }, (_, at) => at + 1) } }, /201 systems; the limit is 200/],
  [{ against: 'two' }, /no system is called "two"; there are "one"/],
])('refuses mistake %#', async (changes, message) => {
  await expect(read(changes)).rejects.toThrow(message);
});

it('refuses two systems of one name, which JSON would make one', async () => {
  const file = scratch.write('twice.json', '{ "systems": { "a": {},\n"a": {} } }');
  await expect(readExperiment(file)).rejects.toThrow('twice.json:2: "a" is given twice');
});

it.each(readdirSync(packageFile('data/experiments')).filter((name) => name.endsWith('.json')))(
  'accepts the ready file %s',
  async (name) => {
    expect((await readExperiment(packageFile('data/experiments', name))).systems.length).toBeGreaterThan(3);
  },
);
