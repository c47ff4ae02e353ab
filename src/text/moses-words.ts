// Words in Moses's text files, where bars, brackets and spaces have meanings of their own.
import { asModifier, isModifier, isSymbol, symbol, withoutMark } from '../text/marks.js';

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '|': '&#124;',
  '<': '&lt;',
  '>': '&gt;',
  "'": '&apos;',
  '"': '&quot;',
  '[': '&#91;',
  ']': '&#93;',
};
const CHARACTERS = new Map(Object.entries(ENTITIES).map(([character, entity]) => [entity, character]));
const MODIFIER_SUFFIX = '&join;';
const SYMBOL_NAME = /^&sym:([\w-]+);$/;

export const escapeMoses = (word: string): string => word.replace(/[&|<>'"[\]]/g, (character) => ENTITIES[character]);
export const unescapeMoses = (word: string): string =>
  word.replace(/&#?\w+;/g, (entity) => CHARACTERS.get(entity) ?? entity);

/** One of our own model words. Its marks become entities that escaping can never produce. */
export function exportWord(word: string): string {
  if (isSymbol(word)) return `&sym:${word.slice(1)};`;
  return escapeMoses(withoutMark(word)) + (isModifier(word) ? MODIFIER_SUFFIX : '');
}

/** Reverses `exportWord`. */
export function importWord(text: string): string {
  const name = SYMBOL_NAME.exec(text)?.[1];
  if (name) return symbol(name);
  const marked = text.endsWith(MODIFIER_SUFFIX);
  return marked ? asModifier(unescapeMoses(text.slice(0, -MODIFIER_SUFFIX.length))) : unescapeMoses(text);
}
