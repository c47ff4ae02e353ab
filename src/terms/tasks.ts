import { defineTask } from '../core/task.js';
import { defineEngineTask } from '../pipeline/engine-pool.js';
import type { Engine } from '../pipeline/engine.js';
import { TermTranslator } from './term-translator.js';
import type { RankerName } from './term.js';
import { trainTermModel } from './training.js';

interface TermJob {
  readonly terms: readonly string[];
  readonly ranker: RankerName;
  readonly top: number;
}

/** Made at an engine's first term, so that an engine that translates only sentences pays nothing. */
const translators = new WeakMap<Engine, TermTranslator>();

export const proposeTask = defineEngineTask('terms/propose', ({ terms, ranker, top }: TermJob, engine) => {
  const translator = translators.get(engine) ?? new TermTranslator(engine);
  translators.set(engine, translator);
  return terms.map((term) => translator.propose(term, ranker, top));
});

export const trainTermsTask = defineTask('terms/train', trainTermModel);
