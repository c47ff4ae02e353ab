// What a format must provide. It reads a file once, and then states its changes as often as it is asked: first to
// have its segments listed, and again for each set of translations. So `edit` must have no side effects.
import type { DocumentJob, Edit } from './job.js';
import type { Code, Piece, WriteText } from './pieces.js';
import type { Provenance } from './provenance.js';
import type { SegmentRules, SegmentTranslator } from './segments.js';

export interface Reading<Changes = Edit[]> {
  /** In a format with keys, every message, translated or not. */
  readonly messages?: readonly Message[];
  /** Those that a bilingual file names. */
  readonly languages?: { readonly from?: string; readonly to?: string };
  /** What the next release should take over from this file, where the format has such a thing. */
  readonly header?: string;
  edit(translator: Translator): Changes;
  write(changes: Changes): Uint8Array | Promise<Uint8Array>;
}

export type Format = (bytes: Uint8Array, job: DocumentJob) => Reading<unknown> | Promise<Reading<unknown>>;

export interface MessageRules extends SegmentRules {
  /** The syntax of its arguments. By default it is taken for ICU's only if it could be nothing else. */
  readonly dialect?: 'icu' | 'java' | 'plain';
  /** Finds further syntax, which `classify` turns into codes or leaves as text. Global. */
  readonly syntax?: { readonly pattern: RegExp; readonly classify: (found: string) => Code | string };
  /** Whether line breaks and tabs are only the layout of the file. */
  readonly flowing?: boolean;
}

export interface Wording {
  /** Text without its escapes, and markup as the file spells it. */
  readonly pieces: readonly Piece[];
  /** The same as it is written where a translation goes. */
  readonly spelt: string;
}

export interface Target extends Wording {
  /** Not fuzzy, unfinished or an unreviewed draft. */
  readonly finished: boolean;
  /** What the format needs to give it the same standing in another file. */
  readonly standing?: Readonly<Record<string, string | undefined>>;
}

/** One string of a program. Its line breaks and plural branches cut it into segments. */
export interface Message extends Wording {
  /** A plural form has its category or number after it, as in `files[one]`. */
  readonly key: string;
  /** Tells apart messages with the same key. */
  readonly context?: string;
  /** From the developer to the translator. */
  readonly note?: string;
  readonly line: number;
  readonly isPluralForm?: boolean;
  /** The translation that a bilingual file already has. */
  readonly target?: Target;
  readonly rules: MessageRules;
  /** Escapes a stretch of text. */
  readonly write: WriteText;
  /** Makes the whole spelling of what was written, as by putting quotes around it. */
  readonly enclose?: WriteText;
}

export interface Outcome {
  readonly spelt: string;
  readonly provenance: Provenance;
  /** The last release's translation, if that is what `spelt` is. */
  readonly kept?: Target;
  readonly needsReview: boolean;
  /** Lines for a comment. */
  readonly notes: readonly string[];
}

/** Formats of running text call `translate` on their pieces, and formats with keys call `message`. */
export interface Translator extends SegmentTranslator {
  /** Undefined if the message is to stay untranslated. */
  message(message: Message): Outcome | undefined;
}
