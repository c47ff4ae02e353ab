// What the models are, and why they translate as they do.
import { z } from 'zod';
import { messageOf } from '../../core/errors.js';
import { FIRST_WORD, vocabularySize } from '../../core/vocabulary.js';
import { checkWeights } from '../../engine/translation.js';
import { languageName } from '../../language/codes.js';
import { HttpError } from '../reply.js';
import { defineRoute, modelField, type Call } from '../route.js';
import { sentencesOf } from '../sentences.js';
import { example, explanation, modelSummary, namedValues, type ModelSummary } from '../shapes.js';
import type { ServedModel } from '../shelf.js';
import { Translator } from '../translator.js';

/** Far beyond any tuned weight, and far from overflowing a score. */
const MAX_WEIGHT = 1000;

export function checkDetailed(characters: number, { limits }: Call): void {
  if (characters > limits.detailedCharacters)
    throw new HttpError(413, `the text is over the limit of ${limits.detailedCharacters} characters for this route`);
}

function summaryOf({ name, from, to, open, loadedAt }: ServedModel): ModelSummary {
  const { data, dev, settings, weights, parts } = open.data;
  return {
    name,
    from,
    to,
    fromName: languageName(from),
    toName: languageName(to),
    loadedAt: loadedAt.toISOString(),
    data,
    dev,
    vocabulary: {
      source: vocabularySize(parts.words.source) - FIRST_WORD,
      target: vocabularySize(parts.words.target) - FIRST_WORD,
    },
    settings: { ...settings },
    weights: Object.fromEntries(Object.entries(weights).map(([feature, values]) => [feature, [...values]])),
  };
}

const health = defineRoute(
  {
    method: 'GET',
    path: '/health',
    summary: 'Answer 200 if the threads are working, and 503 if they cannot be started.',
    open: true,
    fields: z.object({}),
    answer: z.object({ status: z.literal('ok'), models: z.number(), queued: z.number() }),
  },
  async (_, { shelf, queued, signal }) => {
    await shelf.check(signal).catch((error: unknown) => Promise.reject(new HttpError(503, messageOf(error))));
    return { status: 'ok' as const, models: shelf.models.length, queued: queued() };
  },
);

const models = defineRoute(
  {
    method: 'GET',
    path: '/api/models',
    summary: 'Describe each model: its data, scores, settings and weights.',
    fields: z.object({}),
    answer: z.array(modelSummary),
  },
  (_, { shelf }) => shelf.models.map(summaryOf),
);

const explain = defineRoute(
  {
    method: 'POST',
    path: '/api/explain',
    summary: 'Translate each line of q, with its phrases, their alternatives and their feature values.',
    fields: z.object({
      model: modelField,
      q: z.string(),
      weights: namedValues.optional().describe('Replaces the weights of these features, for this request alone.'),
    }),
    answer: z.array(explanation),
  },
  async ({ model: name, q, weights }, call) => {
    const model = call.shelf.named(name);
    checkDetailed(q.length, call);
    checkWeights(weights ?? {}, model.open.data.weights);
    if (Object.values(weights ?? {}).some((values) => values.some((value) => Math.abs(value) > MAX_WEIGHT)))
      throw new HttpError(400, `weights must be from -${MAX_WEIGHT} to ${MAX_WEIGHT}`);
    const lines = q.normalize('NFC').split(/\r\n?|\n/);
    const translations = await new Translator(model, call).inDetail(lines, { explain: true, weights });
    return translations.map((translation) => ({ ...translation, sentences: sentencesOf(translation, model.from) }));
  },
);

const examples = defineRoute(
  {
    method: 'POST',
    path: '/api/examples',
    summary: 'Find pairs in the training data that hold a phrase, short ones first.',
    fields: z.object({
      model: modelField,
      source: z.string().min(1),
      target: z.string().optional().describe('Pairs whose translation holds this come before the others.'),
      limit: z.coerce.number().int().min(1).max(50).default(5),
    }),
    answer: z.array(example),
  },
  async ({ model, source, target, limit }, call) => {
    checkDetailed(source.length + (target?.length ?? 0), call);
    const { open } = call.shelf.named(model);
    const found = [
      ...(target ? await open.examples(source, target, limit) : []),
      ...(await open.examples(source, undefined, limit)),
    ];
    return [...new Map(found.map((pair) => [JSON.stringify(pair).toLowerCase(), pair])).values()].slice(0, limit);
  },
);

export const modelRoutes = [health, models, explain, examples];
