// Marks that lay a line out, and are no part of its sentences: bars and tabs between cells, bullets, numbering and
// speakers' dashes before them, arrows at their edges. No word may cross one.
import { CLOSE_QUOTE, COPIED, ELLIPSIS, isLexical, OPEN_QUOTE, type Token } from './token.js';

export interface Layout {
  /** The tokens that stay where they are, as they are. */
  readonly marks: ReadonlySet<number>;
  /** The line is translated in pieces, which end before these tokens. */
  readonly cuts: readonly number[];
}

const BAR = /^[|¦│┃]$/;
/** Bullets, arrows, shapes and emoji. Some signs count as pictures, but belong to the word before them. */
const ORNAMENT = /^(?![©®™])[•‣⁃·«»‹›←-⇿■-◿☐-☒✓-➿⬀-⯿\p{Extended_Pictographic}]/u;
/** These are ornaments only where a space parts them from the text. */
const PLAIN_ORNAMENT = /^(?:[-–—]+|[*+<>#=])$/;
const DASH = /^[-–—]$/;
const CLOSERS: ReadonlyMap<string, string> = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
  [OPEN_QUOTE, CLOSE_QUOTE],
]);

const isOrnament = ({ word }: Token): boolean => word.charCodeAt(0) > 0xa0 && ORNAMENT.test(word);

/** How many tokens from `start` are the number of a list's item: "2.", "b)", "(3)". */
function numberingAt(tokens: readonly Token[], start: number, end: number): number {
  const number = start + +(tokens[start].word === '(');
  if (number + 2 >= end || tokens[number + 1].space !== '' || tokens[number + 2].space === '') return 0;
  const [label, mark] = [tokens[number].text, tokens[number + 1].text];
  const isItem = mark === ')' ? /^(?:\d{1,3}|[a-z])$/.test(label) : mark === '.' && /^\d{1,3}$/.test(label);
  // In lower case, "3. kolonne" is an ordinal.
  return isItem && (mark === ')' || /^\p{Lu}/u.test(tokens[number + 2].text)) ? number + 2 - start : 0;
}

/** Marks the ornaments at both edges of one cell. */
function markEdges(tokens: readonly Token[], start: number, end: number, marks: Set<number>): void {
  const isPlain = (at: number): boolean => PLAIN_ORNAMENT.test(tokens[at].text);
  let first = start;
  while (first < end - 1) {
    let run = first;
    while (run < end - 1 && isPlain(run) && (run === first || tokens[run].space === '')) run++;
    const isSpeaker = run === first + 1 && DASH.test(tokens[first].text) && isLexical(tokens[run].word);
    if (run > first && (tokens[run].space !== '' || isSpeaker)) first = run;
    else if (isOrnament(tokens[first])) first++;
    else break;
  }
  if (first < end) first += numberingAt(tokens, first, end);
  let last = end;
  while (last > first + 1 && isOrnament(tokens[last - 1])) last--;
  let run = last;
  while (run > first + 1 && isPlain(run - 1)) run--;
  if (run < last && tokens[run].space !== '') last = run;
  for (let at = start; at < end; at++) if (at < first || at >= last) marks.add(at);
}

/** "Yes. - Why?" has two speakers. */
function opensTurn(tokens: readonly Token[], at: number): boolean {
  if (at === 0 || at + 1 === tokens.length || tokens[at].space === '' || !DASH.test(tokens[at].text)) return false;
  const { word } = tokens[at - 1];
  return (word === ELLIPSIS || /^[.!?]$/.test(word)) && tokens[at + 1].word !== COPIED.number;
}

/** Brackets and quotation marks that a cut parts from their partners stay in place too. */
function markParted(tokens: readonly Token[], cuts: ReadonlySet<number>, marks: Set<number>): void {
  const open: number[] = [];
  let latestCut = 0;
  tokens.forEach(({ word }, at) => {
    if (cuts.has(at)) latestCut = at;
    if (CLOSERS.has(word)) open.push(at);
    else if (open.length > 0 && CLOSERS.get(tokens[open[open.length - 1]].word) === word) {
      const partner = open.pop() as number;
      if (partner < latestCut) marks.add(partner).add(at);
    }
  });
}

/** Undefined for a line that has none. */
export function findLayout(tokens: readonly Token[]): Layout | undefined {
  const [marks, cuts] = [new Set<number>(), new Set<number>()];
  let start = 0;
  const endCell = (end: number, next: number): void => {
    if (end > start) markEdges(tokens, start, end, marks);
    start = next;
  };
  tokens.forEach(({ text, space }, at) => {
    if (text.length === 1 && BAR.test(text)) {
      marks.add(at);
      cuts.add(at);
      endCell(at, at + 1);
    } else if (at > 0 && (space.includes('\t') || text === '•' || opensTurn(tokens, at))) {
      cuts.add(at);
      endCell(at, at);
    }
  });
  endCell(tokens.length, tokens.length);
  if (cuts.size > 0) markParted(tokens, cuts, marks);
  for (const at of marks) cuts.add(at).add(at + 1);
  return cuts.size > 0 ? { marks, cuts: [...cuts] } : undefined;
}
