// SubRip subtitles. Each cue is translated by itself, so that its words stay with their times.
import { encodeText } from '../encoding.js';
import { type DocumentJob, splice } from './job.js';
import { carve, type Edge, nest, type Piece, verbatim, writePieces } from './pieces.js';

const LINE = /([^\r\n]*)(?:\r{0,3}\n|\r|$)/g;
const TIMING = /^\s*\d+:\d+:\d+(?:[,.:]\d+)?\s*-->/;
const MARKUP = /<(\/?)([ibus]|font)(?:\s[^<>]{0,400})?>|\{\\[^{}]{0,400}\}|(?<![ \t])[ \t]*[\r\n]+[ \t]*/gi;
/** Tested at a line break: a new speaker follows, or a sentence has ended. */
const NEW_THOUGHT = /(?<=[.!?:♪\])](?:<[^<>]{1,9}>)*)|\s*(?:<[^<>]{1,99}>)*[-–—♪[]/y;

interface Cue {
  start: number;
  end: number;
}

function findCues(text: string): Cue[] {
  const lines = [...text.matchAll(LINE)];
  const cues: Cue[] = [];
  let inCues = false;
  let cue: Cue | undefined;
  lines.forEach(({ 1: line, index }, number) => {
    const isTiming = TIMING.test(line);
    const isNumber = /^\s*\d+\s*$/.test(line) && TIMING.test(lines[number + 1]?.[1] ?? '');
    inCues ||= isTiming;
    if (!inCues || isTiming || isNumber || line.trim() === '') cue = undefined;
    else if (cue) cue.end = index + line.length;
    else cues.push((cue = { start: index, end: index + line.length }));
  });
  return cues;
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

export async function translateSrt(bytes: Uint8Array, job: DocumentJob): Promise<Uint8Array> {
  const { text, encoding } = job.decode(bytes);
  const cues = findCues(text);
  if (cues.length === 0 && text.trim() !== '' && !text.includes('-->')) {
    throw job.refusal('has no subtitles; expected times such as 00:00:01,000 --> 00:00:02,500');
  }
  const edits = await job.run((translator) =>
    cues.map((cue) => {
      const pieces = translator.translate(cuePieces(text.slice(cue.start, cue.end)));
      return { ...cue, text: writePieces(pieces, verbatim) };
    }),
  );
  const result = splice(text, edits);
  const encoded = encodeText(result, encoding);
  if (!encoded) job.warn(`the translation does not fit ${encoding.name}, so it is written in UTF-8`);
  return encoded ?? Buffer.from(`\uFEFF${result}`);
}
