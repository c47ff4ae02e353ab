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

export const addForm = (counts: FormCounts, form: string, count: number): void =>
  addHash(counts, formHash(form), count);

function addHash(counts: FormCounts, hash: number, count: number): void {
  const at = slotOf(counts, hash);
  counts[at] = hash;
  counts[at + 1] = Math.min(counts[at + 1] + count, 2 ** 30);
}

/** A copy with room for so many more forms. */
export function withRoom(counts: FormCounts, more: number): FormCounts {
  let used = 0;
  for (let at = 1; at < counts.length; at += 2) if (counts[at] !== 0) used++;
  const copy = newFormCounts(used + more);
  for (let at = 0; at < counts.length; at += 2) if (counts[at + 1] !== 0) addHash(copy, counts[at], counts[at + 1]);
  return copy;
}

/** A copy in which each of `forms` occurs at least once. */
export function withForms(counts: FormCounts, forms: readonly string[]): FormCounts {
  const copy = withRoom(counts, forms.length);
  for (const form of forms) if (countOfForm(copy, form) === 0) addForm(copy, form, 1);
  return copy;
}
