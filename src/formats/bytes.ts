import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { DataError, fileError, messageOf, systemCodeOf } from '../core/errors.js';

const CHUNK_BYTES = 1 << 16;
/** Text shrinks 3 to 50 times; gzip's ceiling, which bombs reach, is about 1,030. */
const MAX_GZIP_RATIO = 400;
/** Below this size nothing counts as a bomb. */
const HARMLESS_BYTES = 64 << 20;
/** For formats that must be held whole. */
export const MAX_WHOLE_FILE_BYTES = 256 << 20;

/** A path, `-` for standard input, or content already in memory with a name to use in messages. */
export type Input = string | { readonly name: string; readonly bytes: Uint8Array };

export function nameOf(input: Input): string {
  if (typeof input !== 'string') return input.name;
  return input === '-' ? 'standard input' : input;
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Looks at the start of a stream, up to the first chunk that makes it `enough`. `whole` still gives every byte. */
export async function peek(
  chunks: AsyncIterable<Buffer>,
  enough: (head: Buffer) => boolean,
): Promise<{ head: Buffer; whole: AsyncIterable<Buffer> }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (!enough(head)) {
    const next = await iterator.next();
    if (next.done) break;
    head = head.length === 0 ? next.value : Buffer.concat([head, next.value]);
  }
  async function* whole(): AsyncGenerator<Buffer> {
    try {
      if (head.length > 0) yield head;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head, whole: whole() };
}

async function* rawChunks(input: Input): AsyncGenerator<Buffer> {
  if (typeof input === 'string') {
    yield* input === '-' ? process.stdin : createReadStream(input, { highWaterMark: CHUNK_BYTES });
    return;
  }
  const bytes = asBuffer(input.bytes);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

async function* gunzip(packed: AsyncIterable<Buffer>, file: string): AsyncGenerator<Buffer> {
  const { createGunzip } = await import('node:zlib');
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
  // A failure on either side destroys the inflater, and so surfaces in the loop.
  pipeline(Readable.from(packed), inflater, () => undefined);
  let size = 0;
  for await (const chunk of inflater as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > HARMLESS_BYTES && size > MAX_GZIP_RATIO * inflater.bytesWritten) {
      throw new DataError(`unpacks to over ${MAX_GZIP_RATIO} times its size; if it is genuine, unpack it first`, {
        file,
      });
    }
    yield chunk;
  }
}

/** The bytes of an input as they arrive, unpacked if they are gzipped. */
export async function* readChunks(input: Input): AsyncGenerator<Buffer> {
  const file = nameOf(input);
  try {
    const { head, whole } = await peek(rawChunks(input), (head) => head.length > (head[0] === 0x1f ? 1 : 0));
    yield* head[0] === 0x1f && head[1] === 0x8b ? gunzip(whole, file) : whole;
  } catch (error) {
    if (!systemCodeOf(error)?.startsWith('Z_')) throw fileError(error, file);
    throw new DataError(`damaged gzip data (${messageOf(error)})`, { file });
  }
}

/** All the bytes of an input, unpacked if they are gzipped. */
export async function readBytes(input: Input, maxBytes: number = MAX_WHOLE_FILE_BYTES): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of readChunks(input)) {
    size += chunk.length;
    if (size > maxBytes) {
      throw new DataError(`larger than ${maxBytes / 2 ** 20} MB, the limit for this format`, { file: nameOf(input) });
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
