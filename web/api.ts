// Addresses are relative, so the page also works under a proxy's path.
import type { Entry, ModelSummary } from '../src/server/shapes.js';
import { saveFile } from './kit/hand-over.js';
import { notices } from './kit/notices.js';

export type * from '../src/server/shapes.js';

const KEY_ITEM = 'fuge-api-key';
const RETRY_MS = 1000;
const ENTRIES_PER_CALL = 5000;
/** What a proxy answers for a server that is away, and what a server answers while it is overloaded. */
const PASSING_STATUSES = [429, 502, 503, 504];

export interface ServerSettings {
  readonly keyRequired: boolean;
  readonly suggestions: boolean;
  readonly frontendTimeout: number;
  readonly supportedFilesFormat: readonly string[];
}

export interface ViewProps {
  readonly model: ModelSummary;
  readonly server: ServerSettings;
  /** Changes when the model has been taught or retrained. */
  readonly revision: string;
  readonly shown: boolean;
  readonly onLearned: () => void;
}

interface CallOptions {
  readonly method?: string;
  readonly signal?: AbortSignal;
}

/** The key lasts as long as the tab. */
export const setKey = (key: string): void => sessionStorage.setItem(KEY_ITEM, key);
export const hasKey = (): boolean => sessionStorage.getItem(KEY_ITEM) !== null;

function requestOf(body: object | undefined, options: CallOptions): RequestInit {
  const headers = new Headers();
  const key = sessionStorage.getItem(KEY_ITEM);
  if (key) headers.set('authorization', `Bearer ${key.replace(/[^ -~]/g, '?')}`);
  const isJson = body !== undefined && !(body instanceof FormData);
  if (isJson) headers.set('content-type', 'application/json');
  return { method: body ? 'POST' : 'GET', ...options, headers, body: isJson ? JSON.stringify(body) : body };
}

/** Undefined if the server is away, or went before it had said all. */
async function attempt(path: string, request: RequestInit): Promise<[Response, Blob] | undefined> {
  try {
    const response = await fetch(path, request);
    return PASSING_STATUSES.includes(response.status) ? undefined : [response, await response.blob()];
  } catch {
    request.signal?.throwIfAborted();
    return undefined;
  }
}

/** Keeps trying while the server is away. That is safe, as no route does more when it is called twice. */
async function send(path: string, body?: object, options: CallOptions = {}): Promise<[Response, Blob]> {
  let answer = await attempt(path, requestOf(body, options));
  while (!answer) {
    notices.stand('server', 'The server does not answer. Your work is kept, and the page keeps trying.');
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    // Asked without the signal, so that the notice ends even if nobody wants the answer any longer.
    if (!(await attempt('frontend/settings', {}))) continue;
    notices.stand('server', undefined);
    answer = await attempt(path, requestOf(body, options));
  }
  const [response, content] = answer;
  if (response.ok) return answer;
  const refusal = (await new Response(content).json().catch(() => ({}))) as { error?: string };
  throw new Error(refusal.error ?? `the server answered ${response.status}`);
}

export async function call<Answer>(path: string, body?: object, options?: CallOptions): Promise<Answer> {
  const [, content] = await send(path, body, options);
  return JSON.parse(await content.text()) as Answer;
}

/** Has the browser save the answer, and resolves to the file's name. */
export async function download(path: string, body?: object): Promise<string> {
  const [{ headers }, content] = await send(path, body);
  const name = decodeURIComponent(headers.get('content-disposition')?.split("UTF-8''")[1] ?? 'download');
  saveFile(name, content);
  return name;
}

export function formOf(fields: Readonly<Record<string, string | File | undefined>>): FormData {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) if (value !== undefined) form.set(name, value);
  return form;
}

type EntryKey = Pick<Entry, 'kind' | 'source' | 'sense'>;

const inParts = <Item>(entries: readonly Item[]): Item[][] =>
  Array.from({ length: Math.ceil(entries.length / ENTRIES_PER_CALL) }, (_, part) =>
    entries.slice(part * ENTRIES_PER_CALL, (part + 1) * ENTRIES_PER_CALL),
  );

/** Removes entries and adds others. Resolves to the function that takes the step back. */
export async function teach(
  model: string,
  add: readonly Entry[],
  remove: readonly EntryKey[] = [],
): Promise<() => Promise<unknown>> {
  const isSmall = add.length + remove.length <= ENTRIES_PER_CALL;
  const changes = isSmall
    ? [{ add, remove }]
    : [...inParts(remove).map((part) => ({ remove: part })), ...inParts(add).map((part) => ({ add: part }))];
  const done: { added: EntryKey[]; displaced: Entry[] }[] = [];
  for (const change of changes) done.unshift(await call('api/corrections', { model, ...change }, { method: 'PATCH' }));
  return async () => {
    for (const { added, displaced } of done) await teach(model, displaced, added);
  };
}
