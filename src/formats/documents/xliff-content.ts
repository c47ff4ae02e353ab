// The inline markup of XLIFF 1.x and 2.x.
import { childElements, inheritedAttribute, textOf, type XmlElement } from '../xml.js';
import { lineEndOf } from './job.js';
import { carve, type Edge, nest, type Piece } from './pieces.js';
import type { Message, Wording } from './reading.js';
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

/** Phrase spells its tags in the text: `{1>bold<1}`, and `{2}` for one that stands alone. */
function phraseItems(text: string): (Piece | Edge)[] {
  return carve(text, /\{([\w^]{1,9})>|<([\w^]{1,9})\}|\{(?:\d+|j)\}/g, ([found, opens, closes]): Piece | Edge => {
    const raw = escapeText(found);
    return (opens ?? closes) ? { edge: opens ? 'open' : 'close', key: opens ?? closes, raw } : { raw };
  });
}

const forbidsTranslation = ({ name, attributes }: XmlElement): boolean =>
  name === 'sm' && attributes.translate === 'no';

/** The ids of the `translate="no"` markers that earlier segments of the unit have opened, and not ended. */
function markersOpenAt(source: XmlElement): Set<string | undefined> {
  const open = new Set<string | undefined>();
  const siblings = source.parent?.name === 'segment' ? childElements(source.parent.parent!) : [];
  for (const sibling of siblings.slice(0, siblings.indexOf(source.parent!))) {
    for (const marker of childElements(sibling, source.name).flatMap((side) => childElements(side))) {
      if (forbidsTranslation(marker)) open.add(marker.attributes.id);
      else if (marker.name === 'em') open.delete(marker.attributes.startRef);
    }
  }
  return open;
}

function piecesOf(xml: XmlSource, element: XmlElement): Piece[] {
  const isPhrase = xml.root.attributes['xmlns:m']?.includes('memsource') ?? false;
  const items = element.children.flatMap((child) =>
    typeof child !== 'string' ? [itemOf(xml, child)] : isPhrase ? phraseItems(child) : [child],
  );
  // A marker whose other end lies in another segment gets one here that is spelt as nothing.
  const edge = (edge: Edge['edge'], id: string | undefined): Edge => ({
    edge,
    key: `m ${id}`,
    raw: '',
    role: 'frozen',
  });
  const inherited = [...markersOpenAt(element)];
  const ended = childElements(element, 'em').map(({ attributes }) => attributes.startRef);
  const own = childElements(element)
    .filter(forbidsTranslation)
    .map(({ attributes }) => attributes.id);
  const unended = [...inherited, ...own].filter((id) => !ended.includes(id)).reverse();
  return nest(
    [...inherited.map((id) => edge('open', id)), ...items, ...unended.map((id) => edge('close', id))],
    'fixed',
  );
}

export function isEmpty(element: XmlElement): boolean {
  return (
    textOf(element).trim() === '' && childElements(element).every((child) => child.name === 'mrk' && isEmpty(child))
  );
}

export const wordingOf = (xml: XmlSource, element: XmlElement): Wording => ({
  pieces: piecesOf(xml, element),
  spelt: xml.content(element),
});

/** A source, or one of its segments, as a message. */
export function sourceOf(xml: XmlSource, source: XmlElement): Omit<Message, 'key'> {
  const wording = wordingOf(xml, source);
  // Many tools mean their line breaks without saying xml:space. Only an indented line shows that they do not.
  const flowing = inheritedAttribute(source, 'xml:space') !== 'preserve' && /\n[ \t]/.test(wording.spelt);
  const lineEnd = wording.spelt.includes('\n') ? lineEndOf(wording.spelt) : '&#10;';
  const write = (text: string): string => escapeText(text).replaceAll('\n', lineEnd);
  return { ...wording, line: source.line, rules: { flowing, mnemonics: true }, write };
}
