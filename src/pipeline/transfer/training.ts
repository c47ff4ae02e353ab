import type { NamedValues } from '../../decoder/feature.js';
import type { PreparedCorpus } from '../train/prepared-corpus.js';
import type { Training } from '../train/training.js';

export interface TransferParts {
  readonly transfer?: unknown;
}

/** In place of the default weights, for a model with no parallel text. */
export const WEIGHTS_WITHOUT_PAIRS: NamedValues = {};

export async function learnTransfer(_corpus: PreparedCorpus, _training: Training): Promise<TransferParts> {
  return {};
}
