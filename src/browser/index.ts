// `fuge-mt/browser`: translation in a Web Worker, with no server. Everything exported here is kept in every later release.
import { DataError, reviveFailure, UsageError } from '../core/errors.js';
import type { TranslateOptions, Translation } from '../engine/translation.js';
import type { LoadOptions, Reply, Request } from './messages.js';

export { DataError, UsageError, type LoadOptions, type TranslateOptions, type Translation };

/** The part of the browser's globals that we use; Node's types leave it out. */
declare const location: { readonly href: string };
declare class Worker {
  constructor(script: URL, options: { type: 'module' });
  onmessage: (event: { data: Reply }) => void;
  onerror: (event: { message?: string }) => void;
  postMessage(request: Request): void;
  terminate(): void;
}

export interface Model {
  readonly from: string;
  readonly to: string;
  /** Translates one segment, or several in order. */
  translate(segment: string, options?: TranslateOptions): Promise<Translation>;
  translate(segments: readonly string[], options?: TranslateOptions): Promise<Translation[]>;
  /** Ends the model's worker. */
  close(): Promise<void>;
}

/** The worker answers in the order in which it is asked. */
class Connection {
  private readonly worker: Worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  private readonly waiting: { resolve(output: unknown): void; reject(error: Error): void }[] = [];
  private failure: Error | undefined;

  constructor() {
    this.worker.onmessage = ({ data }) => {
      const asker = this.waiting.shift();
      if ('failure' in data) asker?.reject(reviveFailure(data.failure));
      else asker?.resolve(data.output);
    };
    this.worker.onerror = ({ message = 'its script cannot be loaded' }) =>
      this.end(new Error(`the worker failed: ${message}`));
  }

  ask(request: Request): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.worker.postMessage(request);
      this.waiting.push({ resolve, reject });
    });
  }

  end(reason: Error): void {
    this.failure ??= reason;
    this.worker.terminate();
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }
}

/** `url` is that of a model's folder, as any static host serves it. */
export async function loadModel(url: string | URL, options: LoadOptions = {}): Promise<Model> {
  const folder = new URL(url, location.href);
  folder.pathname = folder.pathname.replace(/\/?$/, '/');
  const connection = new Connection();
  const close = async (): Promise<void> => connection.end(new UsageError('the model is closed'));
  const languages = await connection.ask({ folder: folder.href, options }).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  const translate = (input: string | readonly string[], options: TranslateOptions = {}): Promise<unknown> =>
    connection.ask({ input, options });
  return { ...(languages as Pick<Model, 'from' | 'to'>), translate: translate as Model['translate'], close };
}
