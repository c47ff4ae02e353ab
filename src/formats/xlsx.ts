// Reads the cells of an Office Open XML workbook as text. A formula gives the value that was saved with it,
// and an error such as #N/A is empty.
import { posix } from 'node:path';
import { DataError } from '../core/errors.js';
import type { Row } from './delimited.js';
import { decodeBytes } from './encoding.js';
import { readXmlRecords } from './xml-records.js';
import { childElements, descendants, firstChild, parseXml, textOf, type XmlElement } from './xml.js';
import { isZip, readZip } from './zip.js';

const MAX_COLUMNS = 16_384;
/** Empty cells before the last filled one of a row count too. */
const MAX_CELLS = 20_000_000;
const DAY_MS = 86_400_000;
const BUILT_IN_DATE_FORMATS = new Set([14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47]);

export interface Worksheet {
  readonly name: string;
  /** The sheet's file in the archive. */
  readonly part: string;
  /** `line` is the row's number. Rows that the file leaves out are left out. */
  readonly rows: readonly Row[];
  /** The columns in use, counting formulas that show nothing. */
  readonly width: number;
}

export interface Workbook {
  readonly parts: ReadonlyMap<string, Buffer>;
  /** The visible sheets. */
  readonly sheets: readonly Worksheet[];
}

interface CellTables {
  readonly strings: readonly string[];
  readonly isDateStyle: readonly boolean[];
  readonly epoch: number;
}

/** The 0-based column of a reference such as `AB12`. */
export function columnOf(reference: string): number {
  return (
    [...reference.toUpperCase().replace(/[^A-Z]/g, '')].reduce(
      (sum, letter) => sum * 26 + letter.charCodeAt(0) - 64,
      0,
    ) - 1
  );
}

export function columnName(column: number): string {
  return (column >= 26 ? columnName(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** The text of a string item, without its phonetic guides. */
function stringOf(item: XmlElement): string {
  const runs = childElements(item).flatMap((child) => (child.name === 'r' ? childElements(child) : [child]));
  return unescaped(runs.map((run) => (run.name === 't' ? textOf(run) : '')).join(''));
}

function dateStyles(styles: XmlElement | undefined): boolean[] {
  const formats = styles && firstChild(styles, 'cellXfs');
  if (!styles || !formats) return [];
  const codes = new Map(
    descendants(styles, 'numFmt').map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
  );
  return childElements(formats).map(({ attributes: { numFmtId } }) => {
    const code = codes
      .get(numFmtId)
      ?.slice(0, 255)
      .replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
    return code === undefined ? BUILT_IN_DATE_FORMATS.has(Number(numFmtId)) : /[dyh]/i.test(code);
  });
}

function valueOf(cell: XmlElement, { strings, isDateStyle, epoch }: CellTables): string {
  const { t: type = 'n', s: style } = cell.attributes;
  const inline = firstChild(cell, 'is');
  if (inline) return stringOf(inline);
  const value = textOf(firstChild(cell, 'v'));
  if (value === '' || type === 'e') return '';
  if (type === 's') return strings[Number(value)] ?? '';
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n' || !Number.isFinite(Number(value))) return unescaped(value);
  const date = new Date(epoch + Math.round((Number(value) * DAY_MS) / 1000) * 1000);
  if (!isDateStyle[Number(style)] || Number.isNaN(date.getTime())) return String(Number(Number(value).toPrecision(15)));
  const [day, time] = date.toISOString().slice(0, -5).split('T');
  return Number(value) < 1 ? time : time === '00:00:00' ? day : `${day} ${time}`;
}

async function* elementsOf(bytes: Buffer | undefined, name: string, element: string): AsyncGenerator<XmlElement[]> {
  if (bytes) yield* readXmlRecords({ name, bytes }, { isRecord: (candidate) => candidate.name === element });
}

async function rowsOf(
  bytes: Buffer | undefined,
  file: string,
  tables: CellTables,
): Promise<Pick<Worksheet, 'rows' | 'width'>> {
  const rows: Row[] = [];
  let [size, width] = [0, 0];
  for await (const batch of elementsOf(bytes, file, 'row')) {
    for (const row of batch) {
      const line = Number(row.attributes.r) || (rows.at(-1)?.line ?? 0) + 1;
      const cells: string[] = [];
      let column = -1;
      for (const cell of childElements(row, 'c')) {
        column = cell.attributes.r === undefined ? column + 1 : columnOf(cell.attributes.r);
        const value = valueOf(cell, tables);
        if (value === '' && !firstChild(cell, 'f') && cell.attributes.t !== 'e') continue;
        if (!(column >= 0 && column < MAX_COLUMNS)) throw new DataError('a cell outside the sheet', { file, line });
        width = Math.max(width, column + 1);
        if (value === '') continue;
        while (cells.length < column) cells.push('');
        cells[column] = value;
      }
      if ((size += cells.length) > MAX_CELLS)
        throw new DataError(`over ${MAX_CELLS / 1e6} million cells`, { file, line });
      rows.push({ cells, line });
    }
  }
  return { rows, width };
}

export async function readWorkbook(bytes: Uint8Array, file: string): Promise<Workbook> {
  if (!isZip(bytes))
    throw new DataError('not an XLSX workbook, or one with a password; save it as XLSX or CSV', { file });
  const parts = await readZip(bytes, file);
  const tree = (part: string): XmlElement | undefined => {
    const content = parts.get(part);
    return content && parseXml(decodeBytes(content, file).text, `${file} (${part})`);
  };
  const linksOf = (part: string): { id?: string; type: string; part: string }[] => {
    const folder = posix.dirname(part);
    const links = tree(posix.join(folder, '_rels', `${posix.basename(part)}.rels`));
    return (links ? childElements(links) : []).map(({ attributes: { Id, Type = '', Target = '' } }) => ({
      id: Id,
      type: posix.basename(Type),
      part: posix.resolve('/', folder, Target).slice(1),
    }));
  };
  const bookPart = linksOf('').find(({ type }) => type === 'officeDocument')?.part ?? 'xl/workbook.xml';
  const book = tree(bookPart);
  if (book?.name !== 'workbook') throw new DataError('a zip archive, but not an XLSX workbook', { file });
  const links = linksOf(bookPart);
  const partOf = (wanted: string): string => links.find(({ type }) => type === wanted)?.part ?? `xl/${wanted}.xml`;
  const strings: string[] = [];
  for await (const items of elementsOf(parts.get(partOf('sharedStrings')), file, 'si'))
    strings.push(...items.map(stringOf));
  const from1904 = /^(1|true)$/.test(firstChild(book, 'workbookPr')?.attributes.date1904 ?? '');
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const tables = { strings, isDateStyle: dateStyles(tree(partOf('styles'))), epoch };
  const sheets: Worksheet[] = [];
  for (const { attributes } of descendants(book, 'sheet')) {
    const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
    const part = links.find((link) => link.id === id)?.part;
    if (part === undefined || /hidden/i.test(attributes.state ?? '') || sheets.some((sheet) => sheet.part === part))
      continue;
    sheets.push({ name: attributes.name ?? '', part, ...(await rowsOf(parts.get(part), file, tables)) });
  }
  return { parts, sheets };
}
