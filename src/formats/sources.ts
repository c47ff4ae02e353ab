// A source is what gives pairs: one bilingual file, or two files in one language each.
import { basename, dirname } from 'node:path';
import { DataError } from '../core/errors.js';
import { sameLanguage } from '../language/codes.js';
import { isReadAsDocument, type Format } from './detect-format.js';
import { FORMATS } from './documents/format-list.js';
import type { InputFile, Listing } from './input-files.js';
import { sideFits, type LanguagePair, type ReadContext, type Unit } from './units.js';

export interface Source {
  /** For messages and reports. */
  readonly name: string;
  readonly format: Format;
  readonly found: boolean;
  /** One list for a bilingual file; else the source's files and the target's, later ones overriding earlier ones. */
  readonly sides: readonly (readonly InputFile[])[];
}

export const isMonolingual = ({ format }: InputFile): boolean =>
  isReadAsDocument(format) ? FORMATS[format].kind !== 'bilingual' : ['lines', 'json', 'properties'].includes(format);

export function sourceOf(...sides: (readonly InputFile[])[]): Source {
  const files = sides.map((side) => side[side.length - 1]);
  const names = files.map(({ name }, i) => (i > 0 && dirname(name) === dirname(files[0].name) ? basename(name) : name));
  return { name: names.join(' + '), format: files[0].format, found: files[0].found, sides };
}

function fitOf({ language }: InputFile, languages: LanguagePair, side: number): number {
  return language === undefined ? 0 : sideFits(language, languages)[side];
}

/** Pairs files that differ only in language. A locale file with no language holds the defaults, taken to be English. */
function pairByName(group: readonly InputFile[], languages: LanguagePair): Source | undefined {
  const defaults = group.filter(({ language, format }) => language === undefined && format !== 'lines').slice(0, 1);
  const sides = [languages.from, languages.to].map((wanted, side) => {
    const fitting = group.filter((file) => fitOf(file, languages, side) > 0);
    const best = fitting.sort((a, b) => fitOf(b, languages, side) - fitOf(a, languages, side)).slice(0, 1);
    return sameLanguage(wanted, 'en') ? [...defaults, ...best] : best;
  });
  return sides.every((side) => side.length > 0) && sides[0].at(-1) !== sides[1].at(-1) ? sourceOf(...sides) : undefined;
}

/** Pairs two files that were named one after the other, source first unless their names say otherwise. */
function pairByOrder(first: InputFile, second: InputFile | undefined, languages: LanguagePair): Source | undefined {
  if (second?.format !== first.format) return undefined;
  // A folder that holds both files says nothing of either.
  if (first.language === second.language && first.inFolderName) return sourceOf([first], [second]);
  const serves = (file: InputFile, side: number): boolean =>
    file.language === undefined || fitOf(file, languages, side) > 0;
  if (serves(first, 0) && serves(second, 1)) return sourceOf([first], [second]);
  return serves(first, 1) && serves(second, 0) ? sourceOf([second], [first]) : undefined;
}

function unpairedError(file: InputFile, others: readonly InputFile[], { from, to }: LanguagePair): DataError {
  const named = [...new Set(others.flatMap(({ language }) => language ?? []))];
  const have = named.length > 0 ? `; the names given say ${named.join(', ')}` : '';
  const advice = `give two files named like a.${from} and a.${to}, or write ${from}:FILE ${to}:FILE`;
  return new DataError(`holds one language and has no partner for ${from} and ${to}${have} (${advice})`, {
    file: file.name,
  });
}

/** The sources among the files, in the order given. Files that find no partner are added to the listing's leftovers. */
export function findSources(listing: Listing, languages: LanguagePair): Source[] {
  const groups = new Map<string, InputFile[]>();
  const keyOf = ({ format, stem }: InputFile): string => `${format} ${stem}`;
  for (const file of listing.files.filter(isMonolingual))
    groups.set(keyOf(file), [...(groups.get(keyOf(file)) ?? []), file]);
  const byName = new Map([...groups].map(([key, group]) => [key, pairByName(group, languages)]));
  const loose = listing.files.filter((file) => isMonolingual(file) && !file.found && !byName.get(keyOf(file)));
  const sources: Source[] = [];
  let partner: InputFile | undefined;
  for (const file of listing.files) {
    const paired = byName.get(keyOf(file));
    if (!isMonolingual(file)) sources.push(sourceOf([file]));
    else if (paired?.sides[0].at(-1) === file) sources.push(paired);
    else if (file === partner || paired?.sides.flat().includes(file)) continue;
    else if (paired || file.found)
      listing.passedOver.push({ name: file.name, reason: 'no partner in the other language' });
    else {
      const next = loose[loose.indexOf(file) + 1] as InputFile | undefined;
      const source = pairByOrder(file, next, languages);
      if (source) sources.push(source);
      else listing.broken.push(unpairedError(file, loose, languages));
      partner = source && next;
    }
  }
  return sources;
}

/** Readers are loaded on demand, each with its library. */
export async function* readUnits({ format, sides, name }: Source, context: ReadContext): AsyncGenerator<Unit[]> {
  const inputs = sides.map((side) => side.map(({ input }) => input));
  const [[input]] = inputs;
  if (isReadAsDocument(format)) yield* (await import('./readers/documents.js')).readDocuments(format, inputs, context);
  else if (format === 'tmx') yield* (await import('./readers/tmx.js')).readTmx(input, context);
  else if (format === 'xliff') yield* (await import('./readers/xliff.js')).readXliff(input, context);
  else if (format === 'tbx') yield* (await import('./termbase/tbx.js')).readTbx(input, context);
  else if (format === 'gettext') yield* (await import('./readers/gettext.js')).readGettext(input, context);
  else if (format === 'xlsx') yield* (await import('./readers/tables.js')).readSpreadsheet(input, context);
  else if (format === 'csv' || format === 'tsv')
    yield* (await import('./readers/tables.js')).readDelimited(input, format, context);
  else if (format === 'lines')
    yield* (await import('./readers/file-pairs.js')).readLineParallel(inputs.flat(), context);
  else if (format !== 'dix') yield* (await import('./readers/file-pairs.js')).readLocalePair(format, inputs, context);
  else if (!context.found) throw new DataError('an Apertium dictionary; give it with --dictionary', { file: name });
}
