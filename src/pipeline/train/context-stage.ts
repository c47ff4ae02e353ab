import { vocabularySize } from '../../core/vocabulary.js';
import { examplesOf } from '../../decoder/context/examples.js';
import { assignRows, type ContextNetwork } from '../../decoder/context/network.js';
import { quantize } from '../../decoder/context/quantize.js';
import { contextTask } from './table-tasks.js';
import { runCached, type AlignedTexts, type Training } from './training.js';

/** Networks are trained apart and averaged. Their seeds are fixed, so the model does not vary with the user's. */
const SEEDS = [1, 2];
const WIDTH = 64;
const EPOCHS = 4;
/** A large corpus gets fewer passes. */
const MAX_WORDS_SEEN = 30_000_000;
/** With less text than this the network learns nothing that the tables do not have. */
const MIN_WORDS = 20_000;

export async function learnContext(bitext: AlignedTexts, training: Training): Promise<ContextNetwork | undefined> {
  const words = bitext.target.tokens.length;
  if (!training.settings.neural || words < MIN_WORDS) return undefined;
  const [sourceRows, targetRows] = [assignRows(bitext.source), assignRows(bitext.target)];
  const examples = examplesOf(bitext, vocabularySize(bitext.source.vocabulary));
  const input = {
    examples,
    sourceRows,
    targetRows,
    width: WIDTH,
    epochs: Math.min(EPOCHS, MAX_WORDS_SEEN / words),
  };
  const networks = await Promise.all(SEEDS.map((seed) => runCached(contextTask, { ...input, seed }, training)));
  return quantize(networks, sourceRows, targetRows);
}
