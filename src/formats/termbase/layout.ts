// Finds the header of a term list, and the column that holds the terms.
import { DataError } from '../../core/errors.js';
import { sameLanguage } from '../../language/codes.js';
import { filledCount, isBlank, type Row } from '../delimited.js';
import { holdsNoText, plainHeading, readHeading, type Heading } from '../headings.js';
import { columnName, columnOf } from '../xlsx.js';
import { fieldOfHeading } from './fields.js';

const HEADER_SEARCH_ROWS = 10;
const MAX_TITLES = 3;
const SAMPLE_ROWS = 200;
const MAX_COLUMNS_LISTED = 30;

export interface ColumnOptions {
  /** A heading, a letter or a number counted from 1. */
  readonly column?: string;
  /** The line of the header, or 0 if there is none. Default: detected. */
  readonly header?: number;
  /** The language of the terms, and the one they are to be translated into. */
  readonly from: string;
  readonly to: string;
}

export interface TermLayout {
  readonly titleRows: readonly Row[];
  readonly header?: Row;
  readonly rows: readonly Row[];
  /** The 0-based column of the terms. */
  readonly column: number;
}

/** The table does not show which column holds the terms, or has none of the name that was given. */
export class ColumnNotFound extends DataError {}

const cellsOf = (rows: readonly Row[], column: number): string[] =>
  rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells[column] ?? '');

/** "it" and "to" are words sooner than languages, and "Spanish" may be a term, so only the two in use count. */
function headingOf(cell: string, options: ColumnOptions): Heading {
  const { from, to } = options;
  const { role, language } = readHeading(cell, [from, to]);
  const inUse = language !== undefined && role === undefined && [from, to].some((code) => sameLanguage(code, language));
  if (inUse) return { language };
  return { role: role ?? (Object.values(fieldOfHeading(cell, options)).some(Boolean) ? 'other' : undefined) };
}

/** Whether the rows above `at` differ enough from it to be titles: narrower, labels, or set off by a blank row. */
function areTitles(rows: readonly Row[], at: number): boolean {
  const row = rows[at];
  if (at === 0 || (at <= MAX_TITLES && rows[at - 1].line < row.line - 1)) return true;
  const isTitle = (above: Row): boolean =>
    filledCount(above) < filledCount(row) || above.cells.some((cell) => /:(\s|$)/.test(cell));
  const namesTerms = row.cells.some((cell) => /^Terms?$/.test(cell.trim()));
  return rows.slice(0, at).every(isTitle) || (at === 1 && namesTerms && /^\p{Lu}/u.test(rows[0].cells[0]));
}

function namedColumn({ cells }: Row, name: string | undefined): number {
  if (name === undefined || isBlank(name)) return -1;
  const exact = cells.findIndex((cell) => cell.trim() === name);
  return exact >= 0 ? exact : cells.findIndex((cell) => plainHeading(cell) === plainHeading(name));
}

function isHeader(rows: readonly Row[], at: number, options: ColumnOptions): boolean {
  const row = rows[at];
  const width = filledCount(row);
  const below = rows.slice(at + 1, at + 1 + SAMPLE_ROWS);
  if (width === 1 && below.filter((other) => filledCount(other) > 1).length * 2 > below.length) return false;
  if (namedColumn(row, options.column) >= 0) return true;
  const known = row.cells.filter((cell) => Object.values(headingOf(cell, options)).some(Boolean));
  const languages = known.flatMap((cell) => headingOf(cell, options).language ?? []);
  // "English, engelsk" is a term and its translation.
  if (!areTitles(rows, at) || (known.length === 2 && languages.length === 2 && languages[0] === languages[1]))
    return false;
  if (known.length >= 2) return true;
  // Words such as "source" and "date" are terms too, so one of them alone must stand out from the rows below.
  const isCapitalised = (cell: string): boolean => /^\s*\p{Lu}/u.test(cell);
  const standsOut = (cell: string): boolean =>
    /^\s*term/i.test(cell) ||
    sameLanguage(headingOf(cell, options).language ?? '', options.from) ||
    (width > 1 && headingOf(cell, options).language !== undefined) ||
    (at === 0 && width === 1 && headingOf(cell, options).role === 'source') ||
    (isCapitalised(cell) && !cellsOf(below, row.cells.indexOf(cell)).some(isCapitalised));
  if (width === 1) return known.some((cell) => headingOf(cell, options).role !== 'other' && standsOut(cell));
  if (rows.slice(0, at).some((above) => filledCount(above) >= width)) return false;
  const headsCodes = (cell: string, column: number): boolean =>
    !holdsNoText([cell]) && holdsNoText(cellsOf(below, column));
  return (
    known.some(standsOut) ||
    (below.length > 0 &&
      row.cells.some(
        (cell, column) => headsCodes(cell, column) && cellsOf(below, column).some((other) => !isBlank(other)),
      ))
  );
}

/** With no header, lone cells above a table whose every row has several are titles. */
function countTitles(rows: readonly Row[]): number {
  const first = rows.findIndex((row) => filledCount(row) > 1);
  return first > 0 &&
    first <= MAX_TITLES &&
    rows.slice(first).every((row) => filledCount(row) > 1) &&
    rows.length > 2 * first
    ? first
    : 0;
}

function candidateColumns(
  header: Row | undefined,
  rows: readonly Row[],
  width: number,
  options: ColumnOptions,
): number[] {
  const columns = Array.from({ length: width }, (_, column) => ({
    column,
    ...headingOf(header?.cells[column] ?? '', options),
  }));
  const filled = columns.filter(({ column }) => rows.some(({ cells }) => !isBlank(cells[column])));
  const tiers = [
    columns.filter(({ language }) => language !== undefined && sameLanguage(language, options.from)),
    // Beside "Term", "Source" says where the term was found.
    columns.filter(({ column, role }) => role === 'source' && /term/i.test(header?.cells[column] ?? '')),
    columns.filter(({ role }) => role === 'source'),
    filled.filter(({ column, role, language }) => !role && !language && !holdsNoText(cellsOf(rows, column))),
    filled,
  ];
  return (tiers.find((tier) => tier.length > 0) ?? columns.slice(0, 1)).map(({ column }) => column);
}

function headerAt(filled: readonly Row[], file: string, options: ColumnOptions): number {
  const { header } = options;
  if (header === undefined)
    return filled.slice(0, HEADER_SEARCH_ROWS).findIndex((_, at) => isHeader(filled, at, options));
  const at = header === 0 ? -1 : filled.findIndex(({ line }) => line === header);
  if (at < 0 && header !== 0) throw new DataError('there is no header here', { file, line: header });
  return at;
}

/** Says which rows were taken for titles, or for a header that might as well be a term. */
export function describeRowsAbove({ titleRows, header }: TermLayout, options: ColumnOptions): string | undefined {
  const cells = header?.cells.filter((cell) => !isBlank(cell)) ?? [];
  const known = cells.filter((cell) => Object.values(headingOf(cell, options)).some(Boolean));
  const isPlain = known.length >= 2 || known.some((cell) => /^\s*term/i.test(cell));
  const isNamed = header && namedColumn(header, options.column) >= 0;
  const quoted = (row: Row, role: string): string =>
    `line ${row.line} ("${row.cells
      .find((cell) => !isBlank(cell))
      ?.trim()
      .slice(0, 40)}") is read as ${role}`;
  const doubts = [
    ...titleRows.map((row) => quoted(row, 'a title')),
    ...(header && !isPlain && !isNamed ? [quoted(header, 'the header')] : []),
  ];
  if (doubts.length === 0 || options.header !== undefined) return undefined;
  return `${doubts.join(', ')}; --header 0 makes every row a term`;
}

/** `all` are the rows of the file; blank ones are left out of the layout. */
export function findTermLayout(all: readonly Row[], file: string, options: ColumnOptions): TermLayout {
  const filled = all.filter((row) => filledCount(row) > 0);
  const at = headerAt(filled, file, options);
  const titles = at >= 0 ? at : options.header === 0 ? 0 : countTitles(filled);
  const header = at >= 0 ? filled[at] : undefined;
  const rows = filled.slice(at >= 0 ? at + 1 : titles);
  const layout = (column: number): TermLayout => ({ titleRows: filled.slice(0, titles), header, rows, column });
  const width = filled.reduce((widest, { cells }) => Math.max(widest, cells.length), 1);
  const refusal = (cause: string): DataError => {
    const cells = (header ?? rows[0])?.cells.slice(0, MAX_COLUMNS_LISTED) ?? [];
    const columns = cells.map((cell, column) => `${columnName(column)} "${cell.trim().slice(0, 40)}"`).join(', ');
    return new ColumnNotFound(`${cause}; give --column a heading or a letter. The columns are ${columns}`, { file });
  };
  const { column: name } = options;
  if (name === undefined) {
    const candidates = candidateColumns(header, rows, width, options);
    if (candidates.length > 1) throw refusal('more than one column could hold the terms');
    return layout(candidates[0]);
  }
  const byHeading = header ? namedColumn(header, name) : -1;
  const byPlace = /^\d+$/.test(name) ? Number(name) - 1 : /^[a-z]{1,2}$/i.test(name) ? columnOf(name) : -1;
  const column = byHeading >= 0 ? byHeading : byPlace;
  if (column < 0 || column >= width) throw refusal(`there is no column "${name}"`);
  return layout(column);
}
