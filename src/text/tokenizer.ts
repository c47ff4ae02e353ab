// Raw text to tokens. Every repetition in a pattern is bounded or cannot be retried, so time is linear.
import { INNER_HYPHEN } from './marks.js';
import { pairQuotes, QUOTE_MARKS } from './quotes.js';
import { COPIED, ELLIPSIS, type Token } from './token.js';

/** One definition of space for every stage. Control characters count, which keeps our marks out of reach. */
const SPACE = String.raw`\s\p{Cc}\u200b`;
const LETTER = String.raw`\p{L}\p{N}\p{M}`;
const WORD = String.raw`[${LETTER}][${LETTER}\u00ad\u200c\u200d]*`;
const NOT_IN_WORD = `(?![${LETTER}])`;
const NAME = String.raw`[\p{L}\p{N}_]{1,64}`;
/** After a space or an opening bracket, with or without a quotation mark between. */
const AT_OPENING = String.raw`(?<=(?:^|[${SPACE}(\[{|=>])[${QUOTE_MARKS}]{0,2})`;
const PATH_REST = String.raw`[${LETTER}_./\\*~@+\-]{0,400}[${LETTER}_/\\*]`;
const PRINTF_HEAD = String.raw`%(?:\d{1,3}\$|\([\w.]{1,64}\))?[\-+#0']{0,4}(?:\d{1,4}|\*(?:\d\$)?)?(?:\.(?:\d{1,4}|\*(?:\d\$)?))?`;
const PRINTF_SIZE = '(?:hh|ll|I64|[hlLzjtq])?';
const ATTRIBUTE = String.raw`\s{1,9}[\p{L}\w:.\-]{1,64}(?:\s?=\s?(?:"[^"<]{0,2000}"|'[^'<]{0,2000}'|[^\s"'<>]{1,400}))?`;
/** An unbroken run this long is no language; it is copied whole. */
const LONGEST_WORD = 200;

type Rule = readonly [word: string | undefined, pattern: string];

/** The first rule that matches wins. With no symbol, the model word is the text in lower case. */
const RULES: readonly Rule[] = [
  [COPIED.tag, String.raw`<\/?\p{L}[\p{L}\w:.\-]{0,64}(?:${ATTRIBUTE}){0,32}\s{0,9}\/?>|<\/?\d{1,3}\/?>|\[X\d{1,9}X\]`],
  [COPIED.literal, `(?<![^${SPACE}])[^${SPACE}<]{${LONGEST_WORD},}`],
  [COPIED.placeholder, String.raw`%[A-Z][A-Z_]{2,40}\d?%?|%[a-z_]{3,40}%(?![a-z])|%\{[^{}\s]{1,64}\}`],
  [COPIED.count, String.raw`${PRINTF_HEAD}(?:${PRINTF_SIZE}[diufg]|<PRI\w{1,12}>)`],
  [COPIED.placeholder, `${PRINTF_HEAD}${PRINTF_SIZE}[a-zA-Z@]|%\\d{1,2}|%%`],
  [COPIED.placeholder, String.raw`\{\{[^{}]{1,100}\}\}|\$?\{(?:[\p{L}\w.$\-]{0,64}(?:[:!,][^{}]{1,40})?)\}`],
  [COPIED.placeholder, String.raw`\$\(${NAME}\)|\$[A-Za-z_]\w{0,64}\$?|\$\d(?![\d.,]?\d)\$?`],
  [COPIED.literal, String.raw`&(?:[a-zA-Z]{2,10}|#\d{1,7}|#x[\da-fA-F]{1,6});|\\[a-z]`],
  [COPIED.literal, String.raw`(?:[a-zA-Z][a-zA-Z+]{1,15}:\/\/|www\.|mailto:)[^${SPACE}<>"«»“”]{0,2000}[${LETTER}/=_#]`],
  [COPIED.literal, String.raw`[\w.+\-]{1,64}@[a-zA-Z\d\-]{1,64}(?:\.[a-zA-Z\d\-]{1,64}){1,8}`],
  [COPIED.literal, String.raw`${AT_OPENING}(?:(?:~|\.{1,2})?\/(?=[${LETTER}_.])|[A-Za-z]:\\|\\\\)${PATH_REST}`],
  [COPIED.literal, String.raw`(?:[\w.\-]{1,64}\/){1,16}[\w\-]{1,64}\.[a-z]{1,5}${NOT_IN_WORD}`],
  [
    COPIED.option,
    String.raw`(?:(?<![${LETTER}\-])--|(?:${AT_OPENING}|(?<=[,/]))-)[a-zA-Z](?:[\w\-]{0,64}\w)?${NOT_IN_WORD}`,
  ],
  [undefined, String.raw`(?:\p{L}{1,3}\.){2,4}(?![${LETTER}.])`],
  [COPIED.one, String.raw`1(?![${LETTER}_]|[.,:]\d)`],
  [COPIED.number, String.raw`\d{1,64}(?:[.,:]\d{1,64}){0,8}(?![${LETTER}_])`],
  [
    COPIED.literal,
    String.raw`(?:${AT_OPENING}\*?\.(?=[a-z])|_{1,2})[${LETTER}]{1,64}(?:(?:\.|_{1,2})[${LETTER}]{1,64}){0,16}_{0,2}`,
  ],
  [
    COPIED.literal,
    String.raw`[${LETTER}]{1,64}(?:(?:\.(?!\p{Lu}\p{Ll})|_{1,2}|::)[${LETTER}]{1,64}){1,16}${NOT_IN_WORD}`,
  ],
  [undefined, String.raw`\p{L}{1,12}n['’]t${NOT_IN_WORD}|\p{L}{1,2}['’](?=\p{L}{4})`],
  [undefined, String.raw`(?<=[${LETTER}])['’]\p{L}{1,4}${NOT_IN_WORD}`],
  [undefined, WORD],
  [ELLIPSIS, String.raw`\.\.\.(?!\.)|…`],
  [
    INNER_HYPHEN,
    String.raw`(?<=[${LETTER}${QUOTE_MARKS})\]}>%$+])[\-‐‑](?=[${LETTER}%{$<]|[${QUOTE_MARKS}][${LETTER}%])`,
  ],
  [
    undefined,
    String.raw`-{2,}|\x60\x60|''|[^${SPACE}][\p{M}\p{Emoji_Modifier}]*(?:\u200d\p{Extended_Pictographic}\p{M}?)*`,
  ],
];

const ANY_TOKEN = new RegExp(RULES.map(([, pattern]) => `(${pattern})`).join('|'), 'uy');
const SPACES = new RegExp(`[${SPACE}]+`, 'uy');
const NOT_A_PLAIN_SPACE = /[\p{Cc}\u2028\u2029]/gu;
const BLANK = 32;

const isPlainLetter = (code: number): boolean =>
  ((code | 32) >= 97 && (code | 32) <= 122) || (code >= 0xc0 && code <= 0xff && (code | 32) !== 0xf7);

/** The end of a run of Latin letters that is certainly a whole word, or `start`. Most tokens take this short cut. */
function endOfPlainWord(text: string, start: number): number {
  let end = start;
  while (end < text.length && isPlainLetter(text.charCodeAt(end))) end++;
  if (end - start >= LONGEST_WORD - 1) return start;
  const next = text[end];
  const mayEnd = next === ',' || next === '.' || next === ':' ? end + 1 : end;
  return mayEnd === text.length || text.charCodeAt(mayEnd) === BLANK ? end : start;
}

function matchToken(text: string, start: number, space: string): Token {
  const plainEnd = endOfPlainWord(text, start);
  if (plainEnd > start) {
    const written = text.slice(start, plainEnd);
    return { text: written, word: written.toLowerCase(), offset: start, space, partner: undefined };
  }
  ANY_TOKEN.lastIndex = start;
  // The last rule takes any character that is not a space.
  const match = ANY_TOKEN.exec(text) as RegExpExecArray;
  let rule = 0;
  while (match[rule + 1] === undefined) rule++;
  const word = RULES[rule][0] ?? match[0].toLowerCase().replaceAll('’', "'").replaceAll('\u00ad', '');
  return { text: match[0], word: word || match[0], offset: start, space, partner: undefined };
}

/** Splits one segment. Joining each token's `space` and `text` gives it back in NFC, without trailing space. */
export function tokenize(segment: string): Token[] {
  const text = segment.normalize('NFC');
  const tokens: Token[] = [];
  for (let at = 0; at < text.length;) {
    let space = '';
    const code = text.charCodeAt(at);
    if (code === BLANK && isPlainLetter(text.charCodeAt(at + 1))) space = ' ';
    else if (code <= BLANK || code > 126) {
      SPACES.lastIndex = at;
      space = SPACES.exec(text)?.[0] ?? '';
    }
    at += space.length;
    if (at === text.length) break;
    const token = matchToken(text, at, space.length > 0 && space !== ' ' ? printableSpace(space) : space);
    tokens.push(token);
    at += token.text.length;
  }
  pairQuotes(tokens);
  return tokens;
}

/** Tabs and no-break spaces stay; line breaks and other control characters become plain spaces. */
export function printableSpace(space: string): string {
  return space.replace(NOT_A_PLAIN_SPACE, (character) => (character === '\t' ? character : ' '));
}

/** Text that the user has tokenised: split at spaces, and otherwise as written. */
export function splitTokenized(segment: string): Token[] {
  return Array.from(segment.matchAll(/[^\p{Cc} ]+/gu), ({ 0: word, index: offset }) => {
    return { text: word, word, offset, space: ' ', partner: undefined };
  });
}
