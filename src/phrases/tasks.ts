import { defineTask } from '../core/task.js';
import type { Bitext } from './bitext.js';
import { buildPhraseTable, type PhraseOptions } from './score.js';

export const phraseTableTask = defineTask('phrases/build', (input: { bitext: Bitext; options: PhraseOptions }) =>
  buildPhraseTable(input.bitext, input.options),
);
