// A correction is held as edits to the machine's text, so that an alternative still finds its phrase after typing
// and after other alternatives.
import type { Alternative } from '../../src/server/shapes.js';

/** Replaces the base from `start` up to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface EditedText {
  readonly base: string;
  /** In order, and not overlapping. */
  readonly edits: readonly Edit[];
}

const growthOf = (edits: readonly Edit[]): number =>
  edits.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);

export function textOf({ base, edits }: EditedText): string {
  const pieces = edits.map(({ start, text }, index) => base.slice(edits[index - 1]?.end ?? 0, start) + text);
  return pieces.join('') + base.slice(edits.at(-1)?.end ?? 0);
}

/** The draft once its field holds `text`. */
export function typed(draft: EditedText, text: string): EditedText {
  const old = textOf(draft);
  if (text === old) return draft;
  const most = Math.min(old.length, text.length);
  let [from, kept] = [0, 0];
  while (from < most && old[from] === text[from]) from++;
  while (from + kept < most && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  let to = old.length - kept;
  // The change takes in the edits that it touches. `from` and `to` are places in the old text.
  const [before, touched, after]: Edit[][] = [[], [], []];
  let shift = 0;
  for (const edit of draft.edits) {
    const [start, end] = [edit.start + shift, edit.start + shift + edit.text.length];
    shift += growthOf([edit]);
    if (end < from) before.push(edit);
    else if (start > to) after.push(edit);
    else {
      touched.push(edit);
      [from, to] = [Math.min(from, start), Math.max(to, end)];
    }
  }
  const merged = {
    start: from - growthOf(before),
    end: to - growthOf([...before, ...touched]),
    text: text.slice(from, to + text.length - old.length),
  };
  return { base: draft.base, edits: [...before, merged, ...after] };
}

/** The same text, as edits to another base. */
export const rebased = (draft: EditedText, base: string): EditedText =>
  draft.base === base ? draft : typed({ base, edits: [] }, textOf(draft));

/** Puts the alternative in for the phrase from `start` up to `end` of the base, over any edits that reach into it. */
export function withAlternative(
  { base, edits }: EditedText,
  [start, end]: readonly [number, number],
  { text, inPlace }: Alternative,
): EditedText {
  const fits = inPlace && base.endsWith(inPlace.before, start) && base.startsWith(inPlace.after, end);
  const edit = fits
    ? { start: start - inPlace.before.length, end: end + inPlace.after.length, text: inPlace.text }
    : { start, end, text };
  const others = edits.filter((other) => other.end <= edit.start || other.start >= edit.end);
  return { base, edits: [...others, edit].sort((a, b) => a.start - b.start || a.end - b.end) };
}
