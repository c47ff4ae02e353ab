import { defineTask } from '../core/task.js';
import type { Bitext } from './bitext.js';
import { buildPhraseIndex, type PhraseIndex, type PhraseOptions } from './phrase-index.js';
import { ExtractedPhrases } from './score.js';

export const phraseIndexTask = defineTask(
  'phrases/index',
  (input: {
    bitext: Bitext;
    options: PhraseOptions;
    corpusStarts?: readonly number[];
    base?: PhraseIndex;
  }): PhraseIndex => {
    const index = buildPhraseIndex(input.bitext, input.options, input.corpusStarts, input.base);
    return { ...index, frequent: new ExtractedPhrases(index, input.bitext).storeFrequent() };
  },
);
