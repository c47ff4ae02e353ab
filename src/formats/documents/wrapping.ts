// Lines that were broken only to fit a width are translated as one, and broken again at about the same places.
import { carve, type Code, isSpan, type Piece } from './pieces.js';
import { PLACEHOLDER } from './placeholders.js';

export interface Wrap {
  readonly code: Code;
  /** How far into the text it stood, from 0 to 1. */
  readonly share: number;
}

// Only before a letter, since a line that begins with "-" or "1." can mean something else.
const SPACE_OR_UNBREAKABLE = new RegExp(String.raw`<[^<>]{1,400}>|${PLACEHOLDER}|(?<! ) (?=\p{L})`, 'gu');

/** Calls `visit` for each space where a line may end, with its offset in the text. A code returned replaces it. */
function mapSpaces(
  pieces: readonly Piece[],
  at: { offset: number },
  visit: (offset: number) => Code | undefined,
): Piece[] {
  return pieces.flatMap((piece): Piece[] => {
    if (typeof piece !== 'string') {
      const isOpen = isSpan(piece) && piece.role !== 'frozen' && piece.role !== 'sealed';
      return [isOpen ? { ...piece, children: mapSpaces(piece.children, at, visit) } : piece];
    }
    const start = at.offset;
    at.offset += piece.length;
    return carve(
      piece,
      SPACE_OR_UNBREAKABLE,
      ({ 0: found, index }) => (found === ' ' && visit(start + index)) || found,
    );
  });
}

export function rewrap(pieces: readonly Piece[], wraps: readonly Wrap[]): readonly Piece[] {
  if (wraps.length === 0) return pieces;
  const spaces: number[] = [];
  const end = { offset: 0 };
  mapSpaces(pieces, end, (offset) => void spaces.push(offset));
  const chosen = new Map<number, Code>();
  let next = 0;
  for (const { code, share } of wraps) {
    const distance = (index: number): number => Math.abs(spaces[index] - share * end.offset);
    while (next + 1 < spaces.length && distance(next + 1) < distance(next)) next++;
    if (next < spaces.length) chosen.set(spaces[next++], code);
  }
  return mapSpaces(pieces, { offset: 0 }, (offset) => chosen.get(offset));
}
