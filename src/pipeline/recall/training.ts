import type { ModelData } from '../model.js';
import type { PreparedCorpus } from '../train/prepared-corpus.js';
import type { Training } from '../train/training.js';
import type { Translation } from '../translate/translation.js';

export interface RecallParts {
  readonly glossary?: unknown;
}

export function learnRecall(_corpus: PreparedCorpus, _training: Training): RecallParts {
  return {};
}

export function calibrateConfidence(
  _dev: readonly Translation[],
  _references: readonly string[],
  _model: ModelData,
): RecallParts {
  return {};
}
