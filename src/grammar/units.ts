// Cuts a sentence into runs that are tagged and parsed by themselves: the sentence, and what stands in each pair of
// brackets or quotation marks. To the run around it, a quotation is one name and a bracket is nothing.
import { INNER_HYPHEN } from '../text/marks.js';
import { CLOSE_QUOTE, COPIED, OPEN_QUOTE } from '../text/token.js';

/** One word to the grammar. It covers the words from `start` up to `end`. */
export interface Unit {
  readonly kind: 'word' | 'hyphenated' | 'quoted';
  readonly start: number;
  readonly end: number;
}

const CLOSERS: ReadonlyMap<string, string> = new Map([
  [OPEN_QUOTE, CLOSE_QUOTE],
  ['(', ')'],
  ['[', ']'],
  ['<', '>'],
]);
const PASSED_OVER: ReadonlySet<string> = new Set([COPIED.tag, OPEN_QUOTE, CLOSE_QUOTE, INNER_HYPHEN, ...'()[]']);

/** For each opening mark that is closed, where. */
function closings(words: readonly string[]): Map<number, number> {
  const closed = new Map<number, number>();
  const open: number[] = [];
  for (let at = 0; at < words.length; at++) {
    if (CLOSERS.has(words[at])) open.push(at);
    else if (open.length > 0) {
      const depth = open.findLastIndex((opener) => CLOSERS.get(words[opener]) === words[at]);
      if (depth >= 0) closed.set(open.splice(depth)[0], at);
    }
  }
  return closed;
}

export function runsOf(words: readonly string[]): Unit[][] {
  const closed = closings(words);
  const runs: Unit[][] = [];
  for (const spans = [[0, words.length]]; runs.length < spans.length;) {
    const [first, last] = spans[runs.length];
    const units: Unit[] = [];
    for (let start = first, end: number; start < last; start = end) {
      const closing = closed.get(start);
      end = (closing ?? start) + 1;
      if (closing !== undefined) spans.push([start + 1, closing]);
      const isQuoted = closing !== undefined && (words[start] === OPEN_QUOTE || words[start] === '<');
      if (!isQuoted && PASSED_OVER.has(words[start])) continue;
      const before = start > 0 && words[start - 1] === INNER_HYPHEN ? units.at(-1) : undefined;
      if (before?.end === start - 1)
        units[units.length - 1] = { kind: isQuoted ? 'quoted' : 'hyphenated', start: before.start, end };
      else units.push({ kind: isQuoted ? 'quoted' : 'word', start, end });
    }
    runs.push(units);
  }
  return runs;
}
