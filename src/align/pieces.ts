// Work grows faster than the length of a pair, so a very long pair is aligned as several pieces along its diagonal.
import { IntList, sharedInt32 } from '../core/arrays.js';
import { packLink, sentenceCount, type Alignment, type Text } from '../core/corpus.js';

export const MAX_PIECE_WORDS = 400;

export interface Pieces {
  readonly source: Text;
  readonly target: Text;
  /** The first piece of each sentence pair, then the number of pieces. */
  readonly firstPiece: Int32Array;
}

export function cutIntoPieces(source: Text, target: Text): Pieces {
  const sourceStarts = new IntList();
  const targetStarts = new IntList();
  const firstPiece = new Int32Array(source.starts.length);
  for (let s = 0; s < sentenceCount(source); s++) {
    const sourceLength = source.starts[s + 1] - source.starts[s];
    const targetLength = target.starts[s + 1] - target.starts[s];
    const count = Math.ceil(Math.max(sourceLength, targetLength) / MAX_PIECE_WORDS);
    for (let piece = 0; piece < count; piece++) {
      sourceStarts.push(source.starts[s] + Math.floor((piece * sourceLength) / count));
      targetStarts.push(target.starts[s] + Math.floor((piece * targetLength) / count));
    }
    firstPiece[s + 1] = sourceStarts.length;
  }
  sourceStarts.push(source.tokens.length);
  targetStarts.push(target.tokens.length);
  return {
    source: { ...source, starts: sourceStarts.freeze() },
    target: { ...target, starts: targetStarts.freeze() },
    firstPiece,
  };
}

/** The alignment of the whole pairs, from those of consecutive runs of pieces. */
export function joinPieces({ source, target, firstPiece }: Pieces, runs: readonly Alignment[]): Alignment {
  const links = sharedInt32(runs.reduce((sum, run) => sum + run.links.length, 0));
  const pieceStarts = new Int32Array(source.starts.length);
  let pieces = 0;
  for (const run of runs) {
    const offset = pieceStarts[pieces];
    links.set(run.links, offset);
    for (let k = 1; k < run.starts.length; k++) pieceStarts[++pieces] = offset + run.starts[k];
  }
  const starts = sharedInt32(firstPiece.length);
  for (let s = 0; s + 1 < firstPiece.length; s++) {
    const first = firstPiece[s];
    for (let piece = first + 1; piece < firstPiece[s + 1]; piece++) {
      const shift = packLink(source.starts[piece] - source.starts[first], target.starts[piece] - target.starts[first]);
      for (let at = pieceStarts[piece]; at < pieceStarts[piece + 1]; at++) links[at] += shift;
    }
    starts[s + 1] = pieceStarts[firstPiece[s + 1]];
  }
  return { links, starts };
}
