import { z } from 'zod';
import { messageOf } from '../../core/errors.js';
import { checkedEntry, tidyEntryText } from '../../memory/lessons.js';
import { CorrectionStore, type StoreEntry } from '../../memory/store.js';
import { HttpError } from '../reply.js';
import { defineRoute, modelField } from '../route.js';
import { entry } from '../shapes.js';
import type { ServedModel } from '../shelf.js';

const PATH = '/api/corrections';
const MAX_ENTRIES = 5000;

/** The client should hear that the disk is full, but not that it asked wrongly. */
const storeFailure = (error: unknown): Promise<never> => Promise.reject(new HttpError(500, messageOf(error)));
const storeOf = ({ open }: ServedModel): CorrectionStore => new CorrectionStore(open.folder, { languages: open.data });

function checkCount({ length }: readonly unknown[]): void {
  if (length > MAX_ENTRIES) throw new HttpError(413, `send at most ${MAX_ENTRIES} entries at a time`);
}

export async function learn(model: ServedModel, entries: readonly StoreEntry[]): Promise<void> {
  checkCount(entries);
  await model.open.learn(entries.map(checkedEntry)).catch(storeFailure);
}

const list = defineRoute(
  {
    method: 'GET',
    path: PATH,
    summary: 'List what a model has learned since training, oldest first.',
    fields: z.object({ model: modelField }),
    answer: z.array(entry),
  },
  ({ model }, { shelf }) => storeOf(shelf.named(model)).entries().catch(storeFailure),
);

const add = defineRoute(
  {
    method: 'POST',
    path: PATH,
    summary: 'Save corrections and terms, all or none. They are used from the next request on.',
    writes: true,
    fields: z.object({ model: modelField, entries: z.array(entry).min(1) }),
    answer: z.object({ saved: z.number() }),
  },
  async ({ model, entries }, { shelf }) => {
    await learn(shelf.named(model), entries);
    return { saved: entries.length };
  },
);

const remove = defineRoute(
  {
    method: 'DELETE',
    path: PATH,
    summary: 'Forget corrections and terms.',
    writes: true,
    fields: z.object({ model: modelField, entries: z.array(entry.omit({ target: true })).min(1) }),
    answer: z.object({ removed: z.number() }),
  },
  async ({ model, entries }, { shelf }) => {
    checkCount(entries);
    const keys = entries.map(({ kind, source }) => ({ kind, source: tidyEntryText(source) }));
    return { removed: await storeOf(shelf.named(model)).remove(keys).catch(storeFailure) };
  },
);

export const correctionRoutes = [list, add, remove];
