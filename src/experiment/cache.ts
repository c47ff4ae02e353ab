// Stage results by the digest of their inputs: in memory while there is room, and on disk for later runs.
// A file is the packed result, then its CRC-32.
import { createHash } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { writeFileAtomically } from '../core/atomic-file.js';
import { fileError } from '../core/errors.js';
import { joinPieces, pack, unpack } from '../core/pack.js';
import type { StageCache } from '../engine/training.js';

const MEMORY_BYTES = 2 ** 30;
const CHECKSUM_BYTES = 4;
const DIGEST_LENGTH = 32;

/** Stages never change an array once they have returned it, so each is hashed only once. */
const arrayDigests = new WeakMap<ArrayBufferView, string>();

function digestOfArray(array: ArrayBufferView): string {
  let found = arrayDigests.get(array);
  if (found === undefined) {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    arrayDigests.set(array, (found = array.constructor.name + createHash('sha256').update(bytes).digest('base64')));
  }
  return found;
}

/** A name for plain data that changes with any part of it. */
export function digest(value: unknown): string {
  const json = JSON.stringify([value], (key, item: unknown) => {
    if (item instanceof Map || item instanceof Set) throw new TypeError(`"${key}" is not plain data`);
    return ArrayBuffer.isView(item) ? digestOfArray(item) : item;
  });
  return createHash('sha256').update(json).digest('hex').slice(0, DIGEST_LENGTH);
}

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => Promise.reject(fileError(error, folder)));
}

interface Entry {
  readonly result: Promise<unknown>;
  bytes: number;
}

export class DiskCache {
  /** The least recently used first. Work in progress is here too, so that nothing is computed twice at once. */
  private readonly entries: Map<string, Entry> = new Map();

  /** Results are kept apart by `version`, which stands for the program that computes them. */
  constructor(
    private readonly folder: string,
    private readonly version: string,
  ) {}

  readonly cached: StageCache = <Result>(stage: string, inputs: unknown, compute: () => Promise<Result>) => {
    const file = this.fileOf(stage, inputs);
    const entry: Entry = this.entries.get(file) ?? {
      bytes: 0,
      result: this.readOrCompute(file, compute).then(
        ({ result, bytes }) => {
          entry.bytes = bytes;
          this.makeRoom();
          return result;
        },
        (error: unknown) => {
          this.entries.delete(file);
          throw error;
        },
      ),
    };
    this.entries.delete(file);
    this.entries.set(file, entry);
    return entry.result as Promise<Result>;
  };

  /** What an earlier call has stored, if anything. */
  async stored<Result>(stage: string, inputs: unknown): Promise<Result | undefined> {
    return (await this.read(this.fileOf(stage, inputs)))?.result as Result | undefined;
  }

  private fileOf(stage: string, inputs: unknown): string {
    return join(this.folder, `${stage}.${digest([this.version, inputs])}.fuge`);
  }

  /** A damaged file counts as none. */
  private async read(file: string): Promise<{ result: unknown; bytes: number } | undefined> {
    const content = await readFile(file).catch(() => undefined);
    if (!content || content.length <= CHECKSUM_BYTES) return undefined;
    const packed = content.subarray(0, -CHECKSUM_BYTES);
    if (crc32(packed) !== content.readUInt32LE(packed.length)) return undefined;
    return { result: unpack<{ result: unknown }>(joinPieces([packed])).result, bytes: packed.length };
  }

  private async readOrCompute(
    file: string,
    compute: () => Promise<unknown>,
  ): Promise<{ result: unknown; bytes: number }> {
    const found = await this.read(file);
    if (found) return found;
    const result = await compute();
    const pieces = pack({ result }).filter(({ length }) => length > 0);
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(pieces.reduce((crc, piece) => crc32(piece, crc), 0));
    await makeFolder(this.folder);
    await writeFileAtomically(file, [...pieces, checksum]);
    return { result, bytes: pieces.reduce((sum, { length }) => sum + length, 0) };
  }

  private makeRoom(): void {
    let used = [...this.entries.values()].reduce((sum, { bytes }) => sum + bytes, 0);
    for (const [file, { bytes }] of [...this.entries].slice(0, -1)) {
      if (used <= MEMORY_BYTES) return;
      if (bytes > 0) this.entries.delete(file);
      used -= bytes;
    }
  }
}
