import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { readChunks } from '../../src/formats/bytes.js';

const ROOT = join(import.meta.dirname, '../..');

/** A path in the evaluation data, which is not part of the repository. */
export function sharedFile(...names: string[]): string {
  const path = resolve(process.env.FUGE_SHARED ?? join(ROOT, '../shared'), ...names);
  if (!existsSync(path)) throw new Error(`${path} is missing; set FUGE_SHARED to the evaluation data`);
  return path;
}

/** The command line that runs the built `fuge` with these arguments. */
export function fugeCommand(...args: string[]): string[] {
  return [process.execPath, join(ROOT, 'dist/cli.js'), ...args];
}

/** A new folder that is removed when the process exits. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'fuge-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Copies a file, unpacking it if it is gzipped, and returns the copy's path. */
export async function unpackTo(file: string, copy: string): Promise<string> {
  await writeFile(copy, readChunks(file));
  return copy;
}
