// The server keeps nothing between these calls: an export sends the file again, with the choices.
import { z } from 'zod';
import { DEFAULT_TOP, MAX_TERM_CHARACTERS, MAX_TOP } from '../../terms/term.js';
import { translateTerms } from '../../terms/translate-terms.js';
import { HttpError, Reply, translatedName } from '../reply.js';
import { defineRoute, encodingField, jsonField, modelField, uploadField } from '../route.js';
import { example, sheetPreview, termChoice, termList, termResult } from '../shapes.js';
import { previewSheetTask, readSheetTask, writeSheetTask } from '../tasks.js';
import { checkDetailed } from './models.js';

const MAX_KNOWN = 1000;

const sheetFields = {
  file: uploadField,
  model: modelField,
  column: z.string().optional().describe('The heading, letter or number of the terms. Default: detected.'),
  sheet: z.string().optional().describe('The name or number of a workbook’s sheet. Default: detected.'),
  header: z.coerce
    .number()
    .int()
    .min(0)
    .optional()
    .describe('The line of the header, or 0 for none. Default: detected.'),
  encoding: encodingField,
};

const candidates = defineRoute(
  {
    method: 'POST',
    path: '/api/terms',
    summary: 'Rank candidates for each term. The terms of one request are made consistent with each other.',
    fields: z.object({
      model: modelField,
      terms: z.array(z.string().max(MAX_TERM_CHARACTERS)).min(1),
      top: z.number().int().min(1).max(MAX_TOP).default(DEFAULT_TOP),
      known: z.array(example).max(MAX_KNOWN).optional().describe('Translated terms, whose parts the others follow.'),
      contexts: z.array(z.string()).optional().describe('For each term, a definition or a sentence.'),
    }),
    answer: z.array(termResult),
  },
  ({ model, terms, top, known, contexts }, call) => {
    const { shelf, signal } = call;
    checkDetailed(terms.join(' ').length, call);
    // It cuts its work into jobs itself. A failure in `advance` keeps it from starting more.
    const progress = { advance: () => signal.throwIfAborted(), finish: () => undefined };
    return shelf.run(shelf.named(model), signal, ({ engines }) =>
      translateTerms(engines, terms, { top, known, clues: contexts?.map((context) => ({ context })) }, progress),
    );
  },
);

const readSheet = defineRoute(
  {
    method: 'POST',
    path: '/api/term-sheet',
    summary: 'Read the terms of a CSV, TSV, XLSX, TBX or text file.',
    fields: z.object(sheetFields),
    answer: termList,
  },
  async ({ model, ...job }, { shelf, offLoop, limits }) => {
    const { name, from, to } = shelf.named(model);
    const list = await offLoop(readSheetTask, { ...job, model: name, from, to });
    if (list.terms.length > limits.segments)
      throw new HttpError(413, `${job.file.name} is over the limit of ${limits.segments} rows`);
    return list;
  },
);

const previewSheet = defineRoute(
  {
    method: 'POST',
    path: '/api/term-sheet/preview',
    summary: 'Show the first rows of each sheet, from which to choose the sheet, the header and the column.',
    fields: z.object({ file: uploadField, encoding: encodingField }),
    answer: z.array(sheetPreview),
  },
  (job, { offLoop }) => offLoop(previewSheetTask, job),
);

const exportSheet = defineRoute(
  {
    method: 'POST',
    path: '/api/term-sheet/export',
    summary: 'Hand back a term file with the chosen translations beside its terms.',
    fields: z.object({
      ...sheetFields,
      choices: jsonField
        .pipe(z.array(termChoice))
        .describe('JSON: [{"row", "term", "text", "reviewed", "gender", "status"}].'),
      format: z.enum(['csv', 'tsv', 'xlsx', 'tbx']),
    }),
  },
  async ({ model, ...job }, { shelf, offLoop }) => {
    const { from, to } = shelf.named(model);
    const bytes = await offLoop(writeSheetTask, { ...job, from, to });
    return Reply.download(translatedName(job.file.name, to, `.${job.format}`), bytes);
  },
);

export const termRoutes = [candidates, readSheet, previewSheet, exportSheet];
