// CSV and TSV. The separator, and whether quotes mean anything, are judged from the start of the file.
import { parse } from 'csv-parse/sync';
import { counted } from '../core/counted.js';
import { DataError, describePlace, messageOf } from '../core/errors.js';
import { nameOf, readBytes, type Input } from './bytes.js';
import { decodeBytes, readText, type DecodeOptions } from './encoding.js';
import { readLines } from './lines.js';

const SAMPLE_CHARACTERS = 1 << 18;
const SAMPLE_ROWS = 200;
const MAX_COLUMNS = 16_384;
const MAX_WARNINGS = 5;
/** In order of preference: commas are also punctuation, so they must do better than the others to win. */
const SEPARATORS = ['\t', ';', ',', '|'];
/** Excel's way of naming the separator. */
const SEPARATOR_LINE = /^"?sep=(.)"?\n/i;

export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

export interface Dialect {
  /** Undefined for a single column. */
  readonly separator?: string;
  /** In a plain TSV corpus, quotation marks are text. */
  readonly quoted: boolean;
}

export const isBlank = (cell: string | undefined): boolean => cell === undefined || cell.trim() === '';
export const filledCount = ({ cells }: Row): number => cells.filter((cell) => !isBlank(cell)).length;

/** The commonest value, the larger one in a tie, and how often it occurs. */
export function commonest(values: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { value, count };
}

const withLineFeeds = (text: string): string => text.replace(text.includes('\n') ? /\r+\n/g : /\r/g, '\n');

const lineBreaksIn = (text: string): number => (text.includes('\n') ? text.split('\n').length - 1 : 0);

/**
 * A quote that opens a cell by mistake swallows the rows up to the next quote, which then seldom ends a cell.
 * Gives the text with each such cell quoted properly, its quote as text, and the lines that they are on.
 */
function mendStrayQuotes(text: string, separator: string): { text: string; lines: number[] } {
  const mark = separator.replace(/[\\^\]-]/, '\\$&');
  const opening = new RegExp(`(?<![^${mark}\\n]) *"`, 'g');
  const cellEnd = new RegExp(`[${mark}\\n]|$`, 'g');
  const endOfCell = (from: number): number => ((cellEnd.lastIndex = from), cellEnd.exec(text)?.index ?? text.length);
  const lines: number[] = [];
  let [mended, done, line] = ['', 0, 1];
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const start = opening.lastIndex - 1;
    let close = text.indexOf('"', start + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close < 0) break;
    opening.lastIndex = endOfCell(close);
    if (!text.slice(start, close).includes('\n') || isBlank(text.slice(close + 1, opening.lastIndex))) continue;
    const end = (opening.lastIndex = endOfCell(start));
    lines.push((line += lineBreaksIn(text.slice(done, start))));
    mended += `${text.slice(done, start)}"${text.slice(start, end).replaceAll('"', '""')}"`;
    done = end;
  }
  return { text: mended + text.slice(done), lines };
}

/** Whether each line of a row that spans several would be a row of the same width, if quotes were text. */
function mayBeSeveralRows({ cells }: Row, separator: string): boolean {
  if (!cells.some((cell) => cell.includes('\n') && cell.includes(separator))) return false;
  const lines = cells.join(separator).split('\n');
  return lines.every((line) => isBlank(line) || line.split(separator).length === cells.length);
}

function sampleRecords(sample: string, separator: string, strict: boolean): string[][] | undefined {
  const options = { delimiter: separator, record_delimiter: '\n', relax_column_count: true, relax_quotes: !strict };
  const records: string[][] = [];
  try {
    parse(strict ? sample : mendStrayQuotes(sample, separator).text, {
      ...options,
      to: strict ? undefined : SAMPLE_ROWS,
      on_record: (record) => void records.push(record),
    });
  } catch (error) {
    // The sample may well end inside a quoted cell.
    const cut = sample.length >= SAMPLE_CHARACTERS / 2 && messageOf(error).startsWith('Quote Not Closed');
    if (strict && !cut) return undefined;
  }
  return records.filter((record) => record.some((cell) => !isBlank(cell)));
}

/** Whether a spreadsheet wrote this TSV: all quotes are in their places, and some were needed or all cells have them. */
function isQuotedTsv(sample: string): boolean {
  if (!/(^|\t)"/m.test(sample)) return false;
  const cells = sampleRecords(sample, '\t', true)?.flat();
  if (!cells) return false;
  const lines = sample.split('\n').filter((line) => line.includes('\t') && line.trim() !== '');
  const allQuoted = lines.length > 1 && lines.every((line) => /^".*"$/.test(line.trim()));
  if (allQuoted) return true;
  // Where all lines have as many tabs, a cell that holds one is two quotation marks of the text that happen to pair up.
  const widths = sample.split('\n').flatMap((line) => (isBlank(line) ? [] : [line.split('\t').length]));
  const swallows = commonest(widths).count === widths.length && cells.some((cell) => cell.includes('\t'));
  return !swallows && cells.some((cell) => /["\t\n]/.test(cell));
}

function dialectOf(sample: string, kind: 'csv' | 'tsv'): Dialect {
  const named = SEPARATOR_LINE.exec(sample)?.[1];
  if (named !== undefined) return { separator: named, quoted: true };
  const lines = sample.split('\n', SAMPLE_ROWS).filter((line) => line.trim() !== '');
  const tabbed = lines.filter((line) => line.includes('\t')).length;
  const tabs: Dialect = { separator: '\t', quoted: isQuotedTsv(sample) };
  if (kind === 'tsv' ? tabbed > 0 : tabbed * 2 > lines.length) return tabs;
  let best = { separator: undefined as string | undefined, score: 0 };
  for (const separator of SEPARATORS) {
    const records = sampleRecords(lines.join('\n'), separator, false) ?? [];
    const widths = records.map((record) => record.length);
    const split = widths.filter((width) => width > 1);
    const { count } = commonest(split);
    // Allow for a title or two, but not for a list in which some terms hold a comma.
    const titles = Math.min(
      widths.findIndex((width) => width > 1),
      3,
      split.length,
    );
    if (split.length * 3 >= (widths.length - titles) * 2 && count > best.score) best = { separator, score: count };
  }
  return { separator: best.separator, quoted: best.separator !== undefined || kind === 'csv' };
}

async function sampleOf(input: Input, { encoding }: DecodeOptions): Promise<string> {
  let sample = '';
  for await (const text of readText(input, { encoding })) {
    sample += text;
    if (sample.length >= SAMPLE_CHARACTERS) return withLineFeeds(sample.slice(0, sample.search(/[\r\n][^\r\n]*$/) + 1));
  }
  return withLineFeeds(sample);
}

export async function detectDialect(input: Input, kind: 'csv' | 'tsv', options: DecodeOptions): Promise<Dialect> {
  return dialectOf(await sampleOf(input, options), kind);
}

function parseQuoted(written: string, separator: string, file: string, { reporter }: DecodeOptions): Row[] {
  const { text, lines: strays } = mendStrayQuotes(written.replace(SEPARATOR_LINE, ''), separator);
  const rows: Row[] = [];
  const firstLine = SEPARATOR_LINE.test(written) ? 2 : 1;
  let line = firstLine;
  const add = (cells: string[]): undefined => {
    if (cells.length > MAX_COLUMNS) throw new DataError(`over ${MAX_COLUMNS} columns`, { file, line });
    rows.push({ cells, line });
    line += cells.reduce((sum, cell) => sum + lineBreaksIn(cell), 1);
  };
  try {
    const lenient = { relax_column_count: true, relax_quotes: true, ltrim: separator !== '\t' };
    parse(text, {
      delimiter: separator,
      record_delimiter: '\n',
      ...lenient,
      on_record: add,
    });
  } catch (error) {
    if (error instanceof DataError) throw error;
    const unclosed = messageOf(error).startsWith('Quote Not Closed');
    throw new DataError(unclosed ? 'a quoted cell starts here and is never closed' : messageOf(error), { file, line });
  }
  const doubts = [
    ...strays.map((at) => ({
      line: at + firstLine - 1,
      cause: 'a quote opens a cell but does not close it, so it is read as text',
    })),
    ...rows
      .filter((row) => mayBeSeveralRows(row, separator))
      .map(({ cells, line }) => {
        const swallowed = counted(lineBreaksIn(cells.join()) + 1, 'line');
        return {
          line,
          cause: `quotes join ${swallowed} into one row, though each looks like a row; is the first quote a slip?`,
        };
      }),
  ];
  for (const { line, cause } of doubts.slice(0, MAX_WARNINGS))
    reporter?.warn(`${describePlace({ file, line })}: ${cause}`);
  if (doubts.length > MAX_WARNINGS) reporter?.warn(`${file}: ${counted(doubts.length, 'doubtful quote')} in all`);
  return rows;
}

/** Batches of rows, blank ones too. Plain TSV is streamed; quoted text is held whole. */
export async function* readRows(input: Input, dialect: Dialect, options: DecodeOptions): AsyncGenerator<Row[]> {
  const { separator = '\t', quoted } = dialect;
  if (quoted) {
    const { text } = decodeBytes(await readBytes(input), nameOf(input), options);
    yield parseQuoted(withLineFeeds(text), separator, nameOf(input), options);
    return;
  }
  let line = 0;
  for await (const lines of readLines(input, options)) {
    yield lines.map((text) => ({ cells: text.split(separator, MAX_COLUMNS), line: ++line }));
  }
}
