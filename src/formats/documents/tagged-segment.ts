// A segment as the engine sees it, with its markup as numbered tags, and the way back.
import { append, carve, type Code, isSpan, type Piece, type Span } from './pieces.js';
import type { Wrap } from './wrapping.js';

export const NUMBERED_TAG = /<\/?[gx](\d+)\/?>/g;

/** Whether the engine sees the words inside the piece. */
export const isTransparent = (piece: Piece): piece is Span =>
  isSpan(piece) && piece.role !== 'sealed' && piece.role !== 'frozen' && piece.children.length > 0;

interface Tag {
  readonly piece: Code | Span;
  /** The opening tag of the span around it. */
  readonly parent: string | undefined;
}

export class TaggedSegment {
  text: string = '';
  readonly wraps: Wrap[];
  /** By opening or only tag, in source order. */
  private readonly tags = new Map<string, Tag>();
  private readonly wrapOffsets: [Code, number][] = [];
  private textLength: number = 0;

  constructor(pieces: readonly Piece[]) {
    this.add(pieces, undefined);
    this.wraps = this.wrapOffsets.map(([code, offset]) => ({ code, share: offset / this.textLength }));
  }

  private add(pieces: readonly Piece[], parent: string | undefined): void {
    for (const piece of pieces) {
      if (typeof piece === 'string') this.addText(piece, parent);
      else if (piece.role === 'wrap') {
        this.wrapOffsets.push([piece, this.textLength]);
        this.addText(' ', parent);
      } else if (isTransparent(piece)) {
        const tag = this.addTag(`<g${this.tags.size + 1}>`, piece, parent);
        this.add(piece.children, tag);
        this.text += `</${tag.slice(1)}`;
      } else this.addTag(`<x${this.tags.size + 1}/>`, piece, parent);
    }
  }

  // Text that looks like one of our tags is hidden behind one, and so comes back as the text it was.
  private addText(text: string, parent: string | undefined): void {
    this.textLength += text.length;
    for (const part of carve<Span>(text, NUMBERED_TAG, ([tag]) => ({ open: '', close: '', children: [tag] }))) {
      if (typeof part === 'string') this.text += part;
      else this.addTag(`<x${this.tags.size + 1}/>`, part, parent);
    }
  }

  private addTag(tag: string, piece: Code | Span, parent: string | undefined): string {
    this.tags.set(tag, { piece, parent });
    this.text += tag;
    return tag;
  }

  /** The markup that a tag such as `<g1>` or `<x2/>` stands for. */
  markupOf(tag: string): string {
    const piece = this.tags.get(tag)?.piece;
    return piece && 'raw' in piece ? piece.raw : piece ? piece.open + piece.close : '';
  }

  /** The pieces of a translation, or undefined unless it has each tag once, nested as in the source. */
  read(translation: string): Piece[] | undefined {
    const order: string[] = [];
    const stack: { tag?: string; children: Piece[] }[] = [{ children: [] }];
    for (const part of carve(translation, NUMBERED_TAG, ([tag]) => ({ tag }))) {
      const top = stack[stack.length - 1];
      if (typeof part === 'string') append(top.children, part);
      else if (top.tag !== undefined && part.tag === `</${top.tag.slice(1)}`) {
        const span = this.tags.get(top.tag)!.piece as Span;
        if (span.role === 'link' && top.children.every((child) => typeof child === 'string' && !child.trim())) {
          return undefined;
        }
        stack.pop();
        stack[stack.length - 1].children.push({ ...span, children: top.children });
      } else {
        const known = this.tags.get(part.tag);
        if (!known) return undefined;
        order.push(part.tag);
        if (part.tag.endsWith('/>')) top.children.push(known.piece);
        else if (known.parent === top.tag) stack.push({ tag: part.tag, children: [] });
        else return undefined;
      }
    }
    const complete = stack.length === 1 && order.length === this.tags.size && new Set(order).size === order.length;
    const isFixed = [...this.tags.values()].some(({ piece }) => piece.role === 'fixed');
    const inOrder = (): boolean => String(translation.match(NUMBERED_TAG)) === String(this.text.match(NUMBERED_TAG));
    return complete && (!isFixed || inOrder()) ? stack[0].children : undefined;
  }
}
