import { parseProperties } from '../properties.js';
import { ASCII, type DocumentJob, encodeWithEscapes, NOT_ASCII, splice, unicodeEscape } from './job.js';
import { translateMessage } from './messages.js';

const ESCAPES: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't', '\f': 'f' };

function escapeValue(value: string): string {
  return value
    .replace(/[\\\n\r\t\f]|^[ =:]/g, (character) => `\\${ESCAPES[character] ?? character}`)
    .replace(/[\p{Cc}\p{Surrogate}]/gu, unicodeEscape);
}

export async function translateProperties(bytes: Uint8Array, job: DocumentJob): Promise<Uint8Array> {
  const { text, encoding } = job.decode(bytes);
  const properties = parseProperties(text);
  const edits = await job.run((translator) =>
    properties.flatMap(({ value, valueStart, valueEnd }) => {
      const translation = translateMessage(translator, value, { java: true });
      return translation === value ? [] : { start: valueStart, end: valueEnd, text: escapeValue(translation) };
    }),
  );
  // An ASCII file does not say whether its program reads Latin-1 or UTF-8. Escapes suit both.
  const isAscii = encoding.name === 'utf-8' && !encoding.bom && text.search(NOT_ASCII) < 0;
  return encodeWithEscapes(splice(text, edits), isAscii ? ASCII : encoding, unicodeEscape);
}
