import { evenlySpread, IntList } from '../core/arrays.js';
import { linksOf, sentenceCount, type Alignment, type Corpus } from '../core/corpus.js';
import { freeGarbage } from '../core/garbage.js';
import { stringAt } from '../core/string-list.js';
import { defineTask } from '../core/task.js';
import { VocabularyBuilder } from '../core/vocabulary.js';
import type { WrittenPairs } from '../engine/prepared-corpus.js';
import { trainMorphology } from '../morphology/morphology.js';
import { untaggedTokens } from '../text/markup.js';
import { trainSurfaceModel, type SurfaceExample, type SurfaceModel } from '../text/surface/surface-model.js';

/** Segments as indices into a list of their own words, which is cheap to post. */
export interface Tokenised extends Corpus {
  readonly words: readonly string[];
}

function tokenised(segments: readonly string[]): Tokenised {
  const [vocabulary, tokens, starts] = [new VocabularyBuilder(), new IntList(), new Int32Array(segments.length + 1)];
  segments.forEach((segment, at) => {
    for (const { word } of untaggedTokens(segment)) tokens.push(vocabulary.add(word));
    starts[at + 1] = tokens.length;
  });
  return { words: vocabulary.words, tokens: tokens.view().slice(), starts };
}

export const tokeniseTask = defineTask('corpus/tokenise', (sides: readonly string[][]) => sides.map(tokenised));

function* surfaceExamples(
  { sources, targets }: WrittenPairs,
  alignment: Alignment,
  most: number,
): Generator<SurfaceExample> {
  for (const sentence of evenlySpread(sentenceCount(alignment), most)) {
    const [source, target] = [sources, targets].map((list) => untaggedTokens(stringAt(list, sentence)));
    yield { source, target, links: linksOf(alignment, sentence) };
  }
}

/** The alignment is that of the whole words. */
export const surfaceTask = defineTask(
  'corpus/surface',
  (input: { written: WrittenPairs; alignment: Alignment; mostPairs: number; base?: SurfaceModel }) =>
    trainSurfaceModel(surfaceExamples(input.written, input.alignment, input.mostPairs), input.base),
);

export const morphologyTask = defineTask('corpus/morphology', trainMorphology);

export const freeGarbageTask = defineTask('corpus/free-garbage', freeGarbage);
