import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { Level } from 'level';
import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../src/core/random.js';
import { CorrectionStore, type StoreEntry } from '../../src/memory/store.js';
import { scratchFolder } from '../support/files.js';

type Files = Record<string, Uint8Array>;

const { path, write } = scratchFolder();
const corrections = (from: number, count: number, word = 'maskin'): StoreEntry[] =>
  Array.from({ length: count }, (_, i) => ({
    kind: 'correction',
    source: `Choose "machine" ${from + i} now`,
    target: `Velg ${word} ${from + i} nå`,
  }));
const filesOf = (folder: string): Files =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));

let copies = 0;
function storeOf(files: Files) {
  const model = `copy${copies++}`;
  for (const [name, bytes] of Object.entries(files)) write(`${model}/store/${name}`, bytes);
  return { store: new CorrectionStore(path(model)), folder: path(model, 'store') };
}

// Tables and a log of several blocks, with entries that were replaced or removed in a later file.
const HISTORY = [
  { add: corrections(0, 250) },
  { add: corrections(10, 20, 'vert') },
  { remove: corrections(100, 20) },
  { add: corrections(240, 260, 'tjener') },
];

async function writeVersion1(folder: string) {
  const keyOf = ({ kind, source }: StoreEntry) => `entry:${JSON.stringify([kind, source])}`;
  let batch = 0;
  for (const { add, remove } of HISTORY) {
    const database = new Level<string, unknown>(folder, { valueEncoding: 'json' });
    await database.open();
    const writes = add ? database.batch().put('format', 1).put('batches', ++batch) : database.batch();
    add?.forEach((entry, index) => writes.put(keyOf(entry), { ...entry, batch, index }));
    remove?.forEach((entry) => writes.del(keyOf(entry)));
    await writes.write();
    await database.close();
    writeFileSync(join(folder, 'REVISION'), randomUUID());
  }
}

const EXPECTED = [
  ...[...corrections(0, 10), ...corrections(30, 70), ...corrections(120, 120)],
  ...[...corrections(10, 20, 'vert'), ...corrections(240, 260, 'tjener')],
];
const EVER_WRITTEN = new Set(HISTORY.flatMap(({ add = [] }) => add.map((entry) => JSON.stringify(entry))));

function flipped(bytes: Uint8Array, bit: number) {
  const copy = Uint8Array.from(bytes);
  copy[bit >> 3] ^= 1 << (bit & 7);
  return copy;
}

const stores: Record<number, Files> = {};
const largest = (files: Files, ending: string) =>
  Object.keys(files)
    .filter((name) => name.endsWith(ending))
    .sort((a, b) => files[b].length - files[a].length)[0];

beforeAll(async () => {
  for (const name of ['v1', 'v2']) mkdirSync(path(name));
  await writeVersion1(path('v1/store'));
  for (const change of HISTORY) await new CorrectionStore(path('v2')).change(change);
  for (const version of [1, 2]) stores[version] = filesOf(path(`v${version}/store`));
});

describe.each([1, 2])('a damaged store of version %i', (version) => {
  it('gives the right entries or a clear error, whichever file is flipped, cut or removed', async () => {
    const random = new Random(version);
    const outcomes = { right: 0, refused: 0 };
    for (const [name, bytes] of Object.entries(stores[version])) {
      const others = Object.fromEntries(Object.entries(stores[version]).filter(([other]) => other !== name));
      const anywhere = (scale: number) => Math.floor(random.next() * bytes.length * scale);
      const flips = [0, 37, 8 * bytes.length - 1, anywhere(8), anywhere(8)].map((bit) => flipped(bytes, bit));
      // Version 1 has nothing by which to tell an emptied log from one that was never written to.
      const lengths = [version === 1 && name.endsWith('.log') ? 1 : 0, anywhere(1), bytes.length - 1];
      const damaged = bytes.length === 0 ? [] : [...flips, ...lengths.map((length) => bytes.subarray(0, length))];
      for (const files of [others, ...damaged.map((content) => ({ ...others, [name]: content }))]) {
        const { store, folder } = storeOf(files);
        const before = filesOf(folder);
        const outcome = await store.entries().catch((error: Error) => error);
        outcomes[outcome instanceof Error ? 'refused' : 'right']++;
        if (!(outcome instanceof Error)) {
          expect(JSON.stringify(outcome)).toBe(JSON.stringify(EXPECTED));
          await store.add(corrections(900, 1));
          expect(JSON.stringify(await store.entries())).toBe(JSON.stringify([...EXPECTED, ...corrections(900, 1)]));
          continue;
        }
        expect(outcome.message).toMatch(/store\/[\w.-]+: the store of corrections is damaged: .* --repair/);
        await expect(store.add(corrections(900, 1))).rejects.toThrow('damaged');
        const repair = await store.repair();
        const kept = filesOf(repair!.keptIn);
        expect(Object.keys(before).filter((file) => Buffer.compare(before[file], kept[file]) !== 0)).toEqual([]);
        const entries = await store.entries();
        expect(entries.filter((entry) => !EVER_WRITTEN.has(JSON.stringify(entry)))).toEqual([]);
        const whole = JSON.stringify(entries) === JSON.stringify(EXPECTED);
        if (version === 2) expect(repair!.exact).toBe(whole);
        if (!/\.(log|ldb)$/.test(name)) expect(whole).toBe(true);
      }
    }
    expect(outcomes.right).toBeGreaterThan(5);
    expect(outcomes.refused).toBeGreaterThan(40);
  }, 120_000);

  it.each(['.log', '.ldb'])('loses nothing to a flipped bit in the middle of a %s file', async (ending) => {
    const name = largest(stores[version], ending);
    const bytes = stores[version][name];
    const { store } = storeOf({ ...stores[version], [name]: flipped(bytes, 4 * bytes.length) });
    await expect(store.entries()).rejects.toThrow(new RegExp(`${name}: .* at byte \\d+ fails its checksum`));
    await store.repair();
    expect(await store.entries()).toEqual(EXPECTED);
  });

  it('keeps the first half of a table that has lost the second', async () => {
    const name = largest(stores[version], '.ldb');
    const bytes = stores[version][name];
    const { store } = storeOf({ ...stores[version], [name]: bytes.subarray(0, bytes.length / 2) });
    expect((await store.repair())!.entries.length).toBeGreaterThan(EXPECTED.length - 150);
  });

  it('takes a write that was cut off for one that never happened', async () => {
    const { store, folder } = storeOf(stores[version]);
    await store.add(corrections(900, 1));
    const revision = readFileSync(join(folder, 'REVISION'));
    await store.add(corrections(901, 50));
    const files = filesOf(folder);
    const log = largest(files, '.log');
    const cut = storeOf({ ...files, REVISION: revision, [log]: files[log].subarray(0, 2000) });
    expect(await cut.store.entries()).toEqual([...EXPECTED, ...corrections(900, 1)]);
  });
});

describe('repair', () => {
  it('loses and names only the entry that was overwritten', async () => {
    const log = largest(stores[2], '.log');
    const bytes = Buffer.from(stores[2][log]);
    bytes.write('XXXX', bytes.indexOf('Velg tjener 300 '));
    const repair = await storeOf({ ...stores[2], [log]: bytes }).store.repair();
    expect(repair).toMatchObject({ exact: false, expected: 480, remnants: ['Choose \\"machine\\" 300 now'] });
    expect(repair!.entries).toEqual(EXPECTED.filter(({ source }) => !source.includes('300')));
  });

  it('leaves a sound store alone, and finishes a repair that was cut off', async () => {
    const { store, folder } = storeOf(stores[2]);
    expect(await store.repair()).toBeUndefined();
    renameSync(folder, `${folder}.repaired`);
    expect(store.revision()).not.toBe('');
    await expect(store.entries()).rejects.toThrow('a repair was cut off');
    await store.repair();
    expect(await store.entries()).toEqual(EXPECTED);
  });

  it('is asked for when another program has removed an entry', async () => {
    const { store, folder } = storeOf(stores[2]);
    const database = new Level(folder);
    const rows = await database.iterator().all();
    await database.del(rows.find(([, value]) => value.includes('tjener 300'))![0]);
    await database.close();
    await expect(store.entries()).rejects.toThrow('expected 480 entries, found 479');
    rmSync(folder, { recursive: true });
    expect(await store.entries()).toEqual([]);
  });
});

// The fixture must never be made again: users have stores like it.
it('opens a store as version 2 wrote it', async () => {
  const { store } = storeOf(unzipSync(readFileSync(new URL('../fixtures/store-v2.zip', import.meta.url))));
  expect(await store.entries()).toEqual([
    { kind: 'correction', source: 'Show a menu', target: 'Vis menyen, takk' },
    { kind: 'term', source: 'button', target: 'knapp' },
  ]);
  await expect(store.admit({ from: 'en', to: 'sv' }, undefined)).rejects.toThrow('en → nb');
});
