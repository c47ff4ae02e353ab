import { linkSource, linkTarget, sentenceCount, type Alignment, type Corpus } from '../core/corpus.js';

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
