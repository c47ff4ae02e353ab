import { defineTask } from '../core/task.js';
import type { Bitext } from './bitext.js';
import { buildPhraseIndex, type PhraseIndex, type PhraseOptions } from './phrase-index.js';

export const phraseIndexTask = defineTask(
  'phrases/index',
  (input: { bitext: Bitext; options: PhraseOptions; corpusStarts?: readonly number[]; base?: PhraseIndex }) =>
    buildPhraseIndex(input.bitext, input.options, input.corpusStarts, input.base),
);
