import type { AlignMethod, SymmetrizeName } from '../align/aligner.js';
import type { Vocabulary } from '../core/vocabulary.js';
import type { DecoderLimits } from '../decoder/decoder.js';
import type { NamedValues } from '../decoder/feature.js';
import type { Languages } from '../language/language.js';
import type { NgramModel } from '../lm/ngram-model.js';
import type { Morphology } from '../morphology/morphology.js';
import type { PhraseParts } from '../phrases/open.js';
import type { SurfaceModel } from '../text/surface/surface-model.js';

// What every model has. A component adds parts and settings of its own, and pipeline/components.ts sums them up.

export interface Morphologies {
  readonly source: Morphology;
  readonly target: Morphology;
}

/** Each part is plain data and a file of its own; docs/model-format.md describes them. */
export interface CoreParts extends PhraseParts {
  readonly languages: Languages;
  readonly words: { readonly source: Vocabulary; readonly target: Vocabulary };
  readonly lm: NgramModel;
  /** An imported model has none of these three. */
  readonly surface?: SurfaceModel;
  readonly morphology?: Morphologies;
  /** A target word that is typical of those which are copied from the source. */
  readonly copying?: { readonly standIn: number };
}

/** How one part is stored. Raise `version` whenever its layout changes, and let `upgrade` read the older ones. */
export interface PartFormat {
  readonly version: number;
  /** `others` are the model's parts as they were stored. */
  upgrade?(stored: unknown, version: number, others: Readonly<Record<string, unknown>>): unknown;
}

export type PartFormats = Readonly<Record<string, PartFormat>>;

/** The parts that no component trains. */
export const CORE_FORMATS: PartFormats = {
  languages: { version: 1 },
  words: { version: 1 },
  surface: { version: 2 },
  morphology: { version: 1 },
};

/** The manifest keeps the settings; docs/settings.md describes each. */
export interface CoreSettings extends DecoderLimits {
  /** `fuge`: the model's words come from our tokeniser. `moses`: they are cased and escaped as Moses has them. */
  readonly words: 'fuge' | 'moses';
  readonly seed: number;
  readonly alignMethod: AlignMethod;
  readonly symmetrize?: SymmetrizeName;
  readonly tune: boolean;
  readonly tuner: 'expected-bleu' | 'mira' | 'mert';
  readonly fast: boolean;
}

export const CORE_DEFAULTS: CoreSettings = {
  words: 'fuge',
  seed: 1,
  alignMethod: 'hmm',
  tune: true,
  tuner: 'expected-bleu',
  fast: false,
  popLimit: 40,
  beam: 2,
  distortionLimit: 6,
  optionLimit: 10,
};

export const CORE_FAST: Partial<CoreSettings> = { popLimit: 20, optionLimit: 8 };

export interface Scores {
  readonly bleu: number;
  readonly chrf: number;
}

export interface DevScores extends Scores {
  readonly sentences: number;
  /** What the source itself scores. A model that is no better has learned nothing. */
  readonly copying?: Scores;
  /** The share of the source words that the model did not know. */
  readonly unknown?: number;
}

export interface DataSummary {
  /** Sentence pairs that the model was built from, and the words of each side. */
  readonly pairs: number;
  readonly sourceWords: number;
  readonly targetWords: number;
  /** Beside those, the pairs of the base and the background. */
  readonly basePairs?: number;
  /** Pairs left out, by reason. */
  readonly dropped: Readonly<Record<string, number>>;
}

export interface ModelDescription<Settings = unknown> {
  readonly from: string;
  readonly to: string;
  readonly settings: CoreSettings & Settings;
  readonly weights: NamedValues;
  readonly data?: DataSummary;
  readonly dev?: DevScores;
}

/** A model, seen by code that needs these parts and settings beside the core's. */
export interface ModelWith<Parts = unknown, Settings = unknown> extends ModelDescription<Settings> {
  readonly parts: CoreParts & Parts;
}
