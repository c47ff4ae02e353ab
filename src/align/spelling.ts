// What kernels/seed.ts needs to tell how alike two words are spelled: names, numbers, symbols and cognates link even when they are seen once.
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
