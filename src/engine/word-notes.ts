// What the analysis of a sentence says of one word, packed into an integer so that a corpus can carry it. From the
// lowest byte: the word's kind, its setting, and the distances to two words that it depends on. 0 means no note.

/** Kinds and settings are numbered from 1 up to this. */
export const NOTE_VALUES = 256;
export const PARTNERS = 2;
const FURTHEST = 127;

const byteOf = (distance: number): number => (Math.abs(distance) <= FURTHEST ? distance & 0xff : 0);

/** The distances lead to the partners; one that is 0, or too long, is no partner. */
export const packNote = (kind: number, setting: number, toFirst: number, toSecond: number): number =>
  kind | (setting << 8) | (byteOf(toFirst) << 16) | (byteOf(toSecond) << 24);

export const kindOfNote = (note: number): number => note & 0xff;
export const settingOfNote = (note: number): number => (note >> 8) & 0xff;
export const distanceToPartner = (note: number, partner: number): number => (note << (8 - 8 * partner)) >> 24;
