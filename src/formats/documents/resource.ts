// Resource files: one language to a file, and each message replaced where it stands. A format lists its messages and
// plural groups with their places; adding and dropping plural forms, and writing comments, is done here.
import { type DocumentJob, type Edit, indentationAt, insertion, lineEndOf, type Range, splice } from './job.js';
import { targetForms } from './plurals.js';
import type { Message, Outcome, Reading, Translator } from './reading.js';

/** The range is that of `spelt`. */
export interface PlacedMessage extends Message, Range {
  /** Where its entry begins, which is where a comment goes. */
  readonly entryStart?: number;
}

/** The range is that of the whole item, such as `one: a file`. */
export interface PluralItem extends Range {
  readonly label: string;
  /** Where the label is spelt. */
  readonly labelStart: number;
  readonly message: PlacedMessage;
}

export interface PluralGroup {
  readonly key: string;
  readonly items: readonly PluralItem[];
  /** What stands between two items, apart from space. */
  readonly separator?: ',';
}

export interface Resource {
  readonly text: string;
  readonly entries: readonly (PlacedMessage | PluralGroup)[];
  /** Changes that do not depend on the translations, as to the name of the language. */
  readonly edits?: readonly Edit[];
  /** Spells a comment of one line. */
  readonly comment?: (text: string) => string;
  /** Fits a spelling, which may come from another file, to the message's place. */
  readonly fit?: (spelt: string, message: PlacedMessage) => string;
  readonly encode: (text: string) => Uint8Array;
}

export const hashComment = (text: string): string => `# ${text}`;
export const xmlComment = (text: string): string => `<!-- ${text.replace(/-(?=-)/g, '- ')} -->`;

interface Form {
  readonly label: string;
  readonly message: Message;
  /** Undefined for a form that the source lacks. */
  readonly item: PluralItem | undefined;
}

function formsOf({ key, items }: PluralGroup, job: DocumentJob): Form[] {
  const sources = items.map(({ label, message }) => ({ label, message, pieces: message.pieces }));
  return targetForms(sources, job).map(({ label, form }) => ({
    label,
    message: { ...form.message, key: `${key}[${label}]`, isPluralForm: true },
    item: items.find((item) => item.label === label),
  }));
}

class ResourceWriter {
  private readonly lineEnd: string;

  constructor(
    private readonly resource: Resource,
    private readonly translator: Translator,
  ) {
    this.lineEnd = lineEndOf(resource.text);
  }

  /** `place` is where the message goes, which for a plural form need not be where it came from. */
  message(message: Message, place: PlacedMessage): Edit[] {
    const outcome = this.translator.message(message);
    return [...this.comments(outcome, place), this.value(outcome?.spelt ?? message.spelt, place)];
  }

  group({ items, separator }: PluralGroup, forms: readonly Form[]): Edit[] {
    const { text } = this.resource;
    const other = items.find(({ label }) => label === 'other') as PluralItem;
    const written = forms.flatMap(({ label, message, item }) => {
      if (item) return this.message(message, item.message);
      const renamed = { start: other.labelStart, end: other.labelStart + other.label.length, text: label };
      const copy = splice(text, [renamed, ...this.message(message, other.message)], other.start, other.end);
      return insertion(other.start, copy + (separator ?? '') + (indentationAt(text, other.start) || ' '));
    });
    const dropped = items.filter((item) => forms.every((form) => form.item !== item));
    return [
      ...written,
      ...dropped.map((item) => this.removal(item, separator !== undefined, item.start < other.start)),
    ];
  }

  private value(spelt: string, place: PlacedMessage): Edit {
    return { start: place.start, end: place.end, text: this.resource.fit?.(spelt, place) ?? spelt };
  }

  private comments(outcome: Outcome | undefined, { entryStart }: PlacedMessage): Edit[] {
    const { text, comment } = this.resource;
    if (!comment || entryStart === undefined || !outcome?.notes.length) return [];
    const lineBreak = entryStart === 0 ? this.lineEnd : indentationAt(text, entryStart);
    return lineBreak ? [insertion(entryStart, outcome.notes.map((note) => comment(note) + lineBreak).join(''))] : [];
  }

  /** An item goes with the space on the side that faces `other`, which always stays. */
  private removal({ start, end }: Range, hasComma: boolean, isBeforeOther: boolean): Edit {
    const { text } = this.resource;
    const after = (hasComma ? /^\s*,?\s*/ : /^\s*/).exec(text.slice(end, end + 200))![0];
    const before = (hasComma ? /,?\s*$/ : /\s*$/).exec(text.slice(Math.max(0, start - 200), start))![0];
    return isBeforeOther
      ? { start, end: end + after.length, text: '' }
      : { start: start - before.length, end, text: '' };
  }
}

export function readResource(resource: Resource, job: DocumentJob): Reading {
  const { text, entries, edits = [], encode } = resource;
  const forms = entries.map((entry) => ('items' in entry ? formsOf(entry, job) : []));
  return {
    messages: entries.flatMap((entry, index) =>
      'items' in entry ? forms[index].map(({ message }) => message) : [entry],
    ),
    edit(translator) {
      const writer = new ResourceWriter(resource, translator);
      return entries.flatMap((entry, index) =>
        'items' in entry ? writer.group(entry, forms[index]) : writer.message(entry, entry),
      );
    },
    write: (changes) => encode(splice(text, [...changes, ...edits])),
  };
}
