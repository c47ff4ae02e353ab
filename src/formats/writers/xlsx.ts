// Writes cells as inline strings and numbers, which no spreadsheet reads as formulas.
import { decodeBytes } from '../encoding.js';
import { columnName, columnOf, type Workbook } from '../xlsx.js';
import {
  childElements,
  descendants,
  escapeXml,
  parseXml,
  spliceXml,
  startOf,
  XML_DECLARATION,
  type XmlElement,
} from '../xml.js';
import { writeZip } from '../zip.js';

export type Cell = string | number;

const MAX_CELL_CHARACTERS = 32_767;
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

function cellXml(cell: Cell, row: number, column: number, prefix: string = '', style?: string): string {
  const element = (name: string, content: string, attributes: string = ''): string =>
    `<${prefix}${name}${attributes}>${content}</${prefix}${name}>`;
  const place = ` r="${columnName(column)}${row}"${style === undefined ? '' : ` s="${escapeXml(style)}"`}`;
  if (typeof cell === 'number') return Number.isFinite(cell) ? element('c', element('v', String(cell)), place) : '';
  // `_x0041_` is the format's own escape, so text that looks like one needs its underscore escaped.
  const text = escapeXml(cell.slice(0, MAX_CELL_CHARACTERS)).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
  if (text === '') return style === undefined ? '' : element('c', '', place);
  return element('c', element('is', element('t', text, ' xml:space="preserve"')), `${place} t="inlineStr"`);
}

function columnWidths(rows: readonly (readonly Cell[])[]): string {
  const widths: number[] = [];
  for (const cells of rows) cells.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 8, String(cell).length + 2)));
  const columns = widths.map(
    (width, i) => `<col min="${i + 1}" max="${i + 1}" width="${Math.min(width, 50)}" customWidth="1"/>`,
  );
  return columns.length > 0 ? `<cols>${columns.join('')}</cols>` : '';
}

export function writeWorkbook(rows: readonly (readonly Cell[])[]): Promise<Uint8Array> {
  const link = (type: string, target: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">` +
    `<Relationship Id="rId1" Type="${LINKS}/${type}" Target="${target}"/></Relationships>`;
  const data = rows
    .map((cells, i) => `<row r="${i + 1}">${cells.map((cell, column) => cellXml(cell, i + 1, column)).join('')}</row>`)
    .join('');
  const parts = {
    '[Content_Types].xml':
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>` +
      `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${TYPE}.worksheet+xml"/></Types>`,
    '_rels/.rels': link('officeDocument', 'xl/workbook.xml'),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${LINKS}"><sheets><sheet name="Terms" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': link('worksheet', 'worksheets/sheet1.xml'),
    'xl/worksheets/sheet1.xml': `<worksheet xmlns="${MAIN}">${columnWidths(rows)}<sheetData>${data}</sheetData></worksheet>`,
  };
  return writeZip(new Map(Object.entries(parts).map(([name, xml]) => [name, XML_DECLARATION + xml])));
}

/** The user's workbook with cells set, by row number and column. Its other cells, styles and sheets stay. */
export function changeWorkbook(
  { parts }: Workbook,
  part: string,
  changes: ReadonlyMap<number, ReadonlyMap<number, Cell>>,
): Promise<Uint8Array> {
  const { text } = decodeBytes(parts.get(part) as Buffer, part);
  const sheet = parseXml(text, part);
  const whole = (element: XmlElement): string => text.slice(startOf(element, text), element.end);
  // The sheet's extent and the rows' spans are optional hints, and would now be wrong.
  const edits = childElements(sheet, 'dimension').map((element) => ({
    start: startOf(element, text),
    end: element.end,
    text: '',
  }));
  let number = 0;
  for (const row of descendants(sheet, 'row')) {
    number = Number(row.attributes.r) || number + 1;
    const cells = changes.get(number);
    if (!cells) continue;
    const start = startOf(row, text);
    const startTag = text.slice(start, row.contentStart).replace(/\sspans="[^"]*"/, '');
    const prefix = row.qualifiedName.slice(0, -row.name.length);
    const old = new Map<number, XmlElement>();
    let column = -1;
    for (const cell of childElements(row, 'c'))
      old.set((column = cell.attributes.r ? columnOf(cell.attributes.r) : column + 1), cell);
    const content = [...new Set([...old.keys(), ...cells.keys()])]
      .sort((a, b) => a - b)
      .map((at) => {
        const [cell, before] = [cells.get(at), old.get(at)];
        // Other cells and the workbook's chain of calculation may refer to a formula, so it is never replaced.
        const stays = before && (cell === undefined || childElements(before, 'f').length > 0);
        return stays ? whole(before) : cellXml(cell ?? '', number, at, prefix, before?.attributes.s);
      })
      .join('');
    edits.push({ start, end: row.end, text: `${startTag}${content}</${row.qualifiedName}>` });
  }
  return writeZip(new Map<string, Uint8Array | string>(parts).set(part, spliceXml(text, edits)));
}
