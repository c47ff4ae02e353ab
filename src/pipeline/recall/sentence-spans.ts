import type { Span } from '../../memory/stretches.js';
import { caseOf, endsSentence, LOWER } from '../../text/surface/sentence-view.js';
import { CLOSE_QUOTE, OPEN_QUOTE, type Token } from '../../text/token.js';

/** A shorter run is more often an abbreviation or a list number. */
const MIN_TOKENS = 3;
const DEPTH_CHANGES = new Map([
  [OPEN_QUOTE, 1],
  ['(', 1],
  [CLOSE_QUOTE, -1],
  [')', -1],
]);

/**
 * The runs of a segment that look like its sentences; none if it is one. A wrong guess costs nothing, since a segment
 * is cut here only where the memory has the run as a segment of its own.
 */
export function sentenceSpans(tokens: readonly Token[]): Span[] {
  const spans: Span[] = [];
  let [start, depth] = [0, 0];
  for (let end = 1; end < tokens.length; end++) {
    const { word } = tokens[end - 1];
    depth = Math.max(0, depth + (DEPTH_CHANGES.get(word) ?? 0));
    if (depth > 0 || !endsSentence(word) || tokens[end].space === '' || caseOf(tokens[end]) === LOWER) continue;
    spans.push([start, end]);
    start = end;
  }
  return start === 0 ? [] : [...spans, [start, tokens.length] as const].filter(([from, to]) => to - from >= MIN_TOKENS);
}
