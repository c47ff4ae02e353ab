// A term list as the user keeps it, so that it can be handed back with candidates beside the terms.
import { isUtf8 } from 'node:buffer';
import { DataError } from '../core/errors.js';
import { languageTag, sameLanguage } from '../language/codes.js';
import { nameOf, readBytes, type Input } from './bytes.js';
import { detectDialect, filledCount, readRows, type Row } from './delimited.js';
import { detectFormat } from './detect-format.js';
import { decodeBytes, sniffEncoding, type DecodeOptions } from './encoding.js';
import { readHeading } from './headings.js';
import { readAllLines } from './lines.js';
import { categoryOf, isTbxEntry, termsOf } from './readers/tbx.js';
import { findTermLayout, type ColumnOptions, type TermLayout } from './term-columns.js';
import { tidyText, type LanguagePair } from './units.js';
import { readWorkbook, type Workbook } from './xlsx.js';
import { childElements, declaredXmlEncoding, parseXml, type XmlElement } from './xml.js';

export { TERM_SHEET_FORMATS, writeTermSheet, type Additions, type TermSheetFormat } from './writers/term-sheet.js';

const HEADER_SEARCH_ROWS = 4;
const TBX_CATEGORIES = ['subjectField', 'definition'];

/** What writing back needs to know of the file. */
export type Origin =
  | { readonly format: 'lines' }
  | { readonly format: 'csv' | 'tsv'; readonly separator?: string; readonly needsBom: boolean }
  | { readonly format: 'xlsx'; readonly workbook: Workbook; readonly part: string }
  | { readonly format: 'tbx'; readonly text: string; readonly entryOfRow: readonly XmlElement[] };

export interface TermSheet extends TermLayout, LanguagePair {
  readonly name: string;
  /** The term of each row, NFC and on one line; empty where the row has none. */
  readonly terms: readonly string[];
  readonly origin: Origin;
}

export type TermSheetOptions = ColumnOptions & DecodeOptions;

type Source = { readonly name: string; readonly bytes: Buffer };
type Parsed = TermLayout & { readonly origin: Origin };

/** Every line is a term, unless the user names a heading. */
async function parseLines(source: Source, options: TermSheetOptions): Promise<Parsed> {
  const rows = (await readAllLines(source, options)).map((text, i) => ({ cells: [text], line: i + 1 }));
  const origin = { format: 'lines' } as const;
  if (options.column !== undefined) return { ...findTermLayout(rows, source.name, options), origin };
  return { titleRows: [], rows: rows.filter((row) => filledCount(row) > 0), column: 0, origin };
}

async function parseDelimited(source: Source, format: 'csv' | 'tsv', options: TermSheetOptions): Promise<Parsed> {
  const dialect = await detectDialect(source, format, options);
  const batches: Row[][] = [];
  for await (const rows of readRows(source, dialect, options)) batches.push(rows);
  // Excel takes CSV for UTF-8 only if it is marked, and whoever saved any other kind is likely to use Excel.
  const needsBom = sniffEncoding(source.bytes) !== undefined || !isUtf8(source.bytes);
  return {
    ...findTermLayout(batches.flat(), source.name, options),
    origin: { format, separator: dialect.separator, needsBom },
  };
}

/** The first sheet with a header that leads to the terms, or else the first with anything in it. */
async function parseWorkbook({ name, bytes }: Source, options: TermSheetOptions): Promise<Parsed> {
  const workbook = await readWorkbook(bytes, name);
  const sheets = workbook.sheets.filter(({ rows }) => rows.some((row) => filledCount(row) > 0));
  const hasHeader = ({ rows }: { rows: readonly Row[] }): boolean => {
    try {
      return findTermLayout(rows, name, options).header !== undefined;
    } catch (error) {
      if (error instanceof DataError) return options.column === undefined;
      throw error;
    }
  };
  const sheet = sheets.find(hasHeader) ?? sheets.at(0);
  if (!sheet) throw new DataError('the workbook is empty', { file: name });
  if (sheets.length > 1) options.reporter?.warn(`${name}: only the sheet "${sheet.name}" is read`);
  return { ...findTermLayout(sheet.rows, name, options), origin: { format: 'xlsx', workbook, part: sheet.part } };
}

function entriesIn(element: XmlElement): XmlElement[] {
  return childElements(element).flatMap((child) => (isTbxEntry(child) ? [child] : entriesIn(child)));
}

/** A row for each term in the source language. */
function parseTermbase({ name, bytes }: Source, options: TermSheetOptions): Parsed {
  const { text } = decodeBytes(bytes, name, { ...options, declared: declaredXmlEncoding });
  const rows: Row[] = [];
  const entryOfRow: XmlElement[] = [];
  const languages = new Set<string>();
  for (const entry of entriesIn(parseXml(text, name))) {
    const terms = termsOf(entry).filter(({ rejected }) => !rejected);
    const inLanguage = (code: string): string[] =>
      terms.filter(({ language }) => sameLanguage(language, code)).map((term) => tidyText(term.text));
    for (const { language } of terms) languages.add(languageTag(language));
    const others = [
      inLanguage(options.to).join('; '),
      ...TBX_CATEGORIES.map((category) => tidyText(categoryOf(entry, category) ?? '')),
    ];
    for (const term of inLanguage(options.from)) {
      rows.push({ cells: [entry.attributes.id ?? '', term, ...others], line: entry.line });
      entryOfRow.push(entry);
    }
  }
  if (rows.length === 0 && languages.size > 0) {
    throw new DataError(`has no terms in ${options.from}; its languages are ${[...languages].join(', ')}`, {
      file: name,
    });
  }
  const header = { cells: ['id', options.from, options.to, 'subject field', 'definition'], line: 0 };
  return { titleRows: [], header, rows, column: 1, origin: { format: 'tbx', text, entryOfRow } };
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
  // The apostrophe is the guard against formulas that spreadsheets, and we, write.
  const terms = parsed.rows.map(({ cells }) => tidyText(cells[parsed.column] ?? '').replace(/^'(?=[=+@-])/, ''));
  return { ...parsed, name, terms, from: options.from, to: options.to };
}
