// Bilingual tables: finds the header, if there is one, and the columns that hold the languages.
import { counted } from '../../core/counted.js';
import { DataError, describePlace } from '../../core/errors.js';
import { baseLanguage, languagePairOfPath, sameLanguage } from '../../language/codes.js';
import { nameOf, readBytes, type Input } from '../bytes.js';
import { commonest, detectDialect, filledCount, isBlank, readRows, type Row } from '../delimited.js';
import { grammarOf } from '../dictionary/grammar.js';
import { undefused } from '../formula-guard.js';
import { holdsNoText, readHeading } from '../headings.js';
import type { ReadContext, Unit } from '../units.js';
import { columnName, readWorkbook } from '../xlsx.js';

const HEADER_SEARCH_ROWS = 10;
const SAMPLE_ROWS = 200;

interface Column {
  readonly index: number;
  readonly language?: string;
  readonly original?: boolean;
}

interface Layout {
  readonly columns: readonly Column[];
  /** Rows up to this line are title and header. */
  readonly headerLine: number;
  readonly width: number;
  readonly partOfSpeech?: number;
}

function layoutFromHeader(row: Row, below: readonly Row[], expected: readonly string[]): Layout | undefined {
  const headings = row.cells.map((cell, index) => ({ index, ...readHeading(cell, expected) }));
  const usable = headings.filter(
    ({ index, role }) => role !== 'other' || !holdsNoText(below.map(({ cells }) => cells[index] ?? '')),
  );
  const named = usable.filter(({ language }) => language !== undefined);
  const [source, target, tag] = ['source', 'target', 'part of speech'].map((wanted) =>
    usable.find(({ role }) => role === wanted),
  );
  const layout = (columns: Column[]): Layout => ({
    columns,
    headerLine: row.line,
    width: row.cells.length,
    partOfSpeech: tag?.index,
  });
  if (new Set(named.map(({ language }) => language)).size >= 2) {
    return layout(named.map((column, i) => ({ ...column, original: i === 0 })));
  }
  const [first, second] = [source ?? named[0], target ?? named[0]];
  return first && second && first !== second ? layout([{ ...first, original: true }, second]) : undefined;
}

/** Words such as "to" and "it" are language codes too, so a header that names no wanted language needs more proof. */
function isConvincing({ columns }: Layout, row: Row, first: boolean, expected: readonly string[]): boolean {
  const wanted = columns.filter(
    ({ language }) => language === undefined || expected.some((code) => sameLanguage(code, language)),
  );
  if (wanted.length >= 2) return true;
  const short = columns.every(({ index }) => row.cells[index].trim().length <= 3);
  const lengths = new Set(columns.map(({ index }) => row.cells[index].trim().length));
  return (first || expected.length < 2) && (!short || lengths.size === 1);
}

function layoutOf(sample: readonly Row[], file: string, context: ReadContext): Layout | undefined {
  const rows = sample.filter((row) => filledCount(row) >= 2).slice(0, SAMPLE_ROWS);
  if (rows.length === 0) return undefined;
  for (const [i, row] of rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    const layout = layoutFromHeader(row, rows.slice(i + 1), context.expected);
    if (!layout || !isConvincing(layout, row, i === 0, context.expected)) continue;
    // A title leaves a column empty, and a label such as "Project:" ends in a colon.
    const lost = rows
      .slice(0, i)
      .filter(({ cells }) => layout.columns.every(({ index }) => /\p{L}.*(?<!:)$/u.test(cells[index]?.trim() ?? '')));
    if (lost.length > 0) {
      const cause = `this is taken for the header, which leaves out ${counted(lost.length, 'row')} of text above it`;
      context.reporter?.warn(`${describePlace({ file, line: row.line })}: ${cause}`);
    }
    return layout;
  }
  const width = commonest(rows.map(({ cells }) => cells.length)).value;
  const all = Array.from({ length: width }, (_, index) => index);
  const body = rows.length > 2 ? rows.slice(1) : rows;
  const filled = all.filter((index) => rows.some(({ cells }) => cells[index]?.trim()));
  const partOfSpeech = filled
    .slice(2)
    .find((index) => body.every(({ cells }) => isBlank(cells[index]) || grammarOf([cells[index]]).tag));
  const texts = filled.filter(
    (index) => index !== partOfSpeech && !holdsNoText(body.map(({ cells }) => cells[index] ?? '')),
  );
  const chosen = (texts.length >= 2 ? texts : filled).slice(0, 2);
  // A wide table that merely lies in a folder is likelier to be a log or an index than a corpus.
  if (chosen.length < 2 || (context.found && texts.length > 2)) return undefined;
  if (texts.length > 2) {
    const names = chosen.map(columnName).join(' and ');
    context.reporter?.warn(`${file}: no header names the languages, so columns ${names} are read as source and target`);
  }
  const inName = languagePairOfPath(file, context.expected);
  const wanted = context.expected.map(baseLanguage);
  const trusted = context.found || wanted.length < 2 || inName?.every((code) => wanted.includes(code));
  const columns = chosen.map((index, side) => ({
    index,
    language: trusted ? inName?.[side] : undefined,
    original: side === 0,
  }));
  return { columns, headerLine: rows[0].line - 1, width, partOfSpeech };
}

function unitsOf(rows: readonly Row[], { columns, headerLine, partOfSpeech = -1 }: Layout): Unit[] {
  return rows
    .filter((row) => row.line > headerLine && row.cells.some((cell) => cell.trim() !== ''))
    .map(({ cells, line }) => ({
      line,
      variants: columns.map(({ index, language, original }) => ({
        language,
        original,
        content: [undefused(cells[index] ?? '')],
        partOfSpeech: cells[partOfSpeech],
      })),
    }));
}

export async function* readDelimited(input: Input, kind: 'csv' | 'tsv', context: ReadContext): AsyncGenerator<Unit[]> {
  const file = nameOf(input);
  const dialect = await detectDialect(input, kind, context);
  let layout: Layout | undefined;
  let [anyText, warned] = [false, false];
  for await (const rows of readRows(input, dialect, context)) {
    anyText ||= rows.some((row) => filledCount(row) > 0);
    layout ??= layoutOf(rows, file, context);
    if (!layout) continue;
    const { width, headerLine } = layout;
    // An unquoted comma shifts the cells after it. In TSV, further cells are notes or other translations.
    const whole = rows.filter(({ cells, line }) => {
      if (line <= headerLine || filledCount({ cells: cells.slice(width), line }) === 0) return true;
      const cause = `${counted(cells.length, 'cell')} where ${width} were expected`;
      if (dialect.separator !== '\t') context.onBroken(cause, { file, line });
      else if (!warned)
        context.reporter?.warn(`${describePlace({ file, line })}: ${cause}; further cells are not read`);
      warned = true;
      return dialect.separator === '\t';
    });
    yield unitsOf(whole, layout);
  }
  if (anyText && !layout && !context.found)
    throw new DataError('has one column, but source and target need one each', { file });
}

/** Where some sheets have a header, those without one are taken for notes. */
export async function* readSpreadsheet(input: Input, context: ReadContext): AsyncGenerator<Unit[]> {
  const file = nameOf(input);
  const { sheets } = await readWorkbook(await readBytes(input), file);
  const isHeaded = ({ rows }: { rows: readonly Row[] }): boolean => {
    const layout = layoutOf(rows, file, { ...context, reporter: undefined });
    return layout !== undefined && rows.some((row) => row.line === layout.headerLine && filledCount(row) >= 2);
  };
  for (const { rows } of sheets.some(isHeaded) ? sheets.filter(isHeaded) : sheets) {
    const layout = layoutOf(rows, file, context);
    if (layout) yield unitsOf(rows, layout);
  }
}
