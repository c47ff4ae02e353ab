// Finds the text and inline markup of HTML by their places in the source. The parser's tree decides only what
// may be translated, since it reorders and invents elements where the markup is faulty.
import {
  defaultTreeAdapter,
  parse,
  parseFragment,
  type DefaultTreeAdapterMap,
  type Token,
  type DefaultTreeAdapterTypes as Tree,
  type TreeAdapter,
} from 'parse5';
import { sameLanguage } from '../../language/codes.js';
import { MAX_NESTING, type DocumentJob, type Range } from './job.js';
import type { Code } from './pieces.js';

/** `start` and `end` enclose the name and the value. */
export interface HtmlAttribute extends Range {
  readonly name: string;
  readonly value: string;
}

export interface HtmlItem extends Range {
  /** `lines` is text whose line breaks count. */
  readonly kind: 'text' | 'lines' | 'open' | 'close' | 'code';
  readonly name?: string;
  readonly role?: Code['role'];
}

export interface HtmlContent {
  /** In source order. Whatever lies between two of them separates segments. */
  readonly items: HtmlItem[];
  /** Those to translate, and those that name the source language, in source order. */
  readonly attributes: HtmlAttribute[];
}

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

const PHRASING = names(
  'a abbr acronym b bdi bdo big cite data del dfn em font i ins label mark nobr q s small span strike strong sub sup time tspan u',
);
/** Inline, but with no text for us: they move as one word. */
export const CODE_ELEMENTS = names('code kbd samp tt var math');
const EMBEDDED = names('img input wbr');
const NEVER_TEXT = names('script style pre textarea xmp listing plaintext iframe noembed noframes');
const TEXT_ATTRIBUTES = names(
  'alt title placeholder label abbr summary aria-label aria-description aria-placeholder aria-roledescription aria-valuetext',
);
const META_TEXTS = /^(?:(?:og:|twitter:)?(?:title|description|image:alt)|keywords)$/i;

/** The text of an icon font's element names a picture. */
export const UNTRANSLATED_CLASS = /(?<![\w-])(?:notranslate|material-(?:icons|symbols)[\w-]*|google-symbols)(?![\w-])/;
const ICON_ELEMENTS = names('mat-icon md-icon v-icon');
const VOID = names('area base br col embed hr img input link meta param source track wbr');
const XML_ONLY = /<!\[CDATA\[[^]*?(?:\]\]>|$)|<([a-z][\w:-]*)(?:\s(?:"[^"<]*"|'[^'<]*'|[^<>"'])*)?\/>/gi;

/**
 * XHTML respelt, at the same length, so that an HTML parser gives it the structure that it has as XML: an empty
 * element ends where it stands, and a CDATA section holds no markup.
 */
function asHtml(page: string, file: string): string {
  const isXml = /\.xhtml?(?:\.gz)?$/i.test(file) || /^\s*<\?xml\s|<html\s[^<>]*xmlns\s*=/.test(page.slice(0, 2000));
  if (!isXml) return page;
  return page.replace(XML_ONLY, (found, name: string | undefined) => {
    if (name !== undefined && VOID.has(name)) return found;
    const isBlock = name !== undefined && name.length > 1 && !PHRASING.has(name);
    // `<?` opens a comment, which runs to the next `>`.
    return isBlock
      ? `<${'br'.padEnd(name.length)}${found.slice(1 + name.length)}`
      : `<?${found.slice(2, -1).replace(/[^\n]/g, ' ')}>`;
  });
}

export const isWholePage = (html: string): boolean => /<(?:!doctype|html|head|body)[\s>]/i.test(html);

function parseWithPlaces(html: string, job: DocumentJob): { root: Tree.ParentNode; places: Map<Tree.Node, Range[]> } {
  const places = new Map<Tree.Node, Range[]>();
  let depth = 0;
  const treeAdapter: TreeAdapter<DefaultTreeAdapterMap> = {
    ...defaultTreeAdapter,
    // One text node can come from several places, as around a stray end tag. Claiming to know none gets us each.
    getNodeSourceCodeLocation: (node) => (defaultTreeAdapter.isTextNode(node) ? undefined : node.sourceCodeLocation),
    setNodeSourceCodeLocation: (node, location) => {
      if (!location || !defaultTreeAdapter.isTextNode(node)) return void (node.sourceCodeLocation = location);
      const ranges = places.get(node) ?? [];
      const start = ranges.at(-1)?.end === location.startOffset ? ranges.pop()!.start : location.startOffset;
      ranges.push({ start, end: location.endOffset });
      places.set(node, ranges);
    },
    onItemPush: (element) => {
      if (++depth > MAX_NESTING) throw job.tooDeep(element.sourceCodeLocation?.startLine);
    },
    onItemPop: () => void depth--,
  };
  const options = { treeAdapter, sourceCodeLocationInfo: true, scriptingEnabled: false };
  return { root: isWholePage(html) ? parse(html, options) : parseFragment(html, options), places };
}

function isTextAttribute({ tagName, attrs }: Tree.Element, name: string): boolean {
  const has = (key: RegExp, value: RegExp): boolean => attrs.some((a) => key.test(a.name) && value.test(a.value));
  if (name === 'content') return tagName === 'meta' && has(/^(?:name|property)$/, META_TEXTS);
  if (name === 'value') return tagName === 'input' && has(/^type$/, /^(?:button|submit|reset)$/i);
  return TEXT_ATTRIBUTES.has(name);
}

function mayTranslate(element: Tree.Element, inherited: boolean, from: string): boolean {
  const attribute = (name: string): string | undefined => element.attrs.find((a) => a.name === name)?.value;
  const [translate, language] = [attribute('translate')?.toLowerCase(), attribute('lang')];
  if (translate === 'no' || UNTRANSLATED_CLASS.test(attribute('class') ?? '') || ICON_ELEMENTS.has(element.tagName))
    return false;
  if (translate === 'yes' || translate === '') return true;
  // A page's own language is often a template's leftover, while one on a quotation is meant.
  return inherited && (!language || /^(?:html|body)$/.test(element.tagName) || sameLanguage(language, from));
}

const rangeOf = ({ startOffset, endOffset }: Token.Location): Range => ({ start: startOffset, end: endOffset });

export function readHtml(html: string, job: DocumentJob): HtmlContent {
  const { root, places } = parseWithPlaces(asHtml(html, job.file), job);
  const items: HtmlItem[] = [];
  const attributes: HtmlAttribute[] = [];

  const visitElement = (element: Tree.Element, inherited: boolean, depth: number): void => {
    const { tagName: name, sourceCodeLocation: place } = element;
    if (depth > MAX_NESTING) throw job.tooDeep(place?.startLine);
    const allowed = mayTranslate(element, inherited, job.from);
    for (const { name: key, value } of allowed ? element.attrs : []) {
      const wanted = /^(?:xml:)?lang$/.test(key) ? sameLanguage(value, job.from) : isTextAttribute(element, key);
      if (wanted && place?.attrs?.[key]) attributes.push({ ...rangeOf(place.attrs[key]), name: key, value });
    }
    const isAsked = element.attrs.some((a) => a.name === 'translate') && /^(?:pre|textarea|code|kbd|samp)$/.test(name);
    const hasText = allowed && (isAsked || !(CODE_ELEMENTS.has(name) || NEVER_TEXT.has(name)));
    const isInline = PHRASING.has(name) || CODE_ELEMENTS.has(name) || name.includes('-');
    const before = items.length;
    if (hasText || !NEVER_TEXT.has(name) || name === 'pre') {
      visitChildren('content' in element ? (element as Tree.Template).content : element, hasText, depth + 1);
    }
    if (!inherited || !place?.startTag) return;
    if (EMBEDDED.has(name)) items.push({ ...rangeOf(place.startTag), kind: 'code' });
    else if (isInline && !hasText) {
      if (place.endTag && items.length === before) items.push({ ...rangeOf(place), kind: 'code' });
    } else if (isInline && !name.includes('-')) {
      items.push({ ...rangeOf(place.startTag), kind: 'open', name });
      if (place.endTag) items.push({ ...rangeOf(place.endTag), kind: 'close', name });
    }
  };

  const visitChildren = (parent: Tree.ParentNode, allowed: boolean, depth: number): void => {
    const kind = parent.nodeName === 'pre' || parent.nodeName === 'textarea' ? 'lines' : 'text';
    for (const node of parent.childNodes) {
      if (defaultTreeAdapter.isElementNode(node)) visitElement(node, allowed, depth);
      else if (allowed && defaultTreeAdapter.isCommentNode(node) && node.sourceCodeLocation) {
        items.push({ ...rangeOf(node.sourceCodeLocation), kind: 'code', role: 'silent' });
      } else if (allowed) for (const range of places.get(node) ?? []) items.push({ ...range, kind });
    }
  };

  visitChildren(root, true, 0);
  return { items: inSourceOrder(items), attributes: inSourceOrder(attributes) };
}

/** The parser may repeat an element to mend faulty nesting; only the first range at a place is kept. */
function inSourceOrder<T extends Range>(ranges: T[]): T[] {
  let end = 0;
  return ranges
    .sort((a, b) => a.start - b.start)
    .filter((range) => range.start >= end && (end = range.end) > range.start);
}
