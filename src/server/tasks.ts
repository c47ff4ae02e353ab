// Reading and writing users' files can take seconds, so it happens off the event loop.
import { createHash } from 'node:crypto';
import { DataError } from '../core/errors.js';
import { silentReporter } from '../core/reporter.js';
import { defineTask } from '../core/task.js';
import {
  openDocument,
  translateDocument,
  type DocumentOptions,
  type SegmentTranslation,
} from '../formats/documents/index.js';
import type { TermSheetOptions } from '../formats/termbase/sheet.js';
import type { TermSheetFormat } from '../formats/termbase/write-sheet.js';
import type { LanguagePair } from '../formats/units.js';
import type { PairFormat } from '../formats/writers/pair-writers.js';
import type { StoreEntry } from '../memory/store.js';
import type { SegmentList, TermChoice, TermList } from './shapes.js';

const ID_LENGTH = 16;

export const pingTask = defineTask('server/ping', () => undefined);

export interface DocumentRound extends Pick<DocumentOptions, 'format' | 'fileName' | 'from' | 'to' | 'encoding'> {
  readonly bytes: Uint8Array;
  readonly answers: ReadonlyMap<string, SegmentTranslation>;
}

/** The translated document, or the segments that `answers` still lacks. A task cannot call back for them. */
export const documentTask = defineTask(
  'server/document',
  async ({ bytes, answers, ...options }: DocumentRound): Promise<Uint8Array | string[]> => {
    let missing: string[] = [];
    const translate = async (segments: string[]): Promise<SegmentTranslation[]> => {
      missing = segments.filter((segment) => !answers.has(segment));
      if (missing.length > 0) throw new Error('segments are missing');
      return segments.map((segment) => answers.get(segment) as SegmentTranslation);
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

/** Names a file as it is read, so that a client can keep its work on it. */
const idOf = ({ bytes }: File, reading: unknown): string =>
  createHash('sha256').update(bytes).update(JSON.stringify(reading)).digest('hex').slice(0, ID_LENGTH);

interface SegmentsJob extends Pick<DocumentOptions, 'format' | 'from' | 'to' | 'encoding'> {
  readonly file: File;
}

export const readSegmentsTask = defineTask(
  'server/read-segments',
  async ({ file, model, ...options }: SegmentsJob & { model: string }): Promise<SegmentList> => {
    const warnings: string[] = [];
    const reporter = { ...silentReporter, warn: (message: string) => void warnings.push(message) };
    const { segments } = await openDocument(file.bytes, { ...options, fileName: file.name, reporter });
    return { id: idOf(file, ['document', model, file.name]), format: options.format, segments, warnings };
  },
);

export const writeSegmentsTask = defineTask(
  'server/write-segments',
  async ({
    file,
    translations,
    ...options
  }: SegmentsJob & { translations: readonly (SegmentTranslation | null)[] }) => {
    const document = await openDocument(file.bytes, { ...options, fileName: file.name });
    if (translations.length !== document.segments.length)
      throw new DataError(`has ${document.segments.length} segments, not ${translations.length}`, { file: file.name });
    // A draft that would damage the file is left out. A person's text is refused instead, with the reason.
    const usable = translations.map((own, index) =>
      own && (own.origin === 'reviewed' || !document.faultOf(index, own.text)) ? own : undefined,
    );
    return document.write(usable);
  },
);

export const previewSheetTask = defineTask(
  'server/preview-sheet',
  async ({ file, encoding }: { file: File; encoding?: string }) => {
    const { previewTermFile } = await import('../formats/termbase/sheet.js');
    return previewTermFile(file, { encoding });
  },
);

export const readSheetTask = defineTask(
  'server/read-sheet',
  async ({ file, model, ...options }: SheetJob & { model: string }): Promise<TermList> => {
    const { readTermSheet } = await import('../formats/termbase/sheet.js');
    const { reviewRows } = await import('../terms/review-sheet.js');
    const warnings: string[] = [];
    const reporter = { ...silentReporter, warn: (message: string) => void warnings.push(message) };
    const sheet = await readTermSheet(file, { ...options, reporter });
    const { terms, header, rows, column, origin } = sheet;
    const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 1);
    const place = {
      column: column + 1,
      header: header?.line ?? 0,
      sheet: origin.format === 'xlsx' ? origin.sheet.name : undefined,
    };
    return {
      id: idOf(file, ['terms', model, place]),
      terms: [...terms],
      rows: reviewRows(sheet),
      columns: Array.from({ length: width }, (_, index) => header?.cells[index] || `Column ${index + 1}`),
      ...place,
      format: origin.format,
      warnings,
    };
  },
);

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
    const astray = choices.find(({ row, term }) => row !== undefined && sheet.terms[row] !== term);
    if (astray)
      throw new DataError(`row ${astray.row} does not hold the term ${JSON.stringify(astray.term)}`, {
        file: file.name,
      });
    const byPlace = new Map(choices.map((choice) => [choice.row ?? choice.term, choice]));
    const chosen = sheet.terms.map((term, row) => {
      const { text, reviewed = false, gender, status } = byPlace.get(row) ?? byPlace.get(term) ?? {};
      return text === undefined ? undefined : { target: text, reviewed, gender, status };
    });
    // Clients that choose by term expect the review under "status", unless the sheet has its own.
    const { columns } = sheet.fields;
    const isByTerm = choices.length > 0 && choices.every(({ row, status }) => row === undefined && !status);
    const isStatusFree = !('review' in columns) && !('status' in columns);
    return writeChoices(sheet, chosen, format, isByTerm && isStatusFree ? 'status' : 'review');
  },
);

interface EntriesJob extends LanguagePair {
  readonly entries: readonly StoreEntry[];
  readonly format: PairFormat;
}

export const writeEntriesTask = defineTask(
  'server/write-entries',
  async ({ entries, format, ...languages }: EntriesJob) => {
    const { writePairs } = await import('../formats/writers/pair-writers.js');
    let text = '';
    for await (const part of writePairs([entries], format, languages)) text += part;
    return Buffer.from(text);
  },
);
