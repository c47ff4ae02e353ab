// The syntaxes of text that is copied, never translated. Each pattern is for the `u` flag, has no groups, and bounds
// its repetitions, so that time is linear.
import { QUOTE_MARKS } from './quotes.js';
import { COPIED } from './token.js';

/** With no symbol, the model word is the text in lower case. */
export type Rule = readonly [word: string | undefined, pattern: string];

/** One definition of space for every stage. Control characters count, which keeps our marks out of reach. */
export const SPACE = String.raw`\s\p{Cc}\u200b`;
export const LETTER = String.raw`\p{L}\p{N}\p{M}`;
export const NOT_IN_WORD = `(?![${LETTER}])`;
/** After a space or an opening bracket, with or without a quotation mark between. */
export const AT_OPENING = String.raw`(?<=(?:^|[${SPACE}(\[{|=>])[${QUOTE_MARKS}]{0,2})`;
/** An unbroken run this long is no language; it is copied whole. */
export const LONGEST_WORD = 200;

const NAME = String.raw`[\p{L}\p{N}_]{1,64}`;
const PATH_REST = String.raw`[${LETTER}_./\\*~@+\-]{0,400}[${LETTER}_/\\*]`;
const PRINTF_FORMAT = String.raw`[\-+#0']{0,4}(?:\d{1,4}|\*(?:\d\$)?)?(?:\.(?:\d{1,4}|\*(?:\d\$)?))?`;
const PRINTF_HEAD = String.raw`%(?:\d{1,3}\$|\([\w.]{1,64}\))?${PRINTF_FORMAT}`;
const PRINTF_SIZE = '(?:hh|ll|I64|[hlLzjtq])?';
const ATTRIBUTE = String.raw`\s{1,9}[\p{L}\w:.\-]{1,64}(?:\s?=\s?(?:"[^"<]{0,2000}"|'[^'<]{0,2000}'|[^\s"'<>]{1,400}))?`;

/** What the first released models were trained with. Their index of exact matches rests on these, so they never change. */
export const BASIC_SPANS: readonly Rule[] = [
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
];

const IDENTIFIER = String.raw`[A-Za-z_]\w{0,63}`;
const anyOf = (...patterns: string[]): string => patterns.join('|');

const PLACEHOLDERS = anyOf(
  // ERB and JSP, PHP, Jinja and Liquid, Handlebars
  String.raw`<%[=\-#]?\s[^%]{1,200}%>|<%=[^%]{1,200}%>|<\?(?:php|=)[^?]{1,200}\?>`,
  String.raw`\{%-?\s[^{}]{1,200}%\}|\{\{\{[^{}]{1,100}\}\}\}|\{!![^{}]{1,100}!!\}`,
  // Ruby, JavaScript, Swift, Apple's plural variables, Qt
  String.raw`%<${IDENTIFIER}>${PRINTF_FORMAT}[a-zA-Z]|#\{[^{}]{1,100}\}|\$\{[^{}]{1,100}\}|\\\([\w.]{1,64}\)`,
  String.raw`%(?:\d\$)?#@\w{1,64}@|%L\d{1,2}`,
  // Fluent and ICU with spaces, vue-i18n's literals and links, i18next's nesting
  String.raw`\{ {0,2}[$\-]?${IDENTIFIER}(?:[.\-]\w{1,64}){0,4}(?:\([^{}()]{0,100}\)| ?,[^{}]{1,60})? {0,2}\}`,
  String.raw`\{ \d{1,2} \}|\{ ?(?:'[^']{1,40}'|"[^"]{1,40}") ?\}`,
  String.raw`@(?:\.[a-z]{1,12})?:\w{1,64}(?:\.\w{1,64}){0,8}|\$t\([^()]{1,100}\)`,
  // Symfony, wiki links; then Drupal and Laravel, whose names have no closing mark
  String.raw`%[A-Za-z]\w{2,40}%(?![a-zA-Z\d])|\[\[[^\[\]]{1,200}\]\]`,
  String.raw`%[a-z][a-z_]{3,40}${NOT_IN_WORD}|${AT_OPENING}(?:[:@]${IDENTIFIER}|![a-z_]{3,40})(?![${LETTER}_:@]|[.\-]\w)`,
);

const CODE_SPAN = String.raw`(?:(?::[a-z][\w\-]{0,20}){1,3}:)?(?<!\x60)(?:\x60\x60[^\x60']{1,200}\x60\x60|\x60[^\x60\s](?:[^\x60]{0,200}[^\x60\s])?\x60_{0,2})(?![${LETTER}\x60%])`;

const PATH_WORD = String.raw`[${LETTER}_.$~*+\-]{0,64}[${LETTER}_$*]`;
/** A folder's name may hold spaces if a separator follows. The last name goes on only with capitalised words. */
const pathOf = (separator: string, laterWord: string): string =>
  String.raw`(?:${PATH_WORD}(?: ${laterWord}){0,3}${separator}){0,16}(?:\p{Lu}(?:${PATH_WORD})?(?: \p{Lu}${PATH_WORD}(?![${LETTER}:])){0,3}|${PATH_WORD})?`;

const ADDRESSES = anyOf(
  String.raw`(?:[a-zA-Z\d\-]{1,64}\.){1,8}[a-z]{2,12}(?::\d{2,5}(?!\d)|(?=\/))(?:\/(?:[^${SPACE}<>"«»“”]{0,2000}[${LETTER}/=_#])?)?`,
  String.raw`${AT_OPENING}(?:[A-Za-z]:|\\|%\w{2,40}%|HK[A-Z_]{2,30})\\${pathOf(String.raw`\\`, String.raw`(?:${PATH_WORD}|\(\w{1,9}\))`)}`,
  String.raw`${AT_OPENING}~?\/(?=(?:${PATH_WORD}\/){0,8}\p{Lu}${PATH_WORD}(?: \p{Lu}${PATH_WORD}){1,3}\/)${pathOf('\\/', String.raw`\p{Lu}${PATH_WORD}`)}`,
  String.raw`${IDENTIFIER}(?:\.${IDENTIFIER}){0,4}\(\)`,
);

/** With hashtags and the codes of emoji. */
const MENTIONS = String.raw`${AT_OPENING}(?:@[${LETTER}_]{1,64}(?:[.@/\-][${LETTER}_]{1,64}){0,6}|#\p{L}[${LETTER}_]{1,64}(?:-[${LETTER}]{1,64}){0,6}|:[a-z+][\w+\-]{1,40}:(?![${LETTER}]))`;

/** As keyboards print them. */
const MODIFIER_KEY =
  '(?:Ctrl|CTRL|ctrl|Control|Strg|STRG|Shift|SHIFT|Skift|Umschalt|Maj|AltGr|Alt|ALT|Cmd|Command|Option|Opt|Meta|Super|Windows|Win|Fn|[⌘⌥⇧⌃])';
const KEY = String.raw`(?:(?:Page|Caps|Num|Scroll|Print) \p{Lu}\p{Ll}{1,6}|\p{Lu}\p{L}{0,12}\d{0,2}(?: Arrow)?|[\p{L}\d])${NOT_IN_WORD}`;
export const KEY_CHORD = anyOf(
  String.raw`(?:${MODIFIER_KEY} ?\+ ?){1,4}${KEY}|(?:${MODIFIER_KEY}\+){1,4}(?:\p{Ll}{2,12}|[^${SPACE}${LETTER}%<{])`,
  String.raw`(?:(?:Ctrl|Control|Strg|Cmd|Shift|Alt)-){1,3}(?:\p{L}|F\d{1,2}|Tab|Del|Delete|Enter|Esc)${NOT_IN_WORD}|[⌘⌥⇧⌃]{1,4}[A-Z\d]${NOT_IN_WORD}`,
);

const BBCODE = 'b|i|u|s|url|img|code|quote|color|size|font|list|center|sub|sup|spoiler|link|email';

/** These are tried first. */
export const FURTHER_SPANS: readonly Rule[] = [
  [COPIED.literal, anyOf(CODE_SPAN, KEY_CHORD, ADDRESSES)],
  [COPIED.placeholder, PLACEHOLDERS],
  [COPIED.literal, MENTIONS],
  [COPIED.tag, String.raw`\[\/[a-z]{1,12}\]|\[(?:${BBCODE})(?:=[^\[\]]{1,400})?\](?=.{0,1000}?\[\/)`],
  // A contraction in capitals, and the sign of an amount whose thousands are spaced.
  [undefined, String.raw`\p{L}{1,12}N['’]T${NOT_IN_WORD}|\$(?=\d[\u00a0\u202f]\d{3})`],
  // A speaker's dash, which would pass for an option.
  [undefined, String.raw`(?<=^|^<\w{1,9}>|[.!?…] )-(?=\p{Lu}(?:\p{Ll}{1,30}(?![\w=\-]|  )|['’]))`],
];

const NAMES_A_NUMBER =
  /(?<![a-z])(?:n|num|number|count|total|amount|quantity|qty)(?![a-z])|[a-z](?:Count|Total)\b|#@|>[^a-z]*[diuf]$|:[,.\d]*[dfn]\}$/;

/** Whether a placeholder says that it stands for a number, as `{count}`, `%<n>d` and `{0, number}` do. */
export const standsForNumber = (placeholder: string): boolean =>
  placeholder !== '%n' && NAMES_A_NUMBER.test(placeholder);
