// ICU MessageFormat, and Java's, which it grew from. A choice such as {n, plural, one {…} other {…}} moves
// through its sentence like a word, and each of its branches is translated by itself.
import { append, type Piece, type WriteText } from './pieces.js';

const MAX_CHOICE_DEPTH = 10;
const CHOICE = String.raw`\{\s*[\p{L}\w.]+\s*,\s*(plural|selectordinal|select)\s*,(?:\s*offset\s*:\s*\d+)?`;
const SELECTOR = String.raw`\s*[^\s{}]+\s*\{`;
const HAS_CHOICE = new RegExp(CHOICE, 'u');
const CHOICE_START = new RegExp(CHOICE + SELECTOR, 'uy');
const NEXT_BRANCH = new RegExp(String.raw`\}${SELECTOR}`, 'uy');
const CHOICE_END = /\}\s*\}/y;
/** With one level of braces inside, as in {0,choice,0#no files|1<{0} files}. */
const ARGUMENT = /\{(?:[^{}]|\{[^{}]*\})*\}/y;
const SIMPLE_ARGUMENT = /^\{[\p{L}\w.]+\}$/u;
const QUOTED = /'[{}#](?:[^']|'')*'/y;
const PLAIN = /[^{}#']+|[^]/y;

export interface ParsedMessage {
  readonly pieces: Piece[];
  /** Quotes the apostrophes of a text. */
  readonly quote: WriteText;
}

interface Level {
  readonly open: string;
  readonly isPlural: boolean;
  readonly children: Piece[];
}

export const hasChoice = (text: string): boolean => HAS_CHOICE.test(text);

/**
 * Undefined if the braces do not add up. `java` says that every apostrophe quotes, as it does in Java.
 * `write` spells the syntax for the file.
 */
export function parseMessageFormat(
  source: readonly Piece[],
  java: boolean,
  write: WriteText,
): ParsedMessage | undefined {
  const stack: Level[] = [{ open: '', isPlural: false, children: [] }];
  let [doubled, single] = [false, false];
  for (const piece of source) {
    if (typeof piece !== 'string') stack[stack.length - 1].children.push(piece);
    for (let at = 0; typeof piece === 'string' && at < piece.length;) {
      const { open, isPlural, children } = stack[stack.length - 1];
      let found = '';
      const take = (pattern: RegExp): boolean => {
        pattern.lastIndex = at;
        found = pattern.exec(piece)?.[0] ?? '';
        at += found.length;
        return found !== '';
      };
      if (take(CHOICE_START)) {
        const level = {
          open: write(found),
          isPlural: isPlural || HAS_CHOICE.exec(found)?.[1] !== 'select',
          children: [],
        };
        if (stack.push(level) > MAX_CHOICE_DEPTH) return undefined;
      } else if (stack.length > 1 && take(NEXT_BRANCH)) children.push({ raw: write(found), role: 'break' });
      else if (stack.length > 1 && take(CHOICE_END)) {
        stack.pop();
        stack[stack.length - 1].children.push({ open, close: write(found), children, role: 'sealed' });
      } else if (take(ARGUMENT)) append(children, SIMPLE_ARGUMENT.test(found) ? found : { raw: write(found) });
      else if (take(/''/y)) {
        doubled = true;
        append(children, "'");
      } else if (((isPlural || piece[at + 1] !== '#') && take(QUOTED)) || (isPlural && take(/#/y))) {
        children.push({ raw: write(found) });
      } else if (take(PLAIN)) {
        if (found === '{' || found === '}') return undefined;
        single ||= found === "'";
        append(children, found);
      }
    }
  }
  // A lone apostrophe in a Java message shows that its program does not treat them as quotes.
  const needsDoubling = doubled || (java && !single) ? /'/g : java ? undefined : /'(?=[{}#']|$)|(?<=')'/g;
  const quote: WriteText = (text) => (needsDoubling ? text.replace(needsDoubling, "''") : text);
  return stack.length === 1 ? { pieces: stack[0].children, quote } : undefined;
}
