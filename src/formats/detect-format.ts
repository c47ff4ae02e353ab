import { languageOfPath } from '../language/codes.js';
import { nameOf, peek, readChunks, type Input } from './bytes.js';
import { detectDocumentFormat, formatOfName, FORMATS, type DocumentFormat } from './documents/format-list.js';
import { decodeBytes, sniffEncoding } from './encoding.js';
import { isMo } from './readers/gettext.js';
import { isZip } from './zip.js';

const HEAD_BYTES = 1 << 15;

/** These have readers of their own, which stream, or keep a message whole. Any other document is read as one. */
const OWN_READERS = ['text', 'xliff', 'po', 'json', 'properties'] as const;
export type ReadAsDocument = Exclude<DocumentFormat, (typeof OWN_READERS)[number]>;

export type Format =
  | 'tmx'
  | 'xliff'
  | 'tbx'
  | 'gettext'
  | 'csv'
  | 'tsv'
  | 'xlsx'
  | 'json'
  | 'properties'
  | 'lines'
  | 'dix'
  | ReadAsDocument;

export const isReadAsDocument = (format: string | undefined): format is ReadAsDocument =>
  format !== undefined && format in FORMATS && !(OWN_READERS as readonly string[]).includes(format);

/** What a file is, or why it cannot be read. */
export type Detected = { readonly format: Format } | { readonly refusal: string };

const EXTENSIONS: readonly (readonly [RegExp, Format])[] = [
  [/^tmx$/, 'tmx'],
  [/^(xlf|(sdl|mq|mx)?xliff|txlf)$/, 'xliff'],
  [/^tbx$/, 'tbx'],
  [/^(po|mo|gmo)$/, 'gettext'],
  [/^csv$/, 'csv'],
  [/^(tsv|tab)$/, 'tsv'],
  [/^xls[xm]$/, 'xlsx'],
  [/^(json|arb)$/, 'json'],
  [/^properties$/, 'properties'],
  [/^dix$/, 'dix'],
];
const ROOTS = new Map<string, Format>([
  ['tmx', 'tmx'],
  ['xliff', 'xliff'],
  ['martif', 'tbx'],
  ['tbx', 'tbx'],
  ['dictionary', 'dix'],
]);
const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/^txml$/, 'Wordfast TXML is not supported; export the memory as TMX'],
  [/^(sdltm|sdltb|mqxlz|tmw|ttx)$/, "a translation tool's own format; export it as TMX, XLIFF or TBX"],
  [/^(xls|ods|numbers)$/, 'this kind of spreadsheet is not supported; save it as XLSX or CSV'],
  [/^(zip|sdlppx|sdlrpx|tar|tgz|7z|bz2|xz|zst)$/, 'an archive; unpack it and give the folder'],
  [/^(vtt|doc|odt|pdf|rtf)$/, 'this kind of document is not supported; save it as DOCX, HTML or SRT'],
  [/^pot$/, 'a template, which holds no translations'],
];

/** In lower case, without any `.gz`. */
export function extensionOf(file: string): string {
  return /\.([^./\\]+)$/.exec(file.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

function rootElement(text: string): string | undefined {
  if (!text.trimStart().startsWith('<')) return undefined;
  return /<(?:[\w.-]+:)?([A-Za-z][\w.-]*)/.exec(text.replace(/<!--[^]*?(-->|$)/g, ''))?.[1].toLowerCase();
}

/** Content decides where it is unmistakable, and the name otherwise. */
export async function detectFormat(input: Input, expected: readonly string[] = []): Promise<Detected> {
  const file = nameOf(input);
  const extension = extensionOf(file);
  const chunks = readChunks(input);
  const { head } = await peek(chunks, ({ length }) => length >= HEAD_BYTES);
  await chunks.return(undefined);
  const refusal = REFUSALS.find(([names]) => names.test(extension))?.[1];
  if (refusal) return { refusal };
  // By its content alone a file may be lines of text that happen to hold markup.
  const isNamed = formatOfName(file) !== undefined;
  const document = isNamed && !expected.includes(extension) ? detectDocumentFormat(file, head) : undefined;
  if (isReadAsDocument(document)) return { format: document };
  if (isZip(head)) return { format: 'xlsx' };
  if (isMo(head)) return { format: 'gettext' };
  const { text } = decodeBytes(head.subarray(0, HEAD_BYTES), file, { encoding: 'utf-8' });
  const root = rootElement(text);
  const byRoot = ROOTS.get(root ?? '');
  const byName = EXTENSIONS.find(([names]) => names.test(extension))?.[1];
  if (byRoot && byName !== 'csv' && byName !== 'tsv') return { format: byRoot };
  if (root === 'txml') return { refusal: REFUSALS[0][1] };
  if (byName) return { format: byName };
  if (/^\s*<\?xml\s/.test(text)) return { refusal: `XML with the root <${root}>, which is not TMX, XLIFF or TBX` };
  if (!sniffEncoding(head) && text.split('\0').length > 1 + text.length / 1000 + 1)
    return { refusal: 'not a text file' };
  if (/^msgid\s+"/m.test(text) && /^msgstr(\[0\])?\s+"/m.test(text)) return { format: 'gettext' };
  if (languageOfPath(file, expected)?.inFolderName === false) return { format: 'lines' };
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const tabbed = lines.filter((line) => line.trim().includes('\t')).length;
  return { format: tabbed > 0 && tabbed * 2 >= lines.length ? 'tsv' : 'lines' };
}
