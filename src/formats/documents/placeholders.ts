// The engine promises to keep placeholders, but a translation memory promises nothing, and a damaged one
// can crash the program that shows it. So they are compared here.

const PRINTF = String.raw`%(?:\d{1,3}\$|\([\w.]{1,64}\))?[-+#0']{0,4}(?:\d{1,4}|\*(?:\d\$)?)?(?:\.(?:\d{1,4}|\*(?:\d\$)?))?(?:hh|ll|I64|[hlLzjtq])?(?:[a-zA-Z@]|<PRI\w{1,12}>)`;
const BRACES = String.raw`\{\{[^{}]{1,100}\}\}|[$%]?\{ {0,2}[\p{L}\w.$-]{0,64}(?:[:!,][^{}]{1,40}| {1,2})?\}|\{ ?'[^']{1,40}' ?\}`;
/** Apple's plural variables, Ruby's named formats and Qt's localised numbers. */
const NAMED = String.raw`%(?:\d\$)?#@\w{1,64}@|%<\w{1,64}>[-+#0-9.]{0,9}[a-zA-Z]|%L(?:\d{1,2}|n)`;

/** The source of a pattern for the `u` flag. It has no groups. */
export const PLACEHOLDER = String.raw`${NAMED}|%[A-Z][A-Z_]{2,40}\d?%?|%%|${PRINTF}|%\d{1,2}|${BRACES}|\$[A-Za-z_]\w{0,64}\$?`;

const PLACEHOLDERS = new RegExp(PLACEHOLDER, 'gu');
const TAKES_NEXT_ARGUMENT = /^%(?!\d+\$|\d+$|[({%<]|L?n$|L\d|[A-Z][A-Z_]{2})|^\{[:!}]/;

/** What must be the same in a text and its translation. A stray brace is a fault, as is a stray `sigil`. */
export function placeholderSignature(text: string, sigil: string = ''): string {
  const found: string[] = text.match(PLACEHOLDERS) ?? [];
  const ordered = found.filter((placeholder) => TAKES_NEXT_ARGUMENT.test(placeholder));
  const syntax = (text.match(/[%$~{}]/g) ?? []).filter((found) => `{}${sigil}`.includes(found));
  return JSON.stringify([ordered, found.sort(), syntax.sort()]);
}

/** Whether `translation` has no placeholder that `source` lacks, and lacks none unless it `mayOmit`. `%2$s` is a `%s`. */
export function hasPlaceholdersOf(source: string, translation: string, mayOmit: boolean): boolean {
  const numbered = (text: string): Set<string> => {
    let next = 0;
    const found: string[] = text.match(PLACEHOLDERS) ?? [];
    return new Set(found.map((one) => (TAKES_NEXT_ARGUMENT.test(one) ? `${one[0]}${++next}$${one.slice(1)}` : one)));
  };
  const [wanted, found] = [numbered(source), numbered(translation)];
  const strayBraces = (text: string): number => text.replace(PLACEHOLDERS, '').replace(/[^{}]/g, '').length;
  const isWhole = mayOmit || found.size === wanted.size;
  return isWhole && [...found].every((one) => wanted.has(one)) && strayBraces(source) === strayBraces(translation);
}
