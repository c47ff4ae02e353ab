// LevelDB lets one process at a time open a folder. So nobody keeps it open: each writer opens it, works
// and closes it, and the others wait their turn. Readers only look at the files.
import { accessSync, constants, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { realpath, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Level } from 'level';
import { DataError, fileError, messageOf, systemCodeOf } from '../core/errors.js';

export type Database = Level<string, string>;
type Work<T> = (database: Database) => Promise<T>;

/** Lies beside LevelDB's own files from the first write on. */
export const REVISION_FILE = 'REVISION';

const DATA_FILE = /^(REVISION|CURRENT|MANIFEST-\d+|\d+\.(log|ldb))$/;
const BUSY = Symbol('busy');
const LONGEST_PAUSE_MS = 60;

const queues = new Map<string, Promise<unknown>>();

/** Calls from one thread run in the order they were made. */
export function inTurn<T>(folder: string, work: () => Promise<T>): Promise<T> {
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
  // In a compressed block, damage to one entry would spread to its neighbours.
  const database: Database = new Level(folder, { compression: false, createIfMissing });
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
  return whenFree(folder, waitMs, () => asOnlyThread(real, () => openAndRun(real, work)));
}

/** The files that hold the data, and a token that differs once any of them has changed. Empty if there are none. */
export function listFiles(folder: string): { names: string[]; token: string } {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => DATA_FILE.test(name)) : [];
  const marks = names.sort().map((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    return `${name} ${stats?.size} ${stats?.mtimeMs}`;
  });
  return { names, token: marks.join() };
}

/** The files as they were at one moment. It takes no lock and writes nothing, but tries again if a writer was at work. */
export function readFilesAtRest(folder: string, waitMs: number): Promise<Map<string, Buffer>> {
  return whenFree(folder, waitMs, async () => {
    const { names, token } = listFiles(folder);
    const files = new Map<string, Buffer>();
    for (const name of names) {
      try {
        files.set(name, readFileSync(join(folder, name)));
      } catch (error) {
        if (systemCodeOf(error) !== 'ENOENT') throw fileError(error, join(folder, name));
      }
    }
    return listFiles(folder).token === token ? files : BUSY;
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
