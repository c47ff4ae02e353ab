// Reviewing a document. The server keeps nothing between these calls: an export sends the file again.
import { z } from 'zod';
import { withProvenance } from '../../api/translate-document.js';
import { HttpError, Reply, translatedName } from '../reply.js';
import { defineRoute, encodingField, jsonField, modelField, uploadField } from '../route.js';
import { segmentList, segmentTranslation } from '../shapes.js';
import { readSegmentsTask, writeSegmentsTask } from '../tasks.js';
import { formatOfUpload, Translator } from '../translator.js';

const fileFields = { file: uploadField, model: modelField, encoding: encodingField };

const readDocument = defineRoute(
  {
    method: 'POST',
    path: '/api/document',
    summary: 'List the segments of a document that are to be translated.',
    fields: z.object(fileFields),
    answer: segmentList,
  },
  async ({ model, ...job }, { shelf, offLoop, limits }) => {
    const { name, from, to } = shelf.named(model);
    const list = await offLoop(readSegmentsTask, { ...job, format: formatOfUpload(job.file), model: name, from, to });
    if (list.segments.length > limits.segments)
      throw new HttpError(413, `${job.file.name} is over the limit of ${limits.segments} segments`);
    return list;
  },
);

const draftSegments = defineRoute(
  {
    method: 'POST',
    path: '/api/document/drafts',
    summary: 'Translate segments, each with its origin, match, confidence and warnings.',
    fields: z.object({ model: modelField, segments: z.array(z.string()).min(1) }),
    answer: z.array(segmentTranslation),
  },
  async ({ model, segments }, call) =>
    (await new Translator(call.shelf.named(model), call).inDetail(segments, {})).map(withProvenance),
);

const exportDocument = defineRoute(
  {
    method: 'POST',
    path: '/api/document/export',
    summary: 'Hand back a document with these translations. A segment that has none stays as it is.',
    fields: z.object({
      ...fileFields,
      translations: jsonField
        .pipe(z.array(segmentTranslation.nullable()))
        .describe('JSON: for each segment null, or {"text", "origin", "percent", "confidence", "warnings"}.'),
    }),
  },
  async ({ model, ...job }, { shelf, offLoop }) => {
    const { from, to } = shelf.named(model);
    const bytes = await offLoop(writeSegmentsTask, { ...job, format: formatOfUpload(job.file), from, to });
    return Reply.download(translatedName(job.file.name, to), bytes);
  },
);

export const documentRoutes = [readDocument, draftSegments, exportDocument];
