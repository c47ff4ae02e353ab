// What every format needs: its text, the engine's answers, and a way to splice them in.
import { DataError, describePlace } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { decodeBytes, type DecodeOptions, encodeText, type Encoding } from '../encoding.js';
import { SegmentTranslator } from './segments.js';

/** Replaces the text from `start` up to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

interface JobSettings {
  readonly file: string;
  readonly from: string;
  readonly to: string;
  readonly encoding?: string;
  readonly reporter: Reporter;
  readonly translate: (segments: string[]) => Promise<string[]>;
}

export const MAX_NESTING = 200;

export class DocumentJob {
  readonly file: string;
  readonly from: string;
  readonly to: string;

  constructor(private readonly settings: JobSettings) {
    ({ file: this.file, from: this.from, to: this.to } = settings);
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

  /**
   * Runs `pass` until it asks for no segment that the engine has not answered, and gives its last result.
   * The first run gathers the segments, the second uses the answers, and a third is needed only if some
   * came back damaged and had to be asked for in parts. So `pass` must have no side effects.
   */
  async run<T>(pass: (translator: SegmentTranslator) => T): Promise<T> {
    const answers = new Map<string, string>();
    for (;;) {
      const translator = new SegmentTranslator(answers);
      const result = pass(translator);
      const segments = [...translator.unanswered];
      if (segments.length === 0) return result;
      const translations = await this.settings.translate(segments);
      if (translations.length !== segments.length) {
        throw new Error(`expected ${segments.length} translations, but got ${translations.length}`);
      }
      segments.forEach((segment, index) => answers.set(segment, translations[index]));
    }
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
