import { rmSync } from 'node:fs';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileError, systemCodeOf } from './errors.js';

export type FileContent = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const HELD_CODES = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_PAUSES_MS = [10, 20, 50, 100, 200, 400, 800];

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Files that are half written. Only while there are any do we listen for the end of the process. */
const drafts = new Set<string>();

function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

/** Lets the signal end the process as it would have. A program that listens for it decides that itself. */
function onStopSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  removeDrafts();
  process.off(signal, onStopSignal).kill(process.pid, signal);
}

function watchDraft(draft: string): void {
  if (drafts.add(draft).size > 1) return;
  for (const signal of STOP_SIGNALS) process.prependListener(signal, onStopSignal);
  process.on('exit', removeDrafts);
}

function forgetDraft(draft: string): void {
  if (!drafts.delete(draft) || drafts.size > 0) return;
  for (const signal of STOP_SIGNALS) process.off(signal, onStopSignal);
  process.off('exit', removeDrafts);
}

/** On Windows a rename fails for as long as a virus scanner or an indexer has the file open. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of process.platform === 'win32' ? RETRY_PAUSES_MS : []) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!HELD_CODES.includes(systemCodeOf(error) ?? '')) throw error;
      await sleep(pause);
    }
  }
  return rename(from, to);
}

/**
 * Writes beside `path`, syncs, then renames, so a reader sees the old file or the whole new one.
 * A device or pipe, which cannot be replaced, is written in place.
 */
export async function writeFileAtomically(path: string, content: FileContent): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  const inPlace = existing !== undefined && !existing.isFile();
  const destination = existing?.isFile() ? await realpath(path) : path;
  // A run that writes no file starts sooner without it.
  const { randomBytes } = await import('node:crypto');
  const draft = join(dirname(destination), `.${basename(destination)}.${randomBytes(6).toString('hex')}.tmp`);
  try {
    if (inPlace) return await writeFile(path, content);
    watchDraft(draft);
    const handle = await open(draft, 'wx', existing?.mode);
    try {
      await writeFile(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await renamePatiently(draft, destination);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw fileError(error, path);
  } finally {
    forgetDraft(draft);
  }
}
