// Plain data (JSON values and typed arrays) as bytes, laid out so that unpacking only makes views:
//   "FUGE", the outline's length in bytes (uint32, little-endian), the outline as UTF-8 JSON, the arrays.
// In the outline an array is {"$array": kind, "offset": bytes from the first array, "length": elements}.
// The first array and every later one start at a multiple of 8.
import type { ArrayKind, NumberArray } from './arrays.js';
import { DataError } from './errors.js';

const MAGIC = 'FUGE';
const HEADER_BYTES = 8;
const KINDS: Readonly<Record<string, ArrayKind<NumberArray>>> = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

interface ArrayOutline {
  readonly $array: string;
  readonly offset: number;
  readonly length: number;
}

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;
const padding = (bytes: number): Uint8Array => new Uint8Array(aligned(bytes) - bytes);

/** The bytes of `value`, as pieces to write one after another. The pieces alias its arrays. */
export function pack(value: unknown): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  const outlines = new Map<unknown, ArrayOutline>();
  let offset = 0;
  const outlineOf = (array: NumberArray): ArrayOutline => {
    const outline = { $array: array[Symbol.toStringTag], offset, length: array.length };
    pieces.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), padding(array.byteLength));
    offset += aligned(array.byteLength);
    outlines.set(array, outline);
    return outline;
  };
  const json = JSON.stringify(value, (key, item: unknown) => {
    if (item instanceof Map || item instanceof Set) throw new TypeError(`"${key}" is not plain data`);
    return ArrayBuffer.isView(item) ? (outlines.get(item) ?? outlineOf(item as NumberArray)) : item;
  });
  const outline = Buffer.from(json);
  const header = Buffer.alloc(HEADER_BYTES, MAGIC);
  header.writeUInt32LE(outline.length, MAGIC.length);
  return [header, outline, padding(outline.length), ...pieces];
}

/** Reverses `pack`. The arrays are views of `buffer`. */
export function unpack<T>(buffer: ArrayBufferLike): T {
  const header = Buffer.from(buffer, 0, Math.min(HEADER_BYTES, buffer.byteLength));
  if (header.length < HEADER_BYTES || header.toString('latin1', 0, MAGIC.length) !== MAGIC) {
    throw new DataError(`expected the bytes "${MAGIC}" at the start`);
  }
  const outlineBytes = header.readUInt32LE(MAGIC.length);
  const firstArray = HEADER_BYTES + aligned(outlineBytes);
  // Walking the outline afterwards is several times as quick as a reviver in `JSON.parse`.
  const withViews = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null) return item;
    const { $array: kind, offset = 0, length } = item as Partial<ArrayOutline>;
    if (typeof kind === 'string' && Object.hasOwn(KINDS, kind))
      return new KINDS[kind](buffer, firstArray + offset, length);
    const members = item as Record<string, unknown>;
    if (Array.isArray(item)) return item.map(withViews);
    for (const key of Object.keys(members)) members[key] = withViews(members[key]);
    return members;
  };
  return withViews(JSON.parse(Buffer.from(buffer, HEADER_BYTES, outlineBytes).toString())) as T;
}

/** Joins the pieces from `pack` in shared memory. */
export function joinPieces(pieces: readonly Uint8Array[]): SharedArrayBuffer {
  const buffer = new SharedArrayBuffer(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    new Uint8Array(buffer, offset, piece.length).set(piece);
    offset += piece.length;
  }
  return buffer;
}
