import { defineTask } from '../core/task.js';
import { vocabularySize } from '../core/vocabulary.js';
import type { AlignedTexts } from '../engine/prepared-corpus.js';
import { runCached, type Training } from '../engine/training.js';
import { examplesOf } from './examples.js';
import { trainVectors } from './gradient-descent.js';
import { assignRows, type ContextNetwork } from './network.js';
import { quantize } from './quantize.js';

/** Networks are trained apart and averaged. Their seeds are fixed, so the model does not vary with the user's. */
const SEEDS = [1, 2];
const EPOCHS = 4;
/** A large corpus gets fewer passes. */
const MAX_WORDS_SEEN = 30_000_000;
/** With less text than this a network learns nothing that the tables do not have. Over a base, less will do. */
const MIN_WORDS = { context: 20_000, ownContext: 5000 };

export const contextTask = defineTask('neural/context', trainVectors);

export async function trainNetwork(
  name: keyof typeof MIN_WORDS,
  bitext: AlignedTexts,
  training: Training,
): Promise<ContextNetwork | undefined> {
  const words = bitext.target.tokens.length;
  if (words < MIN_WORDS[name]) return undefined;
  const [sourceRows, targetRows] = [assignRows(bitext.source), assignRows(bitext.target)];
  const examples = examplesOf(bitext, vocabularySize(bitext.source.vocabulary));
  const input = {
    examples,
    sourceRows,
    targetRows,
    epochs: Math.min(EPOCHS, MAX_WORDS_SEEN / words),
  };
  const networks = await Promise.all(SEEDS.map((seed) => runCached(contextTask, { ...input, seed }, training)));
  return quantize(networks, sourceRows, targetRows);
}
