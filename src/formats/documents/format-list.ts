// The formats of documents, and how a file is known to be one, or to be something that must not be read as text.
import type { Format } from './reading.js';

interface Listed {
  /** Running text; messages by key in one language; or messages with room for their translations. */
  readonly kind: 'prose' | 'resource' | 'bilingual';
  readonly extensions: readonly string[];
  /** Only openings that no line of prose has. */
  readonly opening?: RegExp;
  readonly load: () => Promise<Format>;
}

const rootNamed = (name: string): RegExp =>
  new RegExp(String.raw`^(?:<(?:\?[^>]*|!--(?:[^-]|-(?!->))*--|!DOCTYPE[^>[]*(?:\[[^\]]*\]\s*)?)>\s*)*<${name}[\s>/]`);

const LIST = {
  text: { kind: 'prose', extensions: ['.txt'], load: async () => (await import('./text.js')).readPlainText },
  html: {
    kind: 'prose',
    extensions: ['.html', '.htm', '.xhtml'],
    opening: /^(?:<(?:\?xml|!--)[^]*?)?<(?:!doctype html|html)[\s>]/i,
    load: async () => (await import('./html.js')).readHtmlPage,
  },
  markdown: {
    kind: 'prose',
    extensions: ['.md', '.markdown'],
    load: async () => (await import('./markdown.js')).readMarkdownDocument,
  },
  srt: {
    kind: 'prose',
    extensions: ['.srt'],
    opening: /^\d+\s+\d+:\d\d:\d\d[,.]\d+ *-->/,
    load: async () => (await import('./srt.js')).readSrt,
  },
  docx: {
    kind: 'prose',
    extensions: ['.docx', '.docm', '.dotx'],
    load: async () => (await import('./docx.js')).readDocx,
  },
  xliff: {
    kind: 'bilingual',
    extensions: ['.xlf', '.xliff', '.sdlxliff', '.mqxliff', '.mxliff'],
    opening: rootNamed(String.raw`(?:\w+:)?xliff`),
    load: async () => (await import('./xliff.js')).readXliffDocument,
  },
  po: {
    kind: 'bilingual',
    extensions: ['.po', '.pot'],
    opening: /^(?:(?:#.*)?[\r\n])*(?:msgctxt|msgid) "[^]*[\r\n]msgstr/,
    load: async () => (await import('./po.js')).readPo,
  },
  qt: {
    kind: 'bilingual',
    extensions: ['.ts'],
    opening: rootNamed('TS'),
    load: async () => (await import('./apps/qt.js')).readQt,
  },
  xcstrings: {
    kind: 'bilingual',
    extensions: ['.xcstrings'],
    opening: /^\{\s*"sourceLanguage"\s*:[^{]*"strings"/,
    load: async () => (await import('./apps/xcstrings.js')).readXcstrings,
  },
  json: {
    kind: 'resource',
    extensions: ['.json', '.arb'],
    opening: /^\{\s*"[^"\n]*"\s*:/,
    load: async () => (await import('./json.js')).readJson,
  },
  properties: {
    kind: 'resource',
    extensions: ['.properties'],
    load: async () => (await import('./properties.js')).readProperties,
  },
  android: {
    kind: 'resource',
    extensions: ['.xml'],
    opening: rootNamed('resources'),
    load: async () => (await import('./apps/android.js')).readAndroid,
  },
  strings: {
    kind: 'resource',
    extensions: ['.strings'],
    opening: /^(?:\/\*(?:[^*]|\*(?!\/))*\*\/\s*|\/\/.*[\r\n]\s*)*"(?:[^"\\]|\\.)*"\s*=\s*"(?:[^"\\]|\\.)*"\s*;/,
    load: async () => (await import('./apps/apple-strings.js')).readAppleStrings,
  },
  stringsdict: {
    kind: 'resource',
    extensions: ['.stringsdict'],
    opening: /^<[^]*<key>NSStringLocalizedFormatKey</,
    load: async () => (await import('./apps/stringsdict.js')).readStringsdict,
  },
  yaml: {
    kind: 'resource',
    extensions: ['.yml', '.yaml'],
    opening: /^(?:(?:#.*|---)?[\r\n])*[\w"'-]+: *[\r\n]+ +[\w"'.-]+:\s/,
    load: async () => (await import('./apps/yaml.js')).readYaml,
  },
  resx: {
    kind: 'resource',
    extensions: ['.resx', '.resw'],
    opening: /^<[^]*(?:Microsoft ResX Schema|text\/microsoft-resx)/,
    load: async () => (await import('./apps/resx.js')).readResx,
  },
  fluent: { kind: 'resource', extensions: ['.ftl'], load: async () => (await import('./apps/fluent.js')).readFluent },
} satisfies Record<string, Listed>;

export type DocumentFormat = keyof typeof LIST;
export const FORMATS: Readonly<Record<DocumentFormat, Listed>> = LIST;
export const DOCUMENT_FORMATS = Object.keys(FORMATS) as DocumentFormat[];
export const DOCUMENT_EXTENSIONS = DOCUMENT_FORMATS.flatMap((format) => FORMATS[format].extensions);

export const SNIFF_BYTES = 1 << 15;
/** Other things have these extensions too, so the content must agree. */
const SHARED_EXTENSIONS = ['.xml', '.ts'];

const extensionOf = (fileName: string = ''): string => /(\.[\w+]+)(?:\.gz)?$/.exec(fileName.toLowerCase())?.[1] ?? '';
const latin1 = (head: Uint8Array): string => Buffer.from(head.subarray(0, SNIFF_BYTES)).toString('latin1');
/** Without its zero bytes, the ASCII in UTF-16 reads as ASCII. */
const openingOf = (bytes: string): string =>
  bytes.replaceAll('\0', '').replace(/^(?:\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)?\s*/, '');

/** The format that a name promises, whatever is in the file. */
export function formatOfName(fileName: string | undefined): DocumentFormat | undefined {
  return DOCUMENT_FORMATS.find((format) => FORMATS[format].extensions.includes(extensionOf(fileName)));
}

/** By the name's extension, or else by the first bytes. Undefined means plain text, or see `unsupportedKind`. */
export function detectDocumentFormat(fileName: string | undefined, head: Uint8Array): DocumentFormat | undefined {
  const named = SHARED_EXTENSIONS.includes(extensionOf(fileName)) ? undefined : formatOfName(fileName);
  if (named) return named === 'text' ? undefined : named;
  const bytes = latin1(head);
  if (bytes.startsWith('PK\x03\x04')) return OFFICE_FILE.test(extensionOf(fileName)) ? undefined : 'docx';
  const text = openingOf(bytes);
  return DOCUMENT_FORMATS.find((format) => FORMATS[format].opening?.test(text));
}

const OFFICE_FILE = /^\.(?:xls[xm]|pptx|od[tsp]|epub|idml|pages|zip|jar|apk)$/;
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^%PDF-\d/, 'a PDF file'],
  [/^\{\\rtf/, 'an RTF file'],
  // eslint-disable-next-line no-control-regex -- the format's own first bytes
  [/^\xD0\xCF\x11\xE0/, 'an old or encrypted Office file'],
  // eslint-disable-next-line no-control-regex -- these are the formats' own first bytes
  [/^PK\x03\x04|^\x89PNG|^\xFF\xD8\xFF|^GIF8[79]a|^\x7FELF|^bplist0|^\xDE\x12\x04\x95/, 'a binary file'],
];
const OPENINGS: readonly (readonly [RegExp, string])[] = [
  [/^<\?xml\s|^<!DOCTYPE\s|^<[\w:]+\s[^<>]*xmlns[:=]/, 'XML of another kind'],
  [/^WEBVTT\s|^\[Script Info\]/, 'subtitles of another kind'],
  [/^(?:%.*\s+)*\\documentclass/, 'a LaTeX file'],
  [/^#! ?\/|^<\?php\s/, 'source code'],
];
const CODE_LINE =
  /[;{}]\s*$|^\s*(?:(?:import|from|package|using|require|#include)\s+[\w"'<{*.]+(?:$|[;.>"']| import | from )|(?:def|class|func|fn|function|if|for|while)\b.*[(:].*[:)]\s*$|[\w.]+\(.*\)\s*$|(?:(?:export|const|let|var|val) )*[\w.$]+ [:+]?= \S)/;
/** Extensions that are evidence only together with the lines, as `train.cs` and `test.pl` are Czech and Polish. */
const TELLING_LINES: readonly (readonly [extensions: RegExp, line: RegExp, kind: string])[] = [
  [
    /^\.(?:[cm]?[jt]sx?|py|rb|php|java|kts?|swift|go|rs|cs|[ch](?:pp|\+\+)?|cc|mm?|pl|lua|dart|scala|sh|sql|s?css|vue|svelte|rc)$/,
    CODE_LINE,
    'source code',
  ],
  [/^\.(?:xml|svg|tmx|tbx|dita|plist|xaml|ui|storyboard|xib|ttml)$/, /^\s*<[\w!?/]/, 'XML of another kind'],
  [/^\.(?:ini|toml|cfg|conf|desktop|env)$/, /^\s*(?:\[.*\]\s*$|[\w.[\]-]+\s*=)/, 'a settings file'],
  [/^\.(?:csv)$/, /\S[,;]\S/, 'a table'],
  [/^\.(?:jsonl|ndjson|json5|jsonc)$/, /^\s*[{["]/, 'JSON of another kind'],
  [/^\.tex$/, /^\s*\\[a-z]+/, 'a LaTeX file'],
];
/** The share of lines that must be telling: with such an extension, and for source code under any name. */
const [WITH_EXTENSION, WITHOUT_EXTENSION] = [0.25, 0.7];
const FEWEST_LINES = 8;

/** What a file of no known format is, if it plainly has a structure that translating its lines would damage. */
export function unsupportedKind(fileName: string | undefined, head: Uint8Array): string | undefined {
  const [bytes, extension] = [latin1(head), extensionOf(fileName)];
  const signed = SIGNATURES.find(([signature]) => signature.test(bytes))?.[1];
  if (signed || extension === '.txt') return signed;
  const text = openingOf(bytes);
  const opened = OPENINGS.find(([opening]) => opening.test(text))?.[1];
  if (opened) return opened;
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.slice(0, 300))
    .filter((line) => !/^\s*(?:$|\/[/*]|\*|# )/.test(line));
  const shareOf = (pattern: RegExp): number => lines.filter((line) => pattern.test(line)).length / lines.length;
  const named = TELLING_LINES.find(
    ([extensions, line]) => extensions.test(extension) && shareOf(line) >= WITH_EXTENSION,
  );
  return (
    named?.[2] ?? (lines.length >= FEWEST_LINES && shareOf(CODE_LINE) >= WITHOUT_EXTENSION ? 'source code' : undefined)
  );
}
