// The one way in for glossaries: a termbase with all that it says, or any other bilingual file as plain pairs.
import { describePlace, type Place } from '../../core/errors.js';
import { splitLanguagePrefix } from '../../language/codes.js';
import { nameOf, readBytes, type Input } from '../bytes.js';
import { detectFormat } from '../detect-format.js';
import { readDictionary } from '../dictionaries.js';
import { isRegularFile } from '../input-files.js';
import type { ReadOptions } from '../pairs.js';
import { withoutGaps, type TermEntry } from './entry.js';
import { ColumnNotFound } from './layout.js';
import { previewTermFile, readTermSheet, type TermSheet } from './sheet.js';
import { readTbxEntries } from './tbx.js';

/** The entries that a sheet's rows make. Drafts are among them only if `withDrafts`. */
export function entriesOfSheet({ entries }: Pick<TermSheet, 'entries'>, withDrafts: boolean): TermEntry[] {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- hints are no part of an entry
  const all = entries.flatMap(({ draft, alternatives, hints, ...entry }) =>
    draft && !withDrafts ? alternatives : [entry, ...alternatives],
  );
  return usable(all);
}

function usable(entries: readonly TermEntry[]): TermEntry[] {
  return entries
    .map((entry) => (entry.doNotTranslate && entry.status !== 'forbidden' ? { ...entry, target: entry.source } : entry))
    .filter(({ source, target, status }) => target !== '' && (source !== '' || status === 'forbidden'));
}

/** The entries of each sheet whose header names the translations and some fact. */
async function readTables(input: Input, options: ReadOptions): Promise<TermEntry[]> {
  const source = { name: nameOf(input), bytes: await readBytes(input) };
  const entries: TermEntry[][] = [];
  for (const { name } of await previewTermFile(source, { encoding: options.encoding })) {
    const warnings: string[] = [];
    const reporter = options.reporter && { ...options.reporter, warn: (text: string) => void warnings.push(text) };
    const sheet = await readTermSheet(source, { ...options, sheet: name, reporter }).catch((error: unknown) =>
      error instanceof ColumnNotFound ? undefined : Promise.reject(error),
    );
    const { columns = {}, forms = [], targets = [] } = sheet?.fields ?? {};
    const statesFacts = Object.keys(columns).length + forms.length > 0;
    if (!sheet || !statesFacts || (targets.length === 0 && !('doNotTranslate' in columns))) continue;
    const drafts = sheet.entries.filter(({ draft }) => draft).length;
    if (drafts > 0) warnings.push(`${source.name}: nobody has reviewed ${drafts} of its translations`);
    for (const warning of warnings.filter((text) => !text.includes('--header'))) options.reporter?.warn(warning);
    entries.push(entriesOfSheet(sheet, true));
  }
  return entries.flat();
}

/** Undefined unless the file is TBX, or a table with columns such as `pos`, `gender` or `status`. */
export async function readTermFacts(input: Input, options: ReadOptions): Promise<TermEntry[] | undefined> {
  if (typeof input === 'string' && !(await isRegularFile(input))) return undefined;
  const detected = await detectFormat(input);
  const format = 'format' in detected ? detected.format : undefined;
  const onBroken = (cause: string, place: Place): void =>
    options.reporter?.warn(`${describePlace(place)}: entry skipped: ${cause}`);
  const context = { ...options, expected: [options.from, options.to], found: false, onBroken };
  const entries =
    format === 'tbx'
      ? usable(await readTbxEntries(input, context))
      : format === 'csv' || format === 'tsv' || format === 'xlsx'
        ? await readTables(input, options)
        : [];
  return entries.length > 0 ? entries : undefined;
}

/** In the file's order. Forbidden terms are among them, and a term that is not to be translated is its own target. */
export async function readTermbase(argument: string, options: ReadOptions): Promise<TermEntry[]> {
  const { file } = splitLanguagePrefix(argument, [options.from, options.to]);
  const entries = await readTermFacts(file, options);
  if (entries) return entries;
  return (await readDictionary(argument, options)).map(({ source, target, sourceTag, targetTag }) =>
    withoutGaps({ source, target, partOfSpeech: sourceTag ?? targetTag }),
  );
}

export async function readTermbases(files: readonly string[], options: ReadOptions): Promise<TermEntry[]> {
  const entries: TermEntry[][] = [];
  for (const file of files) entries.push(await readTermbase(file, options));
  return entries.flat();
}
