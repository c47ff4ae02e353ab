// A model on disk: manifest.json and binary parts. New parts are written under new names, the manifest is swapped
// by a rename, and only then are the old parts removed, so the folder holds a whole model at every moment.
import { closeSync, fstatSync, openSync, read } from 'node:fs';
import { mkdir, open, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { DataError, fileError, systemCodeOf } from '../core/errors.js';
import type { ModelDescription, PartFormats } from '../engine/model.js';
import {
  FORMAT_NAME,
  FORMAT_VERSION,
  MANIFEST_FILE,
  PART_FILE,
  readManifest,
  type Manifest,
  type PartRecord,
} from './manifest.js';
import { checksum, damaged, encodePart, MAX_CHUNK_BYTES, openParts, type ModelFiles } from './part-file.js';

/** Parts that no manifest names may belong to a run that is still going, so they are left alone for this long. */
const ORPHAN_AGE_MS = 60 * 60 * 1000;
const DRAFT_FILE = /^\..+\.[0-9a-f]{12}\.tmp$/;
const LOAD_ATTEMPTS = 3;

const readAt = promisify(read);

/** Creates the folder, and refuses one whose manifest is someone else's. Call it before long work, to fail early. */
export async function prepareModelFolder(folder: string): Promise<Manifest | undefined> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => Promise.reject(fileError(error, folder)));
  const existing = await readFile(join(folder, MANIFEST_FILE), 'utf8').catch(() => undefined);
  if (existing === undefined) return undefined;
  try {
    return readManifest(folder);
  } catch {
    if (existing.trim() === '' || existing.includes(FORMAT_NAME)) return undefined;
    throw new DataError(`has a ${MANIFEST_FILE} that is not Fuge's; choose another folder`, { file: folder });
  }
}

async function syncFolder(folder: string): Promise<void> {
  // Not every system can sync a folder; there the rename is as durable as it gets.
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

async function removeUnused(
  folder: string,
  current: Manifest | undefined,
  known: readonly PartRecord[],
): Promise<void> {
  const inUse = new Set(Object.values(current?.parts ?? {}).map(({ file }) => file));
  for (const name of await readdir(folder)) {
    if (inUse.has(name) || !(PART_FILE.test(name) || DRAFT_FILE.test(name))) continue;
    const path = join(folder, name);
    const age = Date.now() - ((await stat(path).catch(() => undefined))?.mtimeMs ?? Date.now());
    if (age > ORPHAN_AGE_MS || known.some(({ file }) => file === name)) await rm(path, { force: true });
  }
}

export async function writeModelFolder(
  folder: string,
  description: ModelDescription,
  parts: object,
  formats: PartFormats = {},
): Promise<Manifest> {
  const { writeFileAtomically } = await import('../core/atomic-file.js');
  const previous = await prepareModelFolder(folder);
  const records: Record<string, PartRecord> = {};
  const manifest: Manifest = { format: FORMAT_NAME, version: FORMAT_VERSION, ...description, parts: records };
  try {
    for (const [name, part] of Object.entries(parts)) {
      if (part === undefined) continue;
      const pieces = await encodePart(part);
      const sum = checksum(pieces);
      records[name] = {
        file: `${name}.${sum}.fuge`,
        bytes: pieces.reduce((total, { length }) => total + length, 0),
        crc32: sum,
        version: formats[name]?.version ?? 1,
      };
      await writeFileAtomically(join(folder, records[name].file), pieces);
    }
    await syncFolder(folder);
    await writeFileAtomically(join(folder, MANIFEST_FILE), `${JSON.stringify(manifest, undefined, 2)}\n`);
  } catch (error) {
    await removeUnused(folder, previous, Object.values(records)).catch(() => undefined);
    throw error;
  }
  await syncFolder(folder);
  await removeUnused(folder, manifest, Object.values(previous?.parts ?? {}));
  return manifest;
}

/** Format 1's parts are used as they lie, so they are read into shared memory. */
async function readPartFile(path: string, { version }: Manifest): Promise<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const { size } = fstatSync(descriptor);
    const content = new Uint8Array(version === 1 ? new SharedArrayBuffer(size) : new ArrayBuffer(size));
    for (let at = 0, bytesRead = 1; at < size && bytesRead > 0; at += bytesRead)
      ({ bytesRead } = await readAt(descriptor, content, at, Math.min(MAX_CHUNK_BYTES, size - at), at));
    return content;
  } catch (error) {
    throw systemCodeOf(error) === 'ENOENT' ? damaged('this part is missing', path) : fileError(error, path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads the parts, or only those that are wanted, into shared memory. */
export async function readModelFolder(
  folder: string,
  formats: PartFormats = {},
  isWanted?: (name: string) => boolean,
): Promise<{ manifest: Manifest; parts: Record<string, unknown> }> {
  for (let attempt = 1; ; attempt++) {
    const manifest = readManifest(folder);
    try {
      const files: ModelFiles = { locate: (name) => join(folder, name), read: (path) => readPartFile(path, manifest) };
      return { manifest, parts: await openParts(manifest, files, formats, isWanted) };
    } catch (error) {
      // A retrain may have replaced the parts since the manifest was read.
      const replaced = JSON.stringify(readManifest(folder).parts) !== JSON.stringify(manifest.parts);
      if (!replaced || attempt === LOAD_ATTEMPTS) throw error;
    }
  }
}
