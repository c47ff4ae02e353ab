// New compounds and unknown words, marked in a translation. Each has its own underline as well as its own colour.
import type { VNode } from 'preact';
import type { Explanation } from '../api.js';
import { Warnings } from '../kit/parts.js';

export interface Mark {
  readonly start: number;
  readonly end: number;
  readonly kind: 'new compound' | 'unknown word';
}

const LETTER = /[\p{L}\p{N}]/u;

function occurrences(text: string, word: string, kind: Mark['kind']): Mark[] {
  const pattern = new RegExp(word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'giu');
  return Array.from(text.matchAll(pattern), ({ index, 0: found }) => ({
    start: index,
    end: index + found.length,
    kind,
  })).filter(({ start, end }) => end > start && !LETTER.test(text[start - 1] ?? '') && !LETTER.test(text[end] ?? ''));
}

/** In order, and not overlapping. */
export function marksOf({ text, compounds, unknown }: Explanation): Mark[] {
  const marks = [
    ...unknown.flatMap((word) => occurrences(text, word, 'unknown word')),
    ...compounds.flatMap((compound) =>
      compound.status === 'new' ? occurrences(text, compound.text, 'new compound') : [],
    ),
  ].sort((a, b) => a.start - b.start);
  let reached = 0;
  return marks.filter(({ start, end }) => start >= reached && (reached = end) > 0);
}

export const marksIn = (marks: readonly Mark[], from: number, to: number): Mark[] =>
  marks.filter(({ start, end }) => Math.max(start, from) < Math.min(end, to));

export function Marked(props: { text: string; marks: readonly Mark[]; from?: number; to?: number }): VNode {
  const { text, marks, from = 0, to = text.length } = props;
  const pieces: (string | VNode)[] = [];
  let at = from;
  for (const { start, end, kind } of marksIn(marks, from, to)) {
    const inside = Math.max(at, start);
    pieces.push(text.slice(at, inside));
    at = Math.min(to, end);
    pieces.push(<span class={kind === 'new compound' ? 'coined' : 'unknown'}>{text.slice(inside, at)}</span>);
  }
  return <>{[...pieces, text.slice(at, to)]}</>;
}

/** The same in words, with each compound's parts. */
export function Findings({ lines }: { lines: readonly Explanation[] }): VNode {
  const coined = lines.flatMap(({ compounds }) => compounds.filter(({ status }) => status === 'new'));
  const matches = { exact: 'From the translation memory', repaired: 'A near match, repaired' };
  return (
    <ul class="findings">
      {lines.map(({ warnings = [] }, line) => (
        <Warnings
          warnings={warnings.map((own) =>
            lines.length > 1 ? { ...own, message: `Line ${line + 1}: ${own.message}` } : own,
          )}
        />
      ))}
      {lines.map(
        ({ match }, line) =>
          match !== 'none' && (
            <li class="chip">{lines.length > 1 ? `${matches[match]} (line ${line + 1})` : matches[match]}</li>
          ),
      )}
      {[...new Set(coined.map(({ parts }) => parts.join(' + ')))].map((parts) => (
        <li class="chip new">New compound: {parts}</li>
      ))}
      {[...new Set(lines.flatMap(({ unknown }) => unknown))].map((word) => (
        <li class="chip missing">Unknown word: {word}</li>
      ))}
    </ul>
  );
}
