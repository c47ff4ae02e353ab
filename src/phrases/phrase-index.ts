// In place of a phrase table, a model keeps its aligned memory and this index of it (Callison-Burch, Bannard and
// Schroeder 2005; Lopez 2008; Germann 2015). So no phrase is ever pruned, and every example knows its corpus.
import { toShared } from '../core/arrays.js';
import { sentenceCount } from '../core/corpus.js';
import type { Bitext } from './bitext.js';
import { PairExtractor, type ExtractionOptions } from './extract.js';
import { lexicalFactors, type LexicalFactors } from './lexical-weights.js';
import { ORIENTATIONS } from './phrases.js';
import type { StoredPairs } from './stored-pairs.js';
import { SuffixSorter, type SuffixArray } from './suffix-array.js';

export const SMOOTHING_NAMES = ['kneser-ney', 'none'] as const;

export interface PairLimits {
  /** Translations given for each source phrase. */
  readonly tableLimit: number;
  /** Translations that trail the best one by more than this, as a natural logarithm, are not given. */
  readonly tableMargin?: number;
}

export interface PhraseOptions extends ExtractionOptions, PairLimits {
  readonly smoothing: (typeof SMOOTHING_NAMES)[number];
  /** Other limits for sources of several words. */
  readonly longer?: PairLimits;
  /** The most occurrences of a source phrase that are read in each corpus. */
  readonly sampleSize: number;
}

export interface PhraseIndex {
  readonly options: PhraseOptions;
  /** One for each corpus, the most general first. */
  readonly corpora: readonly { readonly source: SuffixArray; readonly target: SuffixArray }[];
  readonly lexical: LexicalFactors;
  readonly usualReordering: readonly number[];
  /** It saves time, and changes no result. */
  readonly frequent?: StoredPairs;
}

const ORIENTATION_PRIOR = 0.5;
const SURVEYED_SENTENCES = 2000;

/** From the six counts of orientations that start at `from`. */
export function reorderingScores(counts: ArrayLike<number>, from: number): number[] {
  const scores = new Array<number>(2 * ORIENTATIONS);
  for (let side = from; side < from + 2 * ORIENTATIONS; side += ORIENTATIONS) {
    const total = counts[side] + counts[side + 1] + counts[side + 2] + ORIENTATIONS * ORIENTATION_PRIOR;
    for (let at = side; at < side + ORIENTATIONS; at++)
      scores[at - from] = Math.fround(Math.log((counts[at] + ORIENTATION_PRIOR) / total));
  }
  return scores;
}

function surveyReordering(bitext: Bitext, options: PhraseOptions): number[] {
  const counts = new Int32Array(2 * ORIENTATIONS);
  const extractor = new PairExtractor(bitext, options);
  const { starts } = bitext.source;
  const step = Math.ceil(sentenceCount(bitext.source) / SURVEYED_SENTENCES);
  for (let sentence = 0; sentence < sentenceCount(bitext.source); sentence += step) {
    for (let place = starts[sentence]; place < starts[sentence + 1]; place++) {
      for (let length = 1; length <= Math.min(options.maxLength, starts[sentence + 1] - place); length++) {
        for (let found = extractor.extract(place, length) - 1; found >= 0; found--) {
          counts[extractor.before[found]]++;
          counts[ORIENTATIONS + extractor.after[found]]++;
        }
      }
    }
  }
  return reorderingScores(counts, 0);
}

/** Corpus `c` is the sentences from `corpusStarts[c]` up to `corpusStarts[c + 1]`. `base` indexes the first ones. */
export function buildPhraseIndex(
  bitext: Bitext,
  options: PhraseOptions,
  corpusStarts: readonly number[] = [0, sentenceCount(bitext.source)],
  base?: PhraseIndex,
): PhraseIndex {
  const { copied } = options;
  // Before the sorter takes its memory.
  const lexical = lexicalFactors(bitext);
  const sorter = new SuffixSorter(
    Math.max(bitext.source.tokens.length, bitext.target.tokens.length),
    Math.max(copied.source.length, copied.target.length),
  );
  const index = (side: 'source' | 'target', corpus: number): SuffixArray => {
    const starts = bitext[side].starts.subarray(corpusStarts[corpus], corpusStarts[corpus + 1] + 1);
    return sorter.sort({ tokens: bitext[side].tokens, starts }, copied[side].length, options.maxLength);
  };
  return {
    options: {
      ...options,
      copied: { source: toShared(copied.source), target: toShared(copied.target) },
    },
    corpora: corpusStarts
      .slice(1)
      .map((_, at) => base?.corpora[at] ?? { source: index('source', at), target: index('target', at) }),
    lexical,
    usualReordering: base?.usualReordering ?? surveyReordering(bitext, options),
  };
}
