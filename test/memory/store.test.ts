import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { Level } from 'level';
import { beforeAll, describe, expect, it } from 'vitest';
import { CorrectionStore } from '../../src/memory/store.js';
import { scratchFolder } from '../support/files.js';

const scratch = scratchFolder();
const root = join(import.meta.dirname, '../..');
const term = (source: string, target = source.toUpperCase()) => ({ kind: 'term' as const, source, target });

function newModel(name: string) {
  mkdirSync(scratch.path(name));
  return scratch.path(name);
}

// Adds `count` batches of two entries, printing each one's number once it is acknowledged.
const writer = scratch.path('writer.mjs');
const WRITER = `
  import { CorrectionStore } from './src/memory/store.ts';
  const [model, name, count] = process.argv.slice(2);
  const store = new CorrectionStore(model);
  for (let i = 0; i < Number(count); i++) {
    await store.add(['term', 'correction'].map((kind) => ({ kind, source: name + i, target: 'x' })));
    if (name === 'loud') console.log(i);
  }
  const { length } = await store.entries();
  if (name === 'reader') console.log(length);`;

beforeAll(() => {
  const options = { bundle: true, format: 'esm', platform: 'node', packages: 'external' } as const;
  const output = { splitting: true, outdir: scratch.path(), outExtension: { '.js': '.mjs' }, entryNames: 'writer' };
  buildSync({ ...options, ...output, stdin: { contents: WRITER, resolveDir: root } });
});

describe('CorrectionStore', () => {
  it('needs no LevelDB and creates nothing for a model without a store', async () => {
    const model = newModel('empty');
    // No package can be resolved from the scratch folder yet.
    expect(spawnSync(process.execPath, [writer, model, 'a', '0']).status).toBe(0);
    const store = new CorrectionStore(model);
    await store.add([]);
    expect([store.revision(), await store.entries(), await store.remove([term('a')])]).toEqual(['', [], 0]);
    expect(readdirSync(model)).toEqual([]);
  });

  it('keeps the order of addition, replaces by kind and source, and removes', async () => {
    const store = new CorrectionStore(newModel('order'));
    const correction = { kind: 'correction' as const, source: 'z', target: 'c' };
    await store.add([term('z'), term('blå'), correction, term('a')]);
    await store.add([term('bla\u030a', 'new')]);
    expect(await store.entries()).toEqual([term('z'), correction, term('a'), term('bla\u030a', 'new')]);
    expect(await store.remove([term('z'), term('z'), term('absent')])).toBe(1);
    expect(await store.entries()).toEqual([correction, term('a'), term('bla\u030a', 'new')]);
  });

  it('keeps further fields and senses, and gives back what a change displaced', async () => {
    const store = new CorrectionStore(newModel('fields'));
    const [noun, verb] = [
      { ...term('file', 'fil'), forms: ['filen'] },
      { ...term('file', 'arkivere'), sense: 'verb' },
    ];
    await store.add([noun, verb, term('a')]);
    const displaced = await store.change({ remove: [term('a')], add: [term('file', 'x'), term('file', 'y')] });
    expect(displaced).toEqual([noun, term('a')]);
    expect(await store.entries()).toEqual([verb, term('file', 'y')]);
  });

  it('serves only the languages that its entries were learned in', async () => {
    const model = newModel('languages');
    const [norwegian, swedish] = ['nb', 'sv'].map((to) => ({ from: 'en', to }));
    const store = new CorrectionStore(model, { languages: norwegian });
    await store.add([term('a')]);
    await store.admit({ from: 'en-GB', to: 'nb_NO' }, undefined);
    const refusal = 'holds 1 entry for en → nb, which cannot serve en → sv; use another folder';
    await expect(store.admit(swedish, undefined)).rejects.toThrow(refusal);
    await expect(new CorrectionStore(model, { languages: swedish }).entries()).rejects.toThrow(refusal);
    await store.remove([term('a')]);
    await new CorrectionStore(model, { languages: swedish }).add([term('b')]);
    await expect(store.entries()).rejects.toThrow('for en → sv');
  });

  it('changes its revision on every write and on no read', async () => {
    const model = newModel('revision');
    const [one, other] = [new CorrectionStore(model), new CorrectionStore(model)];
    await one.add([term('a')]);
    const first = other.revision();
    await one.entries();
    expect(other.revision()).toBe(first);
    await one.remove([term('a')]);
    expect(new Set(['', first, other.revision()]).size).toBe(3);
  });

  it('refuses a newer format, a damaged store and a missing model', async () => {
    const model = newModel('newer');
    const store = new CorrectionStore(model);
    await store.add([term('a')]);
    const database = new Level(join(model, 'store'));
    await database.put('format', '3');
    await database.close();
    await expect(store.entries()).rejects.toThrow(/store: the store has format 3/);
    await expect(store.add([term('b')])).rejects.toThrow(/format 3/);
    rmSync(join(model, 'store/CURRENT'));
    await expect(store.entries()).rejects.toThrow(/CURRENT: .* is missing.*--repair/);
    await expect(new CorrectionStore(scratch.path('absent')).add([term('a')])).rejects.toThrow(/no such file/);
  });
});

describe('CorrectionStore shared between processes', () => {
  beforeAll(() => symlinkSync(join(root, 'node_modules'), scratch.path('node_modules')));

  it('loses nothing when processes, threads and several opens work at once', async () => {
    const model = newModel('busy');
    const exits = [
      ...['p', 'q', 'r'].map((name) => spawn(process.execPath, [writer, model, name, '8'], { stdio: 'inherit' })),
      new Worker(writer, { argv: [model, 't', '8'] }),
    ].map(async (child) => (await once(child, 'exit'))[0]);
    const local = Array.from({ length: 16 }, async (_, i) => {
      await new CorrectionStore(model).add([term(`local${i}`)]);
      expect(await new CorrectionStore(model).entries()).toContainEqual(term(`local${i}`));
    });
    await Promise.all(local);
    expect(await Promise.all(exits)).toEqual([0, 0, 0, 0]);
    expect(await new CorrectionStore(model).entries()).toHaveLength(4 * 8 * 2 + 16);
  });

  it('keeps whole every acknowledged batch after kill -9, and a poller misses none', async () => {
    for (const delay of [0, 3, 11]) {
      const store = new CorrectionStore(newModel(`killed${delay}`));
      const child = spawn(process.execPath, [writer, scratch.path(`killed${delay}`), 'loud', '1e9']);
      let acknowledged = '';
      child.stdout.on('data', (chunk) => (acknowledged += chunk));
      await once(child.stdout, 'data');
      setTimeout(() => child.kill('SIGKILL'), delay);
      const closed = once(child, 'close');
      const polled = { revision: store.revision(), entries: await store.entries() };
      await closed;
      const entries = await store.entries();
      expect(entries.length % 2).toBe(0);
      expect(entries.length / 2).toBeGreaterThanOrEqual(acknowledged.trim().split('\n').length);
      expect(store.revision() !== polled.revision || polled.entries.length === entries.length).toBe(true);
    }
  });

  it('reads a read-only folder, and refuses to write to it', async () => {
    const model = newModel('read-only');
    await new CorrectionStore(model).add([term('a')]);
    for (const file of readdirSync(join(model, 'store'))) chmodSync(join(model, 'store', file), 0o444);
    chmodSync(join(model, 'store'), 0o555);
    chmodSync(scratch.path(), 0o755);
    // Permissions do not bind root.
    const options = { encoding: 'utf8', uid: process.getuid?.() === 0 ? 65534 : undefined } as const;
    const [read, write] = ['0', '1'].map((n) => spawnSync(process.execPath, [writer, model, 'reader', n], options));
    chmodSync(join(model, 'store'), 0o755);
    expect(read.stdout).toBe('1\n');
    expect(write.stderr).toContain('the store is read-only');
  });

  it('reads where no file can be written', async () => {
    const model = newModel('no-writes');
    await new CorrectionStore(model).add([term('a')]);
    const limited = ['-c', 'ulimit -f 0; exec "$@"', 'sh', process.execPath, writer, model, 'reader', '0'];
    expect(spawnSync('sh', limited, { encoding: 'utf8' }).stdout).toBe('1\n');
  });

  it('gives up with a clear error when another program keeps the lock', async () => {
    const model = newModel('held');
    await new CorrectionStore(model).add([term('a')]);
    const hold = `new (require('level').Level)(process.argv[1]).open().then(() => console.log('open')); process.stdin.resume()`;
    const child = spawn(process.execPath, ['-e', hold, join(model, 'store')], { cwd: root });
    await once(child.stdout, 'data');
    try {
      await expect(new CorrectionStore(model, { waitMs: 200 }).add([term('b')])).rejects.toThrow('busy for 0.2 s');
      expect(await new CorrectionStore(model).entries()).toEqual([term('a')]);
    } finally {
      child.kill();
    }
    expect(await new CorrectionStore(model).entries()).toEqual([term('a')]);
  });
});
