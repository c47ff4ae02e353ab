// Keyboard mnemonics (_File, &File, ~File) are taken out before translation and put back on a letter of the result.
import { isLexical } from '../../text/token.js';
import { tokenize } from '../../text/tokenizer.js';

export interface Mnemonic {
  /** The segment without its marker. */
  readonly text: string;
  readonly marker: string;
  /** The word that held the marker, and the letter after it, in lower case. */
  readonly word: string;
  readonly letter: string;
  /** Where in the word it stood. */
  readonly offset: number;
}

/** Mnemonics belong to labels, not to paragraphs. */
const LONGEST_LABEL = 120;
const MARKED_WORD = /(?<![\p{L}\p{M}\p{N}])([\p{L}\p{M}\p{N}]*)([_&~])([\p{L}\p{N}][\p{L}\p{M}\p{N}]*)/gu;
const SHORT_LABEL = /^\p{Lu}[\p{L}_'’-]*(?: [\p{L}_'’-]+){1,6}(?:[:…]|\.{3})?$/u;
const ENTITY = /&#?\w+;/g;
/** Stands beside an identifier, a path or a placeholder, but not beside a word. */
const CODE_BEFORE = /[_&~%${/\\=?@:.]$/;
const CODE_AFTER = /^(?:[_&~=/\\}]|\(\)|[.:]\w)/;

function looksMarked(head: string, marker: string, tail: string, segment: string): boolean {
  if (head === '') return marker === '&' || (/^\p{L}/u.test(tail) && !/^\p{Lu}{3}/u.test(tail));
  // R&D and AT&T are names, and file_name is an identifier.
  if (marker !== '_') return /\p{Ll}/u.test(head + tail);
  const marksWord = /^\p{Lu}\p{Ll}*$/u.test(head) || (/^\p{Ll}{1,2}$/u.test(head) && SHORT_LABEL.test(segment));
  return marksWord && /^\p{Ll}+$/u.test(tail);
}

export function findMnemonic(segment: string): Mnemonic | undefined {
  if (segment.length > LONGEST_LABEL || !/[_&~]/.test(segment)) return undefined;
  const plain = segment.replace(ENTITY, (entity) => ' '.repeat(entity.length));
  const marked = [...plain.matchAll(MARKED_WORD)].filter(
    ({ 0: whole, 1: head, 2: marker, 3: tail, index }) =>
      looksMarked(head, marker, tail, segment) &&
      !CODE_BEFORE.test(plain.slice(0, index)) &&
      !CODE_AFTER.test(plain.slice(index + whole.length)) &&
      !/<[^<>]*$|\{[^{}]*$/.test(plain.slice(0, index)),
  );
  if (marked.length !== 1) return undefined;
  const [{ 1: head, 2: marker, 3: tail, index }] = marked;
  const at = index + head.length;
  const text = segment.slice(0, at) + segment.slice(at + 1);
  return { text, marker, word: (head + tail).toLowerCase(), letter: [...tail][0].toLowerCase(), offset: head.length };
}

/** Marks the same letter if the translation has it, and else the first that every keyboard has. */
export function restoreMnemonic(translation: string, { marker, word, letter, offset }: Mnemonic): string {
  const text = translation.normalize('NFC');
  let best = { at: -1, merit: 0 };
  let from = 0;
  for (const token of tokenize(text)) {
    const start = text.indexOf(token.text, from);
    from = start + token.text.length;
    const isSameWord = token.text.toLowerCase() === word;
    if (!isLexical(token.word) && !isSameWord) continue;
    for (const { 0: found, index } of token.text.matchAll(/[\p{L}\p{N}]/gu)) {
      const sameLetter = found.toLowerCase() === letter ? 8 + 4 * Number(isSameWord && index === offset) : 0;
      const merit = 1 + sameLetter + 2 * Number(/[a-z]/i.test(found)) + Number(index === 0);
      if (merit > best.merit) best = { at: start + index, merit };
    }
  }
  // With no Latin letter to mark, the custom is to add one in brackets.
  if (best.merit < 3 && /[a-z\d]/.test(letter) && !/\p{Script=Cyrillic}|\p{Script=Greek}/u.test(text)) {
    return text.replace(/(?:\.{3}|[:…])?$/, (ending) => `(${marker}${letter.toUpperCase()})${ending}`);
  }
  const at = Math.max(best.at, 0);
  return text.slice(0, at) + marker + text.slice(at);
}
