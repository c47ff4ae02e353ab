// Bytes to text. The encoding comes from, in order: a byte-order mark, the zero bytes of UTF-16, the user, the
// file's own declaration, and last the bytes themselves.
import { isAscii, isUtf8 } from 'node:buffer';
import { DataError, describePlace, UsageError } from '../core/errors.js';
import type { Reporter } from '../core/reporter.js';
import { asBuffer, nameOf, peek, readChunks, type Input } from './bytes.js';
import { guessCodePage, iconv, WESTERN } from './code-pages.js';

const UTF8 = 'utf-8';
const LINE_FEED = 0x0a;
const SNIFF_BYTES = 4096;
const BYTE_ORDER_MARKS: readonly (readonly [string, readonly number[]])[] = [
  [UTF8, [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
/** Over bytes read as Latin-1: a run of well-formed UTF-8 characters, or else one stray byte. */
const SEQUENCES_OR_STRAY =
  /((?:[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}){1,1000})|[\x80-\xFF]/g;

export interface Encoding {
  /** Lower-case, such as `utf-8`, `utf-16le` or `windows-1252`. */
  readonly name: string;
  readonly bom: boolean;
}

export interface DecodeOptions {
  /** The user's choice, for files that have no byte-order mark. */
  readonly encoding?: string;
  /** Finds the encoding that a format declares, given the start of the file read as Latin-1. */
  readonly declared?: (head: string) => string | undefined;
  /** Hears of guessed code pages and of bad bytes. */
  readonly reporter?: Reporter;
}

/** The encoding that the first bytes prove, if any. */
export function sniffEncoding(head: Uint8Array): Encoding | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => head[i] === byte));
  if (marked) return { name: marked[0], bom: true };
  const zeros = [0, 0];
  const length = Math.min(head.length, SNIFF_BYTES);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i & 1]++;
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  // Even outside Latin script, spaces and line ends put a zero in one unit of ten. One stray NUL proves nothing.
  if (more < 2 || more * 20 < length || fewer * 4 > more) return undefined;
  return { name: zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be', bom: false };
}

function knownName(label: string): string | undefined {
  const name = label.trim().toLowerCase();
  if (/^utf-?8$/.test(name)) return UTF8;
  return iconv().encodingExists(name) && !/^(base64|hex)$/.test(name) ? name : undefined;
}

/** Where the last whole UTF-8 character ends. */
function wholeCharactersEnd(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

function countLineFeeds(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++;
  return count;
}

/** Reads UTF-8 until told or shown otherwise. ASCII fits every candidate, so the choice can wait for the first other byte. */
class Decoder {
  encoding: Encoding;
  private other: { write(bytes: Buffer): string; end(): string | undefined } | undefined;
  private declared: string | undefined;
  private surelyUtf8: boolean;
  private held: Buffer = Buffer.alloc(0);
  private line: number = 1;
  private warned: boolean = false;
  private started: boolean = false;

  constructor(
    head: Buffer,
    private readonly file: string,
    private readonly options: DecodeOptions,
  ) {
    const chosen = options.encoding === undefined ? undefined : knownName(options.encoding);
    if (options.encoding !== undefined && !chosen) throw new UsageError(`unknown encoding "${options.encoding}"`);
    const settled = sniffEncoding(head) ?? (chosen ? { name: chosen, bom: false } : undefined);
    this.encoding = settled ?? { name: UTF8, bom: false };
    this.surelyUtf8 = settled?.name === UTF8;
    if (this.encoding.name !== UTF8) this.other = iconv().getDecoder(this.encoding.name);
    const label = settled ? undefined : options.declared?.(head.toString('latin1', 0, 1 << 16));
    // A declaration that could be read as ASCII is wrong if it claims a wide encoding.
    if (label === undefined || /^(utf|ucs|unicode|(us-)?ascii)/i.test(label)) return;
    this.declared = knownName(label);
    if (!this.declared)
      throw new DataError(`declares the unknown encoding "${label}"; name one with --encoding`, { file });
    this.encoding = { name: this.declared, bom: false };
  }

  write(chunk: Buffer, last: boolean): string {
    const text = this.other ? this.other.write(chunk) : this.decodeUnsettled(chunk, last);
    const whole = last ? text + (this.other?.end() ?? '') : text;
    if (this.started || whole === '') return whole;
    this.started = true;
    return whole.replace(/^\uFEFF+/, '');
  }

  private decodeUnsettled(chunk: Buffer, last: boolean): string {
    const all = this.held.length === 0 ? chunk : Buffer.concat([this.held, chunk]);
    const bytes = all.subarray(0, last ? all.length : wholeCharactersEnd(all));
    this.held = all.subarray(bytes.length);
    let text: string;
    if (isUtf8(bytes)) {
      // Legacy text is almost never valid UTF-8 by chance, while editors often re-save and leave the declaration.
      if (!this.surelyUtf8 && !isAscii(bytes)) this.settleOnUtf8();
      text = bytes.toString();
    } else if (this.surelyUtf8 || isMostlyUtf8(bytes)) {
      this.settleOnUtf8();
      text = this.repair(bytes);
    } else {
      const name = this.declared ?? guessCodePage(all);
      if (!this.declared) this.options.reporter?.warn(`${this.file}: not UTF-8, so read as ${name} (see --encoding)`);
      this.encoding = { name, bom: false };
      this.other = iconv().getDecoder(name);
      return this.other.write(all);
    }
    this.line += countLineFeeds(bytes);
    return text;
  }

  private settleOnUtf8(): void {
    this.surelyUtf8 = true;
    this.encoding = { name: UTF8, bom: this.encoding.bom };
  }

  /** Stray bytes in UTF-8 mostly come from text pasted out of a Windows file. */
  private repair(bytes: Buffer): string {
    return bytes.toString('latin1').replace(SEQUENCES_OR_STRAY, (found, valid: string | undefined, at: number) => {
      const piece = Buffer.from(found, 'latin1');
      if (valid !== undefined) return piece.toString();
      if (!this.warned) {
        const place = describePlace({ file: this.file, line: this.line + countLineFeeds(bytes.subarray(0, at)) });
        this.options.reporter?.warn(`${place}: bytes that are not UTF-8, here and perhaps later, read as ${WESTERN}`);
        this.warned = true;
      }
      return iconv().decode(piece, WESTERN);
    });
  }
}

function isMostlyUtf8(bytes: Buffer): boolean {
  let balance = 0;
  for (const [, valid] of bytes.toString('latin1').matchAll(SEQUENCES_OR_STRAY))
    balance += valid === undefined ? -1 : 1;
  return balance >= 0;
}

/** Decodes a whole file, and says how it was encoded so that it can be written back the same way. */
export function decodeBytes(
  bytes: Uint8Array,
  file: string,
  options: DecodeOptions = {},
): { text: string; encoding: Encoding } {
  const decoder = new Decoder(asBuffer(bytes), file, options);
  const text = decoder.write(asBuffer(bytes), true);
  return { text, encoding: decoder.encoding };
}

/** The text in `encoding`, or undefined if that has no place for one of its characters. */
export function encodeText(text: string, { name, bom }: Encoding): Buffer | undefined {
  if (name === UTF8) return Buffer.from(bom ? `\uFEFF${text}` : text);
  const bytes = iconv().encode(text, name, { addBOM: bom });
  return name.startsWith('utf') || iconv().decode(bytes, name) === text ? bytes : undefined;
}

/** The text of an input in pieces, as it arrives. */
export async function* readText(input: Input, options: DecodeOptions = {}): AsyncGenerator<string> {
  // A finished line is never held back: someone may be waiting at the other end of a pipe.
  const enough = (head: Buffer): boolean =>
    head.length >= SNIFF_BYTES || (!options.declared && head.includes(LINE_FEED));
  const { head, whole } = await peek(readChunks(input), enough);
  let decoder: Decoder | undefined;
  for await (const chunk of whole) {
    decoder ??= new Decoder(head, nameOf(input), options);
    yield decoder.write(chunk, false);
  }
  const rest = decoder?.write(Buffer.alloc(0), true);
  if (rest) yield rest;
}
