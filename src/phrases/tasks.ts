import { defineTask } from '../core/task.js';
import type { Bitext } from './bitext.js';
import { buildPhraseIndex, type PhraseOptions } from './phrase-index.js';

export const phraseIndexTask = defineTask(
  'phrases/index',
  (input: { bitext: Bitext; options: PhraseOptions; corpusStarts?: readonly number[] }) =>
    buildPhraseIndex(input.bitext, input.options, input.corpusStarts),
);
