// The stored parts and the settings of the compounds component.
import type { CoreSettings, ModelWith } from '../engine/model.js';
import type { NgramModel } from '../lm/ngram-model.js';
import type { RoleModel } from './coining/roles.js';
import type { Crf } from './merge/crf.js';
import type { MergeModel, MergerName } from './merge/merger.js';
import type { CompoundModel, SplitterName } from './model.js';
import type { CustomSplitter } from './split-text.js';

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
  readonly sequence?: { readonly lm: NgramModel; readonly units: Int32Array };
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

export const TAGSETS = ['reduced', 'extended', 'full'] as const;
export type Tagset = (typeof TAGSETS)[number];

export interface CompoundSettings {
  readonly compounds: 'on' | 'off';
  readonly splitter?: SplitterName;
  readonly merger?: MergerName;
  readonly tagset?: Tagset;
  readonly tagLm: boolean;
  readonly boost: boolean;
  readonly punish: boolean;
  readonly coin: boolean;
}

/** A user's own merger: for each gap between two words, whether to close it. Tags are `N-p`, `N` and `X`. */
export type CustomMerger = (words: readonly { word: string; tag: string }[]) => readonly boolean[];

/** Where the user's own splitter and merger come from, if the settings have them. */
export interface OwnRules {
  splitter(
    model: CompoundModel,
    language: string,
    settings: CoreSettings,
    plugins?: readonly string[],
  ): Promise<CustomSplitter | undefined>;
  merger(model: ModelWith, plugins: readonly string[]): Promise<CustomMerger | undefined>;
}
