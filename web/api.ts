// Addresses are relative, so the page also works under a proxy's path.
import type { Entry } from '../src/server/shapes.js';

export type * from '../src/server/shapes.js';

const KEY_ITEM = 'fuge-api-key';

export interface ServerSettings {
  readonly keyRequired: boolean;
  readonly suggestions: boolean;
  readonly frontendTimeout: number;
}

interface CallOptions {
  readonly method?: string;
  readonly signal?: AbortSignal;
}

/** The key lasts as long as the tab. */
export const setKey = (key: string): void => sessionStorage.setItem(KEY_ITEM, key);
export const hasKey = (): boolean => sessionStorage.getItem(KEY_ITEM) !== null;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export async function send(path: string, body?: object, options: CallOptions = {}): Promise<Response> {
  const headers = new Headers();
  const key = sessionStorage.getItem(KEY_ITEM);
  if (key) headers.set('authorization', `Bearer ${key.replace(/[^ -~]/g, '?')}`);
  const isJson = body !== undefined && !(body instanceof FormData);
  if (isJson) headers.set('content-type', 'application/json');
  const response = await fetch(path, {
    method: body ? 'POST' : 'GET',
    ...options,
    headers,
    body: isJson ? JSON.stringify(body) : body,
  }).catch(() => Promise.reject(new Error('the server does not answer')));
  if (response.ok) return response;
  const refusal = (await response.json().catch(() => ({}))) as { error?: string };
  throw new Error(refusal.error ?? `the server answered ${response.status}`);
}

export async function call<Answer>(path: string, body?: object, options?: CallOptions): Promise<Answer> {
  return (await send(path, body, options)).json() as Promise<Answer>;
}

export const learn = (model: string, entries: readonly Entry[]): Promise<unknown> =>
  call('api/corrections', { model, entries });
