// Gives pairs of integers dense ids in order of first appearance. With (parent id, word) as the pair it is a trie.
// A slot is three integers: both keys and the id plus one, so that a zeroed slot is empty.
import { sharedInt32 } from './arrays.js';
import { hashPair, slotCountFor } from './hash.js';

const STRIDE = 3;
export const ABSENT = -1;

/** The slots of a frozen index, in shared memory. */
export type PairTable = Int32Array;

/** The offset of the pair's slot, or of the empty one where it belongs. */
function probe(slots: Int32Array, first: number, second: number): number {
  const mask = ((slots.length / STRIDE) | 0) - 1;
  for (let slot = hashPair(first, second) & mask; ; slot = (slot + 1) & mask) {
    const at = slot * STRIDE;
    if (slots[at + 2] === 0 || (slots[at] === first && slots[at + 1] === second)) return at;
  }
}

function rehash(from: Int32Array, to: Int32Array): Int32Array {
  for (let at = 0; at < from.length; at += STRIDE) {
    if (from[at + 2] === 0) continue;
    const free = probe(to, from[at], from[at + 1]);
    to[free] = from[at];
    to[free + 1] = from[at + 1];
    to[free + 2] = from[at + 2];
  }
  return to;
}

/** The pair's id, or `ABSENT`. */
export function findPair(table: PairTable, first: number, second: number): number {
  return table[probe(table, first, second) + 2] - 1;
}

/** Visits every pair, in no useful order. */
export function forEachPair(table: PairTable, visit: (first: number, second: number, id: number) => void): void {
  for (let at = 0; at < table.length; at += STRIDE) {
    if (table[at + 2] !== 0) visit(table[at], table[at + 1], table[at + 2] - 1);
  }
}

export class PairIndex {
  size: number = 0;
  private slots: Int32Array;

  constructor(expected: number = 64) {
    this.slots = new Int32Array(slotCountFor(expected) * STRIDE);
  }

  /** An index that keeps the ids of `table`. */
  static extending(table: PairTable): PairIndex {
    const index = new PairIndex();
    index.slots = Int32Array.from(table);
    forEachPair(table, () => index.size++);
    return index;
  }

  /** The pair's id; a new pair gets the next one. */
  add(first: number, second: number): number {
    const slots = this.slots;
    const at = probe(slots, first, second);
    if (slots[at + 2] !== 0) return slots[at + 2] - 1;
    slots[at] = first;
    slots[at + 1] = second;
    slots[at + 2] = ++this.size;
    if (this.size * STRIDE * 3 > slots.length * 2) this.slots = rehash(slots, new Int32Array(slots.length * 2));
    return this.size - 1;
  }

  find(first: number, second: number): number {
    return findPair(this.slots, first, second);
  }

  forEach(visit: (first: number, second: number, id: number) => void): void {
    forEachPair(this.slots, visit);
  }

  clear(): void {
    this.slots.fill(0);
    this.size = 0;
  }

  freeze(): PairTable {
    return rehash(this.slots, sharedInt32(slotCountFor(this.size) * STRIDE));
  }
}
