// What the store's database holds, and how it is checked. docs/store.md describes both versions.
// Every value is sealed with its own checksum, so it can be found and trusted in the wreck of a file. The tally sums
// the entries, and a copy of it in the file REVISION shows whether the database has lost its latest writes.
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { counted } from '../core/counted.js';
import type { TermFacts } from '../formats/termbase/entry.js';
import { Damage, newestByKey, readDatabase, readRemains, type Files } from './leveldb-files.js';
import { REVISION_FILE } from './store-access.js';

/** Any further field that JSON can hold is stored with it. */
export interface StoreEntry extends TermFacts {
  readonly kind: 'correction' | 'term';
  readonly source: string;
  readonly target: string;
  /** Entries of one kind and source stand side by side if they differ in this. */
  readonly sense?: string;
  /** For a label that was guessed to be a term: it holds only where its word is used so. */
  readonly usedAs?: 'verb' | 'other';
}

export type EntryKey = Pick<StoreEntry, 'kind' | 'source' | 'sense'>;

export interface Languages {
  readonly from: string;
  readonly to: string;
}

export { Damage };

export const FORMAT_VERSION = 2;
export const [FORMAT_KEY, TALLY_KEY] = ['format', 'tally'];
export const ENTRY_KEYS = { gt: 'entry:', lt: 'entry;' };

export interface Tally {
  /** How many changes have been made. */
  readonly batches: number;
  readonly entries: number;
  /** The exclusive or of the entries' checksums. */
  readonly digest: number;
  readonly languages?: Languages;
}

export interface EntryRecord {
  readonly batch: number;
  readonly index: number;
  readonly entry: StoreEntry;
}

/** Takes a removed entry's place, so that a repair does not bring it back from an older file. */
export interface Removal {
  readonly batch: number;
  readonly removed: string;
}

export const EMPTY_TALLY: Tally = { batches: 0, entries: 0, digest: 0 };

// JSON escapes both control characters, so no entry's text can pass for a value.
/* eslint-disable no-control-regex */
const SEALED_VALUES = /\x1e[0-9a-f]{8}\{[^\x00-\x1f]*\n/g;
const VERSION_1_VALUES = /\{"kind":"\w+","source":"[^\x00-\x1f]*?","batch":\d+,"index":\d+\}/g;
const SOURCES = /"source":"([^\x00-\x1f]{1,200}?)(?:","|$|[\x00-\x1f])/g;
/* eslint-enable no-control-regex */
const VERSION_1_REVISION = /^[0-9a-f-]{36}$/;

const sealText = (json: string): string => `\x1e${crc32(json).toString(16).padStart(8, '0')}${json}\n`;
export const seal = (value: Tally | EntryRecord | Removal): string => sealText(JSON.stringify(value));
export const checksumOf = (sealed: string): number => parseInt(sealed.slice(1, 9), 16);

export function unseal<T extends Tally | EntryRecord | Removal>(sealed = ''): T | undefined {
  const json = sealed.slice(9, -1);
  return json !== '' && sealText(json) === sealed ? (JSON.parse(json) as T) : undefined;
}

/** A hash, so that a removal keeps none of the entry's text. */
export function keyOf({ kind, source, sense }: EntryKey): string {
  const identity = JSON.stringify([kind, source.normalize('NFC'), sense]);
  return ENTRY_KEYS.gt + createHash('sha256').update(identity).digest('base64url').slice(0, 22);
}

export function fromVersion1(value: string): EntryRecord {
  const { batch, index, ...entry } = JSON.parse(value) as StoreEntry & Omit<EntryRecord, 'entry'>;
  return { batch, index, entry };
}

export const oldestFirst = (records: EntryRecord[]): StoreEntry[] =>
  records.sort((a, b) => a.batch - b.batch || a.index - b.index).map(({ entry }) => entry);

export function checkFormat(version: string | undefined): void {
  if (Number(version) > FORMAT_VERSION)
    throw new Error(`the store has format ${version}, but this Fuge reads up to ${FORMAT_VERSION}; upgrade fuge-mt`);
}

export interface StoreContents {
  readonly entries: StoreEntry[];
  readonly languages?: Languages;
}

/** The entries, if the files hold all that was ever acknowledged and nothing else. Otherwise it throws `Damage`. */
export function verifiedContents(files: Files): StoreContents {
  const revision = files.get(REVISION_FILE)?.toString();
  const hasData = [...files].some(([name, { length }]) => /\.(log|ldb)$/.test(name) && length > 0);
  if (revision === undefined && !hasData) return { entries: [] };
  const { values, lastLog, torn } = readDatabase(files);
  checkFormat(values.get(FORMAT_KEY));
  if (revision === undefined) throw new Damage('this file is missing', REVISION_FILE);
  const promised = unseal<Tally>(revision);
  if (!promised && !VERSION_1_REVISION.test(revision)) throw new Damage('it fails its checksum', REVISION_FILE);
  const stored = [...values].flatMap(([key, value]) => (key.startsWith(ENTRY_KEYS.gt) ? [value] : []));
  const tally = unseal<Tally>(values.get(TALLY_KEY));
  const batches = tally?.batches ?? Number(values.get('batches') ?? 0);
  // Version 1 kept no count outside the database, so there any unfinished write may have been a finished one.
  if (promised ? batches < promised.batches : torn || batches === 0) throw new Damage('it is cut short', lastLog);
  if (values.get(FORMAT_KEY) !== String(FORMAT_VERSION)) return { entries: oldestFirst(stored.map(fromVersion1)) };

  const records: EntryRecord[] = [];
  let digest = 0;
  for (const value of stored) {
    const record = unseal<EntryRecord | Removal>(value);
    if (!record) throw new Damage('an entry fails its checksum');
    if ('removed' in record) continue;
    records.push(record);
    digest ^= checksumOf(value);
  }
  if (!tally) throw new Damage('its tally is missing');
  if (records.length !== tally.entries)
    throw new Damage(`expected ${counted(tally.entries, 'entry', 'entries')}, found ${records.length}`);
  if (digest !== tally.digest) throw new Damage('an entry is not as it was last written');
  return { entries: oldestFirst(records), languages: tally.languages };
}

export interface Salvage extends StoreContents {
  /** How many entries there were, if a tally has survived. */
  readonly expected?: number;
  /** The entries are proven to be those that were last written. */
  readonly exact: boolean;
  /** What can still be read of the sources of damaged entries. */
  readonly remnants: string[];
}

/** The latest sound version of each entry in any of the files. */
export function salvage(files: Files): Salvage {
  const { sound, raw, writes } = readRemains(files);
  const latest = new Map<string, EntryRecord | Removal>();
  const offer = (record: EntryRecord | Removal): void => {
    const key = 'removed' in record ? record.removed : keyOf(record.entry);
    if (record.batch >= (latest.get(key)?.batch ?? 0)) latest.set(key, record);
  };
  const version1 = newestByKey(writes);
  for (const [value] of sound.flatMap((bytes) => [...bytes.toString().matchAll(VERSION_1_VALUES)])) {
    const record = fromVersion1(value);
    const last = version1.get(
      ENTRY_KEYS.gt + JSON.stringify([record.entry.kind, record.entry.source.normalize('NFC')]),
    );
    if (!last || last.value !== undefined) offer(record);
  }
  let tally = unseal<Tally>(files.get(REVISION_FILE)?.toString());
  const unsealed = raw.map((bytes) =>
    bytes.toString().replace(SEALED_VALUES, (value) => {
      const record = unseal<Tally | EntryRecord | Removal>(value);
      if (!record) return value;
      if ('batch' in record) offer(record);
      else if (record.batches >= (tally?.batches ?? 0)) tally = record;
      return '';
    }),
  );
  const records = [...latest.values()].filter((record) => 'entry' in record);
  const digest = records.reduce((sum, record) => sum ^ checksumOf(seal(record)), 0);
  const exact = records.length === tally?.entries && digest === tally.digest;
  const known = new Set(records.map(({ entry }) => JSON.stringify(entry.source).slice(1, -1)));
  const sources =
    exact || !tally ? [] : unsealed.flatMap((text) => [...text.matchAll(SOURCES)].map((match) => match[1]));
  const remnants = [...new Set(sources)].filter((source) => !known.has(source));
  return { entries: oldestFirst(records), languages: tally?.languages, expected: tally?.entries, exact, remnants };
}
