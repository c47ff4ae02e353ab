// Marks inside model words. They are control characters, which the tokeniser treats as spaces, so no
// text can forge one, and rendering removes them, so none reaches a user.

const MODIFIER_MARK = '\u0001';
const SYMBOL_MARK = '\u0002';

/** The model word for the first part of a compound; `form` includes its joint, as in "arbeids". */
export const asModifier = (form: string): string => form + MODIFIER_MARK;
export const isModifier = (word: string): boolean => word.length > 0 && word[word.length - 1] === MODIFIER_MARK;
export const withoutMark = (word: string): string => (isModifier(word) ? word.slice(0, -1) : word);

/** A hyphen with no space on either side. It counts as a modifier: "usb", this, "enhet". */
export const INNER_HYPHEN = asModifier('-');

/** A model word that stands for a whole kind of token, such as any number or any opening quotation mark. */
export const symbol = (name: string): string => SYMBOL_MARK + name;
export const isSymbol = (word: string): boolean => word.length > 0 && word[0] === SYMBOL_MARK;

/** A model word as people read it in tables: `arbeids+`, `⟨number⟩`. */
export function displayWord(word: string): string {
  if (isSymbol(word)) return `⟨${word.slice(1)}⟩`;
  return isModifier(word) ? `${withoutMark(word)}+` : word;
}
