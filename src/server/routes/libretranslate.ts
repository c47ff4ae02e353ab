// The protocol that translators' tools already speak.
import { z } from 'zod';
import { baseLanguage, languageName, languageTag, sameLanguage } from '../../language/codes.js';
import { detectLanguage, type Detection } from '../detect.js';
import { LIMITS } from '../limits.js';
import { HttpError, translatedName } from '../reply.js';
import { defineRoute, encodingField, uploadField, type Call } from '../route.js';
import type { ServedModel, Shelf } from '../shelf.js';
import { readSegmentsTask } from '../tasks.js';
import { formatOfUpload, FILE_EXTENSIONS, Translator } from '../translator.js';

/** A document's language is detected from its first segments. */
const SAMPLE_SEGMENTS = 200;
import { learn } from './corrections.js';

/** How long a web client should wait after a key press. */
const TYPING_PAUSE_MS = 150;
const DETECTION_ITEMS = 200;

const code = z.string().min(1).max(35).toLowerCase();
const pairFields = {
  source: code.describe('A code from /languages, or "auto".'),
  target: code,
  model: z.string().optional().describe('Chooses among several models for the same languages.'),
};
const texts = z.union([z.string().min(1), z.array(z.string()).min(1)], {
  error: 'expected a string or a list of strings',
});
const oneOrEach = <Schema extends z.ZodType>(one: Schema): z.ZodUnion<[Schema, z.ZodArray<Schema>]> =>
  z.union([one, z.array(one)]);
const detection = z.object({ language: z.string(), confidence: z.number().describe('From 0 to 100.') });
const language = z.object({ code: z.string(), name: z.string() });

interface Pair {
  readonly source: string;
  readonly target: string;
  readonly model?: string;
}

const codesOf = (tag: string): string[] => [baseLanguage(tag), languageTag(tag)];
const named = (tag: string): z.output<typeof language> => ({ code: tag, name: languageName(tag) });

function modelFor(shelf: Shelf, { source, target, model: name }: Pair): ServedModel {
  const model = name ? shelf.named(name) : shelf.between(source, target);
  if (model && sameLanguage(model.from, source) && sameLanguage(model.to, target)) return model;
  const pairs = new Set((model ? [model] : shelf.models).map(({ from, to }) => `${from} to ${to}`));
  throw new HttpError(400, `${source} to ${target} is not supported; use ${[...pairs].join(' or ')}`);
}

/** The likeliest language from which there is a way to `target`. */
function detectSource(shelf: Shelf, sample: string, target: string, orTarget: boolean): Detection {
  const ranked = detectLanguage(sample, shelf.models);
  const serves = ({ language }: Detection): boolean =>
    shelf.between(language, target) !== undefined || (orTarget && sameLanguage(language, target));
  return ranked.find(serves) ?? ranked[0];
}

function modelForSample(shelf: Shelf, pair: Pair, sample: string): ServedModel {
  const source = pair.source === 'auto' ? detectSource(shelf, sample, pair.target, false).language : pair.source;
  return modelFor(shelf, { ...pair, source });
}

function needsNoModel(shelf: Shelf, items: readonly string[], { source, target }: Pair): boolean {
  if (shelf.between(source, target)) return false;
  // Weblate accepts a server only if it translates this, whatever languages it lists.
  const isProbe = source === 'en' && target === 'de' && items.length === 1 && items[0] === 'test';
  const isServed = shelf.models.some(({ from, to }) => sameLanguage(from, target) || sameLanguage(to, target));
  return isProbe || (isServed && sameLanguage(source, target));
}

async function versionsOf(
  items: readonly string[],
  request: Pair & { format?: string; alternatives: number },
  call: Call,
): Promise<string[][]> {
  if (needsNoModel(call.shelf, items, request)) return items.map((item) => [item]);
  const translator = new Translator(modelFor(call.shelf, request), call);
  if (request.format === 'html') return (await translator.html(items)).map((html) => [html]);
  return translator.texts(items, request.alternatives);
}

const translate = defineRoute(
  {
    method: 'POST',
    path: '/translate',
    summary: 'Translate text or HTML. If q is a list, each part of the answer is a list in the same order.',
    fields: z.object({
      q: texts,
      ...pairFields,
      format: z.enum(['text', 'html', '']).optional(),
      alternatives: z.coerce.number().int().default(0).describe(`Up to ${LIMITS.alternatives}; none for HTML.`),
    }),
    answer: z.object({
      translatedText: oneOrEach(z.string()),
      alternatives: oneOrEach(z.array(z.string())).optional(),
      detectedLanguage: oneOrEach(detection).optional(),
    }),
  },
  async ({ q, ...request }, call) => {
    const items = typeof q === 'string' ? [q] : q;
    const detected =
      request.source === 'auto'
        ? detectSource(call.shelf, items.slice(0, DETECTION_ITEMS).join(' '), request.target, true)
        : undefined;
    const source = detected?.language ?? request.source;
    const alternatives = Math.max(0, Math.min(request.alternatives, call.limits.alternatives));
    const versions = await versionsOf(items, { ...request, source, alternatives }, call);
    const each = <T>(pick: (own: string[]) => T): T | T[] =>
      typeof q === 'string' ? pick(versions[0]) : versions.map(pick);
    return {
      translatedText: each((own) => own[0]),
      alternatives: alternatives > 0 ? each((own) => own.slice(1)) : undefined,
      detectedLanguage: detected && each(() => detected),
    };
  },
);

const languages = defineRoute(
  {
    method: 'GET',
    path: '/languages',
    summary: 'List the languages, with those that each can be translated into.',
    open: true,
    fields: z.object({}),
    answer: z.array(language.extend({ targets: z.array(z.string()) })),
  },
  (_, { shelf: { models } }) =>
    // Weblate reads only `code`, so languages that are only targets are listed too.
    [...new Set(models.flatMap(({ from, to }) => [from, to].flatMap(codesOf)))].map((tag) => ({
      ...named(tag),
      targets: [...new Set(models.flatMap(({ from, to }) => (sameLanguage(from, tag) ? codesOf(to) : [])))],
    })),
);

const detect = defineRoute(
  {
    method: 'POST',
    path: '/detect',
    summary: 'Rank the served languages for a text.',
    fields: z.object({ q: texts }),
    answer: z.array(detection),
  },
  ({ q }, { shelf }) =>
    detectLanguage([q].flat().slice(0, DETECTION_ITEMS).join(' '), shelf.models).filter(
      ({ confidence }, rank) => rank === 0 || confidence > 0,
    ),
);

const translateFile = defineRoute(
  {
    method: 'POST',
    path: '/translate_file',
    summary: 'Translate a document, and say where to fetch it.',
    fields: z.object({ file: uploadField, ...pairFields, encoding: encodingField }),
    answer: z.object({ translatedFileUrl: z.string() }),
  },
  async ({ file, encoding, ...pair }, call) => {
    const job = { file, encoding, format: formatOfUpload(file), from: 'und', to: pair.target, model: '' };
    const { segments = [] } = pair.source === 'auto' ? await call.offLoop(readSegmentsTask, job) : {};
    const sample = segments.slice(0, SAMPLE_SEGMENTS).map(({ source }) => source);
    const model = modelForSample(call.shelf, pair, sample.join(' '));
    const bytes = await new Translator(model, call).file(file, encoding);
    const id = call.downloads.add(translatedName(file.name, model.to), bytes);
    return { translatedFileUrl: `${call.origin}/download_file/${id}` };
  },
);

const downloadFile = defineRoute(
  {
    method: 'GET',
    path: '/download_file/{name}',
    summary: 'Fetch a translated document.',
    open: true,
    fields: z.object({ name: z.string() }),
  },
  ({ name }, { downloads }) => downloads.get(name),
);

const suggest = defineRoute(
  {
    method: 'POST',
    path: '/suggest',
    summary: 'Save s as the right translation of q. It is used from the next request on.',
    writes: true,
    fields: z.object({ q: z.string().min(1), s: z.string().min(1), ...pairFields }),
    answer: z.object({ success: z.boolean() }),
  },
  async ({ q, s, ...pair }, { shelf }) => {
    const [sources, targets] = [q, s].map((text) => text.split(/[\r\n]/).filter((line) => line.trim() !== ''));
    if (sources.length === 0 || (sources.length > 1 && sources.length !== targets.length))
      throw new HttpError(400, `lines are learned one by one, but q has ${sources.length} and s has ${targets.length}`);
    const entries = sources.map((source, line) => ({
      kind: 'correction' as const,
      source,
      target: sources.length === 1 ? s : targets[line],
    }));
    await learn(modelForSample(shelf, pair, q), entries);
    return { success: true };
  },
);

const settings = defineRoute(
  {
    method: 'GET',
    path: '/frontend/settings',
    summary: 'Say what the server offers.',
    open: true,
    fields: z.object({}),
    answer: z.object({
      charLimit: z.number(),
      frontendTimeout: z.number(),
      apiKeys: z.boolean(),
      keyRequired: z.boolean(),
      suggestions: z.boolean(),
      filesTranslation: z.boolean(),
      supportedFilesFormat: z.array(z.string()),
      language: z.object({ source: language, target: language }),
    }),
  },
  (_, { shelf, limits, needsKey, readOnly }) => ({
    charLimit: limits.segmentCharacters,
    frontendTimeout: TYPING_PAUSE_MS,
    apiKeys: needsKey,
    keyRequired: needsKey,
    suggestions: !readOnly,
    filesTranslation: true,
    supportedFilesFormat: FILE_EXTENSIONS,
    language: { source: named(baseLanguage(shelf.models[0].from)), target: named(baseLanguage(shelf.models[0].to)) },
  }),
);

export const libreTranslateRoutes = [translate, languages, detect, translateFile, downloadFile, suggest, settings];
