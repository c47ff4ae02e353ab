// These functions decide where stored tables keep their entries, so they are part of the model format.

export function hashPair(first: number, second: number): number {
  const mixed = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
  const folded = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
  return folded ^ (folded >>> 16);
}

/** FNV-1a over UTF-16 code units, with the high bits folded down. */
export function hashText(text: string, start: number = 0, end: number = text.length): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** The power-of-two size of an open-addressing table that `entries` fill to at most two thirds. */
export function slotCountFor(entries: number): number {
  let slots = 8;
  while (slots * 2 < entries * 3) slots *= 2;
  return slots;
}
