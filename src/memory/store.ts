// What a model learns after training, in a LevelDB database in its `store/` folder. Every use checks all of it first,
// and nothing but `repair` touches a store that is damaged.
import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { renamePatiently, writeFileAtomically } from '../core/atomic-file.js';
import { counted } from '../core/counted.js';
import { DataError, fileError, systemCodeOf } from '../core/errors.js';
import { sameLanguage } from '../language/codes.js';
import {
  canWriteDatabase,
  inTurn,
  listFiles,
  readFilesAtRest,
  REVISION_FILE,
  withDatabase,
  type Database,
} from './store-access.js';
import type { EntryKey, EntryRecord, Languages, Removal, StoreContents, StoreEntry, Tally } from './store-format.js';
import type * as Format from './store-format.js';

export type { EntryKey, StoreEntry };

export interface StoreOptions {
  /** The model's. They are recorded with what is written, and entries in others are refused. */
  readonly languages?: Languages;
  /** How long to wait for other processes before giving up. */
  readonly waitMs?: number;
}

export interface Change {
  readonly remove?: readonly EntryKey[];
  readonly add?: readonly StoreEntry[];
}

export interface Repair extends Format.Salvage {
  /** The folder that now holds the damaged files, unchanged. */
  readonly keptIn: string;
}

export class DamagedStoreError extends DataError {}

const DEFAULT_WAIT_MS = 30_000;

// Most models have no store, and they start sooner without this code.
const loadFormat = (): Promise<typeof Format> => import('./store-format.js');
const samePair = (a: Languages, b: Languages): boolean => sameLanguage(a.from, b.from) && sameLanguage(a.to, b.to);

/** Writes the change as one batch, and with it the upgrade of a version 1 store. Resolves to the entries displaced. */
async function commit(database: Database, change: Change, languages: Languages | undefined): Promise<StoreEntry[]> {
  const { checkFormat, checksumOf, fromVersion1, keyOf, oldestFirst, seal, unseal, ...format } = await loadFormat();
  const [version, sealedTally, batches] = await database.getMany([format.FORMAT_KEY, format.TALLY_KEY, 'batches']);
  checkFormat(version);
  const earlier = unseal<Tally>(sealedTally) ?? { ...format.EMPTY_TALLY, batches: Number(batches ?? 0) };
  let { entries, digest } = earlier;
  const batch = earlier.batches + 1;
  const writes = database.batch();
  const values = new Map<string, string>();
  /** Returns the record that was there. */
  const put = (key: string, record: EntryRecord | Removal, stored?: string): EntryRecord | undefined => {
    const replaced = values.get(key) ?? stored ?? '';
    const old = unseal<EntryRecord | Removal>(replaced);
    const live = old && 'entry' in old ? old : undefined;
    if (!live && 'removed' in record) return undefined;
    const value = seal(record);
    values.set(key, value);
    entries += Number('entry' in record) - Number(live !== undefined);
    digest ^= ('entry' in record ? checksumOf(value) : 0) ^ (live ? checksumOf(replaced) : 0);
    return live;
  };

  if (version === '1') {
    for (const [key, value] of await database.iterator(format.ENTRY_KEYS).all()) {
      const record = fromVersion1(value);
      writes.del(key);
      put(keyOf(record.entry), record);
    }
    writes.del('batches');
  }
  const revisionFile = join(database.location, REVISION_FILE);
  // With no tally on file, a first write that is cut off could not be told from damage.
  if (sealedTally === undefined) await writeFileAtomically(revisionFile, seal({ ...earlier, entries, digest }));
  const records = [
    ...(change.remove ?? []).map((entry) => ({ batch, removed: keyOf(entry) })),
    ...(change.add ?? []).map((entry, index) => ({ batch, index, entry })),
  ];
  const keys = records.map((record) => ('removed' in record ? record.removed : keyOf(record.entry)));
  const stored = await database.getMany(keys);
  const displaced = records.flatMap((record, i) => put(keys[i], record, stored[i]) ?? []);

  const tally = seal({ batches: batch, entries, digest, languages: languages ?? earlier.languages });
  for (const [key, value] of values) writes.put(key, value);
  writes.put(format.FORMAT_KEY, String(format.FORMAT_VERSION)).put(format.TALLY_KEY, tally);
  await writes.write({ sync: true });
  await writeFileAtomically(revisionFile, tally);
  return oldestFirst(displaced.filter((record) => record.batch < batch));
}

/** Holds nothing open between calls, so any number of these, in any processes, can share a model. */
export class CorrectionStore {
  private readonly folder: string;
  /** Where a repair's result waits while the damaged store is moved aside. */
  private readonly repaired: string;
  private readonly languages: Languages | undefined;
  private readonly waitMs: number;

  constructor(
    private readonly modelFolder: string,
    { languages, waitMs = DEFAULT_WAIT_MS }: StoreOptions = {},
  ) {
    this.folder = resolve(modelFolder, 'store');
    this.repaired = `${this.folder}.repaired`;
    this.languages = languages && { from: languages.from, to: languages.to };
    this.waitMs = waitMs;
  }

  /**
   * A token that differs once the entries may have changed; empty while there is no store.
   * Take it before calling `entries()`, and read them again when it is no longer the same.
   */
  revision(): string {
    try {
      return listFiles(this.folder).token || listFiles(this.repaired).token;
    } catch (error) {
      throw fileError(error, this.folder);
    }
  }

  /** Oldest first. An entry that replaced another stands where it was added. It needs no write access. */
  entries(): Promise<StoreEntry[]> {
    return this.inTurn(() => this.ownEntries());
  }

  /** All or none, and on disk when it resolves. An entry replaces any earlier one of its kind, source and sense. */
  async add(entries: readonly StoreEntry[]): Promise<void> {
    await this.change({ add: entries });
  }

  /** Resolves to the number of entries that were there to remove. */
  async remove(entries: readonly EntryKey[]): Promise<number> {
    return (await this.change({ remove: entries })).length;
  }

  /** Removes, then adds, all or none. Resolves to the entries that were removed or replaced, which can undo it. */
  change({ add = [], remove = [] }: Change): Promise<StoreEntry[]> {
    return this.inTurn(async () => {
      if (add.length === 0 && (remove.length === 0 || this.revision() === '')) return [];
      // LevelDB would drop what it cannot read, and delete the evidence.
      await this.ownEntries();
      await mkdir(this.folder).catch((error: unknown) => systemCodeOf(error) === 'EEXIST' || Promise.reject(error));
      if (!canWriteDatabase(this.folder)) throw new DataError('the store is read-only', { file: this.folder });
      return withDatabase(this.folder, this.waitMs, (database) => commit(database, { add, remove }, this.languages));
    });
  }

  /** Refuses a new model whose languages are not those of the entries. `previous` are those of the model it replaces. */
  async admit(languages: Languages, previous: Languages | undefined): Promise<void> {
    if (previous && samePair(languages, previous)) return;
    const { entries, languages: recorded = previous } = await this.inTurn(() => this.read());
    this.checkLanguages({ entries, languages: recorded }, languages);
  }

  /** Replaces a damaged store by all that is sound in it. Resolves to undefined if it was not damaged. */
  repair(): Promise<Repair | undefined> {
    return this.inTurn(async () => {
      if (this.repairWasCutOff()) await renamePatiently(this.repaired, this.folder);
      try {
        await this.read();
        return undefined;
      } catch (error) {
        if (!(error instanceof DamagedStoreError)) throw error;
      }
      const salvaged = (await loadFormat()).salvage(await readFilesAtRest(this.folder, this.waitMs));
      await rm(this.repaired, { recursive: true, force: true });
      await mkdir(this.repaired);
      await withDatabase(this.repaired, this.waitMs, (database) =>
        commit(database, { add: salvaged.entries }, salvaged.languages ?? this.languages),
      );
      let keptIn = `${this.folder}.damaged`;
      for (let number = 2; existsSync(keptIn); number++) keptIn = `${this.folder}.damaged-${number}`;
      await renamePatiently(this.folder, keptIn);
      await renamePatiently(this.repaired, this.folder);
      return { ...salvaged, keptIn };
    });
  }

  private repairWasCutOff(): boolean {
    return !existsSync(this.folder) && existsSync(this.repaired);
  }

  private async read(): Promise<StoreContents> {
    const damaged = (cause: string, file = ''): Error => {
      const remedy = `"fuge learn --model ${this.modelFolder} --repair" recovers every entry that is whole`;
      return new DamagedStoreError(`the store of corrections is damaged: ${cause}; ${remedy}`, {
        file: join(this.folder, file),
      });
    };
    if (this.repairWasCutOff()) throw damaged('a repair was cut off');
    const files = await readFilesAtRest(this.folder, this.waitMs);
    if (files.size === 0) return { entries: [] };
    const { Damage, verifiedContents } = await loadFormat();
    try {
      return verifiedContents(files);
    } catch (error) {
      throw error instanceof Damage ? damaged(error.message, error.file) : error;
    }
  }

  private async ownEntries(): Promise<StoreEntry[]> {
    const contents = await this.read();
    if (this.languages) this.checkLanguages(contents, this.languages);
    return contents.entries;
  }

  private checkLanguages({ entries, languages }: StoreContents, wanted: Languages): void {
    if (entries.length === 0 || !languages || samePair(languages, wanted)) return;
    const held = `${counted(entries.length, 'entry', 'entries')} for ${languages.from} → ${languages.to}`;
    const remedy = 'use another folder for that model, or move this store out of the way';
    throw new DataError(`holds ${held}, which cannot serve ${wanted.from} → ${wanted.to}; ${remedy}`, {
      file: this.folder,
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    return inTurn(this.folder, work).catch((error: unknown) => Promise.reject(fileError(error, this.folder)));
  }
}
