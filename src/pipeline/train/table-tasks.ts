import { linksOf, sentenceCount, type Alignment } from '../../core/corpus.js';
import { stringAt } from '../../core/string-list.js';
import { defineTask } from '../../core/task.js';
import { trainVectors } from '../../decoder/context/trainer.js';
import { bilingualCorpus } from '../../decoder/features/bilingual-units.js';
import { estimateLanguageModel } from '../../lm/estimate.js';
import type { WrittenPairs } from '../../memory/translation-memory.js';
import { trainMorphology } from '../../morphology/morphology.js';
import type { Bitext } from '../../phrases/bitext.js';
import { trainSurfaceModel, type SurfaceExample } from '../../text/surface/surface-model.js';
import { untaggedTokens } from '../../text/markup.js';

const BILINGUAL_ORDER = 3;

function* surfaceExamples(
  { sources, targets }: WrittenPairs,
  alignment: Alignment,
  most: number,
): Generator<SurfaceExample> {
  const count = sentenceCount(alignment);
  for (let place = 0; place < count; place += Math.max(1, count / most)) {
    const sentence = Math.floor(place);
    const [source, target] = [sources, targets].map((list) => untaggedTokens(stringAt(list, sentence)));
    yield { source, target, links: linksOf(alignment, sentence) };
  }
}

/** The alignment is that of the whole words. */
export const surfaceTask = defineTask(
  'pipeline/train/surface',
  (input: { written: WrittenPairs; alignment: Alignment; mostPairs: number }) =>
    trainSurfaceModel(surfaceExamples(input.written, input.alignment, input.mostPairs)),
);

export const bilingualTask = defineTask('pipeline/train/bilingual', (bitext: Bitext) => {
  const { corpus, idCount, units } = bilingualCorpus(bitext);
  return { units, lm: estimateLanguageModel(corpus, idCount, BILINGUAL_ORDER) };
});

export const morphologyTask = defineTask('pipeline/train/morphology', trainMorphology);

export const contextTask = defineTask('pipeline/train/context', trainVectors);
