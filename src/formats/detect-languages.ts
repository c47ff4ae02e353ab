import { DataError, UsageError } from '../core/errors.js';
import { baseLanguage, languageTag, sameLanguage } from '../language/codes.js';
import type { Input } from './bytes.js';
import { listInputFiles, type InputFile } from './input-files.js';
import { isMonolingual, readUnits, sourceOf } from './sources.js';
import type { LanguagePair } from './units.js';

/** How far into each file to look. */
const SAMPLE_UNITS = 1000;

interface Evidence {
  readonly languages: Set<string>;
  /** The languages that files call their source. */
  readonly originals: Set<string>;
}

export interface DetectOptions extends Partial<LanguagePair> {
  readonly encoding?: string;
  readonly skipBroken?: boolean;
}

async function sample(
  file: InputFile,
  expected: string[],
  encoding: string | undefined,
  into: Evidence,
): Promise<void> {
  let seen = 0;
  for await (const units of readUnits(sourceOf([file]), {
    expected,
    found: file.found,
    encoding,
    onBroken: () => undefined,
  })) {
    for (const { language, original, alias } of units.flatMap(({ variants }) => variants)) {
      if (language === undefined || alias) continue;
      into.languages.add(language);
      if (original) into.originals.add(language);
    }
    if ((seen += units.length) >= SAMPLE_UNITS) return;
  }
}

/** Fills in whichever of `from` and `to` is missing from what the files say, or explains why that cannot be done. */
export async function detectLanguages(files: readonly Input[], options: DetectOptions = {}): Promise<LanguagePair> {
  if (options.from !== undefined && options.to !== undefined) return { from: options.from, to: options.to };
  const expected = [options.from ?? options.to ?? []].flat();
  const listing = await listInputFiles(files, expected);
  if (listing.broken.length > 0 && !options.skipBroken) throw listing.broken[0];
  const evidence: Evidence = { languages: new Set(), originals: new Set() };
  for (const file of listing.files.filter((file) => !isMonolingual(file))) {
    await sample(file, expected, options.encoding, evidence).catch((error: unknown) => {
      if (!(error instanceof DataError && options.skipBroken)) throw error;
    });
  }
  const monolingual = listing.files.filter(isMonolingual);
  for (const { language, format, stem } of monolingual) {
    const holdsDefaults = format !== 'lines' && monolingual.some((other) => other.stem === stem && other.language);
    if (language ?? holdsDefaults) evidence.languages.add(language ?? 'en');
  }
  if (monolingual[0]?.language && !monolingual[0].found) evidence.originals.add(monolingual[0].language);

  // Regions matter only when they are all that tells the two sides apart.
  const oneLanguage = new Set([...evidence.languages, ...expected].map(baseLanguage)).size === 1;
  const shorten = oneLanguage ? languageTag : baseLanguage;
  const distinct = (codes: Iterable<string>, besides?: string): string[] =>
    [...new Set([...codes].map(shorten))].filter((code) => besides === undefined || code !== shorten(besides));
  const sole = (codes: string[]): string | undefined => (codes.length === 1 ? codes[0] : undefined);
  const candidates = distinct(evidence.languages, options.to);
  const english = evidence.originals.size === 0 ? candidates.find((code) => sameLanguage(code, 'en')) : undefined;
  const from = options.from ?? sole(distinct(evidence.originals, options.to)) ?? sole(candidates) ?? english;
  const to = options.to ?? sole(distinct(evidence.languages, from));
  if (from !== undefined && to !== undefined) return { from, to };
  const found = distinct(evidence.languages);
  const said = found.length > 0 ? `the files name ${found.join(', ')}` : 'the files do not name their languages';
  throw new UsageError(`${said}; give ${from === undefined ? '--from and --to' : '--to'}`);
}
