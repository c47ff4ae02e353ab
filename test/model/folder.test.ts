import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, rmSync, truncateSync, watch, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { FORMATS } from '../../src/api/model-files.js';
import { Random } from '../../src/core/random.js';
import { readModelFolder, writeModelFolder } from '../../src/model/folder.js';
import { CLI, fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
const training = (pairs: number, out: string) => [
  'train',
  write(`${pairs}.tsv`, toyTsv(pairs)),
  '--out',
  out,
  '--no-tune',
  '--from',
  'en',
  '--to',
  'nb',
];
const translate = (model: string) => fuge(['translate', '--model', model, '--threads', '1'], 'Close a list\n');
const partFile = (model: string, name: string) =>
  `${model}/${readdirSync(model).find((file) => file.startsWith(`${name}.`))}`;
const editManifest = (model: string, change: object) =>
  writeFileSync(
    `${model}/manifest.json`,
    JSON.stringify({ ...JSON.parse(readFileSync(`${model}/manifest.json`, 'utf8')), ...change }),
  );

let copies = 0;
function copyOfModel() {
  const copy = path(`copy-${copies++}`);
  cpSync(path('model'), copy, { recursive: true });
  return copy;
}

beforeAll(() => expect(fuge(training(200, path('model'))).status).toBe(0));

describe('a model that cannot be loaded gets one clear line', () => {
  it.each<[string, (model: string) => void, RegExp]>([
    ['no folder', (model) => rmSync(model, { recursive: true }), /no such model folder/],
    ['no manifest', (model) => rmSync(`${model}/manifest.json`), /not a model folder/],
    ['a cut manifest', (model) => truncateSync(`${model}/manifest.json`, 90), /manifest.json: the model is damaged/],
    ['a newer version', (model) => editManifest(model, { version: 99 }), /format version 99.*upgrade/],
    ['bad weights', (model) => editManifest(model, { weights: { lm: ['x'] } }), /weights must be lists of numbers/],
    [
      'a part outside the folder',
      (model) => editManifest(model, { parts: { lm: { file: '../x', bytes: 1, crc32: '' } } }),
      /malformed/,
    ],
    ['a missing part', (model) => rmSync(partFile(model, 'lm')), /lm\..*this part is missing/],
    [
      'a cut part',
      (model) => truncateSync(partFile(model, 'phrases'), 100),
      /phrases\..*expected \d+ bytes, found 100/,
    ],
    ['a changed byte', (model) => writeFileSync(partFile(model, 'lm'), 'X', { flag: 'r+' }), /lm\..*checksum/],
  ])('%s', (_, damage, message) => {
    const model = copyOfModel();
    damage(model);
    const { status, stdout, stderr } = translate(model);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr.trimEnd().split('\n')).toHaveLength(1);
  });
});

describe('training into a folder that has a model', () => {
  it("replaces its parts and leaves the user's files", () => {
    const model = copyOfModel();
    writeFileSync(`${model}/notes.txt`, 'mine');
    fuge(training(250, model));
    const { parts, data } = JSON.parse(readFileSync(`${model}/manifest.json`, 'utf8'));
    expect(data.pairs).toBeGreaterThan(200);
    const files = Object.values<{ file: string }>(parts).map(({ file }) => file);
    expect(readdirSync(model).sort()).toEqual([...files, 'manifest.json', 'notes.txt'].sort());
  });

  it.each([1, 6, 20, 40])('leaves a whole model when killed after %i changes to the folder', async (changes) => {
    const model = copyOfModel();
    const child = spawn(process.execPath, [CLI, ...training(250, model), '--threads', '1'], { stdio: 'ignore' });
    const watcher = watch(model, () => --changes <= 0 && child.kill('SIGKILL'));
    await once(child, 'exit');
    watcher.close();
    expect(translate(model).stdout).toBe('Lukk en liste\n');
  });

  it('leaves the old model as it was when there is no room for the new one', () => {
    const model = copyOfModel();
    const before = readdirSync(model);
    const script = `trap '' XFSZ; ulimit -f 16; exec "$@"`;
    const { status, stderr } = spawnSync(
      'bash',
      ['-c', script, '-', process.execPath, CLI, ...training(250, model), '--quiet'],
      { encoding: 'utf8' },
    );
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(/^fuge: .*larger than the system allows\n$/),
    });
    expect(readdirSync(model)).toEqual(before);
    expect(translate(model).stdout).toBe('Lukk en liste\n');
  });

  it("refuses a folder whose manifest is someone else's", () => {
    const manifest = write('site/manifest.json', '{"name": "a web app"}');
    expect(fuge(training(200, path('site'))).stderr).toMatch(/manifest.json that is not Fuge's/);
    expect(readFileSync(manifest, 'utf8')).toBe('{"name": "a web app"}');
  });
});

it('reads back a part of several blocks, whether they have repeats or none', async () => {
  const random = new Random(1);
  const noise = Int32Array.from({ length: 1_200_000 }, () => random.below(2 ** 20));
  const repeats = Int32Array.from({ length: 1_200_000 }, (_, at) => noise[at % 100]);
  const { manifest, parts } = await readModelFolder(path('model'), FORMATS);
  const written = await writeModelFolder(path('large'), manifest, { ...parts, noise, repeats }, FORMATS);
  const read = (await readModelFolder(path('large'), FORMATS)).parts;
  for (const [name, array] of Object.entries({ noise, repeats }))
    expect(Buffer.from(Int32Array.from(read[name]).buffer).equals(Buffer.from(array.buffer))).toBe(true);
  expect(written.parts.repeats.bytes).toBeLessThan(repeats.byteLength / 10);
  expect(written.parts.noise.bytes).toBeLessThan(0.8 * noise.byteLength);
});
