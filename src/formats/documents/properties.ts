// Java .properties.
import { parseProperties } from '../properties.js';
import { ASCII, type DocumentJob, encodeWithEscapes, NOT_ASCII, unicodeEscape } from './job.js';
import type { MessageRules, Reading } from './reading.js';
import { hashComment, type PlacedMessage, readResource } from './resource.js';

const ESCAPES: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't', '\f': 'f' };
const RULES: MessageRules = { dialect: 'java', mnemonics: true };

const write = (text: string): string =>
  text
    .replace(/[\\\n\r\t\f]/g, (found) => `\\${ESCAPES[found] ?? found}`)
    .replace(/[\p{Cc}\p{Surrogate}]/gu, unicodeEscape);
const enclose = (written: string): string => written.replace(/^[ =:]/, '\\$&');

export function readProperties(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes);
  const entries = parseProperties(text).map(
    ({ key, value, line, start: entryStart, valueStart: start, valueEnd: end }): PlacedMessage => ({
      key: key.normalize(),
      line,
      entryStart,
      start,
      end,
      pieces: [value],
      spelt: text.slice(start, end),
      rules: RULES,
      write,
      enclose,
    }),
  );
  // An ASCII file does not say whether its program reads Latin-1 or UTF-8. Escapes suit both.
  const isAscii = encoding.name === 'utf-8' && !encoding.bom && text.search(NOT_ASCII) < 0;
  const encode = (result: string): Uint8Array =>
    encodeWithEscapes(result, isAscii && !job.header ? ASCII : encoding, unicodeEscape);
  const reading = readResource({ text, entries, comment: hashComment, encode }, job);
  return { ...reading, header: encoding.name === 'utf-8' && !isAscii ? 'utf-8' : undefined };
}
