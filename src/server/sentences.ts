// Pairs the sentences of a line with those of its translation, so that a correction outlives changes to the others.
import { splitSentences } from '../text/sentences.js';
import type { Explanation } from './shapes.js';

type Range = [start: number, end: number];

function trimmed(text: string, start: number, end: number): Range {
  const part = text.slice(start, end);
  const from = end - part.trimStart().length;
  return [from, from + part.trim().length];
}

/** Two sentences stay together if a phrase spans them, or if the translation mixes their words. */
export function sentencesOf(
  { source, text, phrases }: Pick<Explanation, 'source' | 'text' | 'phrases'>,
  language: string,
): Explanation['sentences'] {
  const cuts: Range[] = [[0, 0]];
  let at = 0;
  for (const sentence of splitSentences(source, language).slice(0, -1)) {
    at += sentence.length;
    const next = phrases.findIndex(({ sourceRange }) => sourceRange[1] > at);
    if (next < 1 || phrases.slice(next).some(({ sourceRange }) => sourceRange[0] < at)) continue;
    // Tags may stand on either side of the space between the two.
    const end = phrases[next - 1].targetRange[1];
    const space = text.slice(end, phrases[next].targetRange[0]).search(/\s(?![^<]*>)/);
    if (space >= 0) cuts.push([at, end + space]);
  }
  cuts.push([source.length, text.length]);
  return cuts
    .slice(1)
    .map(([sourceEnd, targetEnd], index) => ({
      sourceRange: trimmed(source, cuts[index][0], sourceEnd),
      targetRange: trimmed(text, cuts[index][1], targetEnd),
    }))
    .filter(({ sourceRange: [start, end] }) => end > start);
}
