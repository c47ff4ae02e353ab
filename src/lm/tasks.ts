import type { Corpus } from '../core/corpus.js';
import { silentReporter } from '../core/reporter.js';
import { defineTask } from '../core/task.js';
import { compactLanguageModel, type CompactModel } from './compact.js';
import { estimateLevels } from './estimate.js';
import { induceWordClasses, type WordClassOptions } from './word-classes.js';

interface EstimateInput {
  readonly corpus: Corpus;
  readonly idCount: number;
  readonly order: number;
}

export const estimateTask = defineTask<EstimateInput, { model: CompactModel; notices: string[] }>(
  'lm/estimate',
  ({ corpus, idCount, order }) => {
    const notices: string[] = [];
    const levels = estimateLevels(corpus, idCount, order, {
      ...silentReporter,
      warn: (notice) => notices.push(notice),
    });
    return { model: compactLanguageModel(levels), notices };
  },
);

interface WordClassesInput {
  readonly corpus: Corpus;
  readonly idCount: number;
  readonly options: WordClassOptions;
}

export const wordClassesTask = defineTask<WordClassesInput, Int32Array>('lm/classes', ({ corpus, idCount, options }) =>
  induceWordClasses(corpus, idCount, options),
);
