import type { AlignMethod, SymmetrizeName } from '../align/aligner.js';
import type { DecoderLimits } from '../decoder/decoder.js';

/** How a model is built and searched. The manifest keeps these; docs/settings.md describes each. */
export interface ModelSettings extends DecoderLimits {
  /** `fuge`: the model's words come from our tokeniser. `moses`: they are cased and escaped as Moses has them. */
  readonly words: 'fuge' | 'moses';
  readonly seed: number;
  readonly compounds: 'on' | 'off';
  readonly splitter?: string;
  readonly merger?: string;
  readonly tagset?: string;
  readonly tagLm: boolean;
  readonly boost: boolean;
  readonly punish: boolean;
  readonly coin: boolean;
  readonly alignMethod: AlignMethod;
  readonly symmetrize?: SymmetrizeName;
  readonly maxPhraseLength: number;
  readonly smoothing: 'kneser-ney' | 'none';
  readonly lmOrder: number;
  readonly classLm: boolean;
  readonly bilingualLm: boolean;
  readonly neural: boolean;
  readonly memory: boolean;
  readonly tune: boolean;
  readonly tuner: 'expected-bleu' | 'mira' | 'mert';
  readonly fast: boolean;
  /** The user's own features, by name. */
  readonly features?: Readonly<Record<string, unknown>>;
  /** The user's formulas for splitting and merging. */
  readonly splitScore?: string;
  readonly mergeWhen?: string;
  /** What the user's modules defined. `file` is a name for messages, and is never opened. */
  readonly plugins?: readonly { readonly kind: string; readonly name: string; readonly file: string }[];
}

export const DEFAULT_SETTINGS: ModelSettings = {
  words: 'fuge',
  seed: 1,
  compounds: 'on',
  tagLm: true,
  boost: true,
  punish: true,
  coin: true,
  alignMethod: 'hmm',
  maxPhraseLength: 7,
  smoothing: 'kneser-ney',
  lmOrder: 3,
  classLm: true,
  bilingualLm: true,
  neural: true,
  memory: true,
  tune: true,
  tuner: 'expected-bleu',
  fast: false,
  popLimit: 40,
  beam: 2,
  distortionLimit: 6,
  optionLimit: 15,
};

/** What `fast` changes, unless the user sets it too. */
export const FAST_SETTINGS: Partial<ModelSettings> = {
  neural: false,
  classLm: false,
  bilingualLm: false,
  popLimit: 20,
  optionLimit: 10,
};
