// XML as small trees over saxes. No DTD is ever opened and no declared entity expanded.
import { SaxesParser } from 'saxes';
import { DataError, messageOf } from '../core/errors.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const MAX_DEPTH = 200;
// eslint-disable-next-line no-control-regex -- these are the characters that XML 1.0 forbids
const FORBIDDEN = /[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF\p{Surrogate}]/gu;
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export type XmlNode = XmlElement | string;

export interface XmlElement {
  /** Without its prefix. */
  readonly name: string;
  readonly qualifiedName: string;
  /** By qualified name, such as `xml:lang`. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent: XmlElement | undefined;
  readonly children: XmlNode[];
  readonly line: number;
  /** The offset just after the start tag. */
  readonly contentStart: number;
  /** The offset just after the end tag; equal to `contentStart` for `<a/>`. */
  end: number;
}

/** Text that is not well-formed, as opposed to text that we refuse. */
export class XmlFault extends Error {}

export function declaredXmlEncoding(head: string): string | undefined {
  return /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
}

/** Blanks a declaration that follows white space, which XML forbids but which harms nothing. */
export function withoutLateDeclaration(text: string): string {
  return text.replace(/^\s+<\?xml\s[^>]*>/, (found) => found.replace(/\S/g, ' '));
}

/** Builds a tree for each element that `isRecord` picks. Those around them keep their attributes but no children. */
export class TreeBuilder {
  readonly parser: SaxesParser = new SaxesParser();
  readonly finished: XmlElement[] = [];
  /** The innermost open element. */
  current: XmlElement | undefined;
  /** The record that is open. */
  record: XmlElement | undefined;
  private lastClosed: XmlElement | undefined;
  private depth: number = 0;

  constructor(
    private readonly file: string,
    private readonly isRecord: (element: XmlElement) => boolean,
    private readonly linesBefore: number = 0,
  ) {
    const addText = (text: string): void => {
      if (this.record) this.current?.children.push(text);
    };
    this.parser.on('text', addText);
    this.parser.on('cdata', addText);
    this.parser.on('opentag', (tag) => this.open(tag.name, tag.attributes as Record<string, string>));
    this.parser.on('closetag', () => this.close());
    this.parser.on('error', (error) => this.fail(error));
    this.parser.on('doctype', (doctype) => {
      if (doctype.includes('<!ENTITY')) throw this.refusal('declares entities, which are never expanded or fetched');
    });
  }

  get line(): number {
    return this.linesBefore + this.parser.line;
  }

  refusal(cause: string): DataError {
    return new DataError(cause, { file: this.file, line: this.line });
  }

  end(): void {
    const name = this.current?.qualifiedName;
    if (name !== undefined) throw new XmlFault(`the file ends inside <${name}>; expected </${name}>`);
    this.parser.close();
  }

  private open(qualifiedName: string, attributes: Record<string, string>): void {
    if (++this.depth > MAX_DEPTH) throw this.refusal(`elements are nested more than ${MAX_DEPTH} deep`);
    if (qualifiedName === this.record?.qualifiedName && this.record.parent) {
      throw new XmlFault(`expected </${qualifiedName}> before the next <${qualifiedName}>`);
    }
    const { position } = this.parser;
    const element: XmlElement = {
      name: qualifiedName.slice(qualifiedName.indexOf(':') + 1),
      qualifiedName,
      attributes,
      parent: this.current,
      children: [],
      line: this.line,
      contentStart: position,
      end: position,
    };
    if (this.record) this.current?.children.push(element);
    else if (this.isRecord(element)) this.record = element;
    this.current = element;
  }

  private close(): void {
    const element = this.current as XmlElement;
    element.end = this.parser.position;
    this.depth--;
    this.current = element.parent;
    this.lastClosed = element;
    if (element !== this.record) return;
    this.finished.push(element);
    this.record = undefined;
  }

  private fail(error: Error): never {
    const cause = messageOf(error).replace(/^\d+:\d+: |\.$/g, '');
    if (cause !== 'unexpected close tag' || !this.lastClosed) throw new XmlFault(`not well-formed XML: ${cause}`);
    // saxes closes the element first and complains afterwards.
    if (this.finished.at(-1) === this.lastClosed) this.record = this.finished.pop();
    throw new XmlFault(`not well-formed XML: expected </${this.lastClosed.qualifiedName}>`);
  }
}

/** The root of a whole document, which must be well-formed. Offsets are into `text`. */
export function parseXml(text: string, file: string): XmlElement {
  const builder = new TreeBuilder(file, () => true);
  try {
    builder.parser.write(withoutLateDeclaration(text));
    builder.end();
  } catch (error) {
    throw error instanceof XmlFault ? builder.refusal(error.message) : error;
  }
  return builder.finished[0];
}

export function childElements(element: XmlElement, name?: string): XmlElement[] {
  return element.children.filter(
    (child): child is XmlElement => typeof child !== 'string' && (name === undefined || child.name === name),
  );
}

export function firstChild(element: XmlElement, name: string): XmlElement | undefined {
  return element.children.find((child): child is XmlElement => typeof child !== 'string' && child.name === name);
}

/** The outermost elements of that name, at any depth. */
export function descendants(element: XmlElement, name: string): XmlElement[] {
  return childElements(element).flatMap((child) => (child.name === name ? [child] : descendants(child, name)));
}

export function textOf(node: XmlNode | undefined): string {
  return typeof node === 'object' ? node.children.map(textOf).join('') : (node ?? '');
}

/** The attribute's value on the element or the nearest ancestor that has it. */
export function inheritedAttribute(element: XmlElement | undefined, name: string): string | undefined {
  return element && (element.attributes[name] ?? inheritedAttribute(element.parent, name));
}

/** Text fit for content or a double-quoted attribute. What XML cannot hold is removed; direction marks and joiners stay. */
export function escapeXml(text: string): string {
  return text.replace(FORBIDDEN, '').replace(/[&<>"]/g, (character) => ESCAPES[character]);
}

/** The offset of the element's start tag in the text that it was parsed from. */
export function startOf(element: XmlElement, text: string): number {
  return text.lastIndexOf('<', element.contentStart - 1);
}

/** The document with some stretches, which must not overlap, replaced, and declared as UTF-8. */
export function spliceXml(text: string, edits: readonly { start: number; end: number; text: string }[]): string {
  const sorted = edits.toSorted((a, b) => a.start - b.start);
  const pieces = sorted.map((edit, i) => text.slice(sorted[i - 1]?.end ?? 0, edit.start) + edit.text);
  const spliced = pieces.join('') + text.slice(sorted.at(-1)?.end ?? 0);
  return spliced.trimStart().replace(/^(<\?xml[^>]*?\sencoding\s*=\s*["'])[^"']*/, '$1UTF-8');
}
