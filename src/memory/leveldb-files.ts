// Reads a LevelDB folder's files without LevelDB, which writes to its folder even to read, verifies no table's
// checksum, and skips and then deletes a damaged log. The layouts are those of its doc/log_format.md and
// doc/table_format.md, and of db/version_edit.cc for the manifest.
import snappy from 'snappyjs';

/** The files of a folder, by name. */
export type Files = ReadonlyMap<string, Buffer>;

export interface KeyValue {
  readonly key: string;
  /** A later write has a higher one. */
  readonly sequence: number;
  /** Undefined for a deletion. */
  readonly value?: string;
}

export class Damage extends Error {
  constructor(
    cause: string,
    /** Undefined if it cannot be pinned to one file. */
    readonly file?: string,
  ) {
    super(cause);
  }
}

const CASTAGNOLI = 0x82f63b78;
const CRC_MASK_DELTA = 0xa282ead8;
const LOG_BLOCK_BYTES = 32768;
/** Checksum (4), length (2), type (1). */
const LOG_HEADER_BYTES = 7;
const [FULL, FIRST, LAST] = [1, 2, 4];
/** Compression (1), checksum (4). */
const BLOCK_TRAILER_BYTES = 5;
const FOOTER_BYTES = 48;
const TABLE_MAGIC = '57fb808b247547db';
const SNAPPY = 1;
const PUT = 1;

const shiftBit = (crc: number): number => (crc >>> 1) ^ (crc & 1 ? CASTAGNOLI : 0);
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = shiftBit(crc);
  return crc;
});
const addByte = (crc: number, byte: number): number => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8);

/** The CRC-32C register that a stored checksum stands for. */
function unmask(stored: number): number {
  const rotated = (stored - CRC_MASK_DELTA) >>> 0;
  return ~((rotated >>> 17) | (rotated << 15));
}

/** Zero if the bytes match the stored checksum. Otherwise it depends only on which bits are wrong. */
function syndrome(bytes: Uint8Array, stored: number): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = addByte(crc, bytes[at]);
  return crc ^ unmask(stored);
}

/** Whether the bytes can be trusted, after undoing one flipped bit in them or in their checksum. */
function mend(bytes: Uint8Array, stored: number): boolean {
  const wrong = syndrome(bytes, stored);
  if (wrong === 0) return true;
  for (let bit = 0; bit < 32; bit++) if ((unmask(stored) ^ unmask((stored ^ (1 << bit)) >>> 0)) === wrong) return true;
  for (let bit = 8 * bytes.length - 1, effect = CASTAGNOLI | 0; bit >= 0; bit--, effect = shiftBit(effect)) {
    if (effect !== wrong) continue;
    bytes[bit >> 3] ^= 1 << (bit & 7);
    return true;
  }
  return false;
}

class Cursor {
  at = 0;

  constructor(private readonly buffer: Buffer) {}

  get done(): boolean {
    return this.at >= this.buffer.length;
  }

  bytes(length = this.varint()): Buffer {
    if (this.at + length > this.buffer.length) throw new Damage('a record ends too soon');
    return this.buffer.subarray(this.at, (this.at += length));
  }

  varint(): number {
    for (let value = 0, scale = 1; !this.done; scale *= 128) {
      const byte = this.buffer[this.at++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new Damage('a record ends too soon');
  }
}

interface Log {
  readonly records: Buffer[];
  /** It ends inside a record, as it does when a write is cut off. */
  torn: boolean;
  damagedAt?: number;
}

/** With `salvage`, a record that has lost a fragment is given as the pieces before and after it. */
function readLog(file: Buffer, salvage = false): Log {
  const log: Log = { records: [], torn: false };
  let fragments: Buffer[] = [];
  const endRecord = (): void => {
    if (fragments.length > 0) log.records.push(Buffer.concat(fragments));
    fragments = [];
  };
  for (let at = 0; at < file.length;) {
    const blockEnd = at - (at % LOG_BLOCK_BYTES) + LOG_BLOCK_BYTES;
    if (blockEnd - at < LOG_HEADER_BYTES) {
      at = blockEnd;
      continue;
    }
    const end = at + LOG_HEADER_BYTES + (at + LOG_HEADER_BYTES > file.length ? 0 : file.readUInt16LE(at + 4));
    log.torn = end > file.length && end <= blockEnd;
    if (log.torn) break;
    const [stored, checked] = [file.readUInt32LE(at), file.subarray(at + LOG_HEADER_BYTES - 1, end)];
    const sound = end <= blockEnd && (salvage ? mend(checked, stored) : syndrome(checked, stored) === 0);
    const starts = checked[0] === FULL || checked[0] === FIRST;
    if (!sound || starts === fragments.length > 0) {
      log.damagedAt ??= at;
      endRecord();
    }
    if (sound) fragments.push(checked.subarray(1));
    if (checked[0] === FULL || checked[0] === LAST) endRecord();
    at = sound ? end : blockEnd;
  }
  log.torn ||= fragments.length > 0;
  if (salvage) endRecord();
  return log;
}

function soundLog(file: Buffer): Log {
  const log = readLog(file);
  if (log.damagedAt !== undefined) throw new Damage(`the record at byte ${log.damagedAt} fails its checksum`);
  return log;
}

function* readBatch(record: Buffer): Generator<KeyValue> {
  const cursor = new Cursor(record);
  let sequence = cursor.bytes(12).readUIntLE(0, 6);
  while (!cursor.done) {
    const put = cursor.bytes(1)[0] === PUT;
    yield { key: cursor.bytes().toString(), sequence: sequence++, value: put ? cursor.bytes().toString() : undefined };
  }
}

/** `stored` ends with the byte that says how it is compressed. */
const inflate = (stored: Buffer): Buffer =>
  stored.at(-1) === SNAPPY ? snappy.uncompress(stored.subarray(0, -1)) : stored.subarray(0, -1);

function* readBlock(block: Buffer): Generator<[key: Buffer, value: Buffer]> {
  const restarts = block.readUInt32LE(block.length - 4);
  const cursor = new Cursor(block.subarray(0, block.length - 4 * (restarts + 1)));
  for (let key = Buffer.alloc(0); !cursor.done;) {
    const [shared, fresh, valueBytes] = [cursor.varint(), cursor.varint(), cursor.varint()];
    key = Buffer.concat([key.subarray(0, shared), cursor.bytes(fresh)]);
    yield [key, cursor.bytes(valueBytes)];
  }
}

/** A table's key ends with a byte for put or delete, and seven for the sequence number. */
function* readDataBlock(block: Buffer): Generator<KeyValue> {
  for (const [key, value] of readBlock(block)) {
    const end = key.length - 8;
    const sequence = key.readUIntLE(end + 1, 6);
    yield { key: key.toString('utf8', 0, end), sequence, value: key[end] === PUT ? value.toString() : undefined };
  }
}

/** The table's blocks of data. With `salvage`, those that are beyond mending are left out. */
function dataBlocks(file: Buffer, salvage = false): Buffer[] {
  const follow = (handle: Cursor): Buffer[] => {
    const [start, size] = [handle.varint(), handle.varint()];
    if (start + size + BLOCK_TRAILER_BYTES > file.length) throw new Damage('its index points past its end');
    const [checked, stored] = [file.subarray(start, start + size + 1), file.readUInt32LE(start + size + 1)];
    if (salvage ? mend(checked, stored) : syndrome(checked, stored) === 0) return [inflate(checked)];
    if (salvage) return [];
    throw new Damage(`the block at byte ${start} fails its checksum`);
  };
  const listedIn = (indexes: Buffer[]): Buffer[] =>
    indexes.flatMap((index) => [...readBlock(index)]).flatMap(([, handle]) => follow(new Cursor(handle)));
  if (file.subarray(-8).toString('hex') !== TABLE_MAGIC) throw new Damage('it does not end as a table does');
  const footer = new Cursor(file.subarray(-FOOTER_BYTES));
  // The filters are followed only for their checksums: LevelDB trusts them when it looks for a key.
  listedIn(follow(footer));
  return listedIn(follow(footer));
}

/** The blocks at the start of a table that has lost its index. Each ends where its checksum is found. */
function leadingBlocks(file: Buffer): Buffer[] {
  const blocks: Buffer[] = [];
  for (let start = 0, at = 0, crc = -1; at + BLOCK_TRAILER_BYTES <= file.length;) {
    crc = addByte(crc, file[at++]);
    if (file[at - 1] > SNAPPY || crc !== unmask(file.readUInt32LE(at))) continue;
    blocks.push(inflate(file.subarray(start, at)));
    [start, at, crc] = [at + 4, at + 4, -1];
  }
  return blocks;
}

const TAGS = { comparator: 1, logNumber: 2, compactPointer: 5, deletedTable: 6, newTable: 7 };

/** The size of each table in use, by its number, and the number of the oldest log that is in no table yet. */
function readManifest(file: Buffer): { tables: Map<number, number>; firstLog: number } {
  const tables = new Map<number, number>();
  let firstLog: number | undefined;
  for (const record of soundLog(file).records) {
    for (const cursor = new Cursor(record); !cursor.done;) {
      const tag = cursor.varint();
      if (tag === TAGS.comparator) {
        cursor.bytes();
        continue;
      }
      // The tag's own value, or else a level.
      const number = cursor.varint();
      if (tag === TAGS.logNumber) firstLog = number;
      if (tag === TAGS.deletedTable) tables.delete(cursor.varint());
      if (tag === TAGS.newTable) tables.set(cursor.varint(), cursor.varint());
      const keys = tag === TAGS.newTable ? 2 : tag === TAGS.compactPointer ? 1 : 0;
      for (let key = 0; key < keys; key++) cursor.bytes();
    }
  }
  if (firstLog === undefined) throw new Damage('it is cut short');
  return { tables, firstLog };
}

export function newestByKey(writes: Iterable<KeyValue>): Map<string, KeyValue> {
  const newest = new Map<string, KeyValue>();
  for (const write of writes)
    if (write.sequence > (newest.get(write.key)?.sequence ?? -1)) newest.set(write.key, write);
  return newest;
}

export interface Contents {
  readonly values: ReadonlyMap<string, string>;
  readonly lastLog: string;
  /** The last log ends in an unfinished write, which is left out. */
  readonly torn: boolean;
}

/** What LevelDB would find in the files. Throws `Damage` if one is missing or any checksum fails. */
export function readDatabase(files: Files): Contents {
  const read = <T>(name: string, parse: (file: Buffer) => T): T => {
    try {
      const file = files.get(name);
      if (!file) throw new Damage('this file is missing');
      return parse(file);
    } catch (error) {
      throw new Damage(error instanceof Damage ? error.message : 'it is malformed', name);
    }
  };
  const nameOf = (number: number, ending: string): string => `${String(number).padStart(6, '0')}.${ending}`;
  const manifest = read('CURRENT', (file) => {
    if (!/^MANIFEST-\d+\n$/.test(file.toString())) throw new Damage('it does not name a manifest');
    return file.toString().trim();
  });
  const { tables, firstLog } = read(manifest, readManifest);
  const inTables = [...tables].flatMap(([number, size]) =>
    read(nameOf(number, 'ldb'), (file) => {
      if (file.length !== size) throw new Damage(`expected ${size} bytes, found ${file.length}`);
      return dataBlocks(file).flatMap((block) => [...readDataBlock(block)]);
    }),
  );
  const laterLogs = [...files.keys()].filter((name) => name.endsWith('.log') && parseInt(name) > firstLog);
  const logs = [nameOf(firstLog, 'log'), ...laterLogs.sort((a, b) => parseInt(a) - parseInt(b))].map((name) =>
    read(name, (file) => {
      const { records, torn } = soundLog(file);
      return { name, torn, writes: records.flatMap((record) => [...readBatch(record)]) };
    }),
  );
  const values = new Map<string, string>();
  for (const [key, { value }] of newestByKey(inTables.concat(logs.flatMap(({ writes }) => writes))))
    if (value !== undefined) values.set(key, value);
  const last = logs[logs.length - 1];
  return { values, lastLog: last.name, torn: last.torn };
}

export interface Remains {
  /** Stretches that pass LevelDB's checksums. */
  readonly sound: Buffer[];
  /** Everything, sound or not, without the headers that interrupt a log's records. */
  readonly raw: Buffer[];
  /** The writes that could be made out in `sound`. */
  readonly writes: KeyValue[];
}

function asFarAsPossible<T>(items: () => Iterable<T>, found: T[] = []): T[] {
  try {
    for (const item of items()) found.push(item);
  } catch {
    // What came before the fault stands.
  }
  return found;
}

/** All that can be read in any table or log, whatever the manifest says. Flipped bits are mended in `files`. */
export function readRemains(files: Files): Remains {
  const remains: Remains = { sound: [], raw: [], writes: [] };
  for (const [name, file] of files) {
    if (name.endsWith('.ldb')) {
      const indexed = asFarAsPossible(() => dataBlocks(file, true));
      for (const block of indexed.length > 0 ? indexed : asFarAsPossible(() => leadingBlocks(file))) {
        remains.sound.push(block);
        asFarAsPossible(() => readDataBlock(block), remains.writes);
      }
      remains.raw.push(file);
    } else if (name.endsWith('.log')) {
      for (const record of readLog(file, true).records) {
        remains.sound.push(record);
        asFarAsPossible(() => readBatch(record), remains.writes);
      }
      const blocks: Buffer[] = [];
      for (let at = 0; at < file.length; at += LOG_BLOCK_BYTES)
        blocks.push(file.subarray(at + LOG_HEADER_BYTES, at + LOG_BLOCK_BYTES));
      remains.raw.push(Buffer.concat(blocks));
    }
  }
  return remains;
}
