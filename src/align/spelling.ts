// How alike two words are spelled: names, numbers, symbols and cognates link even when they are seen once.
import { sharedInt32, sharedUint16 } from '../core/arrays.js';
import { hashPair, hashText } from '../core/hash.js';
import { isSymbol } from '../text/marks.js';

const MAX_LETTERS = 30;
/** Shorter words are alike by chance, so they count only when they are the same. */
const MIN_LETTERS = 4;

export interface Spellings {
  /** Word `w` is `letters[offsets[w]]` up to `letters[offsets[w + 1]]`, without accents; none if it must match whole. */
  readonly letters: Uint16Array;
  readonly offsets: Int32Array;
  readonly hashes: Int32Array;
  /** Two integers a word, with a bit set for each pair of adjacent letters. */
  readonly signatures: Int32Array;
}

function comparablePart(form: string): string {
  if (form.length < MIN_LETTERS || isSymbol(form) || /\d/.test(form)) return '';
  const plain = /^[a-z]*$/.test(form) ? form : form.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
  return plain.replaceAll('k', 'c').slice(0, MAX_LETTERS);
}

export function spellingsOf(forms: readonly string[]): Spellings {
  const parts = forms.map(comparablePart);
  const offsets = sharedInt32(forms.length + 1);
  parts.forEach((part, word) => (offsets[word + 1] = offsets[word] + part.length));
  const letters = sharedUint16(offsets[forms.length]);
  const hashes = sharedInt32(forms.length);
  const signatures = sharedInt32(2 * forms.length);
  parts.forEach((part, word) => {
    hashes[word] = hashText(forms[word]);
    for (let k = 0; k < part.length; k++) {
      letters[offsets[word] + k] = part.charCodeAt(k);
      if (k === 0) continue;
      const bit = hashPair(part.charCodeAt(k - 1), part.charCodeAt(k)) & 63;
      signatures[2 * word + (bit >> 5)] |= 1 << (bit & 31);
    }
  });
  return { letters, offsets, hashes, signatures };
}

function bitCount(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** Compares one source word at a time with many target words. */
export class SpellingMatcher {
  /** For each letter, a bit for each of its places in the source word. */
  private readonly places: Int32Array = new Int32Array(0x10000);
  private word: number = 0;

  constructor(
    private readonly source: Spellings,
    private readonly target: Spellings,
  ) {}

  select(word: number): void {
    const { letters, offsets } = this.source;
    for (let at = offsets[this.word]; at < offsets[this.word + 1]; at++) this.places[letters[at]] = 0;
    for (let at = offsets[word]; at < offsets[word + 1]; at++) this.places[letters[at]] |= 1 << (at - offsets[word]);
    this.word = word;
  }

  /** From 0 for unrelated words to 1 for the same word. */
  likeness(other: number): number {
    const { source, target, word, places } = this;
    if (source.hashes[word] === target.hashes[other]) return 1;
    const low = source.signatures[2 * word] & target.signatures[2 * other];
    const high = source.signatures[2 * word + 1] & target.signatures[2 * other + 1];
    if (bitCount(low) + bitCount(high) < 2) return 0;
    // The longest common subsequence, by the bit-vector method of Crochemore et al. (2001).
    let unmatched = -1;
    for (let at = target.offsets[other]; at < target.offsets[other + 1]; at++) {
      const matches = unmatched & places[target.letters[at]];
      unmatched = (unmatched + matches) | (unmatched - matches);
    }
    const length = source.offsets[word + 1] - source.offsets[word];
    const otherLength = target.offsets[other + 1] - target.offsets[other];
    const share = (2 * bitCount(~unmatched)) / (length + otherLength);
    const excess = Math.max(0, 2 * share - 1);
    return excess * excess * excess;
  }
}
