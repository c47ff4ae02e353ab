// The tests that a pair must fail clearly to be dropped. Names that stay the same, and terse text with a wordy
// translation, are good data, so every rule leaves room for them.
import { findMnemonic } from '../formats/documents/mnemonics.js';

const FOUR_SHORT_WORDS = /(?:^| )[^ ] [^ ] [^ ] [^ ](?![^ .!?:])/;
const SPACED_LETTERS = /(?<![^ ])(?:[\p{Lu}\p{Ll}] ){3,}[\p{Lu}\p{Ll}](?![^ .!?:])/u;
const PLAIN_WORD = /^[("'“«]?\p{L}[\p{Ll}\p{M}'’]+[.,:;!?)"'”»…]{0,3}$/u;
const PRINTF = /%(?:\d+\$)?[-+#0']*\d*(?:\.\d+)?(?:hh?|ll?|[zjt])?([sdiuf])/g;
/** Placeholders and tags, whose digits are no numbers. */
const CODE = /%[\d$.#'-]*[a-z]?|\{[^{}]*\}|<[^<>]*>|&#\w+;/gi;
/** Where the script has no such letter, it is added in brackets: `ファイル(_F)`. */
const BRACKETED_MNEMONIC = / ?\([_&~][A-Za-z\d]\)/;

const isLowerCase = (word: string): boolean => word === word.toLowerCase();
const plainWords = (text: string): string[] => text.split(' ').filter((word) => PLAIN_WORD.test(word));

/** Running text, as opposed to a name, a path or a formula. */
export function isProse(text: string): boolean {
  const words = plainWords(text);
  const lowerCase = words.filter(isLowerCase).length;
  return words.length >= 3 && lowerCase >= 2 && lowerCase * 2 >= words.length;
}

/** The words of `text` that `other` does not have. */
export function withoutSharedWords(text: string, other: string): string {
  const shared = new Set(other.split(' '));
  return text
    .split(' ')
    .filter((word) => !shared.has(word))
    .join(' ');
}

/** Prose that is the source with a few words changed, such as the titles of cross-references. */
export function isNearCopy(source: string, target: string): boolean {
  const words = plainWords(target).length;
  return words >= 8 && plainWords(withoutSharedWords(target, source)).length * 5 <= words;
}

/** `L i k e  t h i s`. A row of letters that both sides have is a list. */
export function isSpacedOut(text: string, other: string): boolean {
  const run = FOUR_SHORT_WORDS.test(text) ? SPACED_LETTERS.exec(text)?.[0] : undefined;
  return run !== undefined && !other.includes(run) && (run.length >= 11 || run.length * 2 > text.length);
}

/** Bytes are compared too, since tokens say little of scripts that are written without spaces. */
export function hasWildRatio(source: string, target: string, sourceTokens: number, targetTokens: number): boolean {
  if (Math.max(sourceTokens, targetTokens) <= 3 * Math.min(sourceTokens, targetTokens) + 6) return false;
  const sizes = [Buffer.byteLength(source), Buffer.byteLength(target)];
  return Math.max(...sizes) > 2 * Math.min(...sizes);
}

function numbersIn(text: string): string[] {
  return text.replace(CODE, ' ').match(/\d+/g) ?? [];
}

/** Both have numbers and share none, even allowing for `1,000` and `1000`, `70s` and `1970er`, or `3 pm` and `15`. */
function numbersDisagree(source: string, target: string): boolean {
  if (!/\d/.test(source) || !/\d/.test(target)) return false;
  const [ours, theirs] = [numbersIn(source), numbersIn(target)];
  const agree = (a: string, b: string): boolean =>
    a.includes(b) || b.includes(a) || Math.abs(Number(a) - Number(b)) === 12;
  return ours.length > 0 && theirs.length > 0 && !ours.some((a) => theirs.some((b) => agree(a, b)));
}

/** One may be spelled out or added, as in a singular form; more than that belongs to another message. */
function placeholdersDisagree(source: string, target: string): boolean {
  if (!source.includes('%') && !target.includes('%')) return false;
  let [strings, numbers] = [0, 0];
  for (const [text, sign] of [
    [source, 1],
    [target, -1],
  ] as const) {
    for (const [, conversion] of text.matchAll(PRINTF)) {
      if (conversion === 's') strings += sign;
      else numbers += sign;
    }
  }
  return Math.abs(strings) + Math.abs(numbers) >= 2;
}

/** Two full sentences, one of which says far more than the other. */
function lengthsDisagree(source: string, target: string): boolean {
  const differ = (a: number, b: number): boolean => Math.min(a, b) >= 30 && Math.max(a, b) > 2.5 * Math.min(a, b) + 15;
  return differ(source.length, target.length) && differ(Buffer.byteLength(source), Buffer.byteLength(target));
}

export function isMisaligned(source: string, target: string): boolean {
  return lengthsDisagree(source, target) || placeholdersDisagree(source, target) || numbersDisagree(source, target);
}

/** The pair without its keyboard mnemonics: `_File`, `E&xit`, `~Open`. Identifiers such as `user_name` stay. */
export function withoutMnemonics(source: string, target: string): [string, string] {
  const texts = [source, target].map((text) => text.replace(BRACKETED_MNEMONIC, ''));
  const marks = texts.map(findMnemonic);
  const [first, second] = texts.map((text, side) => {
    // Where one side has a mnemonic, the other side's only such character is one too, however it is placed.
    const parts = marks[1 - side] ? text.split(marks[1 - side]?.marker ?? '') : [];
    return marks[side]?.text ?? (parts.length === 2 && /^\p{L}(?!\w*;)/u.test(parts[1]) ? parts.join('') : text);
  });
  return [first, second];
}
