// A term list as the user keeps it, so that it can be handed back with candidates beside the terms.
import { isUtf8 } from 'node:buffer';
import { DataError } from '../../core/errors.js';
import { languageTag, sameLanguage } from '../../language/codes.js';
import { nameOf, readBytes, type Input } from '../bytes.js';
import { detectDialect, filledCount, readRows, type Row } from '../delimited.js';
import { detectFormat } from '../detect-format.js';
import { decodeBytes, sniffEncoding, type DecodeOptions } from '../encoding.js';
import { readHeading } from '../headings.js';
import { readAllLines } from '../lines.js';
import type { LanguagePair } from '../units.js';
import { columnName, readWorkbook, type Workbook, type Worksheet } from '../xlsx.js';
import { childElements, declaredXmlEncoding, parseXml, type XmlElement } from '../xml.js';
import { describeFact, FACT_HEADINGS, FACTS, type TermEntry } from './entry.js';
import { entriesOfRows, fieldsOf, listTerms, NOT_REVIEWED, type Fields, type SheetEntry } from './fields.js';
import { describeRowsAbove, findTermLayout, type ColumnOptions, type TermLayout } from './layout.js';
import { entryOfTerms, isTbxEntry, termsIn, termsOf } from './tbx.js';

const HEADER_SEARCH_ROWS = 4;
const PREVIEW_ROWS = 12;
const MAX_LINES_LISTED = 5;

/** What writing back needs to know of the file. */
export type Origin =
  | { readonly format: 'lines' }
  | { readonly format: 'csv' | 'tsv'; readonly separator?: string; readonly needsBom: boolean }
  | { readonly format: 'xlsx'; readonly workbook: Workbook; readonly sheet: Worksheet }
  | { readonly format: 'tbx'; readonly text: string; readonly entryOfRow: readonly XmlElement[] };

export interface TermSheet extends TermLayout, LanguagePair {
  readonly name: string;
  /** The term of each row, NFC and on one line; empty where the row has none. */
  readonly terms: readonly string[];
  readonly fields: Fields;
  /** All that each row says: its translation so far, its gender and status, its definition and context. */
  readonly entries: readonly SheetEntry[];
  readonly origin: Origin;
}

export interface TermSheetOptions extends ColumnOptions, DecodeOptions {
  /** The name of a workbook's sheet, or its number counted from 1. */
  readonly sheet?: string;
}

type Source = { readonly name: string; readonly bytes: Buffer };
type Parsed = TermLayout & { readonly origin: Origin };

/** Every line is a term, unless the user names a heading. */
async function parseLines(source: Source, options: TermSheetOptions): Promise<Parsed> {
  const rows = (await readAllLines(source, options)).map((text, i) => ({ cells: [text], line: i + 1 }));
  const origin = { format: 'lines' } as const;
  if (options.column !== undefined || options.header) return { ...findTermLayout(rows, source.name, options), origin };
  return { titleRows: [], rows: rows.filter((row) => filledCount(row) > 0), column: 0, origin };
}

async function delimitedRows(
  source: Source,
  format: 'csv' | 'tsv',
  options: DecodeOptions,
): Promise<{ rows: Row[]; separator?: string }> {
  const dialect = await detectDialect(source, format, options);
  const batches: Row[][] = [];
  for await (const rows of readRows(source, dialect, options)) batches.push(rows);
  return { rows: batches.flat(), separator: dialect.separator };
}

async function parseDelimited(source: Source, format: 'csv' | 'tsv', options: TermSheetOptions): Promise<Parsed> {
  const { rows, separator } = await delimitedRows(source, format, options);
  // Whoever saved anything but plain UTF-8 is likely to use Excel.
  const needsBom = sniffEncoding(source.bytes) !== undefined || !isUtf8(source.bytes);
  return { ...findTermLayout(rows, source.name, options), origin: { format, separator, needsBom } };
}

const filledSheets = ({ sheets }: Workbook): Worksheet[] =>
  sheets.filter(({ rows }) => rows.some((row) => filledCount(row) > 0));

/** The one asked for, or the first with a header that leads to the terms, or else the first with anything in it. */
function chooseSheet(workbook: Workbook, file: string, options: TermSheetOptions): Worksheet {
  const sheets = filledSheets(workbook);
  const names = sheets.map(({ name }) => `"${name}"`).join(', ');
  if (sheets.length === 0) throw new DataError('the workbook is empty', { file });
  if (options.sheet !== undefined) {
    const wanted = options.sheet.toLowerCase();
    const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted) ?? workbook.sheets[Number(wanted) - 1];
    if (!sheet) throw new DataError(`there is no sheet "${options.sheet}"; the sheets are ${names}`, { file });
    return sheet;
  }
  const hasHeader = ({ rows }: Worksheet): boolean => {
    try {
      return findTermLayout(rows, file, options).header !== undefined;
    } catch (error) {
      if (error instanceof DataError) return options.column === undefined;
      throw error;
    }
  };
  const sheet = sheets.find(hasHeader) ?? sheets[0];
  if (sheets.length > 1)
    options.reporter?.warn(`${file}: only the sheet "${sheet.name}" is read; --sheet chooses among ${names}`);
  return sheet;
}

async function parseWorkbook({ name, bytes }: Source, options: TermSheetOptions): Promise<Parsed> {
  const workbook = await readWorkbook(bytes, name);
  const sheet = chooseSheet(workbook, name, options);
  return { ...findTermLayout(sheet.rows, name, options), origin: { format: 'xlsx', workbook, sheet } };
}

function warnOfLines(lines: readonly number[], what: string, file: string, { reporter }: DecodeOptions): void {
  if (lines.length === 0) return;
  const more = lines.length > MAX_LINES_LISTED ? ` and ${lines.length - MAX_LINES_LISTED} more` : '';
  const listed = lines.slice(0, MAX_LINES_LISTED).join(', ');
  reporter?.warn(`${file}: ${what} on line${lines.length > 1 ? 's' : ''} ${listed}${more}`);
}

function entriesIn(element: XmlElement): XmlElement[] {
  return childElements(element).flatMap((child) => (isTbxEntry(child) ? [child] : entriesIn(child)));
}

/** The cells of a source term in the table that stands for a termbase, from its translations, best first. */
function termbaseCells(entries: readonly TermEntry[], isDraft: boolean): string[] {
  const [first] = entries;
  const [allowed, forbidden] = [false, true].map((is) =>
    entries.filter(({ status }) => (status === 'forbidden') === is),
  );
  const main = allowed[0] ?? { ...first, target: '', gender: undefined, forms: undefined, status: undefined };
  const facts = FACTS.map((fact) => describeFact(fact, main));
  return [
    main.source,
    main.target,
    ...facts,
    listTerms(allowed.slice(1)),
    listTerms(forbidden),
    isDraft ? NOT_REVIEWED : '',
  ];
}

/** A row for each term in the source language, and a column for each fact that some entry states. */
function parseTermbase({ name, bytes }: Source, options: TermSheetOptions): Parsed {
  const { from, to } = options;
  const { text } = decodeBytes(bytes, name, { ...options, declared: declaredXmlEncoding });
  const entries = entriesIn(parseXml(text, name)).map((element) => ({ element, terms: termsOf(element) }));
  const languages = [...new Set(entries.flatMap(({ terms }) => terms.map(({ language }) => languageTag(language))))];
  const others = languages.filter((language) => ![from, to].some((code) => sameLanguage(language, code)));
  const rows: Row[] = [];
  const entryOfRow: XmlElement[] = [];
  const passedOver: number[] = [];
  for (const { element, terms } of entries) {
    const sources = termsIn(terms, from).filter(({ status }) => status !== 'forbidden');
    const targets = termsIn(terms, to).filter(({ draft }, rank) => !draft || rank === 0);
    if (sources.length === 0) passedOver.push(element.line);
    for (const source of sources) {
      const own = (targets.length > 0 ? targets : [undefined]).map((target) => entryOfTerms(source, target));
      const hints = others.map((language) => termsIn(terms, language)[0]?.text ?? '');
      const cells = [element.attributes.id ?? '', ...termbaseCells(own, targets[0]?.draft ?? false), ...hints];
      rows.push({ cells, line: element.line });
      entryOfRow.push(element);
    }
  }
  if (rows.length === 0 && languages.length > 0)
    throw new DataError(`has no terms in ${from}; its languages are ${languages.join(', ')}`, { file: name });
  warnOfLines(passedOver, `no usable term in ${from} in the entry`, name, options);
  const headings = ['id', from, to, ...Object.values(FACT_HEADINGS), 'admitted', 'forbidden', 'review', ...others];
  const isUsed = headings.map((_, column) => column <= 2 || rows.some(({ cells }) => cells[column] !== ''));
  const trimmed = ({ cells, line }: Row): Row => ({ cells: cells.filter((_, column) => isUsed[column]), line });
  const header = trimmed({ cells: headings, line: 0 });
  return { titleRows: [], header, rows: rows.map(trimmed), column: 1, origin: { format: 'tbx', text, entryOfRow } };
}

/** Text with no telling name, as on standard input. Terms may hold commas, so a table needs more proof than those. */
async function parseUnnamed(source: Source, options: TermSheetOptions): Promise<Parsed> {
  const { separator } = await detectDialect(source, 'csv', options);
  if (separator === undefined) return parseLines(source, options);
  const format = separator === '\t' ? 'tsv' : 'csv';
  if (format === 'tsv' || options.column !== undefined) return parseDelimited(source, format, options);
  const lines = await parseLines(source, options);
  const isHeading = (cell: string): boolean =>
    Object.values(readHeading(cell, [options.from, options.to])).some(Boolean);
  const hasHeader = lines.rows
    .slice(0, HEADER_SEARCH_ROWS)
    .some(({ cells: [line] }) => line.split(separator).filter(isHeading).length >= 2);
  return hasHeader || (separator === ';' && lines.rows.length > 2) ? parseDelimited(source, format, options) : lines;
}

async function parse(source: Source, options: TermSheetOptions): Promise<Parsed> {
  const detected = await detectFormat(source);
  if ('refusal' in detected) throw new DataError(`not a term list: ${detected.refusal}`, { file: source.name });
  const { format } = detected;
  if (format === 'xlsx') return parseWorkbook(source, options);
  if (format === 'tbx') return parseTermbase(source, options);
  if (format === 'csv' || format === 'tsv') return parseDelimited(source, format, options);
  if (format !== 'lines')
    throw new DataError('a term list must be CSV, TSV, XLSX, TBX or plain lines', { file: source.name });
  return parseUnnamed(source, options);
}

/** Reads CSV, TSV, XLSX, TBX or plain lines. Blank rows are left out. */
export async function readTermSheet(input: Input, options: TermSheetOptions): Promise<TermSheet> {
  const name = nameOf(input);
  const parsed = await parse({ name, bytes: await readBytes(input) }, options);
  const { rows, header, column, origin } = parsed;
  const fields = fieldsOf(header, column, options);
  const entries = entriesOfRows({ rows, column, fields }, name, options.reporter);
  const doubt = origin.format === 'tbx' ? undefined : describeRowsAbove(parsed, options);
  if (doubt) options.reporter?.warn(`${name}: ${doubt}`);
  const termless = rows.filter((_, row) => entries[row].source === '' && entries[row].status !== 'forbidden');
  warnOfLines(
    termless.map(({ line }) => line),
    `no term in column ${columnName(column)}`,
    name,
    options,
  );
  const terms = entries.map(({ source }) => source);
  return { ...parsed, name, terms, fields, entries, from: options.from, to: options.to };
}

/** The first rows of each sheet of a table, from which a user can choose the sheet, the header and the column. */
export async function previewTermFile(input: Input, options: DecodeOptions): Promise<{ name: string; rows: Row[] }[]> {
  const source = { name: nameOf(input), bytes: await readBytes(input) };
  const detected = await detectFormat(source);
  const format = 'format' in detected ? detected.format : undefined;
  if (format !== 'xlsx' && format !== 'csv' && format !== 'tsv' && format !== 'lines') return [];
  const sheets =
    format === 'xlsx'
      ? filledSheets(await readWorkbook(source.bytes, source.name))
      : [{ name: '', ...(await delimitedRows(source, format === 'tsv' ? format : 'csv', options)) }];
  return sheets.map(({ name, rows }) => ({
    name,
    rows: rows.filter((row) => filledCount(row) > 0).slice(0, PREVIEW_ROWS),
  }));
}
