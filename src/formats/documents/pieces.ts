// Running text with inline markup, as every format hands it over. Strings are plain text; markup is kept as
// it stands in the file, and written back untouched.

/** Markup that holds no text to translate. */
export interface Code {
  readonly raw: string;
  /**
   * With no role it moves like a word. A `break` ends a segment. A `wrap` is a line break that reads as a space.
   * A `silent` code is no word, and is left out of a segment that it begins or ends. A `fixed` one forbids the
   * markup of its segment to change places.
   */
  readonly role?: 'break' | 'wrap' | 'silent' | 'fixed';
}

/** Markup around text. */
export interface Span {
  readonly open: string;
  readonly close: string;
  readonly children: readonly Piece[];
  /**
   * A `link` must keep some text. A `sealed` span moves like a word, and its text is translated apart.
   * A `frozen` one is not translated. `fixed` is as for a code.
   */
  readonly role?: 'link' | 'sealed' | 'frozen' | 'fixed';
  /** Writes the text inside, in place of the format's usual way. */
  readonly write?: WriteText;
  /** For a branch of a choice, what selects it, such as `one`. */
  readonly label?: string;
}

export type Piece = string | Code | Span;
export type WriteText = (text: string) => string;

/** One end of a span, in formats that do not promise that the other end exists. */
export interface Edge {
  readonly edge: 'open' | 'close';
  /** The same for both ends. */
  readonly key: string;
  readonly raw: string;
  readonly role?: Span['role'];
}

const MAX_OPEN_EDGES = 50;

export const isSpan = (piece: Piece): piece is Span => typeof piece !== 'string' && 'children' in piece;
export const isEdge = (item: Piece | Edge): item is Edge => typeof item !== 'string' && 'edge' in item;
export const roleOf = (piece: Piece): Code['role'] | Span['role'] =>
  typeof piece === 'string' ? undefined : piece.role;

/** Adds a piece, joining text to text. */
export function append<T>(pieces: (T | string)[], piece: T | string): void {
  const last = pieces.length - 1;
  if (typeof piece === 'string' && typeof pieces[last] === 'string') pieces[last] += piece;
  else if (piece !== '') pieces.push(piece);
}

/** Pairs edges into spans. One with no partner, or whose partner lies across another pair's edge, becomes a code. */
export function nest(items: readonly (Piece | Edge)[], loneRole: Code['role']): Piece[] {
  const pieces: Piece[] = [];
  const open: { edge: Edge; index: number }[] = [];
  for (const item of items) {
    if (!isEdge(item)) {
      append(pieces, item);
      continue;
    }
    const depth = item.edge === 'close' ? open.findLastIndex(({ edge }) => edge.key === item.key) : -1;
    if (depth >= 0) {
      const [{ edge, index }] = open.splice(depth);
      const children = pieces.splice(index).slice(1);
      pieces.push({ open: edge.raw, close: item.raw, children, role: edge.role });
      continue;
    }
    if (item.edge === 'open' && open.length < MAX_OPEN_EDGES) open.push({ edge: item, index: pieces.length });
    pieces.push({ raw: item.raw, role: loneRole });
  }
  return pieces;
}

/** Cuts text at each match of the global `pattern`, which `convert` turns into markup or other text. */
export function carve<T>(text: string, pattern: RegExp, convert: (match: RegExpExecArray) => T): (T | string)[] {
  const items: (T | string)[] = [];
  let at = 0;
  for (const match of text.matchAll(pattern)) {
    append(items, text.slice(at, match.index));
    append(items, convert(match));
    at = match.index + match[0].length;
  }
  append(items, text.slice(at));
  return items;
}

/** `carve` for all the text among pieces, at any depth. */
export function carveAll(
  pieces: readonly Piece[],
  pattern: RegExp,
  convert: (match: RegExpExecArray) => Piece,
): Piece[] {
  return pieces.flatMap((piece): Piece[] => {
    if (typeof piece === 'string') return carve(piece, pattern, convert);
    return [isSpan(piece) ? { ...piece, children: carveAll(piece.children, pattern, convert) } : piece];
  });
}

export function writePieces(pieces: readonly Piece[], write: WriteText): string {
  const written = pieces.map((piece) => {
    if (typeof piece === 'string') return write(piece);
    return isSpan(piece) ? piece.open + writePieces(piece.children, piece.write ?? write) + piece.close : piece.raw;
  });
  return written.join('');
}

export const verbatim: WriteText = (text) => text;
