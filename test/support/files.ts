import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll } from 'vitest';

/** A folder that is removed when the test file ends. Call it at the top level of the file. */
export function scratchFolder() {
  const root = mkdtempSync(join(tmpdir(), 'fuge-test-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  const path = (...names: string[]) => join(root, ...names);
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
    return path(name);
  };
  return { path, write };
}

/** The lines of a UTF-8 file, gzipped or not. */
export function linesOf(file: string) {
  const bytes = readFileSync(file);
  return (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().replace(/\n$/, '').split('\n');
}
