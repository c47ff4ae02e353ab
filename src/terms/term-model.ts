import type { Text } from '../core/corpus.js';
import type { StringList } from '../core/string-list.js';
import type { ModelData, ModelParts } from '../pipeline/components.js';
import type { Pattern } from '../transfer/pattern.js';
import type { Correspondences } from './correspondences.js';

/** Weights by the name of a feature, or by a template's text. */
export type NamedWeights = Readonly<Record<string, number>>;

export interface TermPatterns {
  readonly compounds: readonly Pattern[];
  readonly phrases: readonly Pattern[];
}

/** The part `terms` of a model. Plain data. */
export interface TermModel {
  /** The target side and then the `--mono` text, with compounds whole. Its first sentences are those of the memory. */
  readonly text: Text;
  readonly patterns: TermPatterns;
  /** Most frequent first, and the user's own before a base's. */
  readonly mined: { readonly sources: StringList; readonly targets: StringList; readonly counts: Int32Array };
  readonly correspondences?: Correspondences;
  /** Absent where the built-in weights serve. */
  readonly learned?: { readonly ranking: NamedWeights; readonly confidence: NamedWeights };
}

interface TermParts extends ModelParts {
  readonly terms?: TermModel;
}

/** An imported model has none. */
export const termModelOf = (model: ModelData): TermModel | undefined => (model.parts as TermParts).terms;
