// Handing a job to a thread costs about as much as translating a short sentence, so small requests that are waiting
// for the same model go as one job. On an idle server a job's turn comes at once, so nobody waits for company.
import { translateBriefTask } from '../pipeline/engine-pool.js';
import type { ServedModel, Shelf } from './shelf.js';

interface Waiting {
  readonly segments: string[];
  size: number;
  readonly texts: Promise<string[]>;
}

/** One client's leaving must not cancel the others' work. */
const NEVER = new AbortController().signal;
const waitingFor = new WeakMap<ServedModel, Waiting>();

function startJob(shelf: Shelf, model: ServedModel): Waiting {
  const segments: string[] = [];
  const texts = shelf.run(model, NEVER, async (open) => {
    if (waitingFor.get(model)?.segments === segments) waitingFor.delete(model);
    // The last to join may have come after a correction.
    await open.refresh();
    return (await open.engines.run(translateBriefTask, { segments, options: {} })).map(({ text }) => text);
  });
  const job = { segments, size: 0, texts };
  waitingFor.set(model, job);
  // A job that fails before its turn must take no more members.
  texts.catch(() => waitingFor.get(model) === job && waitingFor.delete(model));
  return job;
}

/** Translates segments of this `size`, in a job of up to `limit`. The fault for a failure may be another request's. */
export async function translateInCompany(
  shelf: Shelf,
  model: ServedModel,
  segments: readonly string[],
  { size, limit }: { size: number; limit: number },
): Promise<string[]> {
  const waiting = waitingFor.get(model);
  const job = waiting && waiting.size + size <= limit ? waiting : startJob(shelf, model);
  const start = job.segments.push(...segments) - segments.length;
  job.size += size;
  return (await job.texts).slice(start, start + segments.length);
}
