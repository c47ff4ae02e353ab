// JSON locale files: every string value is a message, except for what the common dialects keep about messages.
import { type Node, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { isLanguageCode, languageTag, sameLanguage } from '../../language/codes.js';
import {
  type DocumentJob,
  type Edit,
  encodeWithEscapes,
  lineFinder,
  MAX_NESTING,
  NOT_ASCII,
  unicodeEscape,
} from './job.js';
import { CATEGORIES } from './plurals.js';
import type { MessageRules, Reading } from './reading.js';
import { type PlacedMessage, type PluralGroup, type PluralItem, readResource } from './resource.js';

/** An object with one of these and nothing but notes is one message: WebExtensions, FormatJS. */
const MESSAGE_KEYS = ['message', 'defaultMessage'];
const NOTE_KEYS = ['description', 'placeholders', 'id', 'meaning', 'comment'];
/** i18next's plural forms, as in `file_one`. */
const PLURAL_KEY = new RegExp(`^(.+)(?<!_ordinal)_(${CATEGORIES.join('|')})$`);

const RULES: MessageRules = {
  mnemonics: true,
  syntax: {
    // References to other messages in i18next and Vue I18n, the latter's plural bar, and Polyglot's.
    pattern: /\$t\([^()]{1,200}\)|@(?:\.\w{1,20})?:[\w.]*\w| \|(?:\|{3})? /g,
    classify: (raw) => ({ raw, role: raw.startsWith(' ') ? 'break' : undefined }),
  },
};

/** Comments and trailing commas are allowed. */
export function parseJson(text: string, job: DocumentJob): Node {
  let depth = 0;
  const enter = (_offset: number, _length: number, line: number): void => {
    if (++depth > MAX_NESTING) throw job.tooDeep(line + 1);
  };
  const leave = (): void => void depth--;
  const visitor: Parameters<typeof visit>[1] = {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
    onError: (code, _offset, _length, line) => {
      const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
      throw job.refusal(`not valid JSON: ${cause.toLowerCase()}`, line + 1);
    },
  };
  visit(text, visitor, { allowTrailingComma: true });
  return parseTree(text, [], { allowTrailingComma: true }) as Node;
}

/** The values of an object by name, in order. Empty for anything else. */
export function membersOf(node: Node | undefined): Map<string, Node> {
  const properties = node?.type === 'object' ? (node.children ?? []) : [];
  return new Map(properties.map(({ children }) => [children![0].value as string, children![1]]));
}

export const stringOf = (node: Node | undefined): string | undefined =>
  node?.type === 'string' ? (node.value as string) : undefined;
export const escapeJson = (text: string): string => JSON.stringify(text).slice(1, -1);
const replacing = ({ offset, length }: Node, text: string): Edit => ({
  start: offset,
  end: offset + length,
  text: JSON.stringify(text),
});

export function readJson(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes);
  const root = parseJson(text, job);
  const top = membersOf(root);
  const lineOf = lineFinder(text);
  const isArb = top.has('@@locale') || /\.arb$/i.test(job.file);
  const rules: MessageRules = isArb ? { dialect: 'icu' } : RULES;
  const prefersEscapes = /\\u(?!00[0-7])/.test(text) && text.search(NOT_ASCII) < 0;
  const write = (plain: string): string =>
    prefersEscapes ? escapeJson(plain).replace(NOT_ASCII, unicodeEscape) : escapeJson(plain);

  const messageOf = (node: Node, key: string, note?: string): PlacedMessage => {
    const [start, end] = [node.offset + 1, node.offset + node.length - 1];
    return {
      key,
      note,
      line: lineOf(start),
      start,
      end,
      pieces: [node.value as string],
      spelt: text.slice(start, end),
      rules,
      write,
    };
  };

  const entriesOf = (node: Node, key: string, note?: string): (PlacedMessage | PluralGroup)[] => {
    const below = (name: string | number): string => (key === '' ? String(name) : `${key}.${name}`);
    if (node.type === 'string') return [messageOf(node, key, note)];
    if (node.type === 'array') return node.children!.flatMap((child, index) => entriesOf(child, below(index)));
    const members = membersOf(node);
    const field = MESSAGE_KEYS.find((name) => members.get(name)?.type === 'string');
    if (node !== root && field && [...members.keys()].every((name) => name === field || NOTE_KEYS.includes(name))) {
      return entriesOf(members.get(field)!, key, stringOf(members.get('description')));
    }
    const groups = new Map<string, PluralItem[]>();
    return (node.children ?? []).flatMap(({ offset, length, children }): (PlacedMessage | PluralGroup)[] => {
      const [label, value] = children!;
      const name = label.value as string;
      if (name.startsWith('@') || name === '$schema') return [];
      const [, stem, category] = PLURAL_KEY.exec(name) ?? [];
      const isForm =
        value.type === 'string' &&
        members.get(name) === value &&
        ['one', 'other'].every((form) => stringOf(members.get(`${stem}_${form}`)));
      if (!isForm)
        return entriesOf(value, below(name), stringOf(membersOf(members.get(`@${name}`)).get('description')));
      const items = groups.get(stem) ?? [];
      groups.set(stem, items);
      const labelStart = label.offset + label.length - 1 - category.length;
      items.push({
        label: category,
        labelStart,
        start: offset,
        end: offset + length,
        message: messageOf(value, below(name)),
      });
      return items.length === 1 ? [{ key: below(stem), items, separator: ',' }] : [];
    });
  };

  // Some catalogues wrap everything in their language's code: `{"en": {…}}`.
  const [[code, wrapped] = []] = top;
  const isWrapped =
    top.size === 1 && wrapped?.type === 'object' && isLanguageCode(code!) && sameLanguage(code!, job.from);
  const locale = top.get('@@locale');
  const edits = [
    ...(locale ? [replacing(locale, languageTag(job.to).replaceAll('-', '_'))] : []),
    ...(isWrapped ? [replacing(wrapped.parent!.children![0], languageTag(job.to))] : []),
  ];
  const encode = (result: string): Uint8Array => encodeWithEscapes(result, encoding, unicodeEscape);
  return readResource({ text, entries: entriesOf(isWrapped ? wrapped : root, ''), edits, encode }, job);
}
