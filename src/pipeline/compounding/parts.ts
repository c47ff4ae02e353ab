import type { CompoundModel } from '../../compounds/model.js';
import type { LanguageModel } from '../../lm/language-model.js';

/** The parts of a model that have to do with compounds. */
export interface CompoundParts {
  readonly sourceCompounds?: CompoundModel;
  readonly targetCompounds?: CompoundModel;
  /** The reduced tag of each target word id, and a language model over such tags. */
  readonly tags?: { readonly reduced: Int32Array; readonly lm?: LanguageModel };
}
