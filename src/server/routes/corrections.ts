import { z } from 'zod';
import { messageOf } from '../../core/errors.js';
import { PAIR_FORMATS } from '../../formats/writers/pair-writers.js';
import { checkedEntry, tidyEntryText } from '../../memory/lessons.js';
import { CorrectionStore, type EntryKey, type StoreEntry } from '../../memory/store.js';
import { HttpError, Reply } from '../reply.js';
import { defineRoute, modelField } from '../route.js';
import { entry } from '../shapes.js';
import type { ServedModel } from '../shelf.js';
import { writeEntriesTask } from '../tasks.js';

const PATH = '/api/corrections';
const MAX_ENTRIES = 5000;

/** The client should hear that the disk is full, but not that it asked wrongly. */
const storeFailure = (error: unknown): Promise<never> => Promise.reject(new HttpError(500, messageOf(error)));
const storeOf = ({ open, from, to }: ServedModel): CorrectionStore =>
  new CorrectionStore(open.folder, { languages: { from, to } });
const entryKey = entry.pick({ kind: true, source: true, sense: true });
const tidyKey = (key: EntryKey): EntryKey => ({ ...key, source: tidyEntryText(key.source) });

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
    fields: z.object({ model: modelField, entries: z.array(entryKey).min(1) }),
    answer: z.object({ removed: z.number() }),
  },
  async ({ model, entries }, { shelf }) => {
    checkCount(entries);
    return { removed: await storeOf(shelf.named(model)).remove(entries.map(tidyKey)).catch(storeFailure) };
  },
);

const change = defineRoute(
  {
    method: 'PATCH',
    path: PATH,
    summary:
      'Forget some entries and save others, all or none. To undo it, remove what was added and add what was displaced.',
    writes: true,
    fields: z.object({ model: modelField, remove: z.array(entryKey).default([]), add: z.array(entry).default([]) }),
    answer: z.object({ added: z.array(entryKey), displaced: z.array(entry) }),
  },
  async ({ model, ...asked }, { shelf }) => {
    checkCount([...asked.add, ...asked.remove]);
    const change = { add: asked.add.map(checkedEntry), remove: asked.remove.map(tidyKey) };
    const displaced = await storeOf(shelf.named(model)).change(change).catch(storeFailure);
    return { added: change.add.map(({ kind, source, sense }) => ({ kind, source, sense })), displaced };
  },
);

const exportAll = defineRoute(
  {
    method: 'GET',
    path: `${PATH}/export`,
    summary: 'Hand over what a model has learned since training, as a file.',
    fields: z.object({
      model: modelField,
      kind: entry.shape.kind.optional(),
      format: z.enum(PAIR_FORMATS).default('tmx'),
    }),
  },
  async ({ model: name, kind, format }, { shelf, offLoop }) => {
    const model = shelf.named(name);
    const entries = (await storeOf(model).entries().catch(storeFailure)).filter((own) => !kind || own.kind === kind);
    const bytes = await offLoop(writeEntriesTask, { entries, format, from: model.from, to: model.to });
    return Reply.download(`${model.name}-${kind ? `${kind}s` : 'learned'}.${format}`, bytes);
  },
);

export const correctionRoutes = [list, add, remove, change, exportAll];
