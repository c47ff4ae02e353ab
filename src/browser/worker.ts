// The Web Worker: fetches a model, opens the same engine as Node does, and answers the page.
import { FORMATS, modelOf, servesSentences } from '../api/model-files.js';
import { DataError, failureOf, messageOf, UsageError } from '../core/errors.js';
import { asSegments, checkTranslateOptions } from '../engine/translation.js';
import { checkedEntry } from '../memory/lessons.js';
import { MANIFEST_FILE, parseManifest } from '../model/manifest.js';
import { openParts } from '../model/part-file.js';
import { Engine } from '../pipeline/engine.js';
import type { LoadOptions, Reply, Request } from './messages.js';

declare const self: { onmessage: (event: { data: Request }) => void; postMessage(reply: Reply): void };

async function download(file: string): Promise<Uint8Array> {
  try {
    const response = await fetch(file);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    throw new DataError(`cannot be fetched: ${messageOf(error)}`, { file });
  }
}

async function open(folder: string, { terms = [], corrections = [] }: LoadOptions): Promise<Engine> {
  const locate = (name: string): string => new URL(name, folder).href;
  const file = locate(MANIFEST_FILE);
  const manifest = parseManifest(new TextDecoder().decode(await download(file)), file);
  const model = modelOf(manifest, await openParts(manifest, { locate, read: download }, FORMATS, servesSentences));
  const { plugins, features = {}, splitScore, mergeWhen } = model.settings;
  if (plugins || splitScore || mergeWhen || Object.values(features).some(({ formula }) => formula))
    throw new UsageError('a model with formulas or modules of your own runs only in Node');
  const engine = await Engine.open(model);
  if (terms.length + corrections.length > 0) {
    await engine.teach({
      terms: terms.map((pair) => checkedEntry({ ...pair, kind: 'term' })),
      corrections: corrections.map((pair) => checkedEntry({ ...pair, kind: 'correction' })),
    });
  }
  return engine;
}

let engine: Engine;

async function answer(request: Request): Promise<unknown> {
  if ('folder' in request) {
    engine = await open(request.folder, request.options);
    return { from: engine.model.from, to: engine.model.to };
  }
  const { input, options } = request;
  checkTranslateOptions(options, engine.model.weights);
  const translations = asSegments(input).map((segment) => engine.translate(segment, options));
  return typeof input === 'string' ? translations[0] : translations;
}

self.onmessage = ({ data }) =>
  void answer(data).then(
    (output) => self.postMessage({ output }),
    (error: unknown) => self.postMessage({ failure: failureOf(error) }),
  );
