import type { PairTable } from '../core/pair-index.js';
import type { LanguageModel } from '../lm/language-model.js';
import type { TranslationMemory } from '../memory/translation-memory.js';
import type { CoreParts, StoredModel } from '../model/parts.js';
import type { CompoundParts } from './compounding/parts.js';

/** Each part is plain data and a file of its own; docs/model-format.md describes them. */
export interface ModelParts extends CoreParts, CompoundParts {
  /** By target word id. `copyStandIn` is a word that is typical of those which are copied from the source. */
  readonly classes?: { readonly ofWord: Int32Array; readonly lm: LanguageModel };
  readonly copying?: { readonly standIn: number };
  readonly bilingual?: { readonly units: PairTable; readonly lm: LanguageModel };
  readonly memory?: TranslationMemory;
}

export type ModelData = StoredModel<ModelParts>;
