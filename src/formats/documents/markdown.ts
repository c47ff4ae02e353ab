// Markdown: paragraphs, headings and table cells are translated in place, and HTML in it as HTML.
import type { Html, Image, ImageReference, Nodes, Parents, PhrasingContent } from 'mdast';
import { CODE_ELEMENTS, type HtmlContent, readHtml, UNTRANSLATED_CLASS } from './html-items.js';
import { htmlEdits } from './html.js';
import { characterReference, type DocumentJob, type Edit, encodeWithEscapes, splice } from './job.js';
import { textPieces, writeMarkdown } from './markdown-text.js';
import { endOf, readMarkdown, startOf, withLinksToHeadings } from './markdown-tree.js';
import { type Edge, nest, type Piece, writePieces } from './pieces.js';
import type { Reading } from './reading.js';
import type { SegmentTranslator } from './segments.js';

const NO_TRANSLATE = new RegExp(String.raw`\stranslate\s*=\s*["']?no\b|${UNTRANSLATED_CLASS.source}`, 'i');
const TAG = /^<(\/?)([a-z][\w-]*)/i;
const TITLE = /(\s")((?:[^"\\\n]|\\.)+)("\s*\)?)$/;

class MarkdownPass {
  /** Whether an attribute or title in the current block has changed. */
  private markupChanged: boolean = false;

  constructor(
    private readonly text: string,
    private readonly translator: SegmentTranslator,
    private readonly job: DocumentJob,
    private readonly parsedHtml: Map<Html, HtmlContent>,
  ) {}

  blocks(parent: Parents): Edit[] {
    // The element whose end tag we wait for, since Markdown inside it is not to be translated.
    let frozenBy: string | undefined;
    return parent.children.flatMap((node): Edit[] => {
      const whole = { start: startOf(node), end: endOf(node) };
      const isFrozen = frozenBy !== undefined;
      this.translator.line = node.position?.start.line;
      if (node.type === 'html') {
        if (!isFrozen && NO_TRANSLATE.test(node.value.split('>', 1)[0])) frozenBy = TAG.exec(node.value)?.[2];
        if (node.value.includes(`</${frozenBy}>`)) frozenBy = undefined;
      }
      if (isFrozen) return [];
      if (node.type === 'html') return [{ ...whole, text: this.html(node) }];
      if (node.type === 'definition' && node.title) return [{ ...whole, text: this.title(this.source(node)) }];
      if (node.type === 'paragraph' || node.type === 'heading' || node.type === 'tableCell') return this.block(node);
      return 'children' in node ? this.blocks(node) : [];
    });
  }

  private block({ children }: { children: PhrasingContent[] }): Edit[] {
    if (children.length === 0) return [];
    const [start, end] = [startOf(children[0]), endOf(children[children.length - 1])];
    this.markupChanged = false;
    const pieces = this.pieces(children);
    const translated = this.translator.translate(pieces);
    if (translated === pieces && !this.markupChanged) return [];
    return [{ start, end, text: writeMarkdown(translated, pieces, this.text.slice(start, end)) }];
  }

  private source(node: Nodes): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  private pieces(nodes: readonly PhrasingContent[]): Piece[] {
    const items = nodes.flatMap((node, index): (Piece | Edge)[] => {
      // The marks of a quotation or list that continues on a new line belong to no node.
      const end = nodes[index + 1] ? startOf(nodes[index + 1]) : endOf(node);
      const raw = this.text.slice(startOf(node), end);
      if (node.type === 'text') return textPieces(raw);
      if (node.type === 'break') return [{ raw, role: 'break' }];
      return [this.markup(node), ...(end > endOf(node) ? [{ raw: this.text.slice(endOf(node), end) }] : [])];
    });
    return nest(items, 'silent');
  }

  private markup(node: PhrasingContent): Piece | Edge {
    const raw = this.source(node);
    if (node.type === 'html') return this.tag(node);
    if (node.type === 'image' || node.type === 'imageReference') return this.image(node);
    const isLink = node.type === 'link' || node.type === 'linkReference';
    if (!('children' in node) || node.children.length === 0 || (isLink && !raw.startsWith('['))) return { raw };
    const [start, end] = [startOf(node.children[0]), endOf(node.children[node.children.length - 1])];
    const [open, close] = [this.text.slice(startOf(node), start), this.text.slice(end, endOf(node))];
    const children = this.pieces(node.children);
    if (!isLink) return { open, close, children };
    return { open, close: this.linkEnd(node, close, this.text.slice(start, end)), children, role: 'link' };
  }

  private image(node: Image | ImageReference): Piece {
    const raw = this.source(node);
    const alt = /^!\[((?:[^[\]\\`*]|\\.)*)\]/.exec(raw)?.[1];
    if (!alt) return { raw };
    return {
      open: '![',
      close: this.linkEnd(node, raw.slice(2 + alt.length), alt),
      children: textPieces(alt),
      role: 'sealed',
    };
  }

  /** A link that takes its address from its text has to name that text once it is translated. */
  private linkEnd(node: PhrasingContent, close: string, label: string): string {
    if ('referenceType' in node) return node.referenceType === 'full' ? close : `][${label}]`;
    return 'title' in node && node.title ? this.title(close) : close;
  }

  private title(source: string): string {
    return source.replace(TITLE, (whole, before: string, title: string, after: string) => {
      const pieces = textPieces(title);
      const translated = this.translator.translate(pieces);
      if (translated === pieces) return whole;
      this.markupChanged = true;
      return before + writePieces(translated, (text) => text.replace(/["\\|]/g, '\\$&')) + after;
    });
  }

  private tag(node: Html): Piece | Edge {
    const raw = this.html(node);
    const [, slash, found = ''] = TAG.exec(raw) ?? [];
    const name = found.toLowerCase();
    if (name === '' || /^(?:br|img|wbr|input)$/.test(name) || raw.endsWith('/>')) {
      return { raw, role: name === 'br' ? 'break' : name === '' ? 'silent' : undefined };
    }
    const isFrozen = CODE_ELEMENTS.has(name) || /^(?:script|style|pre)$/.test(name) || NO_TRANSLATE.test(raw);
    return {
      edge: slash ? 'close' : 'open',
      key: name,
      raw,
      role: isFrozen ? 'frozen' : name === 'a' ? 'link' : undefined,
    };
  }

  private html(node: Html): string {
    const source = this.source(node);
    // In a quotation, each line's ">" would be read as part of the HTML.
    if (source.split('>').length !== node.value.split('>').length) return source;
    const content = this.parsedHtml.get(node) ?? readHtml(source, this.job);
    this.parsedHtml.set(node, content);
    const edits = htmlEdits(source, content, this.translator, this.job);
    this.markupChanged ||= edits.length > 0;
    return splice(source, edits);
  }
}

export function readMarkdownDocument(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes);
  const root = readMarkdown(text, job);
  const parsedHtml = new Map<Html, HtmlContent>();
  return {
    edit: (translator) => new MarkdownPass(text, translator, job, parsedHtml).blocks(root),
    write: (edits) => encodeWithEscapes(withLinksToHeadings(splice(text, edits), root), encoding, characterReference),
  };
}
