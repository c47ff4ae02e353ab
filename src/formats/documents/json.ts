// JSON locale files: every string value is a message, except for what the common dialects keep about messages.
import { printParseErrorCode, visit } from 'jsonc-parser';
import { languageTag } from '../../language/codes.js';
import {
  encodeWithEscapes,
  MAX_NESTING,
  NOT_ASCII,
  splice,
  unicodeEscape,
  type DocumentJob,
  type Edit,
} from './job.js';
import { translateMessage, type MessageRules } from './messages.js';

interface Value extends Edit {
  readonly key: string;
  readonly holder: Holder;
}

/** An object or array. */
interface Holder {
  readonly parent: Holder | undefined;
  /** Its name in the parent. */
  readonly name: string;
  readonly keys: Set<string>;
}

/** An object with one of these and nothing but notes is one message: WebExtensions, FormatJS. */
const MESSAGE_KEYS = ['message', 'defaultMessage'];
const NOTE_KEYS = ['description', 'placeholders', 'id', 'meaning'];

const RULES: MessageRules = {
  syntax: {
    // References to other messages in i18next and Vue I18n, the latter's plural bar, and Polyglot's.
    pattern: /\$t\([^()]{1,200}\)|@(?:\.\w{1,20})?:[\w.]*\w| \|(?:\|{3})? /g,
    classify: (raw) => ({ raw, role: raw.startsWith(' ') ? 'break' : undefined }),
  },
};

function readValues(text: string, job: DocumentJob): Value[] {
  const values: Value[] = [];
  let holder: Holder = { parent: undefined, name: '', keys: new Set() };
  let key = '';
  let depth = 0;
  const enter = (_offset: number, _length: number, line: number): void => {
    if (++depth > MAX_NESTING) throw job.tooDeep(line + 1);
    holder = { parent: holder, name: key, keys: new Set() };
    key = '';
  };
  const leave = (): void => {
    depth--;
    holder = holder.parent as Holder;
    key = '';
  };
  const visitor: Parameters<typeof visit>[1] = {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onObjectProperty: (name) => void holder.keys.add((key = name)),
    onLiteralValue: (value: unknown, start, length) => {
      if (typeof value === 'string') values.push({ start, end: start + length, text: value, key, holder });
    },
    onError: (code, _offset, _length, line) => {
      const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
      throw job.refusal(`not valid JSON: ${cause.toLowerCase()}`, line + 1);
    },
  };
  visit(text, visitor, { allowTrailingComma: true });
  return values;
}

function isNote(key: string, holder: Holder): boolean {
  const { keys, parent, name } = holder;
  if (key.startsWith('@') || key === '$schema') return true;
  const isMessage =
    parent?.parent !== undefined &&
    MESSAGE_KEYS.some((known) => keys.has(known)) &&
    [...keys].every((other) => MESSAGE_KEYS.includes(other) || NOTE_KEYS.includes(other));
  return (isMessage && NOTE_KEYS.includes(key)) || (parent !== undefined && isNote(name, parent));
}

export async function translateJson(bytes: Uint8Array, job: DocumentJob): Promise<Uint8Array> {
  const { text, encoding } = job.decode(bytes);
  const values = readValues(text, job).filter(({ key, holder }) => key === '@@locale' || !isNote(key, holder));
  const prefersEscapes = /\\u(?!00[0-7])/.test(text) && text.search(NOT_ASCII) < 0;
  const edits = await job.run((translator) =>
    values.flatMap((value) => {
      const locale = value.key === '@@locale' ? languageTag(job.to).replaceAll('-', '_') : undefined;
      const translation = locale ?? translateMessage(translator, value.text, RULES);
      if (translation === value.text) return [];
      const quoted = JSON.stringify(translation);
      return { ...value, text: prefersEscapes ? quoted.replace(NOT_ASCII, unicodeEscape) : quoted };
    }),
  );
  return encodeWithEscapes(splice(text, edits), encoding, unicodeEscape);
}
