// The server keeps nothing between these calls: an export sends the file again, with the choices.
import { z } from 'zod';
import { HttpError, Reply, translatedName } from '../reply.js';
import { defineRoute, encodingField, modelField, uploadField } from '../route.js';
import { termChoice, termList } from '../shapes.js';
import { readSheetTask, writeSheetTask } from '../tasks.js';

const sheetFields = {
  file: uploadField,
  model: modelField,
  column: z.string().optional().describe('The heading, letter or number of the terms. Default: detected.'),
  encoding: encodingField,
};

const jsonText = z.string().transform((text, context): unknown => {
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue('expected JSON');
    return z.NEVER;
  }
});

const readSheet = defineRoute(
  {
    method: 'POST',
    path: '/api/term-sheet',
    summary: 'Read the terms of a CSV, TSV, XLSX, TBX or text file.',
    fields: z.object(sheetFields),
    answer: termList,
  },
  async ({ model, ...job }, { shelf, offLoop, limits }) => {
    const { from, to } = shelf.named(model);
    const list = await offLoop(readSheetTask, { ...job, from, to });
    if (list.terms.length > limits.segments)
      throw new HttpError(413, `${job.file.name} is over the limit of ${limits.segments} rows`);
    return list;
  },
);

const exportSheet = defineRoute(
  {
    method: 'POST',
    path: '/api/term-sheet/export',
    summary: 'Hand back a term file with the chosen translations beside its terms.',
    fields: z.object({
      ...sheetFields,
      choices: jsonText.pipe(z.array(termChoice)).describe('JSON: [{"term", "text", "reviewed"}].'),
      format: z.enum(['csv', 'tsv', 'xlsx', 'tbx']),
    }),
  },
  async ({ model, ...job }, { shelf, offLoop }) => {
    const { from, to } = shelf.named(model);
    const bytes = await offLoop(writeSheetTask, { ...job, from, to });
    return Reply.download(translatedName(job.file.name, to, `.${job.format}`), bytes);
  },
);

export const termRoutes = [readSheet, exportSheet];
