import { defineEngineTask } from '../translate/engine-pool.js';
import { textOfTokens } from '../translate/writer.js';
import type { Lessons } from './lessons.js';

/** Replaces what the engine was taught before. */
export const teachTask = defineEngineTask('pipeline/recall/teach', (lessons: Lessons, { sentences }) =>
  sentences.recall.teach(lessons, (source) => textOfTokens(sentences.translate(source, {})[0].written)),
);
