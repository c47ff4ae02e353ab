import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterEach, expect, it, vi } from 'vitest';
import { writeFileAtomically } from '../../src/core/atomic-file.js';
import { scratchFolder } from '../support/files.js';

vi.mock('node:fs/promises', { spy: true });
afterEach(() => void vi.restoreAllMocks());

const { path, write } = scratchFolder();
const SLOW_WRITER = `
  import { writeFileAtomically } from './src/core/atomic-file.ts';
  await writeFileAtomically(process.argv[2], (async function* () {
    yield 'new';
    console.log('writing');
    yield* process.stdin;
  })());`;

it.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('leaves the old file and no other after %s', async (signal) => {
  const stdin = { contents: SLOW_WRITER, resolveDir: join(import.meta.dirname, '../..') };
  buildSync({ stdin, bundle: true, format: 'esm', platform: 'node', outfile: path('writer.mjs') });
  const file = write(`${signal}/out.txt`, 'old');
  const child = spawn(process.execPath, [path('writer.mjs'), file]);
  await once(child.stdout, 'data');
  expect(readdirSync(path(signal))).toHaveLength(2);
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect([readdirSync(path(signal)), readFileSync(file, 'utf8')]).toEqual([['out.txt'], 'old']);
});

it('waits on Windows for a scanner to let go of the file', async () => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  const held = Object.assign(new Error('held'), { code: 'EPERM' });
  vi.mocked(rename).mockRejectedValueOnce(held).mockRejectedValueOnce(held);
  await writeFileAtomically(write('held.txt', 'old'), 'new');
  expect(readFileSync(path('held.txt'), 'utf8')).toBe('new');
  expect(process.listenerCount('SIGHUP')).toBe(0);
});
