// The inline markup of XLIFF 1.x and 2.x.
import { childElements, inheritedAttribute, textOf, type XmlElement } from '../xml.js';
import { lineEndOf } from './job.js';
import { translateMessagePieces } from './messages.js';
import { type Edge, nest, type Piece } from './pieces.js';
import type { SegmentTranslator } from './segments.js';
import { escapeText, type XmlSource } from './xml-source.js';

const CONTAINERS = new Set(['g', 'pc', 'mrk']);
/** For each code that is one end of a pair: which end, and the kind of pair. */
const EDGES = new Map<string, readonly [Edge['edge'], string]>([
  ['bpt', ['open', 'pt']],
  ['ept', ['close', 'pt']],
  ['bx', ['open', 'x']],
  ['ex', ['close', 'x']],
  ['sc', ['open', 'c']],
  ['ec', ['close', 'c']],
  ['sm', ['open', 'm']],
  ['em', ['close', 'm']],
]);

function itemOf(xml: XmlSource, element: XmlElement): Piece | Edge {
  const { name, attributes } = element;
  const fixed = name === 'it' || /no$/i.test(attributes.canReorder ?? '') ? 'fixed' : undefined;
  const frozen = attributes.translate === 'no' || /^(?:protected|x-sdl-deleted)$/.test(attributes.mtype ?? '');
  if (CONTAINERS.has(name) && !frozen) {
    return { open: xml.startTag(element), close: xml.endTag(element), children: piecesOf(xml, element), role: fixed };
  }
  const raw = xml.whole(element);
  const [edge, kind] = EDGES.get(name) ?? [];
  if (!edge) return { raw, role: attributes.ctype === 'lb' || attributes.subType === 'xlf:lb' ? 'break' : fixed };
  const key = `${kind} ${attributes.startRef ?? attributes.rid ?? attributes.id}`;
  return { edge, key, raw, role: frozen ? 'frozen' : fixed };
}

function piecesOf(xml: XmlSource, element: XmlElement): Piece[] {
  const items = element.children.map((child) => (typeof child === 'string' ? child : itemOf(xml, child)));
  return nest(items, 'fixed');
}

export function isEmpty(element: XmlElement): boolean {
  return (
    textOf(element).trim() === '' && childElements(element).every((child) => child.name === 'mrk' && isEmpty(child))
  );
}

/** The translated content of a source or of one of its segments, as XML. */
export function translateContent(xml: XmlSource, source: XmlElement, translator: SegmentTranslator): string {
  const content = xml.content(source);
  // Many tools mean their line breaks without saying xml:space. Only an indented line shows that they do not.
  const flowing = inheritedAttribute(source, 'xml:space') !== 'preserve' && /\n[ \t]/.test(content);
  const lineEnd = content.includes('\n') ? lineEndOf(content) : '&#10;';
  const write = (text: string): string => escapeText(text).replaceAll('\n', lineEnd);
  return translateMessagePieces(translator, piecesOf(xml, source), { flowing }, write) ?? content;
}
