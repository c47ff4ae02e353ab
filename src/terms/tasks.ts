import type { SegmentPair } from '../core/corpus.js';
import { defineTask } from '../core/task.js';
import { defineEngineTask } from '../pipeline/engine-pool.js';
import type { Engine } from '../pipeline/engine.js';
import { TermTranslator, type Request } from './term-translator.js';
import type { TermClues } from './term.js';
import { trainTermModel } from './training.js';

interface TermJob extends Request {
  readonly terms: readonly (TermClues & { readonly term: string })[];
}

/** Made at an engine's first term, so that an engine that translates only sentences pays nothing. */
const translators = new WeakMap<Engine, TermTranslator>();

function translatorOf(engine: Engine): TermTranslator {
  if (!translators.has(engine)) translators.set(engine, new TermTranslator(engine));
  return translators.get(engine) as TermTranslator;
}

export const proposeTask = defineEngineTask('terms/propose', ({ terms, ...request }: TermJob, engine) =>
  terms.map(({ term, ...clues }) => translatorOf(engine).propose(term, clues, request)),
);

export const decidedPartsTask = defineEngineTask('terms/decided-parts', (pairs: readonly SegmentPair[], engine) =>
  pairs.flatMap((pair) => translatorOf(engine).partsDecidedBy(pair)),
);

export const trainTermsTask = defineTask('terms/train', trainTermModel);
