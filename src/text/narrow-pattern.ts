// A Unicode property such as `\p{L}` stands for hundreds of ranges, and a pattern that names fifty of them takes a fifth
// of a second to compile, on every thread. Most text keeps to a few of those ranges, and can do with a narrower pattern.

/** The Latin, Greek and Cyrillic alphabets; then punctuation, currencies, arrows and other signs. */
const RANGES = [
  [0, 0x4ff],
  [0x2000, 0x27bf],
] as const;

const escaped = (code: number): string => `\\u${code.toString(16).padStart(4, '0')}`;
const OTHER_CHARACTER = new RegExp(`[^${RANGES.map((range) => range.map(escaped).join('-')).join('')}]`);

export const isNarrowText = (text: string): boolean => !OTHER_CHARACTER.test(text);

const CHARACTERS = RANGES.map(([first, last]) =>
  String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, at) => first + at)),
);
const members = new Map<string, string>();

/** As the inside of a character class. */
function membersOf(property: string): string {
  let ranges = members.get(property);
  if (ranges !== undefined) return ranges;
  const pattern = new RegExp(`${property}+`, 'gu');
  const runs = CHARACTERS.flatMap((characters) => characters.match(pattern) ?? []);
  ranges = runs.map((run) => `${escaped(run.charCodeAt(0))}-${escaped(run.charCodeAt(run.length - 1))}`).join('');
  members.set(property, ranges);
  return ranges;
}

/** A pattern that, without the `u` flag, matches in narrow text just what `pattern` matches with it. */
export function narrowed(pattern: string): string {
  let inClass = false;
  return pattern.replace(/\\p\{[^}]+\}|\\.|[[\]]/g, (piece) => {
    if (piece.startsWith('\\p')) return inClass ? membersOf(piece) : `[${membersOf(piece)}]`;
    if (piece.length === 1) inClass = piece === '[';
    return piece;
  });
}
