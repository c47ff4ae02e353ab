import { randomBytes } from 'node:crypto';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileError } from './errors.js';

export type FileContent = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/**
 * Writes beside `path`, syncs, then renames, so a reader sees the old file or the whole new one.
 * A device or pipe, which cannot be replaced, is written in place.
 */
export async function writeFileAtomically(path: string, content: FileContent): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  const inPlace = existing !== undefined && !existing.isFile();
  const destination = existing?.isFile() ? await realpath(path) : path;
  const draft = join(dirname(destination), `.${basename(destination)}.${randomBytes(6).toString('hex')}.tmp`);
  try {
    if (inPlace) return await writeFile(path, content);
    const handle = await open(draft, 'wx', existing?.mode);
    try {
      await writeFile(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, destination);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw fileError(error, path);
  }
}
