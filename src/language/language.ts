// The profiles that ship with the package, in data/languages/CODE.json.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { packageFile } from '../core/package-files.js';
import { baseLanguage, languageName, languageOfCountry, languageOfHeading } from './codes.js';
import type { Language } from './schema.js';

export type { Language };

/** A model's or a user's profile, or the code of one that ships with the package. */
export type LanguageRef = Language | string;

export interface Languages {
  readonly source: Language;
  readonly target: Language;
}

/** The code of the profile that holds what is true of any language. */
export const ANY_LANGUAGE = 'und';

const loaded = new Map<string, Language>();

/** A language with no profile gets an empty one. */
export function languageOf(language: LanguageRef): Language {
  if (typeof language !== 'string') return language;
  const code = language === ANY_LANGUAGE ? language : baseLanguage(language);
  const known = loaded.get(code);
  if (known) return known;
  const file = packageFile('data', 'languages', `${code}.json`);
  if (!/^[a-z]+$/.test(code) || !existsSync(file)) return { code };
  const profile = JSON.parse(readFileSync(file, 'utf8')) as Language;
  loaded.set(code, profile);
  return profile;
}

export function shippedLanguages(): Language[] {
  const names = readdirSync(packageFile('data', 'languages')).sort();
  return names.map((name) => languageOf(name.replace(/\.json$/, '')));
}

/** A section of a profile among `own` replaces the package's. A later profile wins over an earlier one. */
export function languagesOf({ from, to }: { from: string; to: string }, own: readonly Language[] = []): Languages {
  const [source, target] = [from, to].map(languageOf).map((shipped): Language => {
    const given = own.filter(({ code }) => baseLanguage(code) === shipped.code);
    return given.length === 0 ? shipped : Object.assign({}, shipped, ...given, { code: shipped.code });
  });
  return { source, target };
}

/** What someone meant who gave a language's name, or the code of a country whose compounds we know. */
function codeMeant(given: string): string | undefined {
  const [named, national] = [languageOfHeading(given), languageOfCountry(given)];
  if (named && baseLanguage(named) !== baseLanguage(given)) return named;
  return national && languageOf(national).compounds ? national : undefined;
}

/** A notice for each of the two languages that has no profile. */
export function missingProfiles({ from, to }: { from: string; to: string }, { source, target }: Languages): string[] {
  const bare = [from, to].filter((_, side) => Object.keys([source, target][side]).length === 1);
  return bare.map((given) => {
    const [name, meant] = [languageName(given), codeMeant(given)];
    const advice = meant ? `for ${languageName(meant)}, write ${meant}` : '--language FILE gives one';
    const called = name === given ? '' : ` (${name})`;
    return `"${given}"${called} has no language profile, so its compounds and grammar are not known; ${advice}`;
  });
}

/** The items of a list in a profile. */
export const listOf = (text: string | readonly string[] = ''): string[] =>
  (typeof text === 'string' ? text : text.join(' ')).split(' ').filter(Boolean);

/** A list whose items are `word=value` or `word/other=value`. */
export function tableOf(text?: string | readonly string[]): Map<string, string> {
  const items = listOf(text).map((item) => item.split('='));
  return new Map(items.flatMap(([words, value = '']) => words.split('/').map((word) => [word, value] as const)));
}
