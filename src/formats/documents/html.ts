// HTML pages and fragments.
import { decodeHTML } from 'entities/decode';
import { languageTag, sameLanguage } from '../../language/codes.js';
import { declaredXmlEncoding } from '../xml.js';
import { isWholePage, readHtml, type HtmlAttribute, type HtmlContent, type HtmlItem } from './html-items.js';
import {
  ASCII,
  characterReference,
  encodeWithEscapes,
  lineFinder,
  NOT_ASCII,
  splice,
  type DocumentJob,
  type Edit,
} from './job.js';
import { carve, nest, writePieces, type Code, type Edge, type Piece, type WriteText } from './pieces.js';
import type { Reading } from './reading.js';
import type { SegmentTranslator } from './segments.js';
import { referencesIn } from './spelling.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
// The tags of template languages, and space that is only layout.
const NOT_TEXT = /\{\{[^]{0,400}?\}\}|\{%[^]{0,400}?%\}|<%[^]{0,400}?%>|[ \t\r\n\f]{2,}|[\t\r\n\f]/g;
const SEPARATOR: Code = { raw: '', role: 'break' };

function writerFor(source: string, special: RegExp): WriteText {
  const spellings = referencesIn(source);
  return (text) =>
    text.replace(special, (found) => ESCAPES[found]).replace(NOT_ASCII, (found) => spellings.get(found) ?? found);
}

function textPieces(source: string, keepsLines: boolean): Piece[] {
  const pieces = carve(source, NOT_TEXT, ([raw]): Code => {
    if (raw.trim() === '') return { raw, role: keepsLines ? 'break' : 'wrap' };
    return { raw, role: raw.startsWith('{%') ? 'break' : undefined };
  });
  return pieces.map((piece) => (typeof piece === 'string' ? decodeHTML(piece) : piece));
}

function attributeEdit(
  html: string,
  attribute: HtmlAttribute,
  translator: SegmentTranslator,
  job: DocumentJob,
): Edit[] {
  const match = /^([^=]*=\s*)(["']?)([^]*)\2$/.exec(html.slice(attribute.start, attribute.end));
  if (!match) return [];
  const [, head, quote, value] = match;
  const edit = (text: string): Edit[] => [{ ...attribute, text: head + (quote || '"') + text + (quote || '"') }];
  if (attribute.name.endsWith('lang')) return sameLanguage(job.from, job.to) ? [] : edit(languageTag(job.to));
  const pieces = textPieces(value, true);
  const translated = translator.translate(pieces);
  return translated === pieces
    ? []
    : edit(writePieces(translated, writerFor(value, quote === "'" ? /[&<']/g : /[&<"]/g)));
}

/** Items that follow each other with nothing between. */
function runsOf(items: readonly HtmlItem[]): HtmlItem[][] {
  const runs: HtmlItem[][] = [];
  items.forEach((item, index) => {
    if (items[index - 1]?.end !== item.start) runs.push([]);
    runs[runs.length - 1].push(item);
  });
  return runs;
}

export function htmlEdits(
  html: string,
  content: HtmlContent,
  translator: SegmentTranslator,
  job: DocumentJob,
  lineOf?: (offset: number) => number,
): Edit[] {
  const goTo = (offset: number): void => void (translator.line = lineOf?.(offset) ?? translator.line);
  const waiting = content.attributes
    .flatMap((attribute) => {
      goTo(attribute.start);
      return attributeEdit(html, attribute, translator, job);
    })
    .reverse();
  const takeUpTo = (offset: number): Edit[] =>
    waiting.splice(waiting.findLastIndex(({ start }) => start >= offset) + 1).reverse();
  const edits = runsOf(content.items).flatMap((run) => {
    const [start, end] = [run[0].start, run[run.length - 1].end];
    goTo(start);
    const before = takeUpTo(start);
    const inside: Edit[][] = [];
    const items = run.flatMap(({ kind, name = '', role, ...range }): (Piece | Edge)[] => {
      if (kind === 'text' || kind === 'lines') return textPieces(html.slice(range.start, range.end), kind === 'lines');
      inside.push(takeUpTo(range.end));
      const raw = splice(html, inside[inside.length - 1], range.start, range.end);
      return [
        kind === 'code' ? { raw, role } : { edge: kind, key: name, raw, role: name === 'a' ? 'link' : undefined },
      ];
    });
    const pieces = separateLinks(nest(items, 'break'));
    const translated = translator.translate(pieces);
    if (translated === pieces) return [...before, ...inside.flat()];
    return [...before, { start, end, text: writePieces(translated, writerFor(html.slice(start, end), /[&<>]/g)) }];
  });
  return [...edits, ...waiting];
}

/** Links with no words between them are a menu, not a sentence. */
function separateLinks(pieces: Piece[]): Piece[] {
  if (pieces.some((piece) => typeof piece === 'string' && /\p{L}/u.test(piece))) return pieces;
  return pieces.flatMap((piece): Piece[] =>
    typeof piece !== 'string' && piece.role === 'link' ? [SEPARATOR, piece, SEPARATOR] : [piece],
  );
}

function declaredCharset(head: string): string | undefined {
  const label = /<meta\s[^<>]{0,400}?charset\s*=\s*["']?\s*([\w.:-]+)/i.exec(head)?.[1] ?? declaredXmlEncoding(head);
  // Browsers read Latin-1 as its Windows superset, and pages rely on that.
  return label?.replace(/^(?:iso-?8859-1|latin-?1)$/i, 'windows-1252');
}

export function readHtmlPage(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes, declaredCharset);
  const content = readHtml(text, job);
  const lineOf = lineFinder(text);
  // A browser would have to guess at bytes beyond ASCII in a page that does not say UTF-8.
  const saysUtf8 = encoding.bom || /^utf-?8$/i.test(declaredCharset(text) ?? '');
  const staysAscii = encoding.name === 'utf-8' && !saysUtf8 && isWholePage(text) && text.search(NOT_ASCII) < 0;
  return {
    edit: (translator) => htmlEdits(text, content, translator, job, lineOf),
    write: (edits) => encodeWithEscapes(splice(text, edits), staysAscii ? ASCII : encoding, characterReference),
  };
}
