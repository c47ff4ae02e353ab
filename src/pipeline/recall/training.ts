import type { Corpus } from '../../core/corpus.js';
import { indexSources } from '../../memory/exact.js';
import type { PreparedCorpus } from '../train/prepared-corpus.js';
import type { SegmentPair, Training } from '../train/training.js';
import type { Translation } from '../translate/translation.js';
import { fitConfidence, type ConfidenceModel } from './confidence.js';
import { termsOfGlossary } from './lessons.js';

export interface RecallParts {
  /** From the hash of a source to its places in the memory. */
  readonly exactIndex?: Corpus;
  /** A later entry wins over an earlier one. */
  readonly glossary?: readonly SegmentPair[];
  readonly confidence?: ConfidenceModel;
}

export function learnRecall({ whole, resources }: PreparedCorpus, { settings }: Training): RecallParts {
  return {
    exactIndex: settings.memory ? indexSources(whole.source) : undefined,
    glossary: resources.glossary.length > 0 ? termsOfGlossary(resources.glossary) : undefined,
  };
}

export function calibrateConfidence(dev: readonly Translation[], references: readonly string[]): RecallParts {
  return { confidence: fitConfidence(dev, references) };
}
