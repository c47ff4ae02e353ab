import { request } from 'node:http';
import { train } from '../../src/api/train.js';
import { silentReporter } from '../../src/core/reporter.js';
import { TranslationServer, type ServerOptions } from '../../src/server/server.js';
import type { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

export async function trainToy(scratch: ReturnType<typeof scratchFolder>, name: string, tsv = toyTsv(300), to = 'nb') {
  const [files, out] = [[scratch.write(`${name}.tsv`, tsv)], scratch.path(name)];
  await train({ files, out, from: 'en', to, threads: 1, tune: false, neural: false });
  return out;
}

export const start = (models: string[], options: Partial<ServerOptions> = {}) =>
  TranslationServer.start({ models, host: '127.0.0.1', port: 0, threads: 1, reporter: silentReporter, ...options });

/** Posts JSON or a form; with no body, gets. */
export async function ask(url: string, body?: object, init: RequestInit = {}) {
  const isForm = body instanceof FormData || body instanceof URLSearchParams;
  const sent = isForm ? { body } : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
  const response = await fetch(url, { ...(body && { method: 'POST', ...sent }), ...init });
  return { status: response.status, headers: response.headers, json: await response.json() };
}

/** `fetch` does not let a caller set Host or Sec-Fetch-Site. */
export const statusWith = (url: string, headers: Record<string, string>) =>
  new Promise((resolve, reject) =>
    request(url, { headers }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(),
  );

export function formOf(fields: Record<string, string | File>) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  return form;
}
