// Who may talk to the server. Without a key it relies on loopback, and a browser on the same machine is inside that:
// the Origin check stops other sites' pages, and the Host check stops those that point their own name at 127.0.0.1.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { UsageError } from '../core/errors.js';
import type { Fields } from './body.js';
import { HttpError, type Headers } from './reply.js';

export interface AccessOptions {
  /** The address to listen on. */
  readonly host: string;
  readonly apiKey?: string;
  /** Names by which the server is reached, as through a proxy. */
  readonly allowHost?: readonly string[];
  /** Sites whose pages may call it. */
  readonly allowOrigin?: readonly string[];
}

const LOOPBACK = /^(?:localhost|127(?:\.\d{1,3}){3}|\[::1\])$/;

export const hostInUrl = (host: string): string => (host.includes(':') ? `[${host}]` : host);

const parseUrl = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);
const hostnameOf = (host: string): string | undefined =>
  /^[\w.:[\]-]+$/.test(host) ? parseUrl(`http://${host}`)?.hostname : undefined;
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function checkedOrigin(text: string): string {
  const url = parseUrl(text);
  if (!url?.host || url.host.includes('*') || url.pathname.length > 1)
    throw new UsageError(`--allow-origin takes origins such as https://example.org, not "${text}"`);
  return `${url.protocol}//${url.host}`;
}

function checkedHostname(text: string): string {
  const name = hostnameOf(text);
  if (!name) throw new UsageError(`--allow-host takes names such as mt.example.org, not "${text}"`);
  return name;
}

export class Access {
  private readonly key: Buffer | undefined;
  private readonly origins: ReadonlySet<string>;
  private readonly hostnames: ReadonlySet<string>;
  private readonly takesAnyHost: boolean;

  constructor({ host, apiKey, allowHost = [], allowOrigin = [] }: AccessOptions) {
    const isLocal = LOOPBACK.test(hostnameOf(hostInUrl(host)) ?? '');
    if (!isLocal && !apiKey)
      throw new UsageError(`other machines can reach "${host}", so it needs a key: set FUGE_API_KEY or --api-key`);
    if (apiKey && !/^[!-~]+$/.test(apiKey)) throw new UsageError('the API key must be ASCII with no spaces');
    this.key = apiKey ? digest(apiKey) : undefined;
    this.origins = new Set(allowOrigin.map(checkedOrigin));
    this.hostnames = new Set(allowHost.map(checkedHostname));
    this.takesAnyHost = !isLocal && allowHost.length === 0;
  }

  get needsKey(): boolean {
    return this.key !== undefined;
  }

  /** Refuses foreign names and pages. Returns the CORS headers for a page that the user has allowed. */
  checkCaller({ method, headers }: IncomingMessage): Headers {
    const { host = '', origin } = headers;
    const name = hostnameOf(host);
    if (!name || !(this.takesAnyHost || LOOPBACK.test(name) || this.hostnames.has(name)))
      throw new HttpError(403, 'the server does not answer to this host name; see --allow-host');
    if (origin !== undefined && this.origins.has(origin)) {
      return {
        'access-control-allow-origin': origin,
        'access-control-allow-methods': 'GET, POST, PATCH, DELETE',
        'access-control-allow-headers': 'Authorization, Content-Type',
        'access-control-expose-headers': 'Content-Disposition',
      };
    }
    // Images and scripts are fetched with no Origin. Following a link is harmless, since no GET changes anything.
    const isLink = method === 'GET' && headers['sec-fetch-dest'] === 'document';
    const isForeign =
      origin === undefined
        ? /^(?:cross|same)-site$/.test(headers['sec-fetch-site'] ?? '') && !isLink
        : !this.isOwn(origin, host);
    if (isForeign) throw new HttpError(403, 'pages of other sites may not use this server; see --allow-origin');
    return {};
  }

  /** The statuses are LibreTranslate's. One of its clients spells the field `apiKey`. */
  checkKey({ headers }: IncomingMessage, fields: Fields): void {
    if (!this.key) return;
    const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? (fields.api_key || fields.apiKey);
    if (!given) throw new HttpError(400, 'an API key is required: send api_key, or "Authorization: Bearer KEY"');
    if (typeof given !== 'string' || !timingSafeEqual(digest(given), this.key))
      throw new HttpError(403, 'the API key is wrong');
  }

  private isOwn(origin: string, host: string): boolean {
    return origin === `http://${host.toLowerCase()}` || origin === `https://${host.toLowerCase()}`;
  }
}
