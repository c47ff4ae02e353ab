// How often word forms occur, keyed by a hash alone. The hash of stem + ending follows from the hashes of the two,
// so a whole paradigm is checked without building a string. A rare collision only adds a little false evidence.
import { sharedInt32 } from '../core/arrays.js';
import { hashPair, slotCountFor } from '../core/hash.js';

/** Open addressing; a slot is a hash and then a count, which is 0 in an empty slot. */
export type FormCounts = Int32Array;

const BASE = 0x2f0b4c47;

export function formHash(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, BASE) + text.charCodeAt(i)) | 0;
  return hash;
}

/** `formHash(stem + ending)` is `formHash(stem) * hashShift(ending) + formHash(ending)`. */
export function hashShift(ending: string): number {
  let shift = 1;
  for (let i = 0; i < ending.length; i++) shift = Math.imul(shift, BASE);
  return shift;
}

function slotOf(counts: FormCounts, hash: number): number {
  const mask = counts.length - 2;
  let at = hashPair(hash, 0) & mask;
  while (counts[at + 1] !== 0 && counts[at] !== hash) at = (at + 2) & mask;
  return at;
}

export const countOfHash = (counts: FormCounts, hash: number): number => counts[slotOf(counts, hash) + 1];
export const countOfForm = (counts: FormCounts, form: string): number => countOfHash(counts, formHash(form));

/** An empty table with room for `forms` distinct forms. */
export const newFormCounts = (forms: number): FormCounts => sharedInt32(2 * slotCountFor(forms));

export function addForm(counts: FormCounts, form: string, count: number): void {
  const hash = formHash(form);
  const at = slotOf(counts, hash);
  counts[at] = hash;
  counts[at + 1] = Math.min(counts[at + 1] + count, 2 ** 30);
}
