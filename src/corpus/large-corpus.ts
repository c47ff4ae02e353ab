// What changes past the size where keeping everything would take more memory than it is worth.
import type { AlignEffort } from '../align/aligner.js';
import { evenlySpread, joinArrays, sharedInt32 } from '../core/arrays.js';
import { selectLinks, selectSentences, sentenceCount, type Alignment, type Text } from '../core/corpus.js';
import { freeGarbage } from '../core/garbage.js';
import { selectPrepared, selectWritten, type PreparedCorpus, type TrainingCorpus } from '../engine/prepared-corpus.js';
import type { Training } from '../engine/training.js';
import { holdOut, type HeldOut } from './hold-out.js';
import type { ParallelText } from './parallel-text.js';
import { freeGarbageTask } from './tasks.js';

const LARGE_TOKENS = 2_000_000;
/** The models of classes, tags, joins and contexts learn from this many source tokens at most. */
const SAMPLE_TOKENS = 5_000_000;

export const isLarge = (source: Text): boolean => source.tokens.length > LARGE_TOKENS;

/** With so much text, further rounds of alignment change few links. */
export const alignEffortFor = (source: Text): AlignEffort => (source.tokens.length > SAMPLE_TOKENS ? 'brief' : 'full');

/** Undefined for a corpus of no more than `leastTokens`. */
function sampleOf(source: Text, leastTokens: number): Int32Array | undefined {
  const [count, { length }] = [sentenceCount(source), source.tokens];
  return length > leastTokens ? evenlySpread(count, Math.floor((count * SAMPLE_TOKENS) / length)) : undefined;
}

export function withSample(corpus: PreparedCorpus): TrainingCorpus {
  const sentences = sampleOf(corpus.source, SAMPLE_TOKENS);
  return { ...corpus, sample: sentences ? selectPrepared(corpus, sentences) : corpus };
}

/** The sentences that the first, quick alignment is made of, where that saves most of its time. */
export const quicklyAligned = (source: Text): Int32Array | undefined => sampleOf(source, 2 * SAMPLE_TOKENS);

/** The links of some `sentences`, which ascend, as those of all `count`. The others have none. */
export function spreadLinks({ links, starts }: Alignment, sentences: Int32Array, count: number): Alignment {
  const spread = sharedInt32(count + 1);
  for (let sentence = 0, done = 0; sentence < count; sentence++) {
    if (sentences[done] === sentence) done++;
    spread[sentence + 1] = starts[done];
  }
  return { links, starts: spread };
}

/** With the held-out pairs moved to the end, the model that is tuned needs no copy of the rest. */
export function withHeldOutLast(text: ParallelText): { text: ParallelText; heldOut?: HeldOut } {
  const chosen = holdOut(text.source);
  if (!chosen) return { text };
  const order = joinArrays(chosen.rest, chosen.dev);
  const places = order.map((_, place) => place);
  return {
    text: {
      source: selectSentences(text.source, order),
      target: selectSentences(text.target, order),
      written: selectWritten(text.written, order),
      alignment: text.alignment && selectLinks(text.alignment, order),
      factors: text.factors?.map((values) => selectSentences(values, order)),
    },
    heldOut: { rest: places.subarray(0, chosen.rest.length), dev: places.subarray(chosen.rest.length) },
  };
}

/** Shared memory is given back only when every thread has collected its garbage, which an idle one never does. */
export async function freeMemory(source: Text, { pool }: Training, leastTokens: number = LARGE_TOKENS): Promise<void> {
  if (source.tokens.length <= leastTokens) return;
  await pool.broadcast(freeGarbageTask, undefined);
  freeGarbage();
}
