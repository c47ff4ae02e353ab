import { trainMergeModel } from '../../compounds/merge/train.js';
import { defineTask } from '../../core/task.js';
import { wordId } from '../../core/vocabulary.js';
import { defineEngineTask } from '../translate/engine-pool.js';
import { trainRoleModel } from './roles.js';
import { tagWords } from './tagging.js';

/** Long phrases would repeat the training sentences; short ones make the mistakes that new text brings. */
const LONGEST_ROUGH_PHRASE = 1;
const ROUGH_SEARCH = { popLimit: 8, distortionLimit: 2, optionLimit: 6 };

export const tagWordsTask = defineTask('pipeline/compounding/tags', tagWords);
export const rolesTask = defineTask('pipeline/compounding/roles', trainRoleModel);
export const mergeModelTask = defineTask('pipeline/compounding/merging', trainMergeModel);

/** Translates sentences of model words into model words, quickly and with no merging. */
export const roughOutputTask = defineEngineTask(
  'pipeline/compounding/rough-output',
  (sentences: readonly string[][], { model, sentences: { decoder, compounding } }) =>
    sentences.map((words) => {
      const ids = Int32Array.from(words, (word) => wordId(model.parts.words.source, word));
      const { extras } = compounding.offer({ words, ids }, decoder.store, []);
      const admits = (_phrase: number, start: number, end: number): boolean => end - start <= LONGEST_ROUGH_PHRASE;
      const [best] = decoder.decode({ words, ids, extras, admits }, { ...model.settings, ...ROUGH_SEARCH });
      return best.phrases.flatMap(({ phrase }) => decoder.store.wordsOf(phrase));
    }),
);
