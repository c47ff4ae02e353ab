// Android's strings.xml: strings, arrays and plurals. A value is XML first, and has aapt's own escapes inside that.
import { decodeXML } from 'entities/decode';
import { childElements, type XmlElement } from '../../xml.js';
import { type DocumentJob, NOT_ASCII } from '../job.js';
import { carve, type Edge, isSpan, nest, type Piece, type WriteText } from '../pieces.js';
import type { Reading } from '../reading.js';
import { type PlacedMessage, type PluralGroup, readResource, xmlComment } from '../resource.js';
import { openXml, type XmlSource } from '../xml-source.js';

const ESCAPE = String.raw`\\(?:u[\da-fA-F]{4}|[^&<])|(?<![ \t])[ \t]*[\r\n]\s*|"`;
const TAG = String.raw`<(\/?)([\w:.-]+)(?:"[^"]*"|'[^']*'|[^>"'])*>`;
const IN_XML = new RegExp(String.raw`<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|${TAG}|\\?&#?\w+;|${ESCAPE}`, 'g');
/** In CDATA, HTML tags are markup for the app, and may hold quotes that must stay as they are. */
const IN_CDATA = new RegExp(String.raw`()${TAG}|${ESCAPE}`, 'g');
const REFERENCE = /^\s*[@?][\w.:+*/]+\s*$/;
const QUOTED = /^"(?:[^"\\]|\\[^])*"$/;
const XML_ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function readValue(spelt: string): Pick<PlacedMessage, 'pieces' | 'write' | 'enclose'> {
  const isQuoted = QUOTED.test(spelt);
  const body = isQuoted ? spelt.slice(1, -1) : spelt;
  /** How the source spells a character, so that the translation can too. */
  const habits = new Map<string, string>();
  const special = isQuoted && !body.includes("\\'") ? /[\\"]/g : /[\\"']/g;
  const escape: WriteText = (text) => text.replace(special, '\\$&');
  const inCdata: WriteText = (text) => escape(text).replaceAll(']]>', ']]]]><![CDATA[>');
  const write: WriteText = (text) =>
    escape(text)
      .replace(body.includes('&gt;') ? /[&<>]/g : /[&<]|(?<=\]\])>/g, (found) => XML_ESCAPES[found])
      .replace(NOT_ASCII, (found) => habits.get(found) ?? found);

  const itemOf = ({ 0: raw, 1: cdata, 2: slash, 3: name }: RegExpExecArray): Piece | Edge => {
    if (raw.startsWith('<!['))
      return { open: '<![CDATA[', close: ']]>', children: piecesOf(cdata, IN_CDATA), write: inCdata, role: 'sealed' };
    if (name && !raw.endsWith('/>') && name !== 'br')
      return { edge: slash ? 'close' : 'open', key: name, raw, role: /(?:^|:)g$/.test(name) ? 'frozen' : undefined };
    if (raw.startsWith('<')) return { raw, role: name === 'br' ? 'break' : name ? undefined : 'silent' };
    if (raw.trim() === '') return { raw, role: isQuoted ? 'break' : 'wrap' };
    // A bare quotation mark is not shown: it only turns the keeping of spaces on or off.
    if (raw === '"' || raw === '&quot;') return { raw, role: 'fixed' };
    if (/^\\[nt]$/.test(raw)) return { raw, role: 'break' };
    const character = /^\\u.{4}/.test(raw)
      ? String.fromCharCode(parseInt(raw.slice(2), 16))
      : decodeXML(raw.replace(/^\\/, ''));
    if (/^[\p{Cc} ]$/u.test(character)) return { raw, role: 'break' };
    habits.set(character, raw);
    return character;
  };
  const piecesOf = (text: string, pattern: RegExp): Piece[] => nest(carve(text, pattern, itemOf), 'fixed');

  const enclose: WriteText = (written) => (isQuoted ? `"${written}"` : written.replace(/^(\s*)([@?])/, '$1\\$2'));
  // A value that is all CDATA is read as if it had none, so that it pairs with one that is written the other way.
  const pieces = piecesOf(body, IN_XML);
  const [only] = pieces;
  if (pieces.length !== 1 || !isSpan(only) || only.write !== inCdata) return { pieces, write, enclose };
  return {
    pieces: only.children,
    write: inCdata,
    enclose: (written) =>
      isQuoted ? enclose(only.open + written + only.close) : only.open + enclose(written) + only.close,
  };
}

const isTranslatable = ({ attributes }: XmlElement): boolean => attributes.translatable?.toLowerCase() !== 'false';

function entriesOf(xml: XmlSource, element: XmlElement): (PlacedMessage | PluralGroup)[] {
  const { name: key = '', product, type } = element.attributes;
  const note = xml.commentBefore(element);
  const messageOf = (holder: XmlElement, key: string): PlacedMessage => {
    const place = xml.placeOf(holder);
    const value = readValue(place.spelt);
    const rules = { sigil: /%(?:\d+\$)?[sd]/.test(place.spelt) ? ('%' as const) : undefined };
    return {
      ...place,
      ...value,
      pieces: REFERENCE.test(place.spelt) ? [] : value.pieces,
      key,
      context: product,
      note,
      rules,
    };
  };
  if (element.name === 'string' || (element.name === 'item' && type === 'string')) return [messageOf(element, key)];
  const items = childElements(element, 'item');
  if (element.name === 'string-array')
    return items.flatMap((item, index) => (isTranslatable(item) ? [messageOf(item, `${key}[${index}]`)] : []));
  if (element.name !== 'plurals') return [];
  const forms = items.map((item) => {
    const [start, label] = [xml.start(item), item.attributes.quantity ?? ''];
    return {
      label,
      labelStart: start + xml.startTag(item).search(/(?<=quantity\s*=\s*["'])/),
      start,
      end: item.end,
      message: messageOf(item, key),
    };
  });
  return [{ key, items: forms }];
}

export function readAndroid(bytes: Uint8Array, job: DocumentJob): Reading {
  const { xml, encode } = openXml(bytes, job, 'resources');
  const elements = isTranslatable(xml.root) ? childElements(xml.root).filter(isTranslatable) : [];
  return readResource(
    { text: xml.text, entries: elements.flatMap((element) => entriesOf(xml, element)), comment: xmlComment, encode },
    job,
  );
}
