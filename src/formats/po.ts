// Gettext PO, parsed with the place of everything, so that a broken entry costs only itself and a writer can
// change one string and leave every other byte alone.
import { DataError, type Place } from '../core/errors.js';

const KEYWORD = /^(msgctxt|msgid_plural|msgid|msgstr)(?:\s*\[\s*(\d{1,2})\s*\])?\s*(?=")/;
const ESCAPE = /((?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+)|\\(.)/gs;
const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  a: '\x07',
  b: '\b',
  f: '\f',
  v: '\v',
};
const ESCAPE_NAMES = new Map(Object.entries(NAMED_ESCAPES).map(([name, character]) => [character, name]));

export interface PoMessage {
  readonly context?: string;
  readonly id: string;
  readonly pluralId?: string;
  /** One string, or one for each plural form. */
  readonly translations: readonly string[];
  readonly flags: readonly string[];
  /** The line of `msgid`; in a compiled catalogue, the message's number. */
  readonly line: number;
}

/** Offsets are into the parsed text. Comments run from `start` to `keywordsStart`. */
export interface PoEntry extends PoMessage {
  readonly start: number;
  readonly keywordsStart: number;
  /** Where the line of the first `msgstr` starts. */
  readonly translationsStart: number;
  /** After the last string, before its line end. */
  readonly end: number;
}

interface Draft {
  readonly fields: Map<string, string>;
  readonly flags: string[];
  readonly start: number;
  field?: string;
  line: number;
  keywordsStart: number;
  translationsStart: number;
  end: number;
  fault?: { cause: string; line: number };
}

/** The charset in a catalogue's header. The template's unfilled `CHARSET` declares nothing. */
export function declaredPoCharset(head: string): string | undefined {
  const charset = /Content-Type:[^\n]*?charset=\s*([\w.:-]+)/i.exec(head)?.[1];
  return charset?.toUpperCase() === 'CHARSET' ? undefined : charset;
}

function unescape(body: string): string {
  return body.replace(ESCAPE, (_, numeric: string | undefined, letter: string) => {
    if (numeric === undefined) return NAMED_ESCAPES[letter] ?? letter;
    const codes = numeric.split('\\').slice(1);
    const bytes = Buffer.from(codes.map((code) => (code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8))));
    const text = bytes.toString();
    return text.includes('\uFFFD') ? bytes.toString('latin1') : text;
  });
}

/** The value of the quoted strings that make up `text`, or undefined if it is anything else. */
function stringsIn(text: string): string | undefined {
  let value = '';
  let rest = text;
  while (rest.startsWith('"')) {
    let end = 1;
    while (end < rest.length && rest[end] !== '"') end += rest[end] === '\\' ? 2 : 1;
    if (end >= rest.length) return undefined;
    value += rest.slice(1, end);
    rest = rest.slice(end + 1).trimStart();
  }
  return rest === '' || rest.startsWith('#') ? value : undefined;
}

export function quotePoString(text: string): string {
  // eslint-disable-next-line no-control-regex -- the control characters that PO has names for
  return `"${text.replace(/[\\"\x07-\r]/g, (character) => `\\${ESCAPE_NAMES.get(character) ?? character}`)}"`;
}

function addLine(draft: Draft, content: string, keyword: RegExpExecArray | null, line: number): void {
  if (keyword) draft.field = keyword[1] === 'msgstr' ? `msgstr${Number(keyword[2] ?? 0)}` : keyword[1];
  const value = stringsIn(content.slice(keyword?.[0].length));
  if (draft.field === undefined || value === undefined) {
    const cause = keyword || content[0] === '"' ? 'expected one quoted string' : 'expected msgid, msgstr or a comment';
    draft.fault ??= { cause, line };
    if (draft.field !== undefined) draft.fields.set(draft.field, '');
    return;
  }
  if (keyword && draft.fields.has(draft.field)) draft.fault ??= { cause: `a second ${keyword[1]}`, line };
  draft.fields.set(draft.field, (draft.fields.get(draft.field) ?? '') + value);
}

function entryOf({ fields, flags, line, start, keywordsStart, translationsStart, end }: Draft): PoEntry {
  const field = (name: string): string | undefined => (fields.has(name) ? unescape(fields.get(name) ?? '') : undefined);
  const translations: string[] = [];
  while (fields.has(`msgstr${translations.length}`)) translations.push(field(`msgstr${translations.length}`) ?? '');
  const [context, id = '', pluralId] = ['msgctxt', 'msgid', 'msgid_plural'].map(field);
  return { context, id, pluralId, translations, flags, line, start, keywordsStart, translationsStart, end };
}

/** The entries in order, header included, obsolete ones left out. Without `onBroken`, a broken entry is an error. */
export function parsePo(text: string, file: string, onBroken?: (cause: string, place: Place) => void): PoEntry[] {
  const entries: PoEntry[] = [];
  let draft: Draft | undefined;
  const finish = (): void => {
    if (draft && (draft.field !== undefined || draft.fault)) {
      const missing = !draft.fields.has('msgid') ? 'msgid' : !draft.fields.has('msgstr0') ? 'msgstr' : undefined;
      const fault = draft.fault ?? (missing && { cause: `an entry with no ${missing}`, line: draft.line });
      if (!fault) entries.push(entryOf(draft));
      else if (onBroken) onBroken(fault.cause, { file, line: fault.line });
      else throw new DataError(fault.cause, { file, line: fault.line });
    }
    draft = undefined;
  };
  let line = 0;
  let next = 0;
  for (const raw of text.split(text.includes('\n') ? '\n' : '\r')) {
    const start = next;
    const content = raw.trim();
    next += raw.length + 1;
    line++;
    if (content === '') continue;
    const keyword = KEYWORD.exec(content);
    const opens = keyword?.[1] === 'msgctxt' || keyword?.[1] === 'msgid';
    if (opens && draft?.fields.has('msgid')) finish();
    if (
      (opens || content[0] === '#') &&
      draft &&
      (draft.translationsStart >= 0 || draft.fault) &&
      draft.field !== 'msgctxt'
    )
      finish();
    // Flags before an obsolete entry are its own.
    if (content.startsWith('#~') || /^domain\s/.test(content)) {
      finish();
      continue;
    }
    draft ??= { fields: new Map(), flags: [], start, line, keywordsStart: -1, translationsStart: -1, end: start };
    if (content.startsWith('#,'))
      draft.flags.push(
        ...content
          .slice(2)
          .split(/[,\s]+/)
          .filter(Boolean),
      );
    if (content[0] === '#') continue;
    if (draft.keywordsStart < 0) draft.keywordsStart = start;
    if (keyword?.[1] === 'msgid') draft.line = line;
    if (keyword?.[1] === 'msgstr' && draft.translationsStart < 0) draft.translationsStart = start;
    draft.end = start + raw.trimEnd().length;
    addLine(draft, content, keyword, line);
  }
  finish();
  return entries;
}

export function isPoHeader(message: PoMessage): boolean {
  return message.id === '' && message.context === undefined;
}

/** The header's fields, by lower-case name. */
export function poHeaders(messages: readonly PoMessage[]): Map<string, string> {
  const lines = messages.find(isPoHeader)?.translations[0].split('\n') ?? [];
  const fields = lines.map((line) => /^([^:]+):(.*)$/s.exec(line)).filter((field) => field !== null);
  return new Map(fields.map(([, name, value]) => [name.trim().toLowerCase(), value.trim()]));
}
