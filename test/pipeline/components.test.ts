// What the contract promises to any component.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { readModel } from '../../src/api/model-files.js';
import type { Component } from '../../src/engine/component.js';
import { readModelFolder, writeModelFolder } from '../../src/model/folder.js';
import { COMPONENTS, type ModelData } from '../../src/pipeline/components.js';
import { Engine } from '../../src/pipeline/engine.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
const corpus = write('toy.tsv', toyTsv(400).replace('en\tnb', 'en\taf'));
const train = (out: string, ...flags: string[]) =>
  fuge(['train', corpus, '--from', 'en', '--to', 'af', '--out', path(out), '--fast', '--no-tune', ...flags]);
let model: ModelData;

beforeAll(async () => {
  const compounds = { compounds: true, joints: [{ share: 0.8 }, { add: 's', share: 0.2 }] };
  const profile = write('af.json', JSON.stringify({ code: 'af', compounds }));
  expect(train('own', '--language', profile).status).toBe(0);
  rmSync(profile);
  model = await readModel(path('own'));
});

describe('a language of the user’s own', () => {
  it('is stored in the model, and gets its compounds', () => {
    expect(fuge(['translate', '--model', path('own')], 'Open a printer list\n').stdout).toBe('Åpne en skriverliste\n');
  });

  it('is refused with the field at fault', () => {
    const profile = write('bad.json', '{ "code": "af", "compounds": { "joints": 1 } }');
    const { status, stderr } = train('bad', '--language', profile);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/bad.json.*compounds.joints/)]);
  });

  it('is asked for when compounds are switched on without one', () => {
    expect(train('none', '--compounds', 'on').stderr).toMatch(/--language/);
  });
});

it('lets a rescorer choose among the best, by its weight', async () => {
  const score = (_source, drafts) => drafts.map((draft) => [+(draft.at(-1).word === 'skriver')]);
  const rescorers = [{ name: 'printerLast', defaultWeights: [9], depth: 20, score }];
  const component: Component = { name: 'printerLast', open: () => ({ rescorers }) };
  const engine = await Engine.open(model, [], [...COMPONENTS, component]);
  const translate = (weight: number) =>
    engine.translate('Open a printer list', { popLimit: 2000, weights: { printerLast: [weight] } });
  expect(translate(0)).toMatchObject({ text: 'Åpne en skriverliste', features: { printerLast: [0] } });
  expect(translate(9)).toMatchObject({ text: 'Åpne en listeskriver', features: { printerLast: [1] } });
  expect(translate(10).score - translate(9).score).toBeCloseTo(1, 6);
});

it('upgrades an older part on loading, and refuses a newer one', async () => {
  const { from, to, settings, weights, parts } = model;
  const folder = path('versions');
  await writeModelFolder(folder, { from, to, settings, weights }, { ...parts, own: { n: 3 } }, { own: { version: 2 } });
  const upgrade = (stored, version) => ({ ...stored, was: version });
  const read = async (version: number) =>
    (await readModelFolder(folder, { own: { version, upgrade } }, (name) => name === 'own')).parts;
  expect(await read(2)).toEqual({ own: { n: 3 } });
  expect(await read(3)).toEqual({ own: { n: 3, was: 2 } });
  await expect(read(1)).rejects.toThrow(/"own" has version 2.*upgrade fuge-mt/);
});

it('fails the lint on a circle of imports, even of types', () => {
  write('one.ts', "import { two } from './two.js';");
  write('two.ts', "import type { One } from './one.js';");
  const { status, stderr } = spawnSync('npx', ['tsx', 'scripts/import-circles.ts', path()], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/one.ts -> .*two.ts -> .*one.ts/)]);
});
