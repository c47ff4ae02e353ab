// SubRip subtitles. Each cue is translated by itself, so that its words stay with their times.
import { counted } from '../../core/counted.js';
import { type DocumentJob, encodeOrWiden, lineFinder, splice } from './job.js';
import { carve, type Edge, nest, type Piece, verbatim, writePieces } from './pieces.js';
import type { Reading } from './reading.js';

const LINE = /([^\r\n]*)(?:\r{0,3}\n|\r|$)/g;
const TIMING = /^\s*\d+:\d+:\d+(?:[,.:]\d+)?\s*-->/;
const TIME = String.raw`-?\w{1,3}(?: ?[:;.,] ?\w{1,4}){2,3}`;
/** Two times as a slip of the hand leaves them: with another arrow or none, or a letter for a digit. */
const MISTYPED_TIMING = new RegExp(String.raw`^\s*(?=-?\d)${TIME}[\s=>→–—-]+(?:&gt;\s*)?${TIME}(?:\s+[XY]\d:\d+)*\s*$`);
/** Enough for the line after a cue's number. */
const START_OF_TIMING = /^\s*\d+[:;.]\d+[:;.,]\d+|-->/;
const NUMBER = /^\s*\d+\s*$/;
const MAX_WARNINGS = 5;
const MARKUP = /<(\/?)([ibus]|font)(?:\s[^<>]{0,400})?>|\{\\[^{}]{0,400}\}|(?<![ \t])[ \t]*[\r\n]+[ \t]*/gi;
/** Tested at a line break: a new speaker follows, or a sentence has ended. */
const NEW_THOUGHT = /(?<=[.!?:♪\])](?:<[^<>]{1,9}>)*)|\s*(?:<[^<>]{1,99}>)*[-–—♪[]/y;

interface Cue {
  start: number;
  end: number;
}

interface Subtitles {
  readonly cues: Cue[];
  readonly timings: number;
  readonly doubts: { line: number; cause: string }[];
}

function findCues(text: string): Subtitles {
  const lines = [...text.matchAll(LINE)];
  const lineAt = (number: number): string => lines[number]?.[1] ?? '';
  const isLoneNumber = (number: number): boolean => NUMBER.test(lineAt(number)) && lineAt(number - 1).trim() === '';
  const isTiming = (number: number): boolean =>
    TIMING.test(lineAt(number)) ||
    MISTYPED_TIMING.test(lineAt(number)) ||
    (isLoneNumber(number - 1) && START_OF_TIMING.test(lineAt(number)));
  const cues: Cue[] = [];
  const doubts: Subtitles['doubts'] = [];
  let timings = 0;
  let cue: Cue | undefined;
  lines.forEach(({ 1: line, index }, number) => {
    const doubt = (cause: string): void => void doubts.push({ line: number + 1, cause });
    const open = cue;
    cue = undefined;
    if (line.trim() === '' || (NUMBER.test(line) && isTiming(number + 1))) return;
    if (isTiming(number)) {
      timings++;
      if (!TIMING.test(line)) doubt('these times are kept, but players expect the form 00:00:01,000 --> 00:00:02,500');
    } else if (timings === 0) doubt('this stands before the first times, so it is not translated');
    else if (isLoneNumber(number) && lineAt(number + 1).trim() !== '') doubt('this cue has no times');
    else if (open) (cue = open).end = index + line.length;
    else cues.push((cue = { start: index, end: index + line.length }));
  });
  return { cues, timings, doubts };
}

function cuePieces(text: string): Piece[] {
  const items = carve(text, MARKUP, ({ 0: raw, 1: slash, 2: name, index }): Piece | Edge => {
    if (name) return { edge: slash ? 'close' : 'open', key: name.toLowerCase(), raw };
    if (raw.startsWith('{')) return { raw, role: 'silent' };
    NEW_THOUGHT.lastIndex = index;
    return { raw, role: NEW_THOUGHT.test(text) ? 'break' : 'wrap' };
  });
  return nest(items, 'silent');
}

export function readSrt(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes);
  const { cues, timings, doubts } = findCues(text);
  if (timings === 0 && text.trim() !== '') {
    throw job.refusal('has no subtitles; expected times such as 00:00:01,000 --> 00:00:02,500');
  }
  for (const { line, cause } of doubts.slice(0, MAX_WARNINGS)) job.warn(cause, line);
  if (doubts.length > MAX_WARNINGS) job.warn(`${counted(doubts.length, 'doubtful line')} in all`);
  const lineOf = lineFinder(text);
  return {
    edit: (translator) =>
      cues.map((cue) => {
        translator.line = lineOf(cue.start);
        const pieces = translator.translate(cuePieces(text.slice(cue.start, cue.end)));
        return { ...cue, text: writePieces(pieces, verbatim) };
      }),
    write: (edits) => encodeOrWiden(splice(text, edits), encoding, job),
  };
}
