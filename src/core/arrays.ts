// Models are plain data: objects of numbers, strings and typed arrays. When the arrays lie in shared
// memory, posting a model to a worker copies nothing.

export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export interface ArrayKind<T extends NumberArray> {
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

export function allocateShared<T extends NumberArray>(kind: ArrayKind<T>, length: number): T {
  return new kind(new SharedArrayBuffer(length * kind.BYTES_PER_ELEMENT));
}

export const sharedUint8 = (length: number): Uint8Array => allocateShared<Uint8Array>(Uint8Array, length);
export const sharedUint16 = (length: number): Uint16Array => allocateShared<Uint16Array>(Uint16Array, length);
export const sharedInt32 = (length: number): Int32Array => allocateShared<Int32Array>(Int32Array, length);
export const sharedFloat32 = (length: number): Float32Array => allocateShared<Float32Array>(Float32Array, length);

/** A copy of the first `length` elements in shared memory. */
export function toShared<T extends NumberArray>(array: T, length: number = array.length): T {
  const copy = allocateShared(array.constructor as ArrayKind<T>, length);
  copy.set(array.subarray(0, length));
  return copy;
}

/** One after the other, in shared memory. */
export function joinArrays<T extends NumberArray>(first: T, second: T): T {
  const joined = allocateShared(first.constructor as ArrayKind<T>, first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** `array`, with `start` in place of its first elements. */
export const startingWith = <T extends NumberArray>(start: T, array: T): T =>
  joinArrays(start, array.subarray(start.length) as T);

export type WholeNumbers = Uint8Array | Uint16Array | Int32Array;

/** A shared copy in the smallest type that holds the values, none of which may be negative. */
export function toNarrowest(array: WholeNumbers): WholeNumbers {
  let bits = 0;
  for (let at = 0; at < array.length; at++) bits |= array[at];
  const copy = (bits <= 0xff ? sharedUint8 : bits <= 0xffff ? sharedUint16 : sharedInt32)(array.length);
  copy.set(array);
  return copy;
}

/** `array` itself if it holds `length` elements, or else a larger copy. */
export function withCapacity<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const kind = array.constructor as ArrayKind<T>;
  const capacity = Math.max(length, array.length * 2);
  const larger = new kind(new ArrayBuffer(capacity * kind.BYTES_PER_ELEMENT));
  larger.set(array);
  return larger;
}

/** A plain array of the values from `start` up to `end`. It is made several times as fast as a typed one. */
export function sliceOf(values: ArrayLike<number>, start: number, end: number): number[] {
  const slice: number[] = [];
  for (let at = start; at < end; at++) slice.push(values[at]);
  return slice;
}

/** The place of the first item that is not below `value`, or the length if all are. */
export function firstFrom<T extends number | string>(sorted: ArrayLike<T>, value: T): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A growing list of 32-bit integers. `items` is replaced as it grows, so do not keep it across a push. */
export class IntList {
  items: Int32Array;
  length: number = 0;

  constructor(capacity: number = 256) {
    this.items = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = withCapacity(this.items, this.length + 1);
    this.items[this.length++] = value;
  }

  /** Makes room for `count` more items, which the caller must write, and returns the place of the first. */
  extend(count: number): number {
    if (this.length + count > this.items.length) this.items = withCapacity(this.items, this.length + count);
    return (this.length += count) - count;
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  freeze(): Int32Array {
    return toShared(this.items, this.length);
  }
}

/** Items grouped by key: those of key `k` are `order[starts[k]]` up to `order[starts[k + 1]]`, ascending. */
export interface Groups {
  readonly order: Int32Array;
  readonly starts: Int32Array;
}

/** A stable counting sort of the indices of `keys`, whose values lie below `keyCount`. */
export function groupByKey(keys: Int32Array, keyCount: number): Groups {
  const starts = new Int32Array(keyCount + 2);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[starts[keys[i] + 1]++] = i;
  return { order, starts: starts.subarray(0, keyCount + 1) };
}

/** Up to `most` of the numbers below `count`, evenly spread and ascending. */
export function evenlySpread(count: number, most: number): Int32Array {
  const step = Math.max(1, count / most);
  return Int32Array.from({ length: Math.min(count, most) }, (_, index) => Math.floor(index * step));
}

/** The items in runs of `size`. */
export function inBatches<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}
