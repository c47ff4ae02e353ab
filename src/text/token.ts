import { symbol } from './marks.js';

export interface Token {
  /** As written. */
  readonly text: string;
  /** What the models see: the text in lower case, or a symbol. */
  word: string;
  /** Where it starts in the segment, once that is in NFC. */
  readonly offset: number;
  /** The white space before it. */
  space: string;
  /** For a quotation mark or a tag that has a partner: the partner's text. */
  partner?: string;
}

/** Symbols for tokens that are copied to the translation, once each. */
export const COPIED = {
  one: symbol('one'),
  number: symbol('number'),
  /** A printf placeholder for a number, such as `%d`. */
  count: symbol('count'),
  placeholder: symbol('placeholder'),
  tag: symbol('tag'),
  option: symbol('option'),
  /** A URL, address, path or identifier. */
  literal: symbol('literal'),
} as const;

/** Symbols whose spelling is a matter of style, chosen when the translation is written out. */
export const OPEN_QUOTE = symbol('open-quote');
export const CLOSE_QUOTE = symbol('close-quote');
export const ELLIPSIS = symbol('ellipsis');

const COPIED_WORDS: readonly string[] = Object.values(COPIED);

/** 0 for a word that is translated; otherwise a number that tells the copied symbols apart. */
export const copiedKind = (word: string): number => (word.charCodeAt(0) < 32 ? COPIED_WORDS.indexOf(word) + 1 : 0);

const NAMES_ITS_ARGUMENT = /^(?:%\d+\$|%\d+$|%[({]|%[A-Z_]{2}|%\w+%$|\$|\{+[^}:])/;

/** Whether the token's meaning depends on its place among its like: `%s` and `{}` do, `%1$s` and `{name}` do not. */
export function keepsItsOrder({ word, text }: Token): boolean {
  if (word === COPIED.tag) return true;
  return (word === COPIED.count || word === COPIED.placeholder) && !NAMES_ITS_ARGUMENT.test(text);
}

const STARTS_LIKE_A_WORD = /^[\p{L}\p{N}]/u;

/** Whether a model word is made of letters or digits, rather than punctuation or a symbol. */
export function isLexical(word: string): boolean {
  const first = word.charCodeAt(0);
  return (first >= 97 && first <= 122) || (first >= 48 && STARTS_LIKE_A_WORD.test(word));
}

export function joinTokens(tokens: readonly Token[]): string {
  return tokens.map(({ space, text }, index) => (index === 0 ? text : space + text)).join('');
}
