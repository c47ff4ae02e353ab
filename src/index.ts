// The public library. Everything exported here is kept in every later release.
export { merge, split, type MergeOptions, type SplitOptions } from './api/compounds.js';
export { loadModel, type Lesson, type LoadOptions, type Model } from './api/model.js';
export {
  align,
  loadLanguageModel,
  significance,
  trainLanguageModel,
  type AlignOptions,
  type LanguageModel,
  type Sentences,
  type Significance,
} from './api/statistics.js';
export { train, type TrainOptions, type TrainResult } from './api/train.js';
export type { Part } from './compounds/model.js';
export { DataError, UsageError } from './core/errors.js';
export type { Warning } from './core/warning.js';
export type { Progress, Reporter } from './core/reporter.js';
export { bleu } from './metrics/bleu.js';
export { chrf } from './metrics/chrf.js';
export { per, ter, wer } from './metrics/error-rates.js';
export type { References } from './metrics/metric.js';
export { nist } from './metrics/nist.js';
export {
  defineFeature,
  defineMerger,
  defineRescorer,
  defineSplitter,
  type AlignedPair,
  type FeatureDefinition,
  type FeatureWord,
  type Link,
  type MergerDefinition,
  type PhrasePlace,
  type RescorerDefinition,
  type SplitterContext,
  type SplitterDefinition,
  type TaggedWord,
  type WordCounts,
} from './plugins/define.js';
export type { Candidate, Compound, TranslatedPhrase, TranslateOptions, Translation } from './engine/translation.js';
export type { TermCandidate, TermOptions, TermTranslation } from './terms/term.js';
