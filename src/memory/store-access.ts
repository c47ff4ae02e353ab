// LevelDB lets one process at a time open a folder. So nobody keeps it open: each use opens it, works
// and closes it, and the others wait their turn.
import { accessSync, constants, existsSync } from 'node:fs';
import { copyFile, mkdtemp, readdir, realpath, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Level } from 'level';
import { DataError, messageOf, systemCodeOf } from '../core/errors.js';

export type Database = Level<string, unknown>;
type Work<T> = (database: Database) => Promise<T>;

/** Lies beside LevelDB's own files from the first write on. */
export const REVISION_FILE = 'REVISION';

const BUSY = Symbol('busy');
const LONGEST_PAUSE_MS = 60;

// Calls from one thread run in the order they were made.
const queues = new Map<string, Promise<unknown>>();

function inTurn<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const result = (queues.get(folder) ?? Promise.resolve()).then(work);
  const leave = (): void => {
    if (queues.get(folder) === tail) queues.delete(folder);
  };
  const tail = result.then(leave, leave);
  queues.set(folder, tail);
  return result;
}

async function whenFree<T>(folder: string, waitMs: number, attempt: () => Promise<T | typeof BUSY>): Promise<T> {
  const deadline = performance.now() + waitMs;
  for (let pause = 2; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const result = await attempt();
    if (result !== BUSY) return result;
    if (performance.now() >= deadline) {
      throw new DataError(`another program has kept the store busy for ${waitMs / 1000} s`, { file: folder });
    }
    // Random, so that waiting processes do not keep colliding.
    await sleep(pause * (0.5 + Math.random()));
  }
}

async function openAndRun<T>(folder: string, work: Work<T>): Promise<T | typeof BUSY> {
  const { Level } = await import('level');
  // Starting afresh in a folder that has been written to would delete what could still be rescued.
  const createIfMissing = !existsSync(join(folder, REVISION_FILE));
  const database: Database = new Level(folder, { valueEncoding: 'json', createIfMissing });
  try {
    await database.open();
  } catch (error) {
    const cause = (error as Error).cause ?? error;
    if (systemCodeOf(cause) === 'LEVEL_LOCKED') return BUSY;
    throw new Error(`the store cannot be opened (${messageOf(cause)})`, { cause: error });
  }
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

// A failed second open inside one process would release that process's lock, and a handle shared between
// threads (`multithreading`) crashes when they open and close it often. So threads take turns by a file.
// Its name is unique to this process, so one that a killed process left behind blocks nobody.
async function asOnlyThread<T>(folder: string, attempt: () => Promise<T | typeof BUSY>): Promise<T | typeof BUSY> {
  const turn = join(folder, `TURN-${process.pid}-${Math.floor(performance.timeOrigin)}`);
  try {
    await writeFile(turn, '', { flag: 'wx' });
  } catch (error) {
    if (systemCodeOf(error) === 'EEXIST') return BUSY;
    throw error;
  }
  try {
    return await attempt();
  } finally {
    await rm(turn, { force: true });
  }
}

/** Runs `work` while no other process can use the database. */
export async function withDatabase<T>(folder: string, waitMs: number, work: Work<T>): Promise<T> {
  const real = await realpath(folder);
  return inTurn(real, () => whenFree(folder, waitMs, () => asOnlyThread(real, () => openAndRun(real, work))));
}

async function listDataFiles(folder: string): Promise<[name: string, size: number][]> {
  const names = (await readdir(folder)).filter((name) => /^(CURRENT|MANIFEST-\d+|\d+\.(log|ldb|sst))$/.test(name));
  return Promise.all(names.sort().map(async (name) => [name, (await stat(join(folder, name))).size]));
}

/** False if the folder changed meanwhile. LevelDB only appends to files or makes new ones, so names and sizes tell. */
async function copyAtRest(folder: string, copy: string): Promise<boolean> {
  try {
    const before = await listDataFiles(folder);
    for (const [name] of before) await copyFile(join(folder, name), join(copy, name));
    return String(before) === String(await listDataFiles(folder));
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return false;
    throw error;
  }
}

/** Runs `work` on a private copy, since LevelDB writes to its folder even to read. */
export function withCopyOfDatabase<T>(folder: string, waitMs: number, work: Work<T>): Promise<T> {
  return whenFree(folder, waitMs, async () => {
    const copy = await mkdtemp(join(tmpdir(), 'fuge-store-'));
    try {
      return (await copyAtRest(folder, copy)) ? await openAndRun(copy, work) : BUSY;
    } finally {
      await rm(copy, { recursive: true, force: true });
    }
  });
}

export function canWriteDatabase(folder: string): boolean {
  return [folder, join(folder, 'LOCK')].every((path) => {
    try {
      accessSync(path, constants.W_OK);
      return true;
    } catch (error) {
      return systemCodeOf(error) === 'ENOENT';
    }
  });
}
