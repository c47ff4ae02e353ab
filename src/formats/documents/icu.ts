// ICU MessageFormat, read by the FormatJS parser, and Java's MessageFormat, which it grew from.
import { type MessageFormatElement, parse, TYPE } from '@formatjs/icu-messageformat-parser';
import type { LanguagePair } from '../units.js';
import { append, carve, type Piece, type WriteText } from './pieces.js';
import { type Branch, choiceOf, targetBranches } from './plurals.js';

const MAX_BRACE_DEPTH = 20;
const CHOICE = /\{\s*[\p{L}\w.]+\s*,\s*(?:plural|selectordinal|select)\s*,/u;
/** A typed argument, or a doubled apostrophe beside a word or an argument. */
const ONLY_IN_ICU = /\{\s*[\p{L}\w]+\s*,\s*(?:number|date|time)\s*[,}]|[\p{L}}]''[\p{L}{]/u;
const SIMPLE_ARGUMENT = /^\{ ?[\p{L}\w.]+ ?\}$/u;
const QUOTING = /''|'[{}](?:[^']|'')*(?:'|$)/g;
/** The parser leaves `#` as text in a `select` inside a plural, where ICU4J and others still put the number. */
const QUOTING_IN_PLURAL = /''|'[{}#](?:[^']|'')*(?:'|$)|#/g;
/** Stands for a piece of the file's own markup while the message is parsed. */
const MARKUP = '\uFFFC';

export interface ParsedMessage {
  readonly pieces: readonly Piece[];
  /** Quotes the apostrophes of a text. */
  readonly quote: WriteText;
  /** Whether it has other branches than the source, for the target language's sake. */
  readonly isReshaped?: boolean;
}

export const hasChoice = (text: string): boolean => CHOICE.test(text);
export const looksLikeIcu = (text: string): boolean => hasChoice(text) || ONLY_IN_ICU.test(text);

function braceDepth(text: string): number {
  let [depth, deepest] = [0, 0];
  for (const [brace] of text.matchAll(/[{}]/g))
    deepest = Math.max(deepest, (depth = Math.max(0, depth + (brace === '{' ? 1 : -1))));
  return deepest;
}

function elementsOf(text: string): MessageFormatElement[] | undefined {
  if (braceDepth(text) > MAX_BRACE_DEPTH) return undefined;
  // Some libraries allow a path as an argument's name.
  const named = text.replace(/\{\s*\w[\w.]*(?=\s*[,}])/g, (name) => name.replaceAll('.', '_'));
  try {
    return parse(named, {
      captureLocation: true,
      ignoreTag: true,
      requiresOtherClause: false,
      shouldParseSkeletons: false,
    });
  } catch {
    return undefined;
  }
}

/** Undefined if it is not well-formed. `write` spells the syntax for the file. */
export function parseIcu(
  source: readonly Piece[],
  languages: LanguagePair,
  write: WriteText,
): ParsedMessage | undefined {
  const markup = new Map<number, Piece>();
  let text = '';
  for (const piece of source) {
    if (typeof piece !== 'string') markup.set(text.length, piece);
    text += typeof piece === 'string' ? piece : MARKUP;
  }
  let [isReshaped, placed] = [false, 0];

  const literal = (start: number, end: number, inPlural: boolean): Piece[] =>
    carve(
      text.slice(start, end),
      new RegExp(MARKUP, 'g'),
      ({ index }) => (placed++, markup.get(start + index) ?? MARKUP),
    ).flatMap((piece): Piece[] =>
      typeof piece === 'string'
        ? carve(piece, inPlural ? QUOTING_IN_PLURAL : QUOTING, ([found]) =>
            found === "''" ? "'" : { raw: write(found) },
          )
        : [piece],
    );

  const piecesOf = (elements: readonly MessageFormatElement[], inPlural: boolean): Piece[] =>
    elements.flatMap((element): Piece[] => {
      const [start, end] = [element.location!.start.offset, element.location!.end.offset];
      const raw = text.slice(start, end);
      if (element.type === TYPE.literal) return literal(start, end, inPlural);
      if (element.type !== TYPE.plural && element.type !== TYPE.select)
        return [SIMPLE_ARGUMENT.test(raw) ? raw : { raw: write(raw) }];
      const options = Object.entries(element.options).sort(
        ([, a], [, b]) => a.location!.start.offset - b.location!.start.offset,
      );
      const head = text.slice(start, options[0][1].location!.start.offset).replace(/\s*[^\s,]+\s*$/, '');
      let at = start + head.length;
      const branches = options.map(([label, { value, location }]): Branch => {
        const open = write(text.slice(at, location!.start.offset + 1));
        at = location!.end.offset;
        return { label, open, close: '}', pieces: piecesOf(value, inPlural || element.type === TYPE.plural) };
      });
      const isCardinal = element.type === TYPE.plural && element.pluralType === 'cardinal';
      const wanted = isCardinal
        ? targetBranches(branches, languages, (open, label) => open.replace('other', label))
        : branches;
      isReshaped ||=
        wanted.length !== branches.length || wanted.some(({ pieces }, index) => pieces !== branches[index].pieces);
      return [choiceOf(write(head), wanted, write(text.slice(at, end)))];
    });

  const elements = elementsOf(text);
  const pieces = elements && piecesOf(elements, false);
  // Markup in the middle of the syntax would be lost.
  if (!pieces || placed < markup.size) return undefined;
  const needsDoubling = text.includes("''") ? /'/g : /'(?=[{}#']|$)|(?<=')'/g;
  return { pieces, isReshaped, quote: (plain) => plain.replace(needsDoubling, "''") };
}

const JAVA_SYNTAX = /''|'[{}](?:[^']|'')*'|\{(?:[^{}]|\{[^{}]*\})*\}|[{}']/g;
const JAVA_CHOICE = /^(\{\s*\d+\s*,\s*choice\s*,)([^]*)\}$/;
const JAVA_BRANCH = /(\|?\s*([^|#<≤{}]+)[#<≤])((?:[^|{}]|\{[^{}]*\})*)/gy;

/** Undefined if the braces do not add up. */
export function parseJavaMessage(source: readonly Piece[], write: WriteText): ParsedMessage | undefined {
  let [doubled, single, broken] = [false, false, false];
  const choice = (found: string): Piece | undefined => {
    const [, head, body = ''] = JAVA_CHOICE.exec(found) ?? [];
    const parts = [...body.matchAll(JAVA_BRANCH)];
    // Quotes in a branch are read once or twice, depending on its arguments. Such a choice is left as it is.
    if (parts.length === 0 || parts.map(([whole]) => whole).join('') !== body || body.includes("'")) return undefined;
    const branches = parts.map(([, open, label, text]) => ({
      label,
      open: write(open),
      close: '',
      pieces: piecesOf(text),
    }));
    const safe: WriteText = (text) => write(text.replaceAll("'", '’').replace(/[|#<≤]/g, "'$&'"));
    return { ...choiceOf(write(head), branches, '}'), write: safe };
  };
  const piecesOf = (text: string): Piece[] =>
    carve(text, JAVA_SYNTAX, ([found]): Piece => {
      doubled ||= found === "''";
      single ||= found === "'";
      broken ||= found === '{' || found === '}';
      if (found === "''" || found === "'") return "'";
      return SIMPLE_ARGUMENT.test(found) ? found : (choice(found) ?? { raw: write(found) });
    });
  const pieces: Piece[] = [];
  for (const piece of source.flatMap((piece) => (typeof piece === 'string' ? piecesOf(piece) : [piece])))
    append(pieces, piece);
  // A lone apostrophe shows that the program does not treat them as quotes.
  const quote: WriteText = (text) => (doubled || !single ? text.replaceAll("'", "''") : text);
  return broken ? undefined : { pieces, quote };
}
