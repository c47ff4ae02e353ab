// Gettext catalogues and templates. Empty translations are filled and marked fuzzy; all others stay.
import { encodeText } from '../encoding.js';
import type { PluralRule } from '../plural-forms.js';
import { declaredPoCharset, isPoHeader, parsePo, type PoEntry, quotePoString } from '../po.js';
import { type DocumentJob, type Edit, insertion, lineEndOf, splice } from './job.js';
import { type MessageRules, translateMessage } from './messages.js';
import { PLACEHOLDER, placeholderSignature } from './placeholders.js';
import { completeHeader, withCharset } from './po-header.js';
import type { SegmentTranslator } from './segments.js';

const COMMON_PLACEHOLDER = new RegExp(`^(?:${PLACEHOLDER})$`, 'u');
/** Some tools leave out the quotation marks, which gettext needs. */
const BARE_DOMAIN = /^(domain[ \t]+)([\w.-]+)/gm;
const TILDE_DIRECTIVE = /~(?:[\d,#vV+-]|'.){0,20}[:@]{0,2}[^]/g;
const PERCENT_DIRECTIVE =
  /%(?:%|\{\w+\}|(?:\([^()]{0,99}\)|<(?!PRI)\w+>)?[-+ #0-9$*.,'I:]{0,20}(?:<PRI\w+>|[hlLqjzt]{0,2}[a-zA-Z@<>]))/g;

/** The directives of each kind of format string. Those that the engine would not know are hidden from it. */
const DIRECTIVES: readonly (readonly [flag: RegExp, directive: RegExp])[] = [
  [/^(?:lisp|scheme)-format$/, TILDE_DIRECTIVE],
  [/^(?:python-brace|perl-brace|csharp|rust|c\+\+)-format$/, /\{\{|\}\}|\{(?:[^{}]|\{[^{}]*\}){0,100}\}/g],
  [/^(?:qt|qt-plural|kde|kde-kuit|ycp|smalltalk)-format$/, /%L?(?:\d+|n)/g],
  [/^(?:gcc-internal|gfc-internal)-format$/, /%[q+#lw.*\d$]{0,9}[^]/g],
  [/^(?!no-|java-format|sh-).+-format$/, PERCENT_DIRECTIVE],
];

function rulesOf({ flags }: PoEntry): MessageRules {
  const pattern = DIRECTIVES.find(([flag]) => flags.some((name) => flag.test(name)))?.[1];
  return {
    java: flags.includes('java-format'),
    sigil: flags.includes('sh-format') ? '$' : pattern === TILDE_DIRECTIVE ? '~' : pattern && '%',
    syntax: pattern && { pattern, classify: (raw) => (COMMON_PLACEHOLDER.test(raw) ? raw : { raw }) },
  };
}

/** The source text for each translation that the entry must have. */
function sourcesOf({ id, pluralId }: PoEntry, rule: PluralRule | undefined): string[] {
  if (pluralId === undefined || !rule) return [id];
  const singular = rule.count > 1 ? rule.formOf(1) : -1;
  // Where the form for 1 also serves 21, it cannot be "One file": it has to show the number.
  const servesOthers = [2, 11, 21, 101].some((n) => rule.formOf(n) === singular);
  const fits = !servesOthers || placeholderSignature(id) === placeholderSignature(pluralId);
  return Array.from({ length: rule.count }, (_, form) => (form === singular && fits ? id : pluralId));
}

function writeString(keyword: string, value: string, lineEnd: string): string {
  const lines = value.split(/(?<=\n)/);
  return `${keyword} ${(lines.length > 1 ? ['', ...lines] : lines).map(quotePoString).join(lineEnd)}`;
}

function markFuzzy(text: string, { flags, start, keywordsStart }: PoEntry, lineEnd: string): Edit[] {
  if (flags.includes('fuzzy')) return [];
  const comments = text.slice(start, keywordsStart);
  // gettext heeds only the last line of flags.
  const line = [...comments.matchAll(/^[ \t]*#,/gm)].at(-1);
  if (line) return [insertion(start + line.index + line[0].length, flags.length > 0 ? ' fuzzy,' : ' fuzzy')];
  return [insertion(start + (/^#\|/m.exec(comments)?.index ?? comments.length), `#, fuzzy${lineEnd}`)];
}

function fill(entry: PoEntry, rule: PluralRule | undefined, translator: SegmentTranslator, lineEnd: string): Edit[] {
  const sources = sourcesOf(entry, rule);
  if (sources.every((source, form) => entry.translations[form] || source === '')) return [];
  const strings = sources.map((source, form) => {
    const translation = entry.translations[form] || translateMessage(translator, source, rulesOf(entry));
    return writeString(entry.pluralId === undefined ? 'msgstr' : `msgstr[${form}]`, translation, lineEnd);
  });
  return [{ start: entry.translationsStart, end: entry.end, text: strings.join(lineEnd) }];
}

function headerEdit(text: string, entry: PoEntry | undefined, header: string, lineEnd: string): Edit[] {
  const written = `msgstr ${['', ...header.split(/(?<=\n)/)].map(quotePoString).join(lineEnd)}`;
  if (!entry) return [insertion(0, `msgid ""${lineEnd}${written}${lineEnd}${text ? lineEnd : ''}`)];
  return header === entry.translations[0] ? [] : [{ start: entry.translationsStart, end: entry.end, text: written }];
}

export async function translatePo(bytes: Uint8Array, job: DocumentJob): Promise<Uint8Array> {
  const { text, encoding } = job.decode(bytes, declaredPoCharset);
  const entries = parsePo(text, job.file);
  const lineEnd = lineEndOf(text);
  const headerEntry = entries.find(isPoHeader);
  const { header, rule } = completeHeader(headerEntry?.translations[0] ?? '', entries, job);
  const edits = await job.run((translator) =>
    entries.flatMap((entry) => {
      const filled = entry === headerEntry ? [] : fill(entry, rule, translator, lineEnd);
      return filled.length > 0 ? [...markFuzzy(text, entry, lineEnd), ...filled] : [];
    }),
  );
  if (edits.length === 0) return bytes;
  const withHeader = (complete: string): string =>
    splice(text, [...headerEdit(text, headerEntry, complete, lineEnd), ...edits]).replace(BARE_DOMAIN, '$1"$2"');
  // gettext reads neither UTF-16 nor a byte-order mark.
  const isReadable = !encoding.bom && !/^utf-(?:16|32)/.test(encoding.name);
  const isDeclared = declaredPoCharset(header)?.toLowerCase() === encoding.name;
  const declaring = isDeclared ? header : withCharset(header, portableName(encoding.name));
  const encoded = isReadable ? encodeText(withHeader(declaring), encoding) : undefined;
  if (encoded) return encoded;
  const cause = isReadable ? `the translation does not fit ${encoding.name}` : 'gettext cannot read its encoding';
  job.warn(`${cause}, so it is written in UTF-8 with no byte-order mark`);
  return Buffer.from(withHeader(withCharset(header, 'utf-8')));
}

/** The name that gettext knows an encoding by. */
function portableName(encoding: string): string {
  return encoding.replace(/^windows-/, 'cp');
}
