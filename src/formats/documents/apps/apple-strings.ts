// Apple's .strings: `"key" = "value";`, with C comments.
import { type DocumentJob, encodeWithEscapes, lineFinder, unicodeEscape } from '../job.js';
import type { MessageRules, Reading } from '../reading.js';
import { type PlacedMessage, readResource } from '../resource.js';

const GAP = /\s*(?:\/\*([^]*?)\*\/|\/\/(.*))?/y;
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"|[\w$+/:.-]+/y;
const LETTERS: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r' };
const ESCAPES = new Map(Object.entries(LETTERS).map(([letter, character]) => [character, letter]));

/** Also for .stringsdict and .xcstrings. `%arg` is a substitution's number, and `^[…](…)` asks for agreement. */
export const APPLE_RULES: MessageRules = {
  dialect: 'plain',
  syntax: {
    pattern: /%arg\b|\^\[|\]\(inflect: ?\w+\)|\$[({]\w+[)}]/g,
    classify: (raw) => ({ raw, role: /^[\^\]]/.test(raw) ? 'fixed' : undefined }),
  },
};

function unquote(spelt: string): string {
  if (!spelt.startsWith('"')) return spelt;
  return spelt
    .slice(1, -1)
    .replace(/\\(?:[uU]([\da-fA-F]{4})|([0-7]{3})|([^]))/g, (_, hex?: string, octal?: string, letter: string = '') =>
      hex || octal ? String.fromCharCode(hex ? parseInt(hex, 16) : parseInt(octal!, 8)) : (LETTERS[letter] ?? letter),
    );
}

const escapeUnit = (character: string): string => unicodeEscape(character).replaceAll('\\u', '\\U');
const write = (text: string): string =>
  text.replace(/["\\\n\t\r]/g, (found) => `\\${ESCAPES.get(found) ?? found}`).replace(/\p{Cc}/gu, escapeUnit);
const enclose = (written: string): string => `"${written}"`;

function readEntries(text: string, job: DocumentJob): PlacedMessage[] {
  const lineOf = lineFinder(text);
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    at += match?.[0].length ?? 0;
    return match;
  };
  /** Gives the last comment that it passes. */
  const skipGap = (): string | undefined => {
    let comment: string | undefined;
    for (let gap = take(GAP); gap?.[0]; gap = take(GAP)) comment = (gap[1] ?? gap[2])?.trim() ?? comment;
    if (text.startsWith('/*', at)) throw job.refusal('a comment that never ends', lineOf(at));
    return comment;
  };
  const expect = (pattern: RegExp, what: string): string => {
    const before = at;
    skipGap();
    const found = take(pattern)?.[0];
    if (found === undefined) throw job.refusal(`not a valid .strings file: expected ${what}`, lineOf(before));
    return found;
  };
  const entries: PlacedMessage[] = [];
  for (let note = skipGap(); at < text.length; note = skipGap()) {
    const entryStart = at;
    const key = unquote(expect(STRING, 'a key in quotes'));
    // `"key";` is its own value, and has no place for another.
    if (expect(/[=;]/y, '= after the key') === ';') continue;
    const spelt = expect(STRING, 'a value in quotes');
    entries.push({
      key,
      note,
      line: lineOf(entryStart),
      entryStart,
      start: at - spelt.length,
      end: at,
      spelt,
      pieces: [unquote(spelt)],
      rules: APPLE_RULES,
      write,
      enclose,
    });
    expect(/;/y, '; after the value');
  }
  return entries;
}

export function readAppleStrings(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes);
  const comment = (note: string): string => `/* ${note.replaceAll('*/', '* /')} */`;
  const encode = (result: string): Uint8Array => encodeWithEscapes(result, encoding, escapeUnit);
  return readResource({ text, entries: readEntries(text, job), comment, encode }, job);
}
