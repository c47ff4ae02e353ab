// An n-gram model in either layout: hashed, which is exact and the quicker, or compact, which trained models store.
import { CompactScorer, levelsOf, type CompactModel } from './compact.js';
import { compileLanguageModel } from './compile.js';
import { LmScorer, type LanguageModel, type Scorer } from './language-model.js';

export type NgramModel = LanguageModel | CompactModel;

export const scorerOf = (model: NgramModel): Scorer =>
  'slots' in model ? new LmScorer(model) : new CompactScorer(model);

export const asHashed = (model: NgramModel): LanguageModel =>
  'slots' in model ? model : compileLanguageModel(levelsOf(model));
