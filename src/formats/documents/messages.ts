// The strings of a program, as PO, XLIFF, JSON and .properties hold them.
import { hasChoice, parseMessageFormat } from './icu.js';
import { carve, type Code, isSpan, type Piece, verbatim, writePieces, type WriteText } from './pieces.js';
import type { SegmentRules, SegmentTranslator } from './segments.js';

export interface MessageRules extends Pick<SegmentRules, 'sigil'> {
  /** Whether a message with {0} goes through Java's MessageFormat. */
  readonly java?: boolean;
  /** Finds further syntax, which `classify` turns into codes or leaves as text. Global. */
  readonly syntax?: { readonly pattern: RegExp; readonly classify: (found: string) => Code | string };
  /** Whether line breaks and tabs are only the layout of the file. */
  readonly flowing?: boolean;
}

const KEY = String.raw`(?:(?:Ctrl|Alt|Shift|Cmd)\+)+\S+|F\d\d?`;
// A terminal's colour code; a shortcut after a tab; space that holds a control character; a gap between columns.
const LAYOUT = new RegExp(
  String.raw`\x1b\[[\d;]{0,20}[a-zA-Z]|(?<! ) *\t(?:${KEY})$|(?<! ) *[\p{Cc}\u2028\u2029][ \t\r\n]*|(?<! ) {3,}|(?<![ .!?:]) {2}`,
  'gu',
);
const SHORTEST_WRAPPED_LINE = 40;

function layoutCode({ 0: raw, index, input }: RegExpExecArray, flowing: boolean): Code {
  if (flowing && /^[ \t\r\n]+$/.test(raw)) return { raw, role: 'wrap' };
  const line = input.slice(Math.max(0, index - SHORTEST_WRAPPED_LINE), index);
  const continues = /^ ?\r?\n *$/.test(raw) && /\p{Ll}/u.test(input[index + raw.length] ?? '');
  const isFull = line.length === SHORTEST_WRAPPED_LINE && !/\n|[.:!?]$/.test(line);
  return { raw, role: continues && isFull ? 'wrap' : 'break' };
}

function carveAll(pieces: readonly Piece[], pattern: RegExp, convert: (match: RegExpExecArray) => Piece): Piece[] {
  return pieces.flatMap((piece): Piece[] => {
    if (typeof piece === 'string') return carve(piece, pattern, convert);
    return [isSpan(piece) ? { ...piece, children: carveAll(piece.children, pattern, convert) } : piece];
  });
}

/**
 * The translation as `write` spells it, or undefined if it is the same as the source. Markup among `source`
 * is already spelt as in the file.
 */
export function translateMessagePieces(
  translator: SegmentTranslator,
  source: readonly Piece[],
  rules: MessageRules,
  write: WriteText,
): string | undefined {
  const texts = source.filter((piece) => typeof piece === 'string');
  const isIcu = texts.some(hasChoice);
  const isJava = !isIcu && rules.java === true && texts.some((text) => /\{\d/.test(text));
  const parsed = isIcu || isJava ? parseMessageFormat(source, isJava, write) : undefined;
  // Translating the keywords of a broken choice would only make it harder to mend.
  if (isIcu && !parsed) return undefined;
  const spelt = (piece: Code | string): Piece =>
    typeof piece === 'string' ? piece : { ...piece, raw: write(piece.raw) };
  const { syntax, flowing = false, sigil } = rules;
  let pieces = parsed?.pieces ?? source;
  if (syntax) pieces = carveAll(pieces, syntax.pattern, ([found]) => spelt(syntax.classify(found)));
  pieces = carveAll(pieces, LAYOUT, (match) => spelt(layoutCode(match, flowing)));
  const translated = translator.translate(pieces, { mnemonics: true, sigil });
  const quote = parsed?.quote ?? verbatim;
  return translated === pieces ? undefined : writePieces(translated, (text) => write(quote(text)));
}

export function translateMessage(translator: SegmentTranslator, message: string, rules: MessageRules = {}): string {
  return translateMessagePieces(translator, [message], rules, verbatim) ?? message;
}
