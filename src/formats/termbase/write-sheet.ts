// Hands a term list back with translations. Only the cells that change are touched, so that the file can go back and
// forth between Fuge and a spreadsheet any number of times.
import { stringify } from 'csv-stringify/sync';
import { languageTag, sameLanguage } from '../../language/codes.js';
import { isBlank, type Row } from '../delimited.js';
import { defused, mayBeFormula } from '../formula-guard.js';
import { plainHeading } from '../headings.js';
import { changeWorkbook, writeWorkbook, type Cell } from '../writers/xlsx.js';
import { childElements, descendants, spliceXml, startOf, type XmlElement } from '../xml.js';
import { describeFact, FACT_HEADINGS, FACTS, withoutGaps, type Fact, type TermEntry, type TermFacts } from './entry.js';
import { cellText, fieldOfHeading, NOT_REVIEWED, REVIEWED, type SheetEntry } from './fields.js';
import type { TermSheet } from './sheet.js';
import {
  categoriesAbove,
  factsOfCategory,
  TBX_END,
  tbxEntry,
  tbxSection,
  tbxStart,
  tbxTerms,
  termNotes,
  termsIn,
  termsOf,
  type TbxTerm,
  type TermToWrite,
} from './tbx.js';

export const TERM_SHEET_FORMATS = ['csv', 'tsv', 'xlsx', 'tbx'] as const;
export type TermSheetFormat = (typeof TERM_SHEET_FORMATS)[number];

/** What to add to a sheet. The lists have an item for each of its rows. */
export interface Additions {
  /** For CSV, TSV and XLSX. A column that the sheet has is used again, and the others go to the right of the user's. */
  readonly headings: readonly string[];
  /** An undefined cell stays as it is. */
  readonly cells: readonly (readonly (Cell | undefined)[])[];
  /** For TBX: terms in the target language, best first. They take the place of the row's drafts. */
  readonly translations: readonly (readonly TermToWrite[])[];
}

/** A reviewer's answer for one row. A fact that is left out stays as it is, and an empty one is removed. */
export interface RowChoice extends Omit<TermFacts, 'gender' | 'status'> {
  readonly target: string;
  readonly reviewed: boolean;
  readonly gender?: TermFacts['gender'] | '';
  readonly status?: TermFacts['status'] | '';
}

type Edit = { start: number; end: number; text: string };
type Changes = Map<number, Cell>;

/** What a formula needs to call anything. A term such as "-ing form" has none of it. */
const ACTIVE_FORMULA = /^\s*[=＝]|[(|!]/;

const widthOf = ({ origin, header, rows }: TermSheet): number =>
  [...(header ? [header] : []), ...rows].reduce(
    (widest, { cells }) => Math.max(widest, cells.length),
    origin.format === 'xlsx' ? origin.sheet.width : 1,
  );

/** The cells that change in the header and in each row, by column. */
function changesOf(sheet: TermSheet, { headings, cells }: Additions): { header: Changes; rows: Changes[] } {
  const known = (sheet.header?.cells ?? []).map((cell, column) => (column === sheet.column ? '' : plainHeading(cell)));
  const header: Changes = new Map(sheet.header ? [] : [[sheet.column, 'term']]);
  let width = widthOf(sheet);
  const columns = headings.map((heading) => {
    const { field } = fieldOfHeading(heading, sheet);
    const column = (field && sheet.fields.columns[field]) ?? known.lastIndexOf(plainHeading(heading));
    if (column >= 0) return column;
    header.set(width, heading);
    return width++;
  });
  const rows = sheet.rows.map((row, at): Changes => {
    const set = columns.map((column, added) => [column, cells[at]?.[added]] as const);
    return new Map(
      set.flatMap(([column, cell]) => (cell === undefined || cell === cellText(row, column) ? [] : [[column, cell]])),
    );
  });
  return { header, rows };
}

/** A list that came without a header gets one, since the new columns need it. */
function gridOf(
  sheet: TermSheet,
  additions: Additions,
  kept: (cell: string, column: number) => Cell,
  added: (cell: Cell) => Cell,
): Cell[][] {
  const changes = changesOf(sheet, additions);
  const length = Math.max(widthOf(sheet), ...[...changes.header.keys()].map((column) => column + 1));
  const changed = (row: Row | undefined, changes: Changes): Cell[] =>
    Array.from({ length }, (_, column) => {
      const cell = changes.get(column);
      return cell === undefined ? kept(row?.cells[column] ?? '', column) : added(cell);
    });
  const grid = [
    ...sheet.titleRows.map(({ cells }) => cells.map(kept)),
    changed(sheet.header, changes.header),
    ...sheet.rows.map((row, at) => changed(row, changes.rows[at])),
  ];
  const rows = [...sheet.titleRows, sheet.header, ...sheet.rows];
  if (!sheet.header || !grid.some((cells) => cells.some((cell) => String(cell).startsWith('=')))) return grid;
  // Formulas name rows by number, so the blank rows stay too.
  const endOf = (row?: Row): number => (row ? row.line + row.cells.join('').split('\n').length : 1);
  return grid.flatMap((cells, at) => [
    ...Array.from({ length: (rows[at] as Row).line - endOf(rows[at - 1]) }, () => []),
    cells,
  ]);
}

function writeDelimited(sheet: TermSheet, additions: Additions, format: 'csv' | 'tsv', isPiped: boolean): string {
  const { origin } = sheet;
  const delimiter = format === 'tsv' ? '\t' : origin.format === 'csv' ? (origin.separator ?? ',') : ',';
  // What was text in another format must not become a formula, and neither must a term. The rest is the user's own.
  const wasDelimited = origin.format === 'csv' || origin.format === 'tsv';
  const kept = (cell: string, column: number): Cell =>
    !wasDelimited || (column === sheet.column && mayBeFormula(cell) && ACTIVE_FORMULA.test(cell))
      ? defused(cell)
      : cell;
  // Excel takes CSV for UTF-8 only if it is marked. A program at the end of a pipe expects no mark.
  const bom = (format === 'csv' && !isPiped) || (wasDelimited ? origin.needsBom : origin.format === 'xlsx');
  // A spreadsheet may split on another separator than ours, which must not lay bare a formula.
  const options = { delimiter, bom, quoted_match: /[,;\t]\s*[=+@-]|\r/ };
  return stringify(gridOf(sheet, additions, kept, defused), options);
}

function writeSpreadsheet(sheet: TermSheet, additions: Additions): Promise<Uint8Array> {
  const { origin, header, rows } = sheet;
  if (origin.format !== 'xlsx' || !header) {
    const kept = (cell: string, column: number): Cell =>
      column !== sheet.column && /^-?\d{1,15}$/.test(cell) && String(Number(cell)) === cell ? Number(cell) : cell;
    return writeWorkbook(gridOf(sheet, additions, kept, (cell) => cell));
  }
  const changes = changesOf(sheet, additions);
  const byLine = new Map(rows.map(({ line }, at) => [line, changes.rows[at]])).set(header.line, changes.header);
  return changeWorkbook(origin.workbook, origin.sheet.part, byLine);
}

const removal = (element: XmlElement, text: string): Edit => ({
  start: startOf(element, text),
  end: element.end,
  text: '',
});

/** Restates the facts in which `offered` differs from a term that the file has. */
function restate(term: TbxTerm, offered: TermToWrite, text: string): Edit[] {
  const changed = FACTS.filter((fact) => fact in offered && describeFact(fact, offered) !== describeFact(fact, term));
  const [element] = descendants(term.group, 'term');
  const outdated = categoriesAbove(element.parent as XmlElement, term.group).filter((category) =>
    changed.some((fact) => factsOfCategory(category)?.[fact] !== undefined),
  );
  const notes = termNotes(Object.fromEntries(changed.map((fact) => [fact, offered[fact]])));
  return [
    { start: element.end, end: element.end, text: notes },
    ...outdated.map((category) => removal(category, text)),
  ];
}

/** Drafts give way to what is offered. The entry's own terms stay, after a new one that somebody chose. */
function editEntry(entry: XmlElement, offered: readonly TermToWrite[], language: string, text: string): Edit[] {
  const [drafts, own] = [true, false].map((is) =>
    termsIn(termsOf(entry), language).filter(({ draft }) => draft === is),
  );
  const known = new Set(own.map((term) => term.text));
  const terms = offered.filter((term) => term.text !== '' && !known.has(term.text) && known.add(term.text));
  const edits = own.flatMap((term) => {
    const same = offered.find((other) => other.text === term.text && !other.draft);
    return same ? restate(term, same, text) : [];
  });
  const [sectionName, group] = entry.name === 'conceptEntry' ? ['langSec', 'termSec'] : ['langSet', 'tig'];
  const section = childElements(entry, sectionName).find(
    ({ attributes, children }) => children.length > 0 && sameLanguage(attributes['xml:lang'] ?? '', language),
  );
  const leads = section && own[0]?.group.parent === section && terms[0] === offered[0] && !terms[0]?.draft;
  const at = leads ? startOf(own[0].group, text) : text.lastIndexOf('</', (section ?? entry).end - 1);
  if (section && own.length + terms.length === 0 && drafts.length > 0) return [removal(section, text)];
  const added = section ? tbxTerms(terms, group) : tbxSection({ language, terms }, sectionName, group);
  return [{ start: at, end: at, text: added }, ...edits, ...drafts.map((draft) => removal(draft.group, text))];
}

function extendTermbase(
  text: string,
  entryOfRow: readonly XmlElement[],
  to: string,
  { translations }: Additions,
): string {
  const byEntry = new Map<XmlElement, TermToWrite[]>();
  entryOfRow.forEach((entry, row) => {
    if (translations[row]?.length) byEntry.set(entry, [...(byEntry.get(entry) ?? []), ...translations[row]]);
  });
  return spliceXml(
    text,
    [...byEntry].flatMap(([entry, offered]) => editEntry(entry, offered, to, text)),
  );
}

const asTranslation = ({ target, partOfSpeech, gender, forms, status }: TermEntry): TermToWrite =>
  withoutGaps({ text: target, partOfSpeech, gender, forms, status });

/** The row's own translations and those offered, once each. A choice replaces the row's. */
function translationsOf(entry: SheetEntry, offered: readonly TermToWrite[]): TermToWrite[] {
  const own = { ...asTranslation(entry), draft: entry.draft };
  const [first] = offered;
  const isReplaced = first && (entry.draft || !first.draft) && entry.status !== 'forbidden';
  const main = first?.text === own.text ? [{ ...own, ...first }] : isReplaced ? [first] : [own];
  const seen = new Set(['']);
  return [...main, ...entry.alternatives.map(asTranslation), ...offered].filter(
    ({ text }) => !seen.has(text) && seen.add(text),
  );
}

/** Rows that differ only in their translation are one concept. Columns that state no fact become notes. */
function writeTermbase(sheet: TermSheet, additions: Additions): string {
  const { origin, header, rows, fields } = sheet;
  const [from, to] = [languageTag(sheet.from), languageTag(sheet.to)];
  if (origin.format === 'tbx') return extendTermbase(origin.text, origin.entryOfRow, to, additions);
  const stated = new Set([
    ...[sheet.column, ...fields.targets, ...Object.values(fields.columns)],
    ...[...fields.forms, ...fields.otherLanguages].map(({ column }) => column),
  ]);
  const concepts = new Map<string, { entry: SheetEntry; notes: string[]; terms: TermToWrite[] }>();
  sheet.entries.forEach((entry, row) => {
    const terms = translationsOf(entry, additions.translations[row] ?? []);
    if (entry.source === '' && entry.status !== 'forbidden') return;
    const notes = rows[row].cells.flatMap((cell, column) => {
      const heading = header?.cells[column];
      return stated.has(column) || isBlank(cell) ? [] : isBlank(heading) ? cell : `${heading}: ${cell}`;
    });
    const key = JSON.stringify([
      entry.source || row,
      entry.partOfSpeech,
      entry.definition,
      entry.context,
      entry.subject,
      notes,
    ]);
    const concept = concepts.get(key) ?? { entry, notes, terms: [] };
    const isKept = (term: TermToWrite): boolean =>
      !term.draft || !terms.some(({ text, draft }) => !draft && text === term.text);
    concept.terms = concept.terms.filter(isKept);
    concept.terms.push(...terms.filter(({ text }) => !concept.terms.some((term) => term.text === text)));
    concepts.set(key, concept);
  });
  const entries = [...concepts.values()].map(({ entry, notes, terms }, at) => {
    const { source: text, partOfSpeech, doNotTranslate, caseSensitive, context, hints } = entry;
    const sections = [
      { language: from, terms: text === '' ? [] : [{ text, partOfSpeech, doNotTranslate, caseSensitive, context }] },
      { language: to, terms },
      ...hints.map((hint) => ({ language: hint.language, terms: [{ text: hint.text }] })),
    ];
    return tbxEntry(at + 1, sections, { definition: entry.definition, subject: entry.subject, notes });
  });
  return tbxStart(from) + entries.join('') + TBX_END;
}

/** The sheet with additions. XLSX from XLSX and TBX from TBX are the user's own file, with everything else in it kept. */
export async function writeTermSheet(
  sheet: TermSheet,
  additions: Additions,
  format: TermSheetFormat,
  { isPiped = false }: { isPiped?: boolean } = {},
): Promise<Uint8Array> {
  if (format === 'xlsx') return writeSpreadsheet(sheet, additions);
  return Buffer.from(
    format === 'tbx' ? writeTermbase(sheet, additions) : writeDelimited(sheet, additions, format, isPiped),
  );
}

/** The sheet with a reviewer's choices, one for each row, in its own column of translations if it has one. */
export function writeChoices(
  sheet: TermSheet,
  choices: readonly (RowChoice | undefined)[],
  format: TermSheetFormat,
  reviewHeading: string = 'review',
): Promise<Uint8Array> {
  const { header, fields, entries } = sheet;
  const factsOf = (choice: RowChoice): TermFacts =>
    Object.fromEntries(
      FACTS.flatMap((fact) =>
        choice[fact] === undefined ? [] : [[fact, choice[fact] === '' ? undefined : choice[fact]]],
      ),
    );
  const facts = FACTS.filter((fact) =>
    choices.some((choice) => choice?.[fact] || (choice?.[fact] !== undefined && fact in fields.columns)),
  );
  // A fact keeps the user's own spelling, such as "n" for "neuter", until it changes.
  const cellOf = (fact: Fact, choice: RowChoice, row: number): string | undefined => {
    const text = describeFact(fact, factsOf(choice));
    return choice[fact] === undefined || text === describeFact(fact, entries[row]) ? undefined : text;
  };
  const hasSuggestions = 'suggested' in fields.columns;
  const headings = [
    header?.cells[fields.targets[0]] ?? 'translation',
    ...facts.map((fact) => FACT_HEADINGS[fact]),
    ...[reviewHeading, ...(hasSuggestions ? ['suggested'] : [])],
  ];
  const cells = choices.map((choice, row) => {
    if (!choice) return [];
    const review = choice.reviewed ? REVIEWED : choice.target && NOT_REVIEWED;
    return [
      choice.target,
      ...facts.map((fact) => cellOf(fact, choice, row)),
      review,
      choice.reviewed ? undefined : choice.target,
    ];
  });
  const translations = choices.map((choice) =>
    choice ? [{ ...factsOf(choice), text: choice.target, draft: !choice.reviewed }] : [],
  );
  return writeTermSheet(sheet, { headings, cells, translations }, format);
}
