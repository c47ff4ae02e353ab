// The strings of a program: their syntax is set apart, and what is left is translated segment by segment.
import type { LanguagePair } from '../units.js';
import { hasChoice, looksLikeIcu, type ParsedMessage, parseIcu, parseJavaMessage } from './icu.js';
import { carveAll, type Code, type Piece, verbatim, writePieces } from './pieces.js';
import { needsReview, notesOn, type Provenance, type SegmentTranslation, worstOf } from './provenance.js';
import type { Message, Outcome, Target, Translator } from './reading.js';
import { SegmentTranslator, type Slot } from './segments.js';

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

/** Undefined for a broken choice: translating its keywords would only make it harder to mend. */
function parseArguments(
  { pieces, rules: { dialect }, write }: Message,
  languages: LanguagePair,
): ParsedMessage | undefined {
  const plain = { pieces, quote: verbatim };
  const texts = pieces.filter((piece) => typeof piece === 'string');
  if (dialect === 'plain') return plain;
  if (texts.some(hasChoice)) return parseIcu(pieces, languages, write);
  if (dialect === 'java') return (texts.some((text) => /\{\d/.test(text)) && parseJavaMessage(pieces, write)) || plain;
  const isIcu = texts.some(dialect === 'icu' ? (text) => /\{|''/.test(text) : looksLikeIcu);
  return (isIcu && parseIcu(pieces, languages, write)) || plain;
}

export interface MessageChoices {
  /** Translations to write byte for byte, whatever their segments have. */
  readonly kept?: ReadonlyMap<Message, Target>;
  /** Whether a translation gets a comment. */
  readonly isNoted?: (provenance: Provenance) => boolean;
}

export class MessageTranslator extends SegmentTranslator implements Translator {
  /** The message that each slot belongs to. */
  readonly owners: Map<Slot, Message> = new Map();
  /** The messages that were asked for, including those with no words. */
  readonly asked: Message[] = [];

  constructor(
    private readonly languages: LanguagePair,
    translations: readonly (SegmentTranslation | undefined)[] = [],
    private readonly choices: MessageChoices = {},
  ) {
    super(translations);
  }

  message(message: Message): Outcome | undefined {
    this.asked.push(message);
    this.line = message.line;
    const first = this.slots.length;
    const spelt = this.spell(message);
    for (const slot of this.slots.slice(first)) this.owners.set(slot, message);
    const kept = this.choices.kept?.get(message);
    if (kept)
      return { spelt: kept.spelt, kept, provenance: { origin: 'previous' }, needsReview: !kept.finished, notes: [] };
    const used = this.translations.slice(first, this.slots.length).filter((translation) => translation !== undefined);
    if (used.length < this.slots.length - first) return undefined;
    const provenance = worstOf(used);
    const notes = this.choices.isNoted?.(provenance) ? notesOn(provenance) : [];
    return { spelt, provenance, needsReview: needsReview(provenance), notes };
  }

  private spell(message: Message): string {
    const { rules, write, enclose = verbatim } = message;
    const parsed = parseArguments(message, this.languages);
    if (!parsed) return message.spelt;
    const spelt = (piece: Code | string): Piece =>
      typeof piece === 'string' ? piece : { ...piece, raw: write(piece.raw) };
    const { syntax, flowing = false } = rules;
    let { pieces } = parsed;
    if (syntax) pieces = carveAll(pieces, syntax.pattern, ([found]) => spelt(syntax.classify(found)));
    pieces = carveAll(pieces, LAYOUT, (match) => spelt(layoutCode(match, flowing)));
    const translated = this.translate(pieces, rules);
    if (translated === pieces && !parsed.isReshaped) return message.spelt;
    return enclose(writePieces(translated, (text) => write(parsed.quote(text))));
  }
}
