import { toShared } from '../core/arrays.js';
import {
  joinCorpora,
  joinRows,
  linkSource,
  linkTarget,
  packLink,
  sentenceCount,
  type Alignment,
  type Corpus,
} from '../core/corpus.js';

/** A word-aligned parallel corpus. */
export interface Bitext {
  readonly source: Corpus;
  readonly target: Corpus;
  readonly alignment: Alignment;
}

const NO_ROWS = { tokens: new Int32Array(0), links: new Int32Array(0), starts: new Int32Array(1) };
export const NO_PAIRS: Bitext = { source: NO_ROWS, target: NO_ROWS, alignment: NO_ROWS };

export function joinBitexts(first: Bitext, second: Bitext): Bitext {
  const [links, starts] = joinRows(
    [first.alignment.links, first.alignment.starts],
    [second.alignment.links, second.alignment.starts],
  );
  return {
    source: joinCorpora(first.source, second.source),
    target: joinCorpora(first.target, second.target),
    alignment: { links, starts },
  };
}

/** Visits every link, by the positions of its two tokens in the whole corpus. */
export function forEachLink({ source, target, alignment }: Bitext, visit: (from: number, to: number) => void): void {
  for (let sentence = 0; sentence < sentenceCount(source); sentence++) {
    for (let at = alignment.starts[sentence]; at < alignment.starts[sentence + 1]; at++) {
      const link = alignment.links[at];
      visit(source.starts[sentence] + linkSource(link), target.starts[sentence] + linkTarget(link));
    }
  }
}

/** The same links with source and target exchanged. */
export function flipAlignment({ links, starts }: Alignment): Alignment {
  const flipped = toShared(links.map((link) => packLink(linkTarget(link), linkSource(link))));
  for (let sentence = 0; sentence + 1 < starts.length; sentence++)
    flipped.subarray(starts[sentence], starts[sentence + 1]).sort();
  return { links: flipped, starts };
}
