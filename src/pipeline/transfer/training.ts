// The dictionary and the patterns, as a part of the model.
import type { NamedValues } from '../../decoder/feature.js';
import { trainTransferModel, type TransferModel } from '../../transfer/model.js';
import { readRules } from '../../transfer/rules.js';
import type { PreparedCorpus } from '../train/prepared-corpus.js';
import type { Training } from '../train/training.js';

export interface TransferParts {
  /** Without what the treebanks gave, which is in the part `morphology`. */
  readonly transfer?: TransferModel;
}

/**
 * In place of the default weights, for a model with no parallel text. A dictionary's probabilities say little, so the
 * language model counts for more; and the patterns do the reordering, so the search does next to none.
 */
export const WEIGHTS_WITHOUT_PAIRS: NamedValues = {
  translation: [0.04, 0.04, 0.04, 0.04],
  lm: [0.12],
  classLm: [0.02],
  wordPenalty: [-0.15],
  phrasePenalty: [-0.1],
  distortion: [0.2],
  reordering: [0, 0, 0, 0, 0, 0],
  transfer: [0, 0],
};

export async function learnTransfer(
  { resources, morphology }: PreparedCorpus,
  { from, to }: Training,
): Promise<TransferParts> {
  const { dictionary: entries, patternFiles } = resources;
  if (entries.length === 0 && patternFiles.length === 0) return {};
  const transfer = trainTransferModel({
    from,
    to,
    entries,
    sourceMorphology: { ...morphology.source, treebank: undefined },
    targetMorphology: { ...morphology.target, treebank: undefined },
    patterns: await readRules(patternFiles, { from, to }),
  });
  return { transfer };
}
