// The text behind a parsed XML tree, for edits that leave the rest of it alone.
import { declaredXmlEncoding, escapeXml, parseXml, type XmlElement } from '../xml.js';
import {
  characterReference,
  type DocumentJob,
  type Edit,
  encodeWithEscapes,
  indentationAt,
  lineEndOf,
  type Range,
} from './job.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

const ATTRIBUTE = /(\s)([^\s=]+)(\s*=\s*)(?:"[^"]*"|'[^']*')/g;

/** For content, where quotation marks need no escape and a bare CR would be read as LF. */
export const escapeText = (text: string): string => escapeXml(text).replaceAll('&quot;', '"').replaceAll('\r', '&#13;');

/** The name for a new element in the same namespace as `sibling`. */
export const nameLike = (sibling: XmlElement, name: string): string =>
  sibling.qualifiedName.slice(0, -sibling.name.length) + name;

/** A start tag with these attributes changed or added. Undefined ones are left as they are. */
export function withAttributes(tag: string, attributes: Attributes): string {
  const wanted = new Map(
    Object.entries(attributes).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
  const changed = tag.replace(ATTRIBUTE, (whole, space: string, name: string, equals: string) => {
    const value = wanted.get(name);
    wanted.delete(name);
    return value === undefined ? whole : `${space}${name}${equals}"${escapeXml(value)}"`;
  });
  const added = [...wanted].map(([name, value]) => ` ${name}="${escapeXml(value)}"`).join('');
  const end = changed.slice(0, changed.endsWith('/>') ? -2 : -1).trimEnd().length;
  return changed.slice(0, end) + added + changed.slice(end);
}

export class XmlSource {
  readonly root: XmlElement;
  /** `escapeText`, with the file's own line ends. */
  readonly escapeLines: (text: string) => string;

  constructor(
    readonly text: string,
    file: string,
  ) {
    this.root = parseXml(text, file);
    const lineEnd = lineEndOf(text);
    this.escapeLines = (plain) => escapeText(plain).replaceAll('\n', lineEnd);
  }

  start(element: XmlElement): number {
    return this.text.lastIndexOf('<', element.contentStart - 1);
  }

  contentEnd(element: XmlElement): number {
    return element.end === element.contentStart ? element.end : this.text.lastIndexOf('<', element.end - 1);
  }

  whole(element: XmlElement): string {
    return this.text.slice(this.start(element), element.end);
  }

  startTag(element: XmlElement): string {
    return this.text.slice(this.start(element), element.contentStart);
  }

  content(element: XmlElement): string {
    return this.text.slice(element.contentStart, this.contentEnd(element));
  }

  endTag(element: XmlElement): string {
    return this.text.slice(this.contentEnd(element), element.end);
  }

  /** The line break and indentation before the element, if it begins a line. */
  indentation(element: XmlElement): string {
    return indentationAt(this.text, this.start(element));
  }

  /** Where the element's content stands, and how it is spelt. */
  placeOf(element: XmlElement): Range & { line: number; entryStart: number; spelt: string } {
    const { line, contentStart: start } = element;
    return {
      line,
      start,
      end: this.contentEnd(element),
      entryStart: this.start(element),
      spelt: this.content(element),
    };
  }

  /** The text of a comment that stands just before the element, on lines of its own. */
  commentBefore(element: XmlElement): string | undefined {
    const start = this.start(element);
    const before = this.text.slice(Math.max(0, start - 1000), start).trimEnd();
    const opening = before.endsWith('-->') ? before.lastIndexOf('<!--') : -1;
    return opening >= 0 && indentationAt(before, opening) ? before.slice(opening + 4, -3).trim() : undefined;
  }

  setAttributes(element: XmlElement, attributes: Attributes): Edit {
    const text = withAttributes(this.startTag(element), attributes);
    return { start: this.start(element), end: element.contentStart, text };
  }

  setContent(element: XmlElement, content: string, attributes: Attributes = {}): Edit {
    const startTag = withAttributes(this.startTag(element), attributes).replace(/ ?\/>$/, '>');
    return { start: this.start(element), end: element.end, text: `${startTag}${content}</${element.qualifiedName}>` };
  }
}

/** A file that must have this root, and the way to write it back in its encoding. */
export function openXml(
  bytes: Uint8Array,
  job: DocumentJob,
  root: string,
): { xml: XmlSource; encode: (text: string) => Uint8Array } {
  const { text, encoding } = job.decode(bytes, declaredXmlEncoding);
  const xml = new XmlSource(text, job.file);
  if (xml.root.name !== root)
    throw job.refusal(`expected <${root}>, but found <${xml.root.qualifiedName}>`, xml.root.line);
  return { xml, encode: (result) => encodeWithEscapes(result, encoding, characterReference) };
}
