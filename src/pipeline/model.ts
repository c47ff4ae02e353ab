import type { PairTable } from '../core/pair-index.js';
import type { ContextNetwork } from '../decoder/context/network.js';
import type { LanguageModel } from '../lm/language-model.js';
import type { TranslationMemory } from '../memory/translation-memory.js';
import type { CoreParts, StoredModel } from '../model/parts.js';
import type { Morphology } from '../morphology/morphology.js';
import type { LinkHabits } from '../phrases/link-habits.js';
import type { CompoundParts } from './compounding/parts.js';
import type { RecallParts } from './recall/training.js';
import type { TransferParts } from './transfer/training.js';

export interface Morphologies {
  readonly source: Morphology;
  readonly target: Morphology;
}

/** Each part is plain data and a file of its own; docs/model-format.md describes them. */
export interface ModelParts extends CoreParts, CompoundParts, TransferParts, RecallParts {
  /** Over the target side and the `--mono` text together. */
  readonly monoLm?: LanguageModel;
  readonly morphology?: Morphologies;
  /** The class of each target word id. */
  readonly classes?: { readonly ofWord: Int32Array; readonly lm: LanguageModel };
  /** A target word that is typical of those which are copied from the source. */
  readonly copying?: { readonly standIn: number };
  readonly bilingual?: { readonly units: PairTable; readonly lm: LanguageModel };
  readonly links?: LinkHabits;
  readonly context?: ContextNetwork;
  readonly memory?: TranslationMemory;
}

export type ModelData = StoredModel<ModelParts>;
