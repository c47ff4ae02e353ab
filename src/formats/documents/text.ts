// Plain text as a document, for the commands that work on segments. Each line is one.
import { type DocumentJob, encodeOrWiden, splice } from './job.js';
import { carve, type Piece, verbatim, writePieces } from './pieces.js';
import type { Reading } from './reading.js';

export function readPlainText(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes);
  return {
    edit: (translator) =>
      Array.from(text.matchAll(/([^\r\n]*)(?:\r{0,3}\n|\r|$)/g), ({ 1: line, index: start }, index) => {
        translator.line = index + 1;
        const pieces = translator.translate(carve(line, /\t/g, ([raw]): Piece => ({ raw, role: 'break' })));
        return { start, end: start + line.length, text: writePieces(pieces, verbatim) };
      }),
    write: (edits) => encodeOrWiden(splice(text, edits), encoding, job),
  };
}
