// A request's fields, from its query string and a JSON, URL-encoded or multipart body.
import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import busboy from 'busboy';
import { messageOf } from '../core/errors.js';
import { describeBytes } from './limits.js';
import { HttpError } from './reply.js';

export type Fields = Record<string, unknown>;

const MAX_FORM_FIELDS = 100;

export class Upload {
  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
  ) {}
}

/** `hold` hears of each chunk, and may throw. After a refusal the rest is dropped, so the client gets to read why. */
export function readBody(request: IncomingMessage, limit: number, hold: (bytes: number) => void): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const tooLarge = (): HttpError => new HttpError(413, `the request is over the limit of ${describeBytes(limit)}`);
    if (Number(request.headers['content-length']) > limit) throw tooLarge();
    if ((request.headers['content-encoding'] ?? 'identity') !== 'identity')
      throw new HttpError(415, 'send the body uncompressed');
    const chunks: Buffer[] = [];
    let size = 0;
    const take = (chunk: Buffer): void => {
      try {
        if ((size += chunk.length) > limit) throw tooLarge();
        hold(chunk.length);
        chunks.push(chunk);
      } catch (error) {
        chunks.length = 0;
        request.off('data', take).resume();
        reject(error);
      }
    };
    request.on('data', take).on('error', reject);
    request.on('end', () => resolve(Buffer.concat(chunks.splice(0))));
  });
}

function decode(bytes: Buffer, type: string): string {
  const charset = /;\s*charset="?([\w-]+)/i.exec(type)?.[1];
  // Some clients label every body ISO-8859-1, whatever is in it.
  if (isUtf8(bytes) && !/^utf-16/i.test(charset ?? '')) return bytes.toString().replace(/^\ufeff/, '');
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    throw new HttpError(400, `the body is not valid ${charset ?? 'UTF-8'}`);
  }
}

function parseJson(text: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, `the body is not valid JSON: ${messageOf(error)}`);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new HttpError(400, 'the body must be a JSON object');
  return value as Fields;
}

const withLineFeeds = (value: string): string => value.replace(/\r\n?/g, '\n');

function parseUrlEncoded(text: string, type: string = ''): Fields {
  const pairs = text.split('&', MAX_FORM_FIELDS + 1);
  if (pairs.length > MAX_FORM_FIELDS) throw new HttpError(413, `a form has at most ${MAX_FORM_FIELDS} fields`);
  const unescape = (part: string): string =>
    part
      .replaceAll('+', ' ')
      .replace(/(?:%[\da-f]{2})+/gi, (run) => decode(Buffer.from(run.replaceAll('%', ''), 'hex'), type));
  const fields = new Map<string, string>();
  for (const pair of pairs.filter(Boolean)) {
    const cut = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const name = unescape(pair.slice(0, cut));
    if (fields.has(name))
      throw new HttpError(400, `a form can hold only one ${name.slice(0, 40)}; send a list as JSON`);
    fields.set(name, withLineFeeds(unescape(pair.slice(cut + 1))));
  }
  return Object.fromEntries(fields);
}

function parseMultipart(bytes: Buffer, type: string): Promise<Fields> {
  return new Promise<Fields>((resolve, reject) => {
    const fields = new Map<string, unknown>();
    const limits = { fieldSize: Infinity, parts: MAX_FORM_FIELDS };
    busboy({ headers: { 'content-type': type }, defParamCharset: 'utf8', limits })
      .on('field', (name, value) => fields.set(name, withLineFeeds(value)))
      .on('file', (name, stream, { filename }) => {
        const chunks: Buffer[] = [];
        stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
        stream.on('end', () => fields.set(name, new Upload(filename || 'upload', Buffer.concat(chunks))));
      })
      .on('partsLimit', () => reject(new Error('it has too many fields')))
      .on('error', reject)
      .on('close', () => resolve(Object.fromEntries(fields)))
      .end(bytes);
  }).catch((error: unknown) => Promise.reject(new HttpError(400, `the form is malformed: ${messageOf(error)}`)));
}

async function parseBody(bytes: Buffer, type: string): Promise<Fields> {
  if (bytes.length === 0) return {};
  if (/^multipart\/form-data/i.test(type)) return parseMultipart(bytes, type);
  const text = decode(bytes, type);
  // `curl -d` and `fetch` call JSON something else unless they are told.
  return /^[^;]*json/i.test(type) || /^\s*\{/.test(text) ? parseJson(text) : parseUrlEncoded(text, type);
}

/** The body wins over the query string. A null counts as left out. */
export async function parseFields(query: string, body: Buffer, type: string = ''): Promise<Fields> {
  const fields = { ...parseUrlEncoded(query), ...(await parseBody(body, type)) };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null));
}
