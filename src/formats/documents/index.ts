// Documents come back in their own format with only the text changed. Each format is loaded when it is first used.
import { DataError } from '../../core/errors.js';
import { type Reporter, silentReporter } from '../../core/reporter.js';
import type { DocumentJob } from './job.js';

export const DOCUMENT_FORMATS = ['html', 'markdown', 'srt', 'xliff', 'po', 'json', 'properties', 'docx'] as const;
export type DocumentFormat = (typeof DOCUMENT_FORMATS)[number];

export interface DocumentOptions {
  readonly format: DocumentFormat;
  /** For messages. */
  readonly fileName?: string;
  readonly from: string;
  readonly to: string;
  /** The user's choice, for files that have no byte-order mark. */
  readonly encoding?: string;
  readonly reporter?: Reporter;
  /** Gets distinct one-line segments, with inline markup as `<g1>`…`</g1>` and `<x2/>`. */
  readonly translate: (segments: string[]) => Promise<string[]>;
}

export const DOCUMENT_EXTENSIONS: Readonly<Record<DocumentFormat, readonly string[]>> = {
  html: ['.html', '.htm', '.xhtml'],
  markdown: ['.md', '.markdown'],
  srt: ['.srt'],
  xliff: ['.xlf', '.xliff', '.sdlxliff', '.mqxliff', '.mxliff'],
  po: ['.po', '.pot'],
  json: ['.json', '.arb'],
  properties: ['.properties'],
  docx: ['.docx', '.docm', '.dotx'],
};

const MAX_DOCUMENT_BYTES = 128 << 20;
const SNIFF_BYTES = 8192;

/** Only openings that no line of prose has. */
const OPENINGS: readonly (readonly [DocumentFormat, RegExp])[] = [
  ['xliff', /^(?:<[?!][^]*?)?<(?:\w+:)?xliff[\s>]/],
  ['html', /^(?:<(?:\?xml|!--)[^]*?)?<(?:!doctype html|html)[\s>]/i],
  ['po', /^(?:(?:#.*)?[\r\n])*(?:msgctxt|msgid) "[^]*[\r\n]msgstr/],
  ['srt', /^\d+\s+\d+:\d\d:\d\d[,.]\d+ *-->/],
  ['json', /^\{\s*"[^"\n]*"\s*:/],
];

/** By the name's extension, or else by the first bytes. Undefined means plain text. */
export function detectDocumentFormat(fileName: string | undefined, head: Uint8Array): DocumentFormat | undefined {
  const extension = /(\.\w+)(?:\.gz)?$/.exec(fileName?.toLowerCase() ?? '')?.[1] ?? '';
  const named = DOCUMENT_FORMATS.find((format) => DOCUMENT_EXTENSIONS[format].includes(extension));
  if (named || extension === '.txt') return named;
  const bytes = String.fromCharCode(...head.subarray(0, SNIFF_BYTES));
  if (bytes.startsWith('PK\x03\x04')) return 'docx';
  // Without its zero bytes, the ASCII in UTF-16 reads as ASCII.
  const text = bytes.replaceAll('\0', '').replace(/^(?:\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)?\s*/, '');
  return OPENINGS.find(([, opening]) => opening.test(text))?.[0];
}

type Handler = (bytes: Uint8Array, job: DocumentJob) => Promise<Uint8Array>;

const HANDLERS: Readonly<Record<DocumentFormat, () => Promise<Handler>>> = {
  html: async () => (await import('./html.js')).translateHtml,
  markdown: async () => (await import('./markdown.js')).translateMarkdown,
  srt: async () => (await import('./srt.js')).translateSrt,
  xliff: async () => (await import('./xliff.js')).translateXliff,
  po: async () => (await import('./po.js')).translatePo,
  json: async () => (await import('./json.js')).translateJson,
  properties: async () => (await import('./properties.js')).translateProperties,
  docx: async () => (await import('./docx.js')).translateDocx,
};

export async function translateDocument(bytes: Uint8Array, options: DocumentOptions): Promise<Uint8Array> {
  const { format, fileName: file = 'the document', reporter = silentReporter } = options;
  if (bytes.length > MAX_DOCUMENT_BYTES) {
    throw new DataError(`larger than ${MAX_DOCUMENT_BYTES >> 20} MB, the limit for a document`, { file });
  }
  const [handler, { DocumentJob }] = await Promise.all([HANDLERS[format](), import('./job.js')]);
  return handler(bytes, new DocumentJob({ ...options, file, reporter }));
}
