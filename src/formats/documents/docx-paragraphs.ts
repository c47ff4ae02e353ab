// The paragraphs of WordprocessingML. Word cuts text into runs at every change of format, and for many
// reasons that are none; runs that look alike are joined, and those that differ from the rest become spans.
import { childElements, descendants, firstChild, textOf, type XmlElement } from '../xml.js';
import { type Edit, splice } from './job.js';
import { append, type Code, type Edge, nest, type Piece, writePieces, type WriteText } from './pieces.js';
import type { SegmentTranslator } from './segments.js';
import { escapeText, nameLike, type XmlSource } from './xml-source.js';

interface Text {
  text: string;
  /** Equal for runs that look the same. */
  readonly look: string;
  readonly write: WriteText;
}

type Item = Text | Exclude<Piece, string> | Edge;

const CONTAINERS = new Set(['hyperlink', 'ins', 'moveTo', 'smartTag', 'customXml', 'sdt', 'sdtContent', 'dir', 'bdo']);
/** Word works these out again. */
const CACHED = new Set(['proofErr', 'lastRenderedPageBreak', 'softHyphen']);
const BREAKS = new Set(['br', 'cr', 'tab', 'ptab']);
const SILENT = new Set(['del', 'moveFrom', 'footnoteRef', 'endnoteRef', 'annotationRef', 'commentReference']);
const UNSEEN_PROPERTIES = new Set(['lang', 'noProof']);
const RANGE = /^(bookmark|commentRange|perm|moveToRange|moveFromRange)(Start|End)$/;
/** Fields whose result is text that somebody wrote, not a value that Word fills in. */
const TEXT_FIELD = /^\s*(?:HYPERLINK|TOC)\b/i;

const isText = (item: Item): item is Text => 'look' in item;

function attribute(element: XmlElement, name: string): string | undefined {
  return element.attributes[nameLike(element, name)];
}

/** The look that most of the text has. */
function usualText(texts: readonly Text[]): Text | undefined {
  const lengths = new Map<string, number>();
  for (const { look, text } of texts) lengths.set(look, (lengths.get(look) ?? 0) + text.length);
  return texts.reduce<Text | undefined>(
    (best, text) => (best && lengths.get(best.look)! >= lengths.get(text.look)! ? best : text),
    undefined,
  );
}

/** Reads one paragraph. */
class Paragraph {
  /** Edits in paragraphs inside this one, as in text boxes. */
  readonly innerEdits: Edit[][] = [];
  /** Word's mark of the last edit, which mostly falls inside a word. */
  caret: string = '';
  private caretId: string | undefined;

  constructor(
    private readonly xml: XmlSource,
    private readonly translator: SegmentTranslator,
  ) {}

  content(elements: readonly XmlElement[]): { pieces: Piece[]; write: WriteText | undefined } {
    const items: Item[] = [];
    for (const item of joinInstructions(elements.flatMap((element) => this.items(element)))) {
      const last = items.at(-1);
      if (last && isText(last) && isText(item) && last.look === item.look) last.text += item.text;
      else items.push(item);
    }
    const usual = usualText(items.filter(isText));
    const pieces: (Piece | Edge)[] = [];
    for (const item of items) {
      if (!isText(item)) pieces.push(item);
      else if (item.look === usual?.look) append(pieces, item.text);
      else pieces.push({ open: '', close: '', children: [item.text], write: item.write });
    }
    return { pieces: nest(pieces, 'break'), write: usual?.write };
  }

  private items(element: XmlElement): (Item | FieldPart)[] {
    const { xml } = this;
    const { name } = element;
    if (CACHED.has(name)) return [];
    if (name === 'r' && element.qualifiedName === nameLike(element.parent!, 'r')) return this.runItems(element);
    const [, range, side] = RANGE.exec(name) ?? [];
    const id = attribute(element, 'id');
    if (range === 'bookmark' && (attribute(element, 'name') === '_GoBack' || id === this.caretId)) {
      this.caretId = id;
      this.caret += xml.whole(element);
      return [];
    }
    if (range) return [{ edge: side === 'Start' ? 'open' : 'close', key: `${range} ${id}`, raw: xml.whole(element) }];
    const inner = childElements(element).filter((child) => !child.name.endsWith('Pr'));
    const holdsText =
      CONTAINERS.has(name) || (name === 'fldSimple' && TEXT_FIELD.test(attribute(element, 'instr') ?? ''));
    if (!holdsText || inner.length === 0) return [this.code(element, '', '')];
    const { pieces, write } = this.content(inner);
    const open = xml.text.slice(xml.start(element), xml.start(inner[0]));
    const close = xml.text.slice(inner[inner.length - 1].end, element.end);
    // A content control has room for its content element alone, so no word may stray into it.
    return [{ open, close, children: pieces, write, role: write && name !== 'sdt' ? 'link' : 'sealed' }];
  }

  private runItems(run: XmlElement): (Item | FieldPart)[] {
    const { xml } = this;
    const properties = firstChild(run, 'rPr');
    const open = xml.startTag(run) + (properties ? xml.whole(properties) : '');
    const close = xml.endTag(run);
    const seen = (properties ? childElements(properties) : []).filter(({ name }) => !UNSEEN_PROPERTIES.has(name));
    const look = seen.map((property) => xml.whole(property)).join('');
    const t = nameLike(run, 't');
    const write: WriteText = (text) => {
      const escaped = escapeText(text).replaceAll(
        '\u2011',
        `</${t}><${nameLike(run, 'noBreakHyphen')}/><${t} xml:space="preserve">`,
      );
      return `${open}<${t} xml:space="preserve">${escaped}</${t}>${close}`;
    };
    return childElements(run).flatMap((child): (Item | FieldPart)[] => {
      if (child === properties || CACHED.has(child.name)) return [];
      if (child.name === 'noBreakHyphen') return [{ text: '\u2011', look, write }];
      if (child.name === 't') return textOf(child) === '' ? [] : [{ text: textOf(child), look, write }];
      const code = this.code(child, open, close);
      if (child.name === 'instrText') return [{ ...code, part: 'instruction', instruction: textOf(child) }];
      return [child.name === 'fldChar' ? { ...code, part: attribute(child, 'fldCharType') ?? '' } : code];
    });
  }

  private code(element: XmlElement, open: string, close: string): Code {
    const edits = SILENT.has(element.name) ? [] : paragraphEdits(this.xml, element, this.translator);
    this.innerEdits.push(edits);
    const raw = open + splice(this.xml.text, edits, this.xml.start(element), element.end) + close;
    return { raw, role: BREAKS.has(element.name) ? 'break' : SILENT.has(element.name) ? 'silent' : undefined };
  }
}

/** A field is `begin`, its instruction, `separate`, its result and `end`, each in a run of its own. */
interface FieldPart extends Code {
  readonly part: string;
  readonly instruction?: string;
}

function rawOf(item: Item): string {
  return isText(item) ? item.write(item.text) : 'raw' in item ? item.raw : writePieces([item], escapeText);
}

/** Turns all from a field's `begin` to its `separate` into one opening edge, and its `end` into the closing one. */
function joinInstructions(items: readonly (Item | FieldPart)[]): Item[] {
  const joined: Item[] = [];
  let [depth, raw, instruction] = [0, '', ''];
  for (const item of items) {
    const part = 'part' in item ? item.part : undefined;
    if (depth === 0 && part !== 'begin') {
      if (part === 'end') joined.push({ edge: 'close', key: 'field', raw: rawOf(item) });
      else joined.push(part === undefined ? item : { raw: rawOf(item), role: 'break' });
      continue;
    }
    raw += rawOf(item);
    instruction += ('part' in item && item.instruction) || '';
    depth += part === 'begin' ? 1 : part === 'end' || (part === 'separate' && depth === 1) ? -1 : 0;
    if (depth > 0) continue;
    const role = TEXT_FIELD.test(instruction) ? 'link' : 'frozen';
    joined.push(part === 'end' ? { raw } : { edge: 'open', key: 'field', raw, role });
    [raw, instruction] = ['', ''];
  }
  return raw === '' ? joined : [...joined, { raw, role: 'break' }];
}

const isComputed = (instruction: string): boolean => !TEXT_FIELD.test(instruction);

/** Brings `open`, the instructions of the fields that have begun and not ended, up to the end of the paragraph. */
function followFields(paragraph: XmlElement, open: string[]): void {
  for (const part of descendants(paragraph, 'r').flatMap((run) => childElements(run))) {
    const type = part.name === 'fldChar' ? attribute(part, 'fldCharType') : undefined;
    if (type === 'begin') open.push('');
    else if (type === 'end') open.pop();
    else if (part.name === 'instrText' && open.length > 0) open[open.length - 1] += textOf(part);
  }
}

/** The edits for all paragraphs at or below `element`. */
export function paragraphEdits(
  xml: XmlSource,
  element: XmlElement,
  translator: SegmentTranslator,
  openFields: string[] = [],
): Edit[] {
  if (element.qualifiedName !== nameLike(xml.root, 'p')) {
    return childElements(element).flatMap((child) => paragraphEdits(xml, child, translator, openFields));
  }
  let elements = childElements(element).filter(({ name }) => name !== 'pPr');
  const beginsInField = openFields.some(isComputed);
  followFields(element, openFields);
  // Beside a computed field that runs over several paragraphs, only what lies outside it is the writer's own.
  const hasField = (child: XmlElement): boolean => descendants(child, 'fldChar').length > 0;
  if (beginsInField) elements = elements.slice(elements.findLastIndex(hasField) + 1);
  if (openFields.some(isComputed)) elements = elements.slice(0, Math.max(0, elements.findIndex(hasField)));
  const paragraph = new Paragraph(xml, translator);
  const { pieces, write } = paragraph.content(elements);
  const translated = translator.translate(pieces);
  if (translated === pieces) return paragraph.innerEdits.flat();
  const text = writePieces(translated, write ?? plainRun(element)) + paragraph.caret;
  return [{ start: xml.start(elements[0]), end: elements[elements.length - 1].end, text }];
}

/** For words that the translation puts outside all links in a paragraph that had none there. */
function plainRun(sibling: XmlElement): WriteText {
  const [r, t] = [nameLike(sibling, 'r'), nameLike(sibling, 't')];
  return (text) => `<${r}><${t} xml:space="preserve">${escapeText(text)}</${t}></${r}>`;
}
