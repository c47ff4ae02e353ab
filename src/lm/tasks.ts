import type { Corpus } from '../core/corpus.js';
import { silentReporter } from '../core/reporter.js';
import { defineTask } from '../core/task.js';
import { estimateLanguageModel } from './estimate.js';
import type { LanguageModel } from './language-model.js';

interface EstimateInput {
  readonly corpus: Corpus;
  readonly idCount: number;
  readonly order: number;
}

export const estimateTask = defineTask<EstimateInput, { model: LanguageModel; notices: string[] }>(
  'lm/estimate',
  ({ corpus, idCount, order }) => {
    const notices: string[] = [];
    const model = estimateLanguageModel(corpus, idCount, order, {
      ...silentReporter,
      warn: (notice) => notices.push(notice),
    });
    return { model, notices };
  },
);
