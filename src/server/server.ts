// The life of a request: who is calling, which route, a place in the queue, the body, the key, the answer.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, systemCodeOf, UsageError } from '../core/errors.js';
import { Access, hostInUrl, type AccessOptions } from './access.js';
import { parseFields, readBody } from './body.js';
import { Crew } from './crew.js';
import { Downloads } from './downloads.js';
import { LIMITS, type Limits } from './limits.js';
import { HttpError, refusalOf, Reply, type Headers } from './reply.js';
import { takesUpload, type Call, type Services } from './route.js';
import { findRoute } from './router.js';
import { Shelf, type ServedModel, type ShelfOptions } from './shelf.js';
import { Admission } from './turns.js';

export interface ServerOptions extends AccessOptions, ShelfOptions {
  /** 0 for any free one. */
  readonly port: number;
  readonly readOnly?: boolean;
  readonly limits?: Partial<Limits>;
}

/** Longer than proxies and clients keep an idle connection, so that they never send on one that we are closing. */
const KEEP_ALIVE_MS = 75_000;
const DRAIN_POLL_MS = 20;

const SAFE_HEADERS: Headers = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

const LISTEN_CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use; choose another with --port',
  EACCES: 'permission denied; choose a higher --port',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'no such host',
};

export class TranslationServer {
  private readonly http: Server;
  private readonly admission: Admission;
  private readonly services: Services;
  /** One thread of its own, so that a large file keeps no engine waiting. It starts with its first job. */
  private readonly clerk: Crew = new Crew({ threads: 1 });
  private unfinished: number = 0;
  private closing: Promise<void> | undefined;

  private constructor(
    private readonly options: ServerOptions,
    private readonly access: Access,
    shelf: Shelf,
  ) {
    const limits = { ...LIMITS, ...options.limits };
    this.admission = new Admission(limits);
    this.services = {
      shelf,
      limits,
      downloads: new Downloads(limits),
      needsKey: access.needsKey,
      readOnly: options.readOnly ?? false,
      queued: () => this.admission.requests,
    };
    this.http = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
      this.serve(request, response).catch(() => response.destroy());
    });
  }

  /** Resolves once the models are loaded and the port is open. */
  static async start(options: ServerOptions): Promise<TranslationServer> {
    const server = new TranslationServer(options, new Access(options), await Shelf.open(options));
    const { host, port, reporter } = options;
    try {
      await once(server.http.listen({ host, port, backlog: LIMITS.queuedRequests }), 'listening');
    } catch (error) {
      await server.close();
      const cause = LISTEN_CAUSES[systemCodeOf(error) ?? ''] ?? messageOf(error);
      throw new UsageError(`cannot listen on ${hostInUrl(host)}:${port}: ${cause}`);
    }
    server.http.on('error', (error) => reporter.warn(messageOf(error)));
    return server;
  }

  get url(): string {
    return `http://${hostInUrl(this.options.host)}:${(this.http.address() as AddressInfo).port}`;
  }

  get models(): readonly ServedModel[] {
    return this.services.shelf.models;
  }

  /** Takes no new connections, finishes the requests in flight, and ends the threads. */
  close(): Promise<void> {
    return (this.closing ??= this.drain());
  }

  private async drain(): Promise<void> {
    this.http.close();
    const deadline = performance.now() + this.services.limits.shutdownMs;
    while (this.unfinished > 0 && performance.now() < deadline) await sleep(DRAIN_POLL_MS);
    if (this.unfinished > 0) this.options.reporter.warn(`gave up on ${this.unfinished} unfinished requests`);
    this.http.closeAllConnections();
    await Promise.all([this.services.shelf.close(), this.clerk.close()]);
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const left = new AbortController();
    this.unfinished++;
    response.once('close', () => {
      this.unfinished--;
      if (!response.writableEnded) left.abort();
    });
    let cors: Headers = {};
    let reply: Reply;
    try {
      cors = this.access.checkCaller(request);
      reply = request.method === 'OPTIONS' ? new Reply('', {}) : await this.answer(request, left.signal);
    } catch (error) {
      if (left.signal.aborted || request.socket.destroyed) return;
      const { status, message, headers } = refusalOf(error) ?? this.failure(error);
      reply = Reply.json({ error: message }, status, headers);
    }
    response.writeHead(reply.status, {
      ...SAFE_HEADERS,
      ...cors,
      ...reply.headers,
      ...(this.closing && { connection: 'close' }),
      'content-length': Buffer.byteLength(reply.body),
    });
    // A connection counts as idle once its response has ended, and shutting down would cut off what is unsent.
    if (reply.body.length > response.writableHighWaterMark) response.write(reply.body, () => response.end());
    else response.end(reply.body);
  }

  private async answer(request: IncomingMessage, signal: AbortSignal): Promise<Reply> {
    const { method = '', url = '', headers } = request;
    const [, path, query] = /^([^?]*)\??(.*)$/s.exec(url) ?? [];
    const { route, inPath } = findRoute(method, path);
    const { limits, readOnly } = this.services;
    const call: Call = {
      ...this.services,
      signal,
      origin: `${headers['x-forwarded-proto'] === 'https' ? 'https' : 'http'}://${headers.host}`,
      offLoop: (task, input) => this.clerk.run(signal, (pool) => pool.run(task, input)),
    };
    const place = route.open ? undefined : this.admission.enter();
    try {
      let fields = inPath;
      if (place) {
        const body = await readBody(request, takesUpload(route) ? limits.uploadBytes : limits.bodyBytes, place.hold);
        fields = await parseFields(query, body, headers['content-type']);
        this.access.checkKey(request, fields);
      }
      if (route.writes && readOnly) throw new HttpError(403, 'the server is read-only');
      const result = await route.run(fields, call);
      return result instanceof Reply ? result : Reply.json(result);
    } finally {
      place?.leave();
    }
  }

  private failure(error: unknown): HttpError {
    this.options.reporter.warn(`a request failed: ${messageOf(error)}`);
    return new HttpError(500, "the request failed; the server's log says why");
  }
}
