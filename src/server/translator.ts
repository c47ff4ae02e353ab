// One request's use of one model: text, HTML and files, cut into jobs.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { OpenModel } from '../api/open-model.js';
import { withProvenance } from '../api/translate-document.js';
import type { TranslateOptions, Translation } from '../engine/translation.js';
import { formatOfName, unsupportedKind } from '../formats/documents/format-list.js';
import {
  detectDocumentFormat,
  DOCUMENT_EXTENSIONS,
  translateDocument,
  type DocumentFormat,
  type SegmentTranslation,
} from '../formats/documents/index.js';
import { translateTask, translateBriefTask } from '../pipeline/engine-pool.js';
import type { Upload } from './body.js';
import { HttpError } from './reply.js';
import type { Call } from './route.js';
import { translateInCompany } from './shared-jobs.js';
import type { ServedModel } from './shelf.js';
import { documentTask, linesTask, type DocumentRound } from './tasks.js';
import { mapFewAtATime } from './turns.js';

/** About ten short sentences: what a newcomer may have to wait for on each thread. */
const JOB_CHARACTERS = 500;
const SEGMENT_OVERHEAD = 8;
/** Longer HTML is parsed off the event loop. */
const INLINE_HTML_CHARACTERS = 20_000;

export const FILE_EXTENSIONS = DOCUMENT_EXTENSIONS;

export function formatOfUpload({ name, bytes }: Pick<Upload, 'name' | 'bytes'>): DocumentFormat {
  const format = detectDocumentFormat(name, bytes) ?? (formatOfName(name) === 'text' ? 'text' : undefined);
  if (format && formatOfName(name)) return format;
  const kind = unsupportedKind(name, bytes);
  throw new HttpError(
    400,
    `${name}: ${kind ? `this is ${kind}; ` : ''}the file must be one of ${FILE_EXTENSIONS.join(' ')}`,
  );
}

function cutIntoJobs(segments: readonly string[], characters: number): string[][] {
  const jobs: string[][] = [];
  let size = Infinity;
  for (const segment of segments) {
    if (size >= characters) {
      jobs.push([]);
      size = 0;
    }
    jobs[jobs.length - 1].push(segment);
    size += segment.length + SEGMENT_OVERHEAD;
  }
  return jobs;
}

export class Translator {
  constructor(
    private readonly model: ServedModel,
    private readonly call: Call,
  ) {}

  /** Does `work` on the segments, a few at a time. `cost` is how many times slower it is than plain translation. */
  private async inJobs<Result>(
    segments: readonly string[],
    cost: number,
    work: (open: OpenModel, segments: string[]) => Promise<Result[]>,
  ): Promise<Result[]> {
    const { shelf, signal } = this.call;
    this.checkSegments(segments);
    const jobs = cutIntoJobs(segments, JOB_CHARACTERS / cost);
    const run = (job: string[]): Promise<Result[]> => shelf.run(this.model, signal, (open) => work(open, job));
    return (await mapFewAtATime(jobs, shelf.threads, run)).flat();
  }

  inDetail(segments: readonly string[], options: TranslateOptions): Promise<Translation[]> {
    return this.inJobs(segments, 3, ({ engines }, job) => engines.run(translateTask, { segments: job, options }));
  }

  /** For each text its translation and up to `alternatives` others. Lines are translated apart, and their ends kept. */
  async texts(texts: readonly string[], alternatives: number): Promise<string[][]> {
    // Even pieces are lines, and odd ones the breaks between them.
    const pieces = texts.map((text) => text.split(/(\r\n?|\n)/, 2 * this.call.limits.segments + 1));
    this.checkCount(pieces.reduce((total, { length }) => total + (length + 1) / 2, 0));
    const lines = pieces.flatMap((own) => own.filter((_, index) => index % 2 === 0));
    const ranked = await this.ranked(lines, alternatives);
    let next = 0;
    return pieces.map((own) => {
      const choices = own.map((piece, index) => (index % 2 === 0 ? ranked[next++] : [piece]));
      const version = (rank: number): string => choices.map((list) => list[rank] ?? list[0]).join('');
      return [...new Set(Array.from({ length: alternatives + 1 }, (_, rank) => version(rank)))];
    });
  }

  html(fragments: readonly string[]): Promise<string[]> {
    this.checkCount(fragments.length);
    const { from, to } = this.model;
    const options = { format: 'html', fileName: 'q', from, to } as const;
    const translate = (segments: string[]): Promise<string[]> => this.plain(segments);
    return mapFewAtATime(fragments, this.call.shelf.threads, async (fragment) => {
      await nextTurn(undefined, { signal: this.call.signal });
      // The byte-order mark overrules any charset that the markup names.
      const bytes = Buffer.from(`\ufeff${fragment}`);
      const result = await (fragment.length > INLINE_HTML_CHARACTERS
        ? this.document({ ...options, bytes })
        : translateDocument(bytes, { ...options, translate }));
      return new TextDecoder().decode(result);
    });
  }

  async file({ name, bytes }: Upload, encoding: string | undefined): Promise<Uint8Array> {
    const { from, to } = this.model;
    const format = formatOfUpload({ name, bytes });
    if (format !== 'text') return this.document({ bytes, format, fileName: name, from, to, encoding });
    const lines = await this.call.offLoop(linesTask, { file: { name, bytes }, encoding });
    return Buffer.from((await this.plain(lines)).map((line) => `${line}\n`).join(''));
  }

  private async plain(segments: readonly string[]): Promise<string[]> {
    const size = segments.reduce((sum, { length }) => sum + length + SEGMENT_OVERHEAD, 0);
    if (size < JOB_CHARACTERS) {
      this.checkSegments(segments);
      const shared = translateInCompany(this.call.shelf, this.model, segments, { size, limit: JOB_CHARACTERS });
      // After a failure it is tried alone, so that only the request at fault gets the error.
      const texts = await shared.catch(() => undefined);
      if (texts) return texts;
    }
    const briefs = await this.inJobs(segments, 1, ({ engines }, job) =>
      engines.run(translateBriefTask, { segments: job, options: {} }),
    );
    return briefs.map(({ text }) => text);
  }

  private async ranked(segments: readonly string[], alternatives: number): Promise<string[][]> {
    if (alternatives === 0) return (await this.plain(segments)).map((text) => [text]);
    return this.inJobs(segments, 3, async ({ engines }, job) => {
      const translations = await engines.run(translateTask, { segments: job, options: { nbest: alternatives + 1 } });
      return translations.map(({ text, nbest = [] }) => [text, ...nbest.slice(1).map((other) => other.text)]);
    });
  }

  private async document(document: Omit<DocumentRound, 'answers'>): Promise<Uint8Array> {
    const answers = new Map<string, SegmentTranslation>();
    for (;;) {
      const result = await this.call.offLoop(documentTask, { ...document, answers });
      if (!Array.isArray(result)) return result;
      (await this.inDetail(result, {})).forEach((own, index) => answers.set(result[index], withProvenance(own)));
    }
  }

  private checkSegments(segments: readonly string[]): void {
    const { limits } = this.call;
    this.checkCount(segments.length);
    const long = segments.find(({ length }) => length > limits.segmentCharacters);
    if (long !== undefined) {
      const cause = `has ${long.length} characters, and the limit for one line is ${limits.segmentCharacters}`;
      throw new HttpError(413, `the text that starts ${JSON.stringify(long.slice(0, 30))} ${cause}`);
    }
  }

  private checkCount(count: number): void {
    const { segments } = this.call.limits;
    if (count > segments) throw new HttpError(413, `the request is over the limit of ${segments} segments`);
  }
}
