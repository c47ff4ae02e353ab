// The one way to read and write a document, whatever its format: open it, list its segments, write it back.
import { DataError } from '../../core/errors.js';
import { type Reporter, silentReporter } from '../../core/reporter.js';
import type { LanguagePair } from '../units.js';
import { type DocumentFormat, FORMATS } from './format-list.js';
import { DocumentJob } from './job.js';
import { MessageTranslator } from './messages.js';
import type { Provenance, SegmentTranslation } from './provenance.js';
import type { Message, Reading, Target } from './reading.js';
import type { Slot } from './segments.js';

export const MAX_DOCUMENT_BYTES = 128 << 20;

export interface OpenOptions extends LanguagePair {
  readonly format: DocumentFormat;
  /** For messages. */
  readonly fileName?: string;
  /** The user's choice, for files that have no byte-order mark. */
  readonly encoding?: string;
  readonly reporter?: Reporter;
  /** `Document.header` of the last release's translation. */
  readonly header?: string;
}

/** Plain data. */
export interface Segment {
  /** That of its message, with any branch, as in `files[one]`. In running text, its number from 1. */
  readonly key: string;
  /** Tells apart segments with the same key: `msgctxt`, or Qt's context and comment. */
  readonly context?: string;
  /** From the developer to the translator. */
  readonly note?: string;
  readonly line?: number;
  /** One line, with inline markup as `<g1>`…`</g1>` and `<x2/>`, and with no keyboard mnemonic. */
  readonly source: string;
}

export interface WriteOptions {
  /**
   * Which translations get a comment with their origin and warnings. By default all do in a bilingual file, and in
   * a resource file those whose source has changed.
   */
  readonly notes?: 'all' | 'none';
  /** Translations of whole messages, to be written byte for byte. */
  readonly kept?: ReadonlyMap<Message, Target>;
}

export class Document {
  /** What is to be translated, in order. Messages that a bilingual file has translations for are not among them. */
  readonly segments: readonly Segment[];
  /** For each segment. */
  readonly slots: readonly Slot[];
  /** The messages that lack a translation, each with the numbers of its segments. */
  readonly untranslated: ReadonlyMap<Message, readonly number[]>;
  private readonly owners: ReadonlyMap<Slot, Message>;

  private constructor(
    readonly format: DocumentFormat,
    readonly job: DocumentJob,
    private readonly reading: Reading<unknown>,
  ) {
    const walk = new MessageTranslator(job);
    reading.edit(walk);
    const untranslated = new Map(walk.asked.map((message) => [message, [] as number[]]));
    [this.slots, this.owners, this.untranslated] = [walk.slots, walk.owners, untranslated];
    this.segments = walk.slots.map((slot, index) => {
      const { source, line, branch } = slot;
      const message = walk.owners.get(slot);
      if (!message) return { key: String(index + 1), line, source };
      untranslated.get(message)?.push(index);
      return { key: message.key + branch, context: message.context, note: message.note, line, source };
    });
  }

  static async open(bytes: Uint8Array, options: OpenOptions): Promise<Document> {
    const { format, fileName: file = 'the document', reporter = silentReporter } = options;
    if (bytes.length > MAX_DOCUMENT_BYTES) {
      throw new DataError(`larger than ${MAX_DOCUMENT_BYTES >> 20} MB, the limit for a document`, { file });
    }
    const job = new DocumentJob({ ...options, file, reporter });
    const read = await FORMATS[format].load();
    return new Document(format, job, await read(bytes, job));
  }

  /** Every message, translated or not. Running text has none. */
  get messages(): readonly Message[] {
    return this.reading.messages ?? [];
  }

  get languages(): Partial<LanguagePair> {
    return this.reading.languages ?? {};
  }

  get header(): string | undefined {
    return this.reading.header;
  }

  /** Why `text` cannot be written as the translation of that segment, if it cannot. */
  faultOf(index: number, text: string): string | undefined {
    const slot = this.slots[index];
    return slot.faultOf(text, slot.branch !== '' || this.owners.get(slot)?.isPluralForm === true);
  }

  /**
   * The file with these translations, one for each segment. Without one, a segment stays as it is, and so does the
   * rest of its message. It may be called again with others.
   */
  async write(
    translations: readonly (SegmentTranslation | undefined)[],
    { notes, kept }: WriteOptions = {},
  ): Promise<Uint8Array> {
    this.segments.forEach(({ source, line }, index) => {
      const isKept = kept?.has(this.owners.get(this.slots[index]) as Message);
      const fault = !isKept && translations[index] && this.faultOf(index, translations[index].text);
      if (fault) throw this.job.refusal(`the translation of ${JSON.stringify(source)} cannot be used: ${fault}`, line);
    });
    const isNoted = ({ origin }: Provenance): boolean =>
      notes === undefined ? FORMATS[this.format].kind === 'bilingual' || origin === 'changed' : notes === 'all';
    return this.reading.write(this.reading.edit(new MessageTranslator(this.job, translations, { kept, isNoted })));
  }
}

/** Gets distinct one-line segments. A bare string is a machine translation. */
export type Translate = (segments: string[]) => Promise<readonly (string | SegmentTranslation)[]>;

async function answersTo(sources: readonly string[], translate: Translate): Promise<Map<string, SegmentTranslation>> {
  const distinct = [...new Set(sources)];
  const answers = distinct.length > 0 ? await translate(distinct) : [];
  if (answers.length !== distinct.length)
    throw new Error(`expected ${distinct.length} translations, but got ${answers.length}`);
  return new Map(
    answers.map((answer, index) => [
      distinct[index],
      typeof answer === 'string' ? { text: answer, origin: 'machine' } : answer,
    ]),
  );
}

/** A translation that has lost or damaged a tag or placeholder is not used: its segment is asked for again, in parts. */
export async function translateSlots(slots: readonly Slot[], translate: Translate): Promise<SegmentTranslation[]> {
  const whole = await answersTo(
    slots.map(({ source }) => source),
    translate,
  );
  const damaged = new Set(slots.filter((slot) => !slot.accepts(whole.get(slot.source)!.text)));
  const stretches: string[] = [];
  for (const slot of damaged) slot.inParts((stretch) => (whole.has(stretch) || stretches.push(stretch), stretch));
  const parts = await answersTo(stretches, translate);
  return slots.map((slot) => {
    const answer = whole.get(slot.source)!;
    if (!damaged.has(slot)) return answer;
    const text = slot.inParts((stretch) => (whole.get(stretch) ?? parts.get(stretch))!.text);
    const warning = { kind: 'markup', message: 'translated in parts, to keep its tags and placeholders whole' };
    return {
      text,
      origin: 'machine',
      confidence: answer.confidence === undefined ? undefined : 0,
      warnings: [warning],
    };
  });
}
