import { stringify } from 'csv-stringify/sync';
import { languageTag, sameLanguage } from '../../language/codes.js';
import { isBlank, type Row } from '../delimited.js';
import { termsOf } from '../readers/tbx.js';
import type { TermSheet } from '../term-sheet.js';
import { tidyText } from '../units.js';
import { childElements, spliceXml, type XmlElement } from '../xml.js';
import { TBX_END, tbxEntry, tbxSection, tbxStart, tbxTerms, type TermToWrite } from './tbx.js';
import { extendWorkbook, writeWorkbook, type Cell } from './xlsx.js';

export const TERM_SHEET_FORMATS = ['csv', 'tsv', 'xlsx', 'tbx'] as const;
export type TermSheetFormat = (typeof TERM_SHEET_FORMATS)[number];

/** What to add to a sheet. The lists have an item for each of its rows. */
export interface Additions {
  /** For CSV, TSV and XLSX: new columns, to the right of the user's. */
  readonly headings: readonly string[];
  readonly cells: readonly (readonly Cell[])[];
  /** For TBX: terms in the target language, best first. */
  readonly translations: readonly (readonly TermToWrite[])[];
}

/** A spreadsheet shows a cell that starts with an apostrophe as text. A plain number is no formula, sign or not. */
export function defused(cell: Cell): Cell {
  const isFormula = typeof cell === 'string' && /^\s*[=+@＝＋＠－-]/.test(cell) && !/^-\d+([.,]\d+)?$/.test(cell);
  return isFormula ? `'${cell}` : cell;
}

const widthOf = (rows: readonly Row[]): number => rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 1);

/** A list that came without a header gets one, since the new columns need it. */
function gridOf({ titleRows, header, rows, column }: TermSheet, { headings, cells }: Additions): Cell[][] {
  const width = widthOf(header ? [header, ...rows] : rows);
  const padded = (row: readonly string[]): string[] => Array.from({ length: width }, (_, i) => row[i] ?? '');
  return [
    ...titleRows.map((row) => [...row.cells]),
    [...padded(header?.cells ?? padded([]).with(column, 'term')), ...headings],
    ...rows.map((row, i) => [...padded(row.cells), ...headings.map((_, added) => cells[i]?.[added] ?? '')]),
  ];
}

function writeDelimited(sheet: TermSheet, additions: Additions, format: 'csv' | 'tsv'): string {
  const { origin } = sheet;
  const text = origin.format === 'csv' || origin.format === 'tsv' ? origin : undefined;
  const delimiter = format === 'tsv' ? '\t' : text?.format === 'csv' ? (text.separator ?? ',') : ',';
  // A spreadsheet may split on another separator than ours, which must not lay bare a formula.
  const options = { delimiter, bom: text?.needsBom ?? origin.format === 'xlsx', quoted_match: /[,;\t]\s*[=+@-]|\r/ };
  return stringify(
    gridOf(sheet, additions).map((row) => row.map(defused)),
    options,
  );
}

function writeSpreadsheet(sheet: TermSheet, additions: Additions): Promise<Uint8Array> {
  const { origin, header, rows, titleRows } = sheet;
  if (origin.format !== 'xlsx' || !header) {
    const asNumber = (cell: Cell): Cell =>
      /^-?\d{1,15}$/.test(String(cell)) && String(Number(cell)) === cell ? Number(cell) : cell;
    return writeWorkbook(
      gridOf(sheet, additions).map((row) => row.map((cell, i) => (i === sheet.column ? cell : asNumber(cell)))),
    );
  }
  const added = new Map(rows.map(({ line }, i) => [line, additions.cells[i] ?? []])).set(
    header.line,
    additions.headings,
  );
  return extendWorkbook(origin.workbook, origin.part, widthOf([...titleRows, header, ...rows]), added);
}

/** Adds the terms that each entry lacks, to its section for the language if it has one. */
function extendTermbase(
  text: string,
  entryOfRow: readonly XmlElement[],
  language: string,
  { translations }: Additions,
): string {
  const byEntry = new Map<XmlElement, TermToWrite[]>();
  entryOfRow.forEach((entry, row) => byEntry.set(entry, [...(byEntry.get(entry) ?? []), ...(translations[row] ?? [])]));
  const edits = [...byEntry].map(([entry, offered]) => {
    const known = new Set(
      termsOf(entry)
        .filter((term) => sameLanguage(term.language, language))
        .map((term) => tidyText(term.text)),
    );
    const terms = offered.filter((term) => !known.has(term.text) && known.add(term.text));
    const [sectionName, group] = entry.name === 'conceptEntry' ? ['langSec', 'termSec'] : ['langSet', 'tig'];
    const section = childElements(entry, sectionName).find(
      ({ attributes, children }) => children.length > 0 && sameLanguage(attributes['xml:lang'] ?? '', language),
    );
    const at = text.lastIndexOf('</', (section ?? entry).end - 1);
    return {
      start: at,
      end: at,
      text: section ? tbxTerms(terms, group) : tbxSection({ language, terms }, sectionName, group),
    };
  });
  return spliceXml(text, edits);
}

/** The user's other columns become notes. */
function writeTermbase(sheet: TermSheet, additions: Additions): string {
  const { origin, header, rows, terms, column } = sheet;
  const [from, to] = [languageTag(sheet.from), languageTag(sheet.to)];
  if (origin.format === 'tbx') return extendTermbase(origin.text, origin.entryOfRow, to, additions);
  const entries = rows.map(({ cells }, row) => {
    if (terms[row] === '') return '';
    const labelled = (cell: string, i: number): string =>
      isBlank(header?.cells[i]) ? cell : `${header?.cells[i]}: ${cell}`;
    const notes = cells.flatMap((cell, i) => (i === column || isBlank(cell) ? [] : labelled(cell, i)));
    const sections = [
      { language: from, terms: [{ text: terms[row] }] },
      { language: to, terms: additions.translations[row] ?? [] },
    ];
    return tbxEntry(row + 1, sections, notes);
  });
  return tbxStart(from) + entries.join('') + TBX_END;
}

/** The sheet with additions. XLSX from XLSX and TBX from TBX are the user's own file, with everything else in it kept. */
export async function writeTermSheet(
  sheet: TermSheet,
  additions: Additions,
  format: TermSheetFormat,
): Promise<Uint8Array> {
  if (format === 'xlsx') return writeSpreadsheet(sheet, additions);
  return Buffer.from(format === 'tbx' ? writeTermbase(sheet, additions) : writeDelimited(sheet, additions, format));
}
