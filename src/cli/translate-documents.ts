// `fuge translate` for a document, or for a folder of them.
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { streamWithLazyThreads } from '../api/lazy-threads.js';
import type { OpenModel } from '../api/open-model.js';
import { draftDocument, type DocumentDraft, type TranslateSegments } from '../api/translate-document.js';
import { counted } from '../core/counted.js';
import { DataError, describePlace, fileError, UsageError } from '../core/errors.js';
import type { Reporter } from '../core/reporter.js';
import { unknownShare, type Translation } from '../engine/translation.js';
import { FORMATS, type DocumentFormat } from '../formats/documents/format-list.js';
import { openDocument, type Document } from '../formats/documents/index.js';
import type { Release } from '../formats/documents/previous.js';
import { SEGMENT_ORIGINS, type SegmentOrigin, type SegmentTranslation } from '../formats/documents/provenance.js';
import { transferModelOf } from '../transfer/component.js';
import { filesIn, formatInFolder, isFolder, readDocument, type DocumentFlags } from './documents.js';
import type { ComputeOptions } from './options.js';
import { writeOutput } from './output.js';
import { createReporter } from './terminal-reporter.js';
import { adviceOnUnknown } from './unknown-words.js';

export interface TranslateFlags extends DocumentFlags, ComputeOptions {
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly popLimit?: number;
  readonly json?: boolean;
  readonly previous?: string[];
  readonly minConfidence?: number;
  readonly notes?: 'all' | 'none';
}

interface Job {
  readonly file: string;
  readonly format: DocumentFormat;
  readonly out: string | undefined;
  readonly previous: readonly string[];
  /** The result is the XLIFF that `extract` would write, translated. */
  readonly asXliff?: boolean;
}

const SUMMARY: Readonly<Record<SegmentOrigin, string>> = {
  reviewed: 'reviewed',
  previous: 'kept',
  exact: 'exact',
  repaired: 'repaired',
  changed: 'changed',
  machine: 'machine-translated',
};

function translator(
  model: OpenModel,
  { threads, popLimit }: TranslateFlags,
  reporter: Reporter | undefined,
): TranslateSegments {
  return async (segments, former) => {
    const progress = reporter?.begin(`Translating ${counted(segments.length, 'segment')}`, segments.length);
    model.repairFrom(former);
    const translations: Translation[] = [];
    for await (const batch of streamWithLazyThreads(model, threads, [segments], (open, batches) =>
      open.stream(batches, { popLimit }),
    )) {
      translations.push(...batch);
      progress?.advance(batch.length);
    }
    progress?.finish();
    return translations;
  };
}

async function readRelease(
  { format, previous }: Job,
  { data: { from, to } }: OpenModel,
  { encoding }: TranslateFlags,
  reporter: Reporter,
): Promise<Release | undefined> {
  const [old, oldSource] = previous.toReversed() as (string | undefined)[];
  if (old === undefined) return undefined;
  const { kind } = FORMATS[format];
  if (kind === 'prose' && oldSource === undefined)
    throw new UsageError(`a ${format} file has no keys, so give its old source too: --previous OLD_SOURCE OLD`);
  if (kind === 'resource' && oldSource === undefined)
    reporter.warn(
      `${old}: with no old source, a key whose text has changed keeps its old translation; give --previous OLD_SOURCE OLD`,
    );
  return {
    source: oldSource === undefined ? undefined : await readDocument(oldSource, { format, from, to, encoding }),
    translation: await readDocument(old, { format, from: kind === 'bilingual' ? from : to, to, encoding }),
  };
}

function jsonLines({ segments }: Document, { translations, details }: DocumentDraft): string[] {
  return segments.map((segment, index) => {
    const own = translations[index];
    const detail = own.origin === 'previous' ? undefined : details.get(segment.source);
    return `${JSON.stringify({ ...segment, ...(detail?.text === own.text && detail), warnings: [], ...own })}\n`;
  });
}

function summaryOf(translations: readonly (SegmentTranslation | undefined)[]): string {
  const counts = [
    ...SEGMENT_ORIGINS.map(
      (origin) => [translations.filter((own) => own?.origin === origin).length, SUMMARY[origin]] as const,
    ),
    [translations.filter((own) => !own).length, 'left untranslated'],
    [translations.filter((own) => own?.warnings?.length).length, 'with warnings'],
  ] as const;
  const parts = counts.flatMap(([count, what]) => (count > 0 ? `, ${count} ${what}` : []));
  return counted(translations.length, 'segment') + parts.join('');
}

export async function translateDocumentFile(
  model: OpenModel,
  job: Job,
  flags: TranslateFlags,
  inFolder: boolean = false,
): Promise<void> {
  const reporter = createReporter(flags);
  const { from, to } = model.data;
  const release = await readRelease(job, model, flags, reporter);
  const options = { from, to, reporter, header: release?.translation.header };
  let document = await readDocument(job.file, { ...options, format: job.format, encoding: flags.encoding });
  const { file } = document.job;
  const places = document.segments.map(({ line }) => describePlace({ file, line }));
  if (job.asXliff) {
    const { extractXliff } = await import('../formats/documents/review.js');
    document = await openDocument(extractXliff(document), { ...options, format: 'xliff', fileName: job.out });
  }
  const draft = await draftDocument(document, translator(model, flags, inFolder ? undefined : reporter), release);
  draft.translations.forEach(({ warnings = [] }, index) => {
    for (const { message } of warnings) reporter.warn(`${places[index] ?? file}: ${message}`);
  });
  const translations = draft.translations.map((own) =>
    (own.confidence ?? 1) < (flags.minConfidence ?? 0) ? undefined : own,
  );
  const result = flags.json
    ? jsonLines(document, draft)
    : [await document.write(translations, { notes: flags.notes, kept: draft.kept })];
  if (inFolder)
    await mkdir(dirname(job.out!), { recursive: true }).catch((error) => Promise.reject(fileError(error, job.out!)));
  await writeOutput(result, job.out);
  reporter.note(`${file}: ${summaryOf(translations)}`);
  const has = {
    base: model.data.data?.basePairs !== undefined,
    dictionary: transferModelOf(model.data.parts) !== undefined,
  };
  for (const line of adviceOnUnknown(unknownShare([...draft.details.values()]), has)) reporter.note(`${file}: ${line}`);
}

/** A broken file is reported and the others are translated. */
export async function translateFolder(model: OpenModel, folder: string, flags: TranslateFlags): Promise<void> {
  const { out, previous = [] } = flags;
  if (out === undefined || flags.json || flags.format)
    throw new UsageError('a folder needs --out DIR, and takes neither --json nor --format');
  if (resolve(out) === resolve(folder) && !flags.overwrite)
    throw new UsageError(`${out} is also the input; write to another folder`);
  const stray = previous.find((path) => !isFolder(path));
  if (stray !== undefined) throw new UsageError(`with a folder, --previous takes folders, and ${stray} is none`);
  const reporter = createReporter(flags);
  const isOutput = (file: string): boolean =>
    relative(folder, out) !== '' && !relative(out, file).startsWith('..') && !relative(folder, out).startsWith('..');
  const [passedOver, broken]: string[][] = [[], []];
  const paths = filesIn(folder).filter((path) => !isOutput(join(folder, path)));
  for (const path of paths) {
    const file = join(folder, path);
    const format = await formatInFolder(file);
    const old = previous.map((other) => join(other, path));
    if (!format) passedOver.push(path);
    else {
      const job = { file, format, out: join(out, path), previous: old.every(existsSync) ? old : [] };
      await translateDocumentFile(model, job, flags, true).catch((error: unknown) => {
        if (!(error instanceof DataError)) throw error;
        broken.push(error.message);
      });
    }
  }
  if (passedOver.length === paths.length)
    throw new DataError('holds no file in a format that can be translated', { file: folder });
  if (passedOver.length > 0)
    reporter.note(
      `Passed over ${counted(passedOver.length, 'file')} of other kinds: ${passedOver.slice(0, 5).join(', ')}${passedOver.length > 5 ? ', …' : ''}`,
    );
  if (broken.length > 0)
    throw new DataError(`${counted(broken.length, 'file')} could not be translated:\n  ${broken.join('\n  ')}`);
}
