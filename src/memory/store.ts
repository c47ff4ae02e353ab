// What a model learns after training, in a LevelDB database in its `store/` folder.
// Keys: `format`, `batches` (how many have been added), and `entry:` + [kind, source] for each entry.
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { writeFileAtomically } from '../core/atomic-file.js';
import { DataError, fileError, systemCodeOf } from '../core/errors.js';
import { canWriteDatabase, type Database, REVISION_FILE, withCopyOfDatabase, withDatabase } from './store-access.js';

export interface StoreEntry {
  readonly kind: 'correction' | 'term';
  readonly source: string;
  readonly target: string;
}

type EntryKey = Pick<StoreEntry, 'kind' | 'source'>;

interface StoredEntry extends StoreEntry {
  readonly batch: number;
  readonly index: number;
}

const FORMAT_VERSION = 1;
const DEFAULT_WAIT_MS = 30_000;
const ENTRY_KEYS = { gt: 'entry:', lt: 'entry;' };

const keyOf = ({ kind, source }: EntryKey): string => ENTRY_KEYS.gt + JSON.stringify([kind, source.normalize('NFC')]);

/** Holds nothing open between calls, so any number of these, in any processes, can share a model. */
export class CorrectionStore {
  private readonly folder: string;
  private readonly revisionFile: string;
  private readonly waitMs: number;

  /** `waitMs`: how long to wait for other processes before giving up. */
  constructor(modelFolder: string, { waitMs = DEFAULT_WAIT_MS }: { waitMs?: number } = {}) {
    this.folder = resolve(modelFolder, 'store');
    this.revisionFile = join(this.folder, REVISION_FILE);
    this.waitMs = waitMs;
  }

  /**
   * A token that differs once the entries may have changed; empty while there is no store.
   * Take it before calling `entries()`, and read them again when it is no longer the same.
   */
  revision(): string {
    try {
      return existsSync(this.revisionFile) ? readFileSync(this.revisionFile, 'latin1') : '';
    } catch (error) {
      throw fileError(error, this.revisionFile);
    }
  }

  /** Oldest first. An entry that replaced another stands where it was added. */
  async entries(): Promise<StoreEntry[]> {
    if (!this.exists()) return [];
    const open = canWriteDatabase(this.folder) ? withDatabase : withCopyOfDatabase;
    const stored = await open(this.folder, this.waitMs, async (database) => {
      await this.checkFormat(database);
      return (await database.values(ENTRY_KEYS).all()) as StoredEntry[];
    }).catch((error: unknown) => this.fail(error));
    stored.sort((a, b) => a.batch - b.batch || a.index - b.index);
    return stored.map(({ kind, source, target }) => ({ kind, source, target }));
  }

  /** All or none, and on disk when it resolves. An entry replaces any earlier one of its kind and source. */
  async add(entries: readonly StoreEntry[]): Promise<void> {
    if (entries.length === 0) return;
    await mkdir(this.folder).catch((error: unknown) => systemCodeOf(error) === 'EEXIST' || this.fail(error));
    await this.change(async (database) => {
      const batch = Number((await database.get('batches')) ?? 0) + 1;
      const writes = database.batch().put('format', FORMAT_VERSION).put('batches', batch);
      entries.forEach(({ kind, source, target }, index) => {
        writes.put(keyOf({ kind, source }), { kind, source, target, batch, index } satisfies StoredEntry);
      });
      await writes.write({ sync: true });
    });
  }

  /** Resolves to the number of entries that were there to remove. */
  async remove(entries: readonly EntryKey[]): Promise<number> {
    if (entries.length === 0 || !this.exists()) return 0;
    const keys = [...new Set(entries.map(keyOf))];
    return this.change(async (database) => {
      const found = (await database.getMany(keys)).filter((value) => value !== undefined).length;
      const writes = database.batch();
      for (const key of keys) writes.del(key);
      await writes.write({ sync: true });
      return found;
    });
  }

  private exists(): boolean {
    return existsSync(this.revisionFile) || existsSync(join(this.folder, 'CURRENT'));
  }

  // The revision changes before the write, under the lock: whoever sees it then waits for the lock, and so
  // finds the write even if its process is killed. It changes again afterwards for readers of a
  // read-only folder, who take no lock.
  private async change<T>(write: (database: Database) => Promise<T>): Promise<T> {
    if (!canWriteDatabase(this.folder)) throw new DataError('the store is read-only', { file: this.folder });
    return withDatabase(this.folder, this.waitMs, async (database) => {
      await this.checkFormat(database);
      await writeFileAtomically(this.revisionFile, randomUUID());
      const result = await write(database);
      await writeFileAtomically(this.revisionFile, randomUUID());
      return result;
    }).catch((error: unknown) => this.fail(error));
  }

  private async checkFormat(database: Database): Promise<void> {
    const version = (await database.get('format')) ?? FORMAT_VERSION;
    if (version !== FORMAT_VERSION) {
      throw new Error(`the store has format ${String(version)}, but this Fuge reads ${FORMAT_VERSION}; upgrade Fuge`);
    }
  }

  private fail(error: unknown): never {
    throw fileError(error, this.folder);
  }
}
