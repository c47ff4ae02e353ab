// What every format needs: its text, the place of a fault, and a way to splice translations in.
import { DataError, describePlace } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { decodeBytes, type DecodeOptions, encodeText, type Encoding } from '../encoding.js';

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Replaces the text from `start` up to `end`. */
export interface Edit extends Range {
  readonly text: string;
}

interface JobSettings {
  readonly file: string;
  readonly from: string;
  readonly to: string;
  readonly encoding?: string;
  readonly reporter: Reporter;
  readonly header?: string;
}

export const MAX_NESTING = 200;

export class DocumentJob {
  readonly file: string;
  readonly from: string;
  readonly to: string;
  /** That of the last release's translation. */
  readonly header: string | undefined;

  constructor(private readonly settings: JobSettings) {
    ({ file: this.file, from: this.from, to: this.to, header: this.header } = settings);
  }

  decode(bytes: Uint8Array, declared?: DecodeOptions['declared']): { text: string; encoding: Encoding } {
    const { encoding, reporter } = this.settings;
    const decoded = decodeBytes(bytes, this.file, { encoding, reporter, declared });
    const zero = decoded.text.indexOf('\0');
    if (zero >= 0) throw this.refusal('holds zero bytes, so it is not text', lineAt(decoded.text, zero));
    return decoded;
  }

  warn(message: string, line?: number): void {
    this.settings.reporter.warn(`${describePlace({ file: this.file, line })}: ${message}`);
  }

  refusal(cause: string, line?: number): DataError {
    return new DataError(cause, { file: this.file, line });
  }

  tooDeep(line?: number): DataError {
    return this.refusal(`markup is nested more than ${MAX_NESTING} deep`, line);
  }
}

/** The text from `start` up to `end` with the edits, which must lie inside it and not overlap. */
export function splice(text: string, edits: readonly Edit[], start: number = 0, end: number = text.length): string {
  let result = '';
  let at = start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < at) throw new Error(`edits overlap at offset ${edit.start}`);
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at, end);
}

export const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

/** `lineAt` for many offsets in one text. */
export function lineFinder(text: string): (offset: number) => number {
  const ends = Array.from(text.matchAll(/\r{0,3}\n|\r/g), ({ index }) => index);
  return (offset) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

/** The line break and indentation before `offset`, if nothing else stands before it on its line. */
export function indentationAt(text: string, offset: number): string {
  return /(?:\r?\n|\r)[ \t]*$/.exec(text.slice(Math.max(0, offset - 200), offset))?.[0] ?? '';
}

export const lineEndOf = (text: string): string => /\r{0,3}\n|\r/.exec(text)?.[0] ?? '\n';

export const characterReference = (character: string): string => `&#${character.codePointAt(0)};`;

export const unicodeEscape = (character: string): string =>
  character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const ASCII: Encoding = { name: 'ascii', bom: false };
export const NOT_ASCII = /\P{ASCII}/gu;

/** For formats that can spell any character in ASCII, and so never have to change their encoding. */
export function encodeWithEscapes(text: string, encoding: Encoding, escape: (character: string) => string): Uint8Array {
  const whole = encodeText(text, encoding);
  if (whole) return whole;
  const lacking = new Set([...new Set(text.match(NOT_ASCII))].filter((character) => !encodeText(character, encoding)));
  const escaped = text.replace(NOT_ASCII, (character) => (lacking.has(character) ? escape(character) : character));
  return encodeText(escaped, encoding) as Uint8Array;
}

/** For formats that have no escapes. */
export function encodeOrWiden(text: string, encoding: Encoding, job: DocumentJob): Uint8Array {
  const encoded = encodeText(text, encoding);
  if (!encoded) job.warn(`the translation does not fit ${encoding.name}, so it is written in UTF-8`);
  return encoded ?? Buffer.from(`\uFEFF${text}`);
}
