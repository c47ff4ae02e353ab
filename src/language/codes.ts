// Language codes as files and people write them. The tables are those of the runtime's Intl.
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';

const TAG = /^([a-z]{2,3})(?:-[a-z]{4})?(?:-(?:[a-z]{2}|\d{3}))?(?:@[a-z]+)?$/;
/** Norwegian with no more said is Bokmål. */
const ALIASES: Readonly<Record<string, string>> = { no: 'nb' };
/** Extensions, words and abbreviations that are also language codes. They count only where that language is expected. */
const NOT_LANGUAGES = new Set(
  'mo ts sh in ps to or my id src bak run cor arg arm bis div geo lit mac mar may mon per sun vol'.split(' '),
);
/** Countries whose codes are also those of languages, as in `pt-br` and `fr-ca`. */
const REGIONS = new Set(['br', 'ca', 'ch', 'be', 'se', 'tw', 'ie', 'za', 'lu', 'li', 'sg', 'co', 'sa', 'ba']);
/** The languages in which a column heading may name a language. */
const NAMING_LANGUAGES = ['en', 'nb', 'sv', 'da', 'de', 'nl', 'fi', 'is', 'fr', 'es'];
const OTHER_NAMES = { bokmål: 'nb', bokmal: 'nb', bokmaal: 'nb', nynorsk: 'nn' };

const bases = new Map<string, string>();
let codesByName: Map<string, string> | undefined;
let englishNames: Intl.DisplayNames | undefined;

const tidy = (code: string): string => code.trim().toLowerCase().replaceAll('_', '-');

/** The language without region or script, in its shortest code: `nb` for `no`, `nob` and `nb-NO`. */
export function baseLanguage(code: string): string {
  let base = bases.get(code);
  if (base === undefined) {
    const tag = tidy(code);
    base = /^no-(no-)?(ny|nyn|nynorsk)$/.test(tag) ? 'nn' : tag.split(/[-.@]/)[0];
    if (/^[a-z]{3}$|^(iw|in|ji)$/.test(base)) base = new Intl.Locale(base).language;
    if (Object.hasOwn(ALIASES, base)) base = ALIASES[base];
    if (bases.size < 10_000) bases.set(code, base);
  }
  return base;
}

export function sameLanguage(first: string, second: string): boolean {
  return baseLanguage(first) === baseLanguage(second);
}

/** A code in the usual form of BCP 47: `nb-NO` for `NO_no`. */
export function languageTag(code: string): string {
  const base = baseLanguage(code);
  const subtags = tidy(code).split(/[.@]/)[0].split('-').slice(1);
  const cased = subtags.map((subtag) =>
    subtag.length === 2
      ? subtag.toUpperCase()
      : subtag.length === 4
        ? subtag[0].toUpperCase() + subtag.slice(1)
        : subtag,
  );
  return base === 'nn' ? base : [base, ...cased].join('-');
}

/** How well `found` serves for `wanted`: 3 exactly, 2 as its plain language, 1 as another variety, 0 not at all. */
export function languageFit(found: string, wanted: string): number {
  if (!sameLanguage(found, wanted)) return 0;
  const tag = languageTag(found);
  return tag === languageTag(wanted) ? 3 : tag.includes('-') ? 1 : 2;
}

/** Whether `text` has the shape of a language tag, known or not. */
export function isWellFormedTag(text: string): boolean {
  return /^[a-z]{2,8}(-[a-z\d]{1,8})*(@[a-z]+)?$/.test(tidy(text));
}

/** The English name of a language, or the code if it has none. */
export function languageName(code: string): string {
  const base = baseLanguage(code);
  englishNames ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return (/^[a-z]{2,3}$/.test(base) ? englishNames.of(base) : undefined) ?? code;
}

/** Whether `text` is the code of one of `expected`, or of a language that has a two-letter code. */
export function isLanguageCode(text: string, expected: readonly string[] = []): boolean {
  const code = TAG.exec(tidy(text))?.[1];
  if (code === undefined) return false;
  if (expected.some((language) => sameLanguage(language, text))) return true;
  return !NOT_LANGUAGES.has(code) && baseLanguage(text).length === 2 && languageName(text) !== text;
}

function nameTable(): Map<string, string> {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const codes = letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((code) => isLanguageCode(code));
  const table = new Map(Object.entries(OTHER_NAMES));
  for (const language of NAMING_LANGUAGES) {
    const names = new Intl.DisplayNames(language, { type: 'language' });
    for (const code of codes) {
      const name = names.of(code)?.toLowerCase() ?? code;
      if (!table.has(name)) table.set(name, baseLanguage(code));
    }
  }
  return table;
}

/** The language that a heading such as `English`, `Norsk (bokmål)`, `Source (en-GB)` or `term_nb` names. */
export function languageOfHeading(heading: string, expected: readonly string[] = []): string | undefined {
  const text = heading.normalize('NFC').trim().toLowerCase();
  if (text.length > 60) return undefined;
  const code = text
    .replace(/^(source|target|term|text|translation)[\s_:.-]*|[\s_:.-]*(term|text|translation)$/g, '')
    .replace(/^[([]|[)\]]$/g, '');
  if (isLanguageCode(code, expected)) return languageTag(code);
  const [, name = '', remark = ''] =
    /^([^([,]*)(?:[([,]([^)\]]*)[)\]]?)?$/.exec(code) ?? /^([^(]*)\((.*)$/.exec(code) ?? [];
  codesByName ??= nameTable();
  const named = codesByName.get(name.trim());
  if (named === undefined) return undefined;
  if (isLanguageCode(remark) && sameLanguage(remark, named)) return languageTag(remark);
  return codesByName.get(remark.trim()) ?? named;
}

/** The language of the country whose code this is, as `sv` for `se`. */
export function languageOfCountry(code: string): string | undefined {
  return /^[a-z]{2}$/i.test(code) ? baseLanguage(new Intl.Locale(`und-${code}`).maximize().language) : undefined;
}

export interface NamedLanguage {
  readonly language: string;
  /** The path with the language taken out, which a file shares with its translations. */
  readonly stem: string;
  readonly inFolderName: boolean;
}

/** The two languages that `text`, such as `en-nb` or `isl_eng`, names. `de-AT` is one language. */
function pairOf(text: string, expected: readonly string[]): [string, string] | undefined {
  const codes = text.split(/[-_2]/);
  const isPair =
    codes.length === 2 &&
    codes[0].length === codes[1].length &&
    codes.every((code) => isLanguageCode(code, expected)) &&
    !sameLanguage(codes[0], codes[1]);
  if (!isPair || expected.some((language) => tidy(language) === tidy(text))) return undefined;
  const isExpected = (code: string): boolean => expected.some((language) => sameLanguage(language, code));
  const looksLikeRegion = /^[a-z]{2}[-_][A-Z]{2}$/.test(text) || REGIONS.has(codes[1].toLowerCase());
  const isNorwegian = baseLanguage(codes[0]) === 'nn' && codes[1].toLowerCase() === 'no';
  if (isNorwegian) return undefined;
  return looksLikeRegion && !codes.every(isExpected) ? undefined : [baseLanguage(codes[0]), baseLanguage(codes[1])];
}

/** The two languages in a name such as `glossary.en-nb.tsv` or `freedict-eng-swe.index`, in their order. */
export function languagePairOfPath(path: string, expected: readonly string[] = []): [string, string] | undefined {
  const candidates = [...basename(path).matchAll(/(?<![a-z])(?=([a-z]{2,3}[-_2][a-z]{2,3})(?![a-z]))/gi)];
  return candidates.map(([, text]) => pairOf(text, expected)).findLast((pair) => pair !== undefined);
}

const isOneLanguage = (text: string, expected: readonly string[]): boolean =>
  isLanguageCode(text, expected) && !pairOf(text, expected);

/** The stem of a file whose name has no language. */
export function stemOfPath(path: string): string {
  return resolve(path).replace(/\.gz$/i, '').replace(APP_DEFAULTS, '');
}

/** The folders of Android and Apple: `values` and `values-nb-rNO`, `Base.lproj` and `nb.lproj`. */
const APP_DEFAULTS = /[/\\](?:values|Base\.lproj)(?=[/\\][^/\\]+$)/;
const languageOfFolder = (name: string): string =>
  name
    .replace(/\.lproj$/, '')
    .replace(/^values-(?:b\+)?/, '')
    .replace(/-r(?=[A-Z]{2}$)|\+/g, '-');

/** The language in a path such as `train.en.gz`, `messages_nb_NO.properties` or `locales/nb/app.json`. */
export function languageOfPath(path: string, expected: readonly string[] = []): NamedLanguage | undefined {
  const folder = dirname(resolve(path));
  const name = basename(stemOfPath(path));
  const parts = name.split('.');
  for (let i = parts.length - 1; i >= 0; i--) {
    const starts = [0, ...[...parts[i].matchAll(/[-_]/g)].map(({ index }) => index + 1)];
    const start = starts.find((at) => isLanguageCode(parts[i].slice(at), expected));
    if (start === undefined || pairOf(parts[i].slice(start), expected)) continue;
    const rest = parts.with(i, parts[i].slice(0, Math.max(0, start - 1))).filter((part) => part !== '');
    return { language: languageTag(parts[i].slice(start)), stem: `${folder}/${rest.join('.')}`, inFolderName: false };
  }
  const home = basename(folder) === 'LC_MESSAGES' ? dirname(folder) : folder;
  const code = languageOfFolder(basename(home));
  if (!isOneLanguage(code, expected)) return undefined;
  return { language: languageTag(code), stem: `${dirname(home)}/${name}`, inFolderName: true };
}

/** Splits an argument such as `en:notes.txt`. A file that really has such a name is left alone. */
export function splitLanguagePrefix(
  argument: string,
  expected: readonly string[],
): { file: string; language?: string } {
  const [, prefix, file] = /^([A-Za-z]{2,3}(?:[-_][A-Za-z\d]+)*):(.+)$/s.exec(argument) ?? [];
  const isPrefix = prefix !== undefined && isLanguageCode(prefix, expected) && !existsSync(argument);
  return isPrefix ? { file, language: languageTag(prefix) } : { file: argument };
}

/**
 * The file that an argument names, and its language: that of a prefix (`en:notes.txt`), or else the one of `expected`
 * that the path names (`notes.en.txt`, `en_ewt-ud-dev.conllu`, `en/notes.txt`), if any. An expected language is
 * spelled as in `expected`.
 */
export function languageOfArgument(argument: string, expected: readonly string[]): { file: string; language?: string } {
  const { file, language: prefix } = splitLanguagePrefix(argument, expected);
  const named = prefix ?? /^([a-z]{2,3})_\w+-ud-/.exec(basename(file))?.[1] ?? languageOfPath(file, expected)?.language;
  return {
    file,
    language: expected.find((language) => named !== undefined && sameLanguage(language, named)) ?? prefix,
  };
}
