import { defineTask } from '../core/task.js';
import { arrangeCorpus } from './arrange-corpus.js';

export const arrangeTask = defineTask('grammar/arrange', arrangeCorpus);
