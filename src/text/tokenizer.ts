// Raw text to tokens. Every repetition in a pattern is bounded or cannot be retried, so time is linear.
import { isNarrowText, narrowed } from './narrow-pattern.js';
import { INNER_HYPHEN } from './marks.js';
import {
  AT_OPENING,
  BASIC_SPANS,
  FURTHER_SPANS,
  LETTER,
  LONGEST_WORD,
  NOT_IN_WORD,
  SPACE,
  standsForNumber,
  type Rule,
} from './protected-spans.js';
import { pairQuotes, QUOTE_MARKS } from './quotes.js';
import { COPIED, ELLIPSIS, type Token } from './token.js';

const WORD = String.raw`[${LETTER}][${LETTER}\u00ad\u200c\u200d]*`;
/** In scripts that are written without spaces, a zero-width space does end a word. */
const SPACED_SCRIPT = String.raw`[\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}]`;
const WORD_WITH_GAPS = String.raw`(?:${SPACED_SCRIPT}{1,64}[\u200b-\u200d\u2060\ufeff\u00ad]{1,3}){1,16}${SPACED_SCRIPT}{1,64}`;

const WORDS_AND_MARKS: readonly Rule[] = [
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

/** The first rule that matches wins. */
class Rules {
  private readonly source: string;
  private narrow: RegExp | undefined;
  private full: RegExp | undefined;

  constructor(private readonly rules: readonly Rule[]) {
    this.source = rules.map(([, pattern]) => `(${pattern})`).join('|');
  }

  tokenAt(text: string, offset: number, space: string, isNarrow: boolean): Token | undefined {
    const pattern = isNarrow
      ? (this.narrow ??= new RegExp(narrowed(this.source), 'y'))
      : (this.full ??= new RegExp(this.source, 'uy'));
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (!match) return undefined;
    let rule = 0;
    while (match[rule + 1] === undefined) rule++;
    const word = this.rules[rule][0] ?? match[0].toLowerCase().replaceAll('’', "'").replaceAll('\u00ad', '');
    return { text: match[0], word: word || match[0], offset, space, partner: undefined };
  }
}

const BASIC = new Rules([...BASIC_SPANS, ...WORDS_AND_MARKS]);
const FURTHER = new Rules([...FURTHER_SPANS, [undefined, WORD_WITH_GAPS]]);
/** Most segments have nothing that the further rules look for, and never pay for compiling or trying them. */
const MAY_NEED_FURTHER =
  /[`{@#\\+[⌘⌥⇧⌃\u00ad\u200b-\u200d\u2060\ufeff\ufb00-\ufb06\uff01-\uff5e]|<[%?]|%(?:[<L]|\w{3})|\$t?\(|\(\)|(?<!\w)[:!]\w|-\p{Lu}|[lgdt]-\w\b|\w[/:]\w|N['’]T|\$\d\s/u;
const HIDDEN = /[\u200b\u2060\ufeff]|(?<=[a-zà-ÿ])[\u200c\u200d]|[\ufb00-\ufb06\uff21-\uff5a]/g;
const SPACES = new RegExp(`[${SPACE}]+`, 'uy');
const NOT_A_PLAIN_SPACE = /[\p{Cc}\u2028\u2029]/gu;
const BLANK = 32;

const isPlainLetter = (code: number): boolean =>
  ((code | 32) >= 97 && (code | 32) <= 122) || (code >= 0xc0 && code <= 0xff && (code | 32) !== 0xf7);

const isBlankOrEnd = (text: string, at: number): boolean => at === text.length || text.charCodeAt(at) === BLANK;

/** Before a space, each of these is a token of its own, whatever the rules. */
const endsInMark = (text: string, at: number): boolean => '.,:;!?)'.includes(text[at]) && isBlankOrEnd(text, at + 1);

/** The end of a run of Latin letters that is certainly a whole word, or `start`. Most tokens take this short cut. */
function endOfPlainWord(text: string, start: number): number {
  let end = start;
  while (end < text.length && isPlainLetter(text.charCodeAt(end))) end++;
  if (end - start >= LONGEST_WORD - 1) return start;
  return isBlankOrEnd(text, end) || endsInMark(text, end) ? end : start;
}

/** A word without what hides it: invisible characters, ligatures and full-width letters. */
const revealed = (word: string): string =>
  word.replace(HIDDEN, (found) => (found > '\ufaff' && found !== '\ufeff' ? found.normalize('NFKC') : ''));

function matchToken(text: string, start: number, space: string, further: boolean, isNarrow: boolean): Token {
  const plainEnd = endsInMark(text, start) ? start + 1 : endOfPlainWord(text, start);
  if (plainEnd > start && !(further && text[plainEnd + 1] === '+')) {
    const written = text.slice(start, plainEnd);
    return { text: written, word: written.toLowerCase(), offset: start, space, partner: undefined };
  }
  // The last basic rule takes any character that is not a space.
  if (!further) return BASIC.tokenAt(text, start, space, isNarrow) as Token;
  const token = (FURTHER.tokenAt(text, start, space, isNarrow) ?? BASIC.tokenAt(text, start, space, isNarrow)) as Token;
  if (token.word === COPIED.placeholder && standsForNumber(token.text)) token.word = COPIED.count;
  else token.word = revealed(token.word) || token.word;
  return token;
}

/** Splits one segment. Joining each token's `space` and `text` gives it back in NFC, without trailing space. */
export function tokenize(segment: string): Token[] {
  const tokens = split(segment, MAY_NEED_FURTHER.test(segment));
  pairQuotes(tokens);
  return tokens;
}

/** The tokens that models of version 1 were trained on, if they may differ. Their exact matches are found by these. */
export function tokenizeAsVersion1(segment: string): Token[] | undefined {
  if (!MAY_NEED_FURTHER.test(segment) && !/&|\d["”]/.test(segment)) return undefined;
  const tokens = split(segment, false);
  pairQuotes(tokens, true);
  return tokens;
}

function split(segment: string, further: boolean): Token[] {
  const text = segment.normalize('NFC');
  const isNarrow = isNarrowText(text);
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
    if (space !== '' && space !== ' ') space = printableSpace(space);
    const token = matchToken(text, at, space, further, isNarrow);
    tokens.push(token);
    at += token.text.length;
  }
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
