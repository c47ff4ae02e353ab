import { DataError } from '../../core/errors.js';
import { isLanguageCode, languageOfHeading, languageOfPath, sameLanguage } from '../../language/codes.js';
import { nameOf, readBytes, type Input } from '../bytes.js';
import { decodeBytes } from '../encoding.js';
import { parsePluralRule, type PluralRule } from '../plural-forms.js';
import { declaredPoCharset, isPoHeader, parsePo, poHeaders, type PoMessage } from '../po.js';
import type { ReadContext, Unit } from '../units.js';

const MO_MAGIC = 0x950412de;
const MO_HEADER_BYTES = 20;
/** Counts to try, in search of the form that goes with the English plural. */
const PLURAL_COUNTS = [2, 3, 5, 11, 100];
/** Entries in which translators sign their work. */
const CREDITS = /^(translator[-_]credits|Your names|Your emails)$/;

export function isMo(head: Buffer): boolean {
  return head.length >= 4 && (head.readUInt32LE(0) === MO_MAGIC || head.readUInt32BE(0) === MO_MAGIC);
}

/** Layout: magic, revision, count, and the offsets of two tables of (length, offset), in either byte order. */
function parseMo(bytes: Buffer, file: string, context: ReadContext): PoMessage[] {
  const damaged = new DataError('not a whole MO file', { file });
  if (!isMo(bytes) || bytes.length < MO_HEADER_BYTES) throw damaged;
  const littleEndian = bytes.readUInt32LE(0) === MO_MAGIC;
  const word = (at: number): number => (littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
  const count = word(8);
  let total = 0;
  const [ids, translations] = [word(12), word(16)].map((table) => {
    if (table + count * 8 > bytes.length) throw damaged;
    return Array.from({ length: count }, (_, i) => {
      const [length, start] = [word(table + i * 8), word(table + i * 8 + 4)];
      if (start + length > bytes.length || (total += length) > 2 * bytes.length) throw damaged;
      return bytes.toString('latin1', start, start + length);
    });
  });
  // Decoded in one piece, so that the encoding is judged on the whole catalogue.
  const separator = '\x1e\x1d\x1e';
  const joined = Buffer.from([...translations, ...ids].join(separator), 'latin1');
  const texts = decodeBytes(joined, file, { ...context, declared: declaredPoCharset }).text.split(separator);
  if (count > 0 && texts.length !== 2 * count) throw damaged;
  return ids.map((_, i) => {
    const [key, pluralId] = texts[count + i].split('\0');
    const [id, messageContext] = key.split('\x04').reverse();
    return { context: messageContext, id, pluralId, translations: texts[i].split('\0'), flags: [], line: i + 1 };
  });
}

/** Source and translation of each form. A language with one form has only a plural. */
function formsOf({ id, pluralId, translations }: PoMessage, rule: PluralRule | undefined): [string, string][] {
  if (pluralId === undefined) return [[id, translations[0]]];
  const formOf = rule?.formOf ?? ((n: number): number => Math.min(n, translations.length) - 1);
  const singular = formOf(1);
  const plural = PLURAL_COUNTS.map(formOf).find((form) => form !== singular && !isDual(form, rule));
  if (plural === undefined) return [[pluralId, translations[singular] ?? '']];
  return [
    [id, translations[singular] ?? ''],
    [pluralId, translations[plural] ?? ''],
  ];
}

/** A form for exactly two things often spells the number out. */
function isDual(form: number, rule: PluralRule | undefined): boolean {
  return rule !== undefined && form === rule.formOf(2) && form !== rule.formOf(3);
}

function targetLanguage(
  headers: Map<string, string>,
  file: string,
  { expected, found }: ReadContext,
): string | undefined {
  const declared = headers.get('language') ?? '';
  if (isLanguageCode(declared.split('.')[0], expected) || /^[a-z]{3}$/.test(declared)) return declared;
  const team = (headers.get('language-team') ?? '').split('<')[0];
  const hints = [languageOfHeading(declared), languageOfPath(file, expected)?.language, languageOfHeading(team)];
  // A name is weak evidence: it may pick files from a folder, but not overrule someone who names the file.
  const trusted = (hint: string): boolean =>
    found || expected.length < 2 || expected.some((language) => sameLanguage(language, hint));
  return hints.find((hint) => hint !== undefined && trusted(hint));
}

/** By convention English, unless the header, the target or the user's choice of languages says otherwise. */
function sourceLanguage(
  headers: Map<string, string>,
  target: string | undefined,
  context: ReadContext,
): string | undefined {
  const declared = headers.get('x-source-language') ?? '';
  if (isLanguageCode(declared, context.expected)) return declared;
  const { expected, found } = context;
  if (target !== undefined && sameLanguage(target, 'en') && !target.match(/^en[-_@]/i)) return undefined;
  if (found || expected.length < 2 || expected.some((language) => sameLanguage(language, 'en'))) return 'en';
  return target === undefined || sameLanguage(target, expected[1]) ? undefined : 'en';
}

export async function* readGettext(input: Input, context: ReadContext): AsyncGenerator<Unit[]> {
  const file = nameOf(input);
  const bytes = await readBytes(input);
  const messages: PoMessage[] =
    isMo(bytes) || /\.g?mo(\.gz)?$/i.test(file)
      ? parseMo(bytes, file, context)
      : parsePo(decodeBytes(bytes, file, { ...context, declared: declaredPoCharset }).text, file, context.onBroken);
  const headers = poHeaders(messages);
  const rule = parsePluralRule(headers.get('plural-forms'));
  const to = targetLanguage(headers, file, context);
  const from = sourceLanguage(headers, to, context);
  yield messages
    .filter((message) => !isPoHeader(message) && !CREDITS.test(message.id))
    .flatMap((message) =>
      formsOf(message, rule).map(([source, target]) => ({
        line: message.line,
        key: message.context === undefined ? message.id : `${message.context}\u0004${message.id}`,
        unfinished: message.flags.includes('fuzzy'),
        variants: [
          { language: from, content: [source], original: true },
          { language: to, content: [target] },
        ],
      })),
    );
}
