// Gettext catalogues and templates. Empty translations are filled, and marked fuzzy unless they are exact
// matches; all others stay.
import { encodeText, type Encoding } from '../encoding.js';
import type { PluralRule } from '../plural-forms.js';
import { declaredPoCharset, isPoHeader, parsePo, type PoEntry, quotePoString } from '../po.js';
import { type DocumentJob, type Edit, insertion, lineEndOf, splice } from './job.js';
import { verbatim } from './pieces.js';
import { PLACEHOLDER, placeholderSignature } from './placeholders.js';
import { completeHeader, withCharset } from './po-header.js';
import { NOTE_MARK } from './provenance.js';
import type { Message, MessageRules, Outcome, Reading, Translator } from './reading.js';

const COMMON_PLACEHOLDER = new RegExp(`^(?:${PLACEHOLDER})$`, 'u');
/** Some tools leave out the quotation marks, which gettext needs. */
const BARE_DOMAIN = /^(domain[ \t]+)([\w.-]+)/gm;
const MSGSTR = /^[ \t]*msgstr(?:\s*\[\s*\d+\s*\])?\s*/m;
const OWN_NOTE = new RegExp(String.raw`^# ${NOTE_MARK}.*[\r\n]+`, 'gm');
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
    mnemonics: true,
    dialect: flags.includes('java-format') ? 'java' : pattern && 'plain',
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

function quoted(value: string, lineEnd: string): string {
  const lines = value.split(/(?<=\n)/);
  return (lines.length > 1 ? ['', ...lines] : lines).map(quotePoString).join(lineEnd);
}

/** A message for each translation that the entry must have. */
function messagesOf(entry: PoEntry, rule: PluralRule | undefined, text: string, lineEnd: string): Message[] {
  const { id, context, line, pluralId, translations, flags } = entry;
  const comments = text.slice(entry.start, entry.keywordsStart);
  const linesOf = (pattern: RegExp): string[] => comments.match(pattern) ?? [];
  const note = linesOf(/(?<=^#\. ?)\S.*/gm).join(' ') || undefined;
  const standing = { comments: linesOf(/^#(?: .*)?$/gm).join('\n'), former: linesOf(/^#\|.*/gm).join('\n') };
  const spellings = text.slice(entry.translationsStart, entry.end).split(MSGSTR).slice(1);
  const rules = rulesOf(entry);
  const enclose = (written: string): string => quoted(written, lineEnd);
  return sourcesOf(entry, rule).map((source, form) => ({
    key: pluralId === undefined ? id : `${id}[${form}]`,
    context,
    note,
    line,
    rules,
    enclose,
    isPluralForm: pluralId !== undefined,
    pieces: [source],
    spelt: enclose(source),
    write: verbatim,
    target: translations[form]
      ? {
          pieces: [translations[form]],
          spelt: spellings[form]?.trimEnd() ?? enclose(translations[form]),
          finished: !flags.includes('fuzzy'),
          standing,
        }
      : undefined,
  }));
}

/** The entry's comments with the marks of its new translations. The order is gettext's: notes, places, flags, old source. */
function markedComments(comments: string, entry: PoEntry, outcomes: readonly Outcome[], lineEnd: string): string {
  let marked = comments.replace(OWN_NOTE, '');
  const asLines = (lines: readonly (string | undefined)[]): string =>
    [...new Set(lines)]
      .flatMap((line) => (line && !marked.includes(line) ? line.replaceAll('\n', lineEnd) + lineEnd : []))
      .join('');
  const isFuzzy = outcomes.some(({ needsReview }) => needsReview);
  const notes = outcomes.flatMap(({ notes, kept }) =>
    kept ? [kept.standing?.comments] : notes.map((note) => `# ${note}`),
  );
  const [former] = outcomes.flatMap(({ provenance: { formerSource }, kept }) =>
    formerSource === undefined ? kept?.standing?.former || [] : `#| msgid ${quotePoString(formerSource)}`,
  );
  if (isFuzzy && !entry.flags.includes('fuzzy')) {
    // gettext heeds only the last line of flags.
    const flags = [...marked.matchAll(/^[ \t]*#,/gm)].at(-1);
    const flagged = flags
      ? insertion(flags.index + flags[0].length, entry.flags.length > 0 ? ' fuzzy,' : ' fuzzy')
      : insertion(/^#\|/m.exec(marked)?.index ?? marked.length, `#, fuzzy${lineEnd}`);
    marked = splice(marked, [flagged]);
  }
  return asLines(notes) + marked + (isFuzzy && !/^#\|/m.test(marked) ? asLines([former]) : '');
}

function fill(
  entry: PoEntry,
  messages: readonly Message[],
  translator: Translator,
  text: string,
  lineEnd: string,
): Edit[] {
  const wanted = messages.filter(({ target, pieces }) => !target && pieces[0] !== '');
  const outcomes = wanted.flatMap((message) => translator.message(message) ?? []);
  if (wanted.length === 0) return [];
  // An entry with only some of its forms would show nothing for the others, so it gets all or none.
  const isWhole = outcomes.length === wanted.length;
  if (!isWhole && entry.translations.length === messages.length) return [];
  const strings = messages.map((message, form) => {
    const spelt = message.target?.spelt ?? (isWhole ? outcomes[wanted.indexOf(message)]?.spelt : undefined) ?? '""';
    return `${entry.pluralId === undefined ? 'msgstr' : `msgstr[${form}]`} ${spelt}`;
  });
  const comments = markedComments(
    text.slice(entry.start, entry.keywordsStart),
    entry,
    isWhole ? outcomes : [],
    lineEnd,
  );
  return [
    { start: entry.start, end: entry.keywordsStart, text: comments },
    { start: entry.translationsStart, end: entry.end, text: strings.join(lineEnd) },
  ];
}

function headerEdit(text: string, entry: PoEntry | undefined, header: string, lineEnd: string): Edit[] {
  const written = `msgstr ${['', ...header.split(/(?<=\n)/)].map(quotePoString).join(lineEnd)}`;
  if (!entry) return [insertion(0, `msgid ""${lineEnd}${written}${lineEnd}${text ? lineEnd : ''}`)];
  return header === entry.translations[0] ? [] : [{ start: entry.translationsStart, end: entry.end, text: written }];
}

export function readPo(bytes: Uint8Array, job: DocumentJob): Reading {
  const { text, encoding } = job.decode(bytes, declaredPoCharset);
  const all = parsePo(text, job.file);
  const lineEnd = lineEndOf(text);
  const headerEntry = all.find(isPoHeader);
  const entries = all.filter((entry) => entry !== headerEntry);
  const { header, rule } = completeHeader(headerEntry?.translations[0] ?? '', entries, job);
  const messages = entries.map((entry) => messagesOf(entry, rule, text, lineEnd));
  return {
    messages: messages.flat(),
    header: headerEntry?.translations[0],
    edit: (translator) => entries.flatMap((entry, index) => fill(entry, messages[index], translator, text, lineEnd)),
    write(edits) {
      const withHeader = (complete: string): string =>
        splice(text, [...headerEdit(text, headerEntry, complete, lineEnd), ...edits]).replace(BARE_DOMAIN, '$1"$2"');
      return edits.length === 0 ? bytes : encodePo(withHeader, header, encoding, job);
    },
  };
}

function encodePo(
  withHeader: (header: string) => string,
  header: string,
  encoding: Encoding,
  job: DocumentJob,
): Uint8Array {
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
