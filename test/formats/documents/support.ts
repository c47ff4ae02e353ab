import { silentReporter } from '../../../src/core/reporter.js';
import { type DocumentFormat, type DocumentOptions, translateDocument } from '../../../src/formats/documents/index.js';
import { copiedKind } from '../../../src/text/token.js';
import { tokenize } from '../../../src/text/tokenizer.js';

export type Engine = (segment: string) => string;

const mapWords =
  (change: (word: string) => string): Engine =>
  (segment) =>
    tokenize(segment)
      .map(({ space, text, word }) => space + (copiedKind(word) ? text : change(text)))
      .join('');

export const identity: Engine = (segment) => segment;
/** Like the engine, these copy tags, placeholders and the like. */
export const shout = mapWords((word) => word.toUpperCase());
export const pseudo = mapWords((word) => word.replaceAll('a', 'å').replaceAll('e', 'ə'));
/** Loses all tags and placeholders, and adds what could break a format. */
export const vandal: Engine = (segment) =>
  `${segment.replace(/<[^>]*>|%\w|\{\w*\}/g, '')} <g1> & "'\\ $& ]]> *\u0002\n`;

export const table =
  (entries: Record<string, string>): Engine =>
  (segment) =>
    entries[segment] ?? segment;

export async function run(
  format: DocumentFormat,
  input: string | Uint8Array,
  engine: Engine,
  options: Partial<DocumentOptions> = {},
) {
  const segments: string[] = [];
  const warnings: string[] = [];
  const translated = await translateDocument(Buffer.from(input), {
    format,
    fileName: 'in',
    from: 'en',
    to: 'nb',
    reporter: { ...silentReporter, warn: (message) => warnings.push(message) },
    translate: async (batch) => batch.map((segment) => (segments.push(segment), engine(segment))),
    ...options,
  });
  const bytes = Buffer.from(translated);
  return { bytes, text: bytes.toString(), segments, warnings };
}

export const translated = async (...args: Parameters<typeof run>) => (await run(...args)).text;
