// Pairs to TMX 1.4b, XLIFF 1.2, PO, TBX and TSV, as streams of text.
import { readFileSync } from 'node:fs';
import type { SegmentPair } from '../../core/corpus.js';
import { packageFile } from '../../core/package-files.js';
import { languageTag } from '../../language/codes.js';
import { parseNeutralTags, type InlineCode } from '../inline-codes.js';
import { quotePoString } from '../po.js';
import { TBX_END, tbxEntry, tbxStart } from '../termbase/tbx.js';
import type { LanguagePair } from '../units.js';
import { escapeXml, XML_DECLARATION } from '../xml.js';

export const PAIR_FORMATS = ['tsv', 'tmx', 'xliff', 'po', 'tbx'] as const;
export type PairFormat = (typeof PAIR_FORMATS)[number];

interface Writer {
  readonly start: string;
  /** `number` counts from 1. */
  unit(pair: SegmentPair, number: number): string;
  readonly end: string;
}

export function inlineXml(text: string, element: (code: InlineCode) => string): string {
  return parseNeutralTags(text)
    .map((piece) => (typeof piece === 'string' ? escapeXml(piece) : element(piece)))
    .join('');
}

function tmxWriter({ from, to }: LanguagePair): Writer {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const element = ({ kind, id }: InlineCode): string =>
    kind === 'open' ? `<bpt i="${id}" x="${id}"/>` : kind === 'close' ? `<ept i="${id}"/>` : `<ph x="${id}"/>`;
  const tuv = (language: string, text: string): string =>
    `      <tuv xml:lang="${language}"><seg>${inlineXml(text, element)}</seg></tuv>\n`;
  const header =
    `<header creationtool="Fuge" creationtoolversion="${version}" segtype="sentence" o-tmf="Fuge" ` +
    `adminlang="en" srclang="${from}" datatype="plaintext"/>`;
  return {
    start: `${XML_DECLARATION}<tmx version="1.4">\n  ${header}\n  <body>\n`,
    unit: ({ source, target }) => `    <tu>\n${tuv(from, source)}${tuv(to, target)}    </tu>\n`,
    end: '  </body>\n</tmx>\n',
  };
}

function xliffWriter({ from, to }: LanguagePair): Writer {
  // Unlike <g>, these may overlap, as the codes of a memory sometimes do.
  const element = ({ kind, id }: InlineCode): string =>
    kind === 'alone'
      ? `<x id="${id}"/>`
      : kind === 'open'
        ? `<bx id="${id}" rid="${id}"/>`
        : `<ex id="${id}e" rid="${id}"/>`;
  return {
    start:
      `${XML_DECLARATION}<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n` +
      `  <file original="pairs" datatype="plaintext" source-language="${from}" target-language="${to}">\n    <body>\n`,
    unit: ({ source, target }, number) =>
      `      <trans-unit id="${number}">\n        <source>${inlineXml(source, element)}</source>\n` +
      `        <target state="translated">${inlineXml(target, element)}</target>\n      </trans-unit>\n`,
    end: '    </body>\n  </file>\n</xliff>\n',
  };
}

function poWriter({ from, to }: LanguagePair): Writer {
  const headers = [
    'Project-Id-Version: pairs',
    'PO-Revision-Date: ',
    'Last-Translator: ',
    'Language-Team: ',
    `Language: ${to.replaceAll('-', '_')}`,
    'MIME-Version: 1.0',
    'Content-Type: text/plain; charset=UTF-8',
    'Content-Transfer-Encoding: 8bit',
    `X-Source-Language: ${from.replaceAll('-', '_')}`,
  ];
  const uses = new Map<string, number>();
  return {
    start: `msgid ""\nmsgstr ""\n${headers.map((header) => `${quotePoString(`${header}\n`)}\n`).join('')}`,
    unit({ source, target }) {
      // A catalogue may hold a source twice only under different contexts.
      const use = (uses.get(source) ?? 0) + 1;
      uses.set(source, use);
      return `\n${use > 1 ? `msgctxt "${use}"\n` : ''}msgid ${quotePoString(source)}\nmsgstr ${quotePoString(target)}\n`;
    },
    end: '',
  };
}

const WRITERS: Readonly<Record<PairFormat, (languages: LanguagePair) => Writer>> = {
  tsv: () => ({ start: '', unit: ({ source, target }) => `${source}\t${target}\n`, end: '' }),
  tmx: tmxWriter,
  xliff: xliffWriter,
  po: poWriter,
  tbx: ({ from, to }) => ({
    start: tbxStart(from),
    unit: ({ source, target }, number) =>
      tbxEntry(number, [
        { language: from, terms: [{ text: source }] },
        { language: to, terms: [{ text: target }] },
      ]),
    end: TBX_END,
  }),
};

/** Nothing is written before the first batch has been read, so input that cannot be read leaves no output. */
export async function* writePairs(
  batches: AsyncIterable<readonly SegmentPair[]> | Iterable<readonly SegmentPair[]>,
  format: PairFormat,
  { from, to }: LanguagePair,
): AsyncGenerator<string> {
  const writer = WRITERS[format]({ from: languageTag(from), to: languageTag(to) });
  let start = writer.start;
  let number = 0;
  for await (const pairs of batches) {
    yield start + pairs.map((pair) => writer.unit(pair, ++number)).join('');
    start = '';
  }
  yield start + writer.end;
}
