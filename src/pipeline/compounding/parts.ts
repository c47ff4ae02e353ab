import type { Crf } from '../../compounds/merge/crf.js';
import type { MergeModel } from '../../compounds/merge/merger.js';
import type { CompoundModel } from '../../compounds/model.js';
import { REDUCED_TAG_NAMES } from '../../compounds/reduced-tags.js';
import { RESERVED_NAMES } from '../../core/vocabulary.js';
import type { LanguageModel } from '../../lm/language-model.js';
import type { RoleModel } from './roles.js';

/** A tag for each target word id. The reserved ids tag themselves. */
export interface Tagging {
  readonly names: readonly string[];
  readonly ofWord: Int32Array;
}

export interface TargetTags {
  /** `N-p`, `N` or `X`; only where the target is split. */
  readonly reduced?: Int32Array;
  /** Part of speech and inflection, as in `NOUN|Definite=Def|Number=Sing`. A modifier's tag ends in `-p`. */
  readonly extended: Tagging;
  /** The tag language model, with the unit that it has for each word id. */
  readonly sequence?: { readonly lm: LanguageModel; readonly units: Int32Array };
}

export interface CoiningModel {
  /** Absent if the setting `coin` is off, or there were no pairs to learn from. */
  readonly roles?: RoleModel;
  /** For each target word id: its role, and 1 if it may be a noun. */
  readonly targetRoles: Uint8Array;
  readonly nouns: Uint8Array;
  /** Rare words whose tags and class a new word takes. */
  readonly typicalModifier: number;
  readonly typicalNoun: number;
}

/** The parts of a model that have to do with compounds. */
export interface CompoundParts {
  readonly sourceCompounds?: CompoundModel;
  readonly targetCompounds?: CompoundModel;
  readonly tags?: TargetTags;
  readonly coining?: CoiningModel;
  readonly merging?: MergeModel;
  /** The merger's labeller, once it has learned from the decoder's output. */
  readonly outputLabeller?: Crf;
}

/** The tagsets in which a user's pattern may name tags, the reduced one first. None for an imported model. */
export function taggingsOf({ tags }: CompoundParts): Tagging[] {
  if (!tags) return [];
  const reduced = tags.reduced && { names: [...RESERVED_NAMES, ...REDUCED_TAG_NAMES], ofWord: tags.reduced };
  return reduced ? [reduced, tags.extended] : [tags.extended];
}
