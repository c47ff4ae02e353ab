// The heuristics of Koehn, Och and Marcu (2003) for joining two one-way alignments.
import type { IntList } from '../core/arrays.js';
import { linkSource, linkTarget, packLink } from '../core/corpus.js';

export const HEURISTICS = ['intersection', 'union', 'grow-diag', 'grow-diag-final-and'] as const;
export type Heuristic = (typeof HEURISTICS)[number];

/** The partner of a word that has none. */
export const UNLINKED = -1;

/** For each word of either side, the position of its one partner on the other. */
export interface Partners {
  readonly ofSource: Int16Array;
  readonly ofTarget: Int16Array;
}

/** Sides before corners, as steps in source and target position. */
const NEIGHBOURS = [-1, 0, 0, -1, 1, 0, 0, 1, -1, -1, -1, 1, 1, -1, 1, 1];

/** Appends the links of one sentence pair to `out`, ascending. */
export function symmetrize({ ofSource, ofTarget }: Partners, heuristic: Heuristic, out: IntList): void {
  const first = out.length;
  const sourceLinked = new Uint8Array(ofSource.length);
  const targetLinked = new Uint8Array(ofTarget.length);
  const add = (i: number, j: number): void => {
    out.push(packLink(i, j));
    sourceLinked[i] = targetLinked[j] = 1;
  };
  const offerEach = (accept: (i: number, j: number) => boolean): void => {
    ofTarget.forEach((i, j) => i !== UNLINKED && accept(i, j) && add(i, j));
    ofSource.forEach((j, i) => j !== UNLINKED && ofTarget[j] !== i && accept(i, j) && add(i, j));
  };

  offerEach((i, j) => heuristic === 'union' || (ofSource[i] === j && ofTarget[j] === i));
  if (heuristic === 'grow-diag' || heuristic === 'grow-diag-final-and') {
    // New links join the end of the list, so their neighbours are visited too.
    for (let at = first; at < out.length; at++) {
      for (let step = 0; step < NEIGHBOURS.length; step += 2) {
        const i = linkSource(out.items[at]) + NEIGHBOURS[step];
        const j = linkTarget(out.items[at]) + NEIGHBOURS[step + 1];
        if (i < 0 || j < 0 || i >= ofSource.length || j >= ofTarget.length) continue;
        if ((ofSource[i] === j || ofTarget[j] === i) && !(sourceLinked[i] && targetLinked[j])) add(i, j);
      }
    }
  }
  if (heuristic === 'grow-diag-final-and') offerEach((i, j) => !sourceLinked[i] && !targetLinked[j]);
  out.items.subarray(first, out.length).sort();
}
