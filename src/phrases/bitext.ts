import { toShared } from '../core/arrays.js';
import { linkSource, linkTarget, packLink, sentenceCount, type Alignment, type Corpus } from '../core/corpus.js';

/** A word-aligned parallel corpus. */
export interface Bitext {
  readonly source: Corpus;
  readonly target: Corpus;
  readonly alignment: Alignment;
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
