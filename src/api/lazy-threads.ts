// Starting threads takes longer than translating a few lines, so a command translates on its own until more text comes.
import { availableParallelism } from 'node:os';
import type { Batches } from '../pipeline/engine-pool.js';
import type { OpenModel } from './open-model.js';

/** A batch with more characters than this is worth the threads. */
export const LITTLE_TEXT = 2000;

/** `model` runs on the calling thread. `stream` is given it for small batches, then one on `threads` for all the rest. */
export async function* streamWithLazyThreads<Result>(
  model: OpenModel,
  threads: number = availableParallelism(),
  batches: Batches,
  stream: (model: OpenModel, batches: Batches) => AsyncIterable<Result>,
): AsyncGenerator<Result> {
  if (threads === model.engines.pool.size) return yield* stream(model, batches);
  const input = (async function* () {
    yield* batches;
  })();
  for await (const batch of input) {
    if (batch.reduce((sum, { length }) => sum + length, 0) <= LITTLE_TEXT) {
      yield* stream(model, [batch]);
      continue;
    }
    const threaded = model.onThreads(threads);
    const rest = (async function* () {
      yield batch;
      yield* input;
    })();
    try {
      yield* stream(threaded, rest);
    } finally {
      await threaded.close();
    }
  }
}
