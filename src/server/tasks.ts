// Reading and writing users' files can take seconds, so it happens off the event loop.
import { silentReporter } from '../core/reporter.js';
import { defineTask } from '../core/task.js';
import type { DocumentOptions } from '../formats/documents/index.js';
import type { TermSheetOptions } from '../formats/termbase/sheet.js';
import type { TermSheetFormat } from '../formats/termbase/write-sheet.js';
import type { TermChoice, TermList } from './shapes.js';

export const pingTask = defineTask('server/ping', () => undefined);

export interface DocumentRound extends Pick<DocumentOptions, 'format' | 'fileName' | 'from' | 'to' | 'encoding'> {
  readonly bytes: Uint8Array;
  readonly answers: ReadonlyMap<string, string>;
}

/** The translated document, or the segments that `answers` still lacks. A task cannot call back for them. */
export const documentTask = defineTask(
  'server/document',
  async ({ bytes, answers, ...options }: DocumentRound): Promise<Uint8Array | string[]> => {
    const { translateDocument } = await import('../formats/documents/index.js');
    let missing: string[] = [];
    const translate = async (segments: string[]): Promise<string[]> => {
      missing = segments.filter((segment) => !answers.has(segment));
      if (missing.length > 0) throw new Error('segments are missing');
      return segments.map((segment) => answers.get(segment) as string);
    };
    return translateDocument(bytes, { ...options, translate }).catch((error: unknown) =>
      missing.length > 0 ? missing : Promise.reject(error),
    );
  },
);

interface File {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export const linesTask = defineTask('server/lines', async ({ file, encoding }: { file: File; encoding?: string }) => {
  const { readAllLines } = await import('../formats/lines.js');
  return readAllLines(file, { encoding });
});

interface SheetJob extends Omit<TermSheetOptions, 'reporter'> {
  readonly file: File;
}

export const readSheetTask = defineTask('server/read-sheet', async ({ file, ...options }: SheetJob) => {
  const { readTermSheet } = await import('../formats/termbase/sheet.js');
  const warnings: string[] = [];
  const reporter = { ...silentReporter, warn: (message: string) => void warnings.push(message) };
  const { terms, header, rows, column, origin } = await readTermSheet(file, { ...options, reporter });
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 1);
  const columns = Array.from({ length: width }, (_, index) => header?.cells[index] || `Column ${index + 1}`);
  return { terms: [...terms], columns, column: column + 1, format: origin.format, warnings } satisfies TermList;
});

interface ExportJob extends SheetJob {
  readonly choices: readonly TermChoice[];
  readonly format: TermSheetFormat;
}

export const writeSheetTask = defineTask(
  'server/write-sheet',
  async ({ file, choices, format, ...options }: ExportJob) => {
    const { readTermSheet } = await import('../formats/termbase/sheet.js');
    const { writeChoices } = await import('../formats/termbase/write-sheet.js');
    const sheet = await readTermSheet(file, options);
    const byTerm = new Map(choices.map((choice) => [choice.term, choice]));
    const chosen = sheet.terms.map((term) => byTerm.get(term));
    const byRow = chosen.map((choice) => choice && { target: choice.text, reviewed: choice.reviewed ?? false });
    return writeChoices(sheet, byRow, format);
  },
);
