import { groupByKey, sharedInt32, toShared } from '../core/arrays.js';
import { linksOf, linkSource, linkTarget, sentenceCount, type Corpus, type Text } from '../core/corpus.js';
import type { Bitext } from '../phrases/bitext.js';

export interface Examples {
  readonly source: Corpus & Pick<Text, 'notes'>;
  readonly target: Corpus;
  /** For each target token, the place in its sentence of the source word that it is scored at; -1 if none is linked. */
  readonly places: Int32Array;
  /** Row `w` lists the target word of every token that is scored at source word `w`, so drawing from it is drawing from p(target | w). */
  readonly translations: Corpus;
}

/** A word is scored at the first source word it is linked to. One with no link follows the next word, or the last. */
export function fillPlaces(places: Int32Array, start: number, end: number): void {
  for (let at = end - 2; at >= start; at--) if (places[at] < 0) places[at] = places[at + 1];
  for (let at = start + 1; at < end; at++) if (places[at] < 0) places[at] = places[at - 1];
}

export function examplesOf({ source, target, alignment }: Bitext, sourceIdCount: number): Examples {
  const places = sharedInt32(target.tokens.length).fill(-1);
  const sourceWords = new Int32Array(target.tokens.length);
  for (let sentence = 0; sentence < sentenceCount(source); sentence++) {
    const [start, end] = [target.starts[sentence], target.starts[sentence + 1]];
    for (const link of linksOf(alignment, sentence))
      if (places[start + linkTarget(link)] < 0) places[start + linkTarget(link)] = linkSource(link);
    fillPlaces(places, start, end);
    for (let at = start; at < end; at++)
      sourceWords[at] = places[at] < 0 ? 0 : source.tokens[source.starts[sentence] + places[at]];
  }
  const { order, starts } = groupByKey(sourceWords, sourceIdCount);
  return {
    source,
    target,
    places,
    translations: { tokens: toShared(order.map((at) => target.tokens[at])), starts: toShared(starts) },
  };
}
