import { extname, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { stringify } from 'csv-stringify/sync';
import { OpenModel } from '../../api/open-model.js';
import { DataError, UsageError } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { defused } from '../../formats/formula-guard.js';
import { readTermSheet, type TermSheet } from '../../formats/termbase/sheet.js';
import { TERM_SHEET_FORMATS, writeTermSheet } from '../../formats/termbase/write-sheet.js';
import { reviewSheet } from '../../terms/review-sheet.js';
import { additionsOf, cluesOf } from '../../terms/sheet-columns.js';
import {
  DEFAULT_TOP,
  faultOfTerm,
  MAX_TOP,
  RANKER_NAMES,
  type RankerName,
  type TermTranslation,
} from '../../terms/term.js';
import { gapsOf, translateTerms, type Gap } from '../../terms/translate-terms.js';
import { refuseToOverwrite } from '../input-options.js';
import { wholeNumber, withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

const FORMATS = [...TERM_SHEET_FORMATS, 'html'] as const;
type Format = (typeof FORMATS)[number] | 'json';
const GAPS_SHOWN = 10;

interface Flags extends ComputeOptions {
  readonly model: string;
  readonly top?: number;
  readonly ranker?: RankerName;
  readonly sheet?: string;
  readonly header?: number;
  readonly column?: string;
  readonly encoding?: string;
  readonly glossary?: string[];
  readonly plugin?: string[];
  readonly out?: string;
  readonly format?: Format;
  readonly json?: boolean;
  readonly gaps?: string;
}

/** Undefined where the output takes the format of the input. */
function askedFormat({ json, format, out = '-' }: Flags): Format | undefined {
  if (json) return 'json';
  if (format || out === '-') return format;
  const extension = extname(out).slice(1).toLowerCase();
  const found = { htm: 'html', txt: 'tsv', json: 'json', jsonl: 'json' } as Readonly<Record<string, Format>>;
  const named =
    FORMATS.find((name) => name === extension) ?? (Object.hasOwn(found, extension) ? found[extension] : undefined);
  if (named) return named;
  throw new UsageError(`cannot tell the format of ${out}; end its name with .${FORMATS.join(', .')}, or give --format`);
}

/** A workbook is no use on standard output unless it is asked for. */
const formatLike = ({ origin: { format } }: TermSheet): Format =>
  format === 'lines' || format === 'xlsx' ? 'tsv' : format;

function checkTerms({ terms, rows, name }: TermSheet): void {
  terms.forEach((term, row) => {
    const fault = faultOfTerm(term);
    if (fault) throw new DataError(fault, { file: name, line: rows[row].line });
  });
}

async function render(
  sheet: TermSheet,
  translations: readonly TermTranslation[],
  format: Format,
  { top = DEFAULT_TOP, out = '-' }: Flags,
): Promise<(string | Uint8Array)[]> {
  if (format === 'json') return translations.map((translation) => `${JSON.stringify(translation)}\n`);
  if (format === 'html') return [reviewSheet(sheet, translations)];
  return [await writeTermSheet(sheet, additionsOf(sheet, translations, top), format, { isPiped: out === '-' })];
}

function gapTable(gaps: readonly Gap[]): string {
  const rows = gaps.map(({ word, count, example }) => [word, count, example].map(defused));
  return stringify([['word', 'terms', 'example'], ...rows], { delimiter: '\t' });
}

function noteGaps(gaps: readonly Gap[], reporter: Reporter): void {
  if (gaps.length === 0) return;
  const shown = gaps.slice(0, GAPS_SHOWN).map(({ word, count }) => `${word} (${count})`);
  const more = gaps.length > GAPS_SHOWN ? `, and ${gaps.length - GAPS_SHOWN} more; --gaps FILE lists them all` : '';
  reporter.note(`No translation for ${shown.join(', ')}${more}`);
}

async function run(file: string = '-', flags: Flags): Promise<void> {
  const { top = DEFAULT_TOP, ranker, glossary, header, column, encoding } = flags;
  const asked = askedFormat(flags);
  if (flags.gaps !== undefined && resolve(flags.gaps) === resolve(flags.out ?? '-'))
    throw new UsageError('--gaps needs a file of its own');
  const inputs = [...(file === '-' ? [] : [file]), ...(glossary ?? [])];
  for (const output of [flags.out, flags.gaps]) await refuseToOverwrite(output, inputs);
  const reporter = createReporter(flags);
  const model = await OpenModel.open(flags.model, {
    threads: flags.threads,
    glossary,
    plugins: flags.plugin,
    reporter,
  });
  try {
    const { from, to } = model.data;
    const sheet = await readTermSheet(file, { from, to, sheet: flags.sheet, header, column, encoding, reporter });
    checkTerms(sheet);
    if (sheet.terms.every((term) => term === '')) reporter.warn(`${sheet.name} has no terms`);
    await model.refresh();
    const progress = reporter.begin('Translating terms', sheet.terms.length);
    const translations = await translateTerms(model.engines, sheet.terms, { top, ranker, ...cluesOf(sheet) }, progress);
    progress.finish();
    await writeOutput(await render(sheet, translations, asked ?? formatLike(sheet), flags), flags.out);
    const gaps = gapsOf(translations);
    noteGaps(gaps, reporter);
    if (flags.gaps !== undefined) await writeOutput([gapTable(gaps)], flags.gaps);
  } finally {
    await model.close();
  }
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .argument('[file]', 'CSV, TSV, XLSX, TBX or a term a line (default: standard input)')
    .requiredOption('--model <dir>', 'the model folder')
    .option('--top <n>', `candidates for each term (default: ${DEFAULT_TOP})`, wholeNumber(1, MAX_TOP))
    .addOption(new Option('--ranker <name>', 'how to order the candidates (default: combined)').choices(RANKER_NAMES))
    .option('--column <name>', 'the heading of the column that holds the terms (default: detected)')
    .option('--sheet <name>', 'the sheet of a workbook, by name or number (default: detected)')
    .option('--header <line>', 'the line of the header, or 0 for none (default: detected)', wholeNumber(0))
    .option('--encoding <name>', 'encoding of input that has no byte-order mark (default: detected)')
    .option('--glossary <file...>', 'terms that must be obeyed, also as parts of longer terms')
    .option('--plugin <file...>', 'modules of your own that the model was trained with')
    .option('--out <file>', `write here, in the format of its ending: ${FORMATS.join(', ')}`)
    .addOption(new Option('--format <name>', 'write this format, whatever the ending').choices(FORMATS))
    .addOption(new Option('--json', 'a JSON object for each term').conflicts('format'))
    .option('--gaps <file>', 'list the words that nothing could translate, most frequent first, as TSV')
    .action(run);
}
