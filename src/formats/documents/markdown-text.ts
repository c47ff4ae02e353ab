// Text in Markdown: what is written for it, and how it is written again without turning into markup.
import { decodeHTMLStrict } from 'entities/decode';
import type { Nodes } from 'mdast';
import { NOT_ASCII } from './job.js';
import { parseMarkdown } from './markdown-tree.js';
import { append, carve, isSpan, type Piece, type Span, writePieces, type WriteText } from './pieces.js';
import { CHARACTER_REFERENCE, referencesIn } from './spelling.js';

const ESCAPE = /\\[!-/:-@[-`{-~]/g;
const LINE_BREAK = /(?<![ \t])[ \t]*(?:\r\n?|\n)[ \t>]*/g;
// What common dialects add: alerts, wiki links, templates, heading ids, maths, emoji, admonitions.
const EXTENSION =
  /\[![A-Z]+\]|\[\[[^[\]\n]{1,200}\]\]|\{[{%][^\n]{0,400}?[%}]\}|\{[#:.][^{}\n]{1,200}\}|\$\$[^$]{1,2000}\$\$|\$(?=\S)[^$\n]{1,200}(?<=\S)\$(?!\w)|(?<!\w):[a-z_]{2,40}:(?!\w)|^::: ?\w*/gm;
/** The line that opens an admonition, but for its title, which stands in straight quotes. */
const ADMONITION = /^((?:!!!|\?\?\?\+?) ?[\w -]{1,80}"?)(?:(?<=")(.*)(?="[ \t]*$))?("?[ \t]*$\s*)/m;
const NOT_PLAIN = new RegExp(
  `(${ESCAPE.source}|${CHARACTER_REFERENCE.source})|(${LINE_BREAK.source})|${EXTENSION.source}`,
  'gm',
);
const SPECIAL = /[\\`*_[\]<|~]|&(?=#?\w+;)/g;
const BLOCK_START = /^(?:[>#=+-]|\d{1,9}[.)](?= |$))/;
const HTML_FOR_MARK: Readonly<Record<string, string | undefined>> = {
  '*': 'em',
  _: 'em',
  '**': 'strong',
  __: 'strong',
  '~': 'del',
  '~~': 'del',
};

export function textPieces(source: string): Piece[] {
  const admonition = ADMONITION.exec(source);
  if (admonition?.index === 0) {
    const [{ length }, head, title = '', tail] = admonition;
    const fence = (raw: string): Piece => ({ raw, role: 'break' });
    return [fence(head), ...textPieces(title), fence(tail), ...textPieces(source.slice(length))];
  }
  return carve(source, NOT_PLAIN, ({ 0: raw, 1: escaped, 2: lineBreak }): Piece => {
    if (escaped) return escaped.startsWith('\\') ? escaped[1] : decodeHTMLStrict(escaped);
    return { raw, role: lineBreak ? 'wrap' : /^(?:\[!|\{[%#:.]|:::|\$\$)/.test(raw) ? 'break' : undefined };
  });
}

/** Emphasis cannot be empty, nor begin or end with a space. `asHtml` writes it as tags, which hold anywhere. */
function tidyEmphasis(pieces: readonly Piece[], asHtml: boolean): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    const tag = isSpan(piece) ? HTML_FOR_MARK[piece.open] : undefined;
    if (!isSpan(piece) || !tag) {
      append(result, isSpan(piece) ? { ...piece, children: tidyEmphasis(piece.children, asHtml) } : piece);
      continue;
    }
    const children = tidyEmphasis(piece.children, asHtml);
    const takeSpace = (index: number, space: RegExp): string => {
      const text = children[index];
      if (typeof text !== 'string') return '';
      children[index] = text.replace(space, '');
      return space.exec(text)?.[0] ?? '';
    };
    const [before, after] = [takeSpace(0, /^\s+/), takeSpace(children.length - 1, /(?<!\s)\s+$/)];
    const span: Span = asHtml ? { open: `<${tag}>`, close: `</${tag}>`, children } : { ...piece, children };
    for (const part of [before, children.some((child) => child !== '') ? span : '', after]) append(result, part);
  }
  return result;
}

function countEmphasis(pieces: readonly Piece[]): number {
  return pieces.filter(isSpan).reduce((sum, s) => sum + Number(s.open in HTML_FOR_MARK) + countEmphasis(s.children), 0);
}

/** The kinds of markup that a line of Markdown holds. */
function markupOf(source: string): string[] {
  const kinds = (node: Nodes): string[] => [node.type, ...('children' in node ? node.children.flatMap(kinds) : [])];
  return kinds(parseMarkdown(`x ${source.replace(LINE_BREAK, ' ')}`)).filter((kind) => kind !== 'text');
}

/** `source` is how the block was written. Its habits are followed as long as the result means the same. */
export function writeMarkdown(translated: readonly Piece[], original: readonly Piece[], source: string): string {
  const spellings = referencesIn(source);
  const escapedInSource = new Set(source.match(ESCAPE)?.map((escape) => escape[1]));
  const writer =
    (isBare: (character: string) => boolean): WriteText =>
    (text) =>
      text
        .replace(SPECIAL, (found) => (isBare(found) ? found : found === '<' ? '&lt;' : `\\${found}`))
        .replace(NOT_ASCII, (found) => spellings.get(found) ?? found);
  const habitual = writer((found) => !/[<&]/.test(found) && source.includes(found) && !escapedInSource.has(found));
  const careful = writer(() => false);
  const tidy = tidyEmphasis(translated, false);
  const means = (candidate: string): boolean => {
    const isPlain = countEmphasis(tidy) === 0 && !candidate.includes('![');
    if (isPlain && candidate === writePieces(tidy, careful)) return true;
    const isEmphasis = (kind: string): boolean => /^(?:emphasis|strong|delete)$/.test(kind);
    const [found, expected] = [markupOf(candidate), markupOf(writePieces(original, careful))];
    const others = (kinds: string[]): string => String(kinds.filter((kind) => !isEmphasis(kind)).sort());
    return found.filter(isEmphasis).length === countEmphasis(tidy) && others(found) === others(expected);
  };
  const written =
    [writePieces(tidy, habitual), writePieces(tidy, careful)].find(means) ??
    writePieces(tidyEmphasis(translated, true), careful);
  // What begins a line must not begin a list, heading or quotation.
  const opensAlike = BLOCK_START.exec(source)?.[0] === BLOCK_START.exec(written)?.[0] && source[1] === written[1];
  return opensAlike ? written : written.replace(BLOCK_START, (mark) => `${mark.slice(0, -1)}\\${mark.slice(-1)}`);
}
