// How the metrics cut text into words. These rules belong to the metrics' definitions, so they are kept apart
// from the engine's tokeniser: changing them would make scores incomparable with published ones.
import { IntList } from '../core/arrays.js';

/** What sacreBLEU splits at. Unlike `\s`, it has U+0085 and U+001C to U+001F, and lacks U+FEFF. */
// eslint-disable-next-line no-control-regex
const SPACES = /[\t-\r\x1c-\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]+/;
const LAST_SPACE = 0x3000;

const LETTER = 0;
const SPACE = 1;
const SYMBOL = 2;
const DIGIT = 3;
const POINT = 4;
const HYPHEN = 5;

const KINDS = new Uint8Array(LAST_SPACE + 1);
for (const [kind, characters] of [
  [SYMBOL, '!"#$%&()*+/:;<=>?@[\\]^_`{|}~'],
  [DIGIT, '0123456789'],
  [POINT, '.,'],
  [HYPHEN, '-'],
] as const) {
  for (const character of characters) KINDS[character.charCodeAt(0)] = kind;
}
for (let code = 0; code <= LAST_SPACE; code++) if (SPACES.test(String.fromCharCode(code))) KINDS[code] = SPACE;

const kindOf = (code: number): number => (code <= LAST_SPACE ? KINDS[code] : LETTER);

export const isSpace = (code: number): boolean => kindOf(code) === SPACE;

export function splitAtSpaces(text: string): string[] {
  return text.split(SPACES).filter((word) => word !== '');
}

const SGML_TRACES = /&|<skipped>|-\n/;

function withoutSgml(text: string): string {
  let end = text.length;
  while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
  return text
    .slice(0, end)
    .replaceAll('<skipped>', '')
    .replaceAll('-\n', '')
    .replaceAll('&quot;', '"')
    .replaceAll('&amp;', '&')
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>');
}

/**
 * Finds the tokens of mteval-v13a in one pass, without making a string for each. `bounds` gets the start and the
 * exclusive end of each token in the returned text, which is `raw` with its SGML entities undone.
 */
export function scan13a(raw: string, bounds: IntList): string {
  const text = SGML_TRACES.test(raw) ? withoutSgml(raw) : raw;
  bounds.length = 0;
  let start = 0;
  let previous = SPACE;
  let afterCutPoint = false;
  for (let at = 0; at <= text.length; at++) {
    const kind = at < text.length ? kindOf(text.charCodeAt(at)) : SPACE;
    // The definition's matches cannot overlap, so in a run of points only every other one is cut for what precedes it.
    const cutPoint: boolean = kind === POINT && previous !== DIGIT && !afterCutPoint;
    const standsAlone =
      kind === SYMBOL ||
      cutPoint ||
      (kind === POINT && (at + 1 === text.length || kindOf(text.charCodeAt(at + 1)) !== DIGIT)) ||
      (kind === HYPHEN && previous === DIGIT);
    if (standsAlone || kind === SPACE) {
      if (at > start) pushToken(bounds, start, at);
      if (standsAlone) pushToken(bounds, at, at + 1);
      start = at + 1;
    }
    previous = kind;
    afterCutPoint = cutPoint;
  }
  return text;
}

function pushToken(bounds: IntList, start: number, end: number): void {
  bounds.push(start);
  bounds.push(end);
}

export function tokenize13a(raw: string): string[] {
  const bounds = new IntList(64);
  const text = scan13a(raw, bounds);
  const tokens: string[] = [];
  for (let at = 0; at < bounds.length; at += 2) tokens.push(text.slice(bounds.items[at], bounds.items[at + 1]));
  return tokens;
}
