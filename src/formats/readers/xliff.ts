// XLIFF 1.0 to 2.2 and the dialects built on 1.2. A unit that is cut into segments gives one pair for each.
import { sameLanguage } from '../../language/codes.js';
import type { Input } from '../bytes.js';
import { isUnreviewed, tradosRecords } from '../documents/xliff-states.js';
import type { InlineCode } from '../inline-codes.js';
import type { ReadContext, Unit, Variant } from '../units.js';
import { readXmlRecords } from '../xml-records.js';
import { childElements, firstChild, inheritedAttribute, textOf, type XmlElement } from '../xml.js';

const CODE_KINDS = new Map<string, InlineCode['kind']>([
  ...['bpt', 'bx', 'sc'].map((name) => [name, 'open'] as const),
  ...['ept', 'ex', 'ec'].map((name) => [name, 'close'] as const),
  ...['ph', 'x', 'it', 'ut'].map((name) => [name, 'alone'] as const),
]);
const DELETED = /^x-(sdl-deleted|mq-tc-del)/;

export function contentOf(element: XmlElement, content: (string | InlineCode)[] = []): (string | InlineCode)[] {
  for (const child of element.children) {
    if (typeof child === 'string') {
      content.push(child);
      continue;
    }
    const { id, rid, startRef, hex = '', mtype = '' } = child.attributes;
    const kind = CODE_KINDS.get(child.name);
    if (kind) content.push({ kind, id, pairId: rid ?? startRef ?? id, native: textOf(child) });
    else if (child.name === 'g' || child.name === 'pc') {
      content.push({ kind: 'open', id, pairId: child.name });
      contentOf(child, content).push({ kind: 'close', pairId: child.name });
    } else if (child.name === 'cp') content.push(String.fromCharCode(parseInt(hex, 16)).replace(/[\uD800-\uFFFF]/, ''));
    else if (!DELETED.test(mtype)) contentOf(child, content);
  }
  return content;
}

/** Tools disagree with themselves on languages, so a side answers both to its file's and to its own. */
function variantsOf(side: XmlElement | undefined, ofFile: string | undefined, original: boolean): Variant[] {
  const content = side ? contentOf(side) : [];
  const holder = side?.name === 'mrk' ? side.parent : side;
  const own = holder?.attributes['xml:lang'];
  const variant = { language: ofFile || own, content, original };
  return own && ofFile && !sameLanguage(own, ofFile) ? [variant, { language: own, content, alias: true }] : [variant];
}

const isText = (piece: string | InlineCode): boolean => typeof piece === 'string' && piece.trim() !== '';

function unitOf(unit: XmlElement, source?: XmlElement, target?: XmlElement, record?: XmlElement): Unit {
  const attribute = (old: string, current: string): string | undefined =>
    inheritedAttribute(unit, old) ?? inheritedAttribute(unit, current);
  const translatable = inheritedAttribute(unit, 'translate') !== 'no';
  const { state = '' } = firstChild(unit, 'target')?.attributes ?? {};
  const copied = state === 'new' && textOf(source) === textOf(target);
  // Trados fills the target of an untouched segment with the source's codes.
  const variants = [
    ...variantsOf(source, attribute('source-language', 'srcLang'), true),
    ...variantsOf(translatable ? target : undefined, attribute('target-language', 'trgLang'), false),
  ].map((variant) => (variant.content.some(isText) ? variant : { ...variant, content: [] }));
  return {
    line: source?.line ?? unit.line,
    key: (unit.name === 'segment' ? unit.parent : unit)?.attributes.id,
    variants,
    unfinished:
      copied ||
      (textOf(target) !== '' && isUnreviewed(unit.name === 'segment' ? unit.parent! : unit, target, record)) ||
      state === 'needs-translation',
  };
}

function segmentsOf(element: XmlElement | undefined): XmlElement[] {
  if (!element) return [];
  return childElements(element).flatMap((child) => (child.attributes.mtype === 'seg' ? [child] : segmentsOf(child)));
}

function unitsOf(record: XmlElement): Unit[] {
  const whole = (unit: XmlElement): Unit =>
    unitOf(unit, firstChild(unit, 'source'), firstChild(unit, 'target'), unit.name === 'segment' ? unit : undefined);
  if (record.name === 'unit') return childElements(record, 'segment').map(whole);
  // A catalogue's header, in XLIFF made from PO.
  if (record.attributes.restype === 'x-gettext-domain-header') return [];
  const sources = segmentsOf(firstChild(record, 'seg-source'));
  const targets = new Map(segmentsOf(firstChild(record, 'target')).map((mark) => [mark.attributes.mid, mark]));
  if (sources.length === 0 || targets.size === 0) return [whole(record)];
  const records = tradosRecords(record);
  return sources.map((source) => unitOf(record, source, targets.get(source.attributes.mid), records(source)));
}

export async function* readXliff(input: Input, context: ReadContext): AsyncGenerator<Unit[]> {
  const isRecord = ({ name }: XmlElement): boolean => name === 'trans-unit' || name === 'unit';
  for await (const records of readXmlRecords(input, { ...context, isRecord })) yield records.flatMap(unitsOf);
}
