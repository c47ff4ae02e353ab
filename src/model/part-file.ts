// A part's bytes on disk: "FUGZ", then blocks that are deflated one by one, so that many can be inflated at once.
// Each is its size before and after (two uint32, little-endian), and the raw deflate stream. Joined, they are a packed
// value (core/pack.ts). Format 1 stored that as it is.
import { promisify } from 'node:util';
import type { MessagePort } from 'node:worker_threads';
import { constants, crc32, deflateRaw, inflateRaw } from 'node:zlib';
import { DataError } from '../core/errors.js';
import { pack, unpack } from '../core/pack.js';
import type { PartFormats } from '../engine/model.js';
import { MANIFEST_FILE, type Manifest, type PartRecord } from './manifest.js';

const MAGIC = 'FUGZ';
const SIZES_BYTES = 8;
const BLOCK_BYTES = 2 ** 21;
const [PROBED_BYTES, WORTH_THE_SEARCH] = [2 ** 16, 0.85];
/** Node reads and sums no more than this in one call. */
export const MAX_CHUNK_BYTES = 2 ** 30;

const [deflate, inflate] = [promisify(deflateRaw), promisify(inflateRaw)];

function* blocksOf(pieces: readonly Uint8Array[]): Generator<Uint8Array> {
  let waiting: Uint8Array[] = [];
  let room = BLOCK_BYTES;
  for (let piece of pieces) {
    while (piece.length >= room) {
      yield Buffer.concat([...waiting, piece.subarray(0, room)]);
      [piece, waiting, room] = [piece.subarray(room), [], BLOCK_BYTES];
    }
    waiting.push(piece);
    room -= piece.length;
  }
  if (room < BLOCK_BYTES) yield Buffer.concat(waiting);
}

/** So many parts are read at a time, and so many blocks of a part are worked on, which bounds the memory that their copies take. */
const AT_ONCE = 2;

/** In the order of the items. */
async function fewAtOnce<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const [waiting, results] = [items[Symbol.iterator](), [] as Promise<Result>[]];
  const worker = async (): Promise<void> => {
    for (let next = waiting.next(); !next.done; next = waiting.next())
      await results[results.push(work(next.value)) - 1];
  };
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
  return Promise.all(results);
}

/** Looking for repeats takes most of the time, and weights and suffix arrays have none. A stretch of the block tells. */
async function strategyFor(block: Uint8Array): Promise<number> {
  const { Z_BEST_SPEED: level, Z_DEFAULT_STRATEGY, Z_HUFFMAN_ONLY } = constants;
  if (block.length < BLOCK_BYTES) return Z_DEFAULT_STRATEGY;
  const stretch = block.subarray(BLOCK_BYTES / 2, BLOCK_BYTES / 2 + PROBED_BYTES);
  const [withRepeats, without] = await Promise.all(
    [Z_DEFAULT_STRATEGY, Z_HUFFMAN_ONLY].map((strategy) => deflate(stretch, { level, strategy })),
  );
  return withRepeats.length < WORTH_THE_SEARCH * without.length ? Z_DEFAULT_STRATEGY : Z_HUFFMAN_ONLY;
}

/** The file, as pieces to write one after another. */
export async function encodePart(part: unknown): Promise<Uint8Array[]> {
  const blocks = await fewAtOnce(blocksOf(pack(part)), async (block) => {
    const options = { level: constants.Z_BEST_SPEED, strategy: await strategyFor(block), chunkSize: BLOCK_BYTES / 8 };
    const deflated = await deflate(block, options);
    const sizes = Buffer.alloc(SIZES_BYTES);
    sizes.writeUInt32LE(block.length, 0);
    sizes.writeUInt32LE(deflated.length, 4);
    return [sizes, deflated];
  });
  return [Buffer.from(MAGIC), ...blocks.flat()];
}

let closedPort: MessagePort | undefined;

/** Frees the bytes now, by handing them to a closed port. Left to the collector, they would double the peak of memory. */
function discard({ buffer }: Uint8Array): void {
  if (!closedPort) (closedPort = new MessageChannel().port1).close();
  if (buffer instanceof ArrayBuffer) closedPort.postMessage(undefined, [buffer]);
}

/** Its arrays lie in shared memory. `content` is used up. */
async function decodePart(content: Uint8Array): Promise<unknown> {
  const file = Buffer.from(content.buffer, content.byteOffset, content.length);
  if (file.toString('latin1', 0, MAGIC.length) !== MAGIC) return unpack(content.buffer);
  const blocks: { start: number; size: number; deflated: Uint8Array }[] = [];
  let total = 0;
  for (let at = MAGIC.length; at < file.length;) {
    const [size, end] = [file.readUInt32LE(at), at + SIZES_BYTES + file.readUInt32LE(at + 4)];
    blocks.push({ start: total, size, deflated: file.subarray(at + SIZES_BYTES, end) });
    [total, at] = [total + size, end];
  }
  const packed = new Uint8Array(new SharedArrayBuffer(total));
  await fewAtOnce(blocks, async ({ start, size, deflated }) => {
    // With room to spare, the block comes back in one piece, and in a buffer of its own.
    const block = await inflate(deflated, { chunkSize: size + Buffer.poolSize, maxOutputLength: size });
    packed.set(block, start);
    discard(block);
  });
  discard(content);
  return unpack(packed.buffer);
}

export function checksum(pieces: readonly Uint8Array[]): string {
  let sum = 0;
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += MAX_CHUNK_BYTES)
      sum = crc32(piece.subarray(at, at + MAX_CHUNK_BYTES), sum);
  }
  return sum.toString(16).padStart(8, '0');
}

export const damaged = (cause: string, file: string): DataError =>
  new DataError(`the model is damaged: ${cause}; train it again`, { file });

/** Where a model's files are: in a folder, or under a URL. */
export interface ModelFiles {
  locate(name: string): string;
  /** The bytes, in a buffer of their own. */
  read(location: string): Promise<Uint8Array>;
}

async function readPart(files: ModelFiles, { file, bytes, crc32: expected }: PartRecord): Promise<unknown> {
  const location = files.locate(file);
  const content = await files.read(location);
  if (content.length !== bytes) throw damaged(`expected ${bytes} bytes, found ${content.length}`, location);
  const found = checksum([content]);
  if (found !== expected) throw damaged(`expected the checksum ${expected}, found ${found}`, location);
  return decodePart(content);
}

function checkVersions(file: string, records: readonly [string, PartRecord][], formats: PartFormats): void {
  for (const [name, { version = 1 }] of records) {
    const known = formats[name]?.version ?? 1;
    if (version <= known) continue;
    const cause = `its part "${name}" has version ${version}, and this Fuge reads up to version ${known}; upgrade fuge-mt`;
    throw new DataError(cause, { file });
  }
}

/** The manifest's parts, or only those that are wanted, checked and in today's layout. */
export async function openParts(
  manifest: Manifest,
  files: ModelFiles,
  formats: PartFormats,
  isWanted: (name: string) => boolean = () => true,
): Promise<Record<string, unknown>> {
  const wanted = Object.entries(manifest.parts).filter(([name]) => isWanted(name));
  checkVersions(files.locate(MANIFEST_FILE), wanted, formats);
  const parts = await fewAtOnce(wanted, ([, record]) => readPart(files, record));
  const stored = Object.fromEntries(wanted.map(([name], index) => [name, parts[index]]));
  const upgraded = wanted.map(([name, { version = 1 }]) => {
    const format = formats[name];
    const isOlder = format?.upgrade && version < format.version;
    return [name, isOlder ? format.upgrade?.(stored[name], version, stored) : stored[name]];
  });
  return Object.fromEntries(upgraded);
}
