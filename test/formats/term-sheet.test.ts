import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readTermSheet, writeTermSheet } from '../../src/formats/term-sheet.js';
import { writeWorkbook } from '../../src/formats/writers/xlsx.js';
import { readZip, writeZip } from '../../src/formats/zip.js';
import { inMemory, read } from './support.js';

const sheetOf = (name, content, column?) => readTermSheet(inMemory(name, content), { from: 'en', to: 'nb', column });
const additions = (...candidates) => ({
  headings: ['candidate', 'confidence'],
  cells: candidates.map((text) => [text, 0.5]),
  translations: candidates.map((text) => [{ text }]),
});

describe('reading', () => {
  it.each([
    ['a.txt', 'café table\n\nvalve, safety\n'],
    ['a.csv', 'Term\ncafé table\n"valve, safety"\n'],
    ['a.csv', 'Glossary 2024;;\n;;\nID;English;Note\n1;café table;round\n\n2;valve, safety;\n'],
    ['a.csv', 'Nummer;Benevnelse\n1;café table\n2;valve, safety\n'],
    ['a.tsv', 'Terms to check\nTerm\tSource\ncafé table\tmanual\nvalve, safety\tweb\n'],
    ['standard input', 'id,term\n1,café table\n2,"valve, safety"\n'],
  ])('finds the terms of %s: %j', async (name, text) => {
    for (const encoding of ['utf-8', 'cp1252', 'utf-16']) {
      expect((await sheetOf(name, iconv.encode(text, encoding))).terms).toEqual(['café table', 'valve, safety']);
    }
  });

  it('takes plain lines as they are', async () => {
    expect((await sheetOf('standard input', 'term\nsource\n')).terms).toEqual(['term', 'source']);
    expect((await sheetOf('standard input', 'valve, safety\npump, fuel\n')).terms).toEqual([
      'valve, safety',
      'pump, fuel',
    ]);
  });

  it('lists the columns when it cannot choose', async () => {
    const text = 'Part,Assembly\nvalve,fuel pump\n';
    await expect(sheetOf('a.csv', text)).rejects.toThrow('The columns are A "Part", B "Assembly"');
    await expect(sheetOf('a.csv', text, 'Name')).rejects.toThrow('there is no column "Name"');
    expect((await sheetOf('a.csv', text, 'assembly')).terms).toEqual(['fuel pump']);
    expect((await sheetOf('a.csv', 'valve,fuel pump\n', 'B')).terms).toEqual(['fuel pump']);
  });
});

describe('writing', () => {
  const csv = 'List\nID;Term;Note\n1;=cmd;@home\n-2;;x\n3;valve;"a;b"\n';

  it('keeps rows, columns and separator, and writes no formula', async () => {
    const written = await writeTermSheet(await sheetOf('a.csv', csv), additions('+x', '', 'ventil'), 'csv');
    expect(written.toString()).toBe(
      `List\nID;Term;Note;candidate;confidence\n1;'=cmd;'@home;'+x;0.5\n-2;;x;;0.5\n3;valve;"a;b";ventil;0.5\n`,
    );
    expect((await sheetOf('b.csv', written)).terms).toEqual(['=cmd', '', 'valve']);
  });

  it('writes XLSX cells as text', async () => {
    const written = await writeTermSheet(await sheetOf('a.csv', csv), additions('=_x0041_'), 'xlsx');
    expect((await readZip(written, 'b')).get('xl/worksheets/sheet1.xml').toString()).not.toContain('<f');
    expect((await sheetOf('b.xlsx', written)).rows[0].cells).toEqual(['1', '=cmd', '@home', '=_x0041_', '0.5']);
  });

  it('extends a workbook in place', async () => {
    const parts = new Map<string, Uint8Array | string>(await readZip(await writeWorkbook([]), 'a'));
    parts.set(
      'xl/sharedStrings.xml',
      '<sst><si><t>Term</t></si><si><r><t>fuel </t></r><r><t>pump</t></r><rPh><t>x</t></rPh></si></sst>',
    );
    parts.set('xl/styles.xml', '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>');
    const rows =
      '<row r="2"><c r="A2" t="s"><v>0</v></c><c r="B2" t="str"><v>Date</v></c></row><row r="5"><c r="A5" t="s"><v>1</v></c><c r="B5" s="1"><v>45292</v></c><c r="C5" s="1"/></row>';
    parts.set(
      'xl/worksheets/sheet1.xml',
      `<worksheet><dimension ref="A2:B5"/><sheetData>${rows}</sheetData></worksheet>`,
    );
    const written = await writeTermSheet(
      await sheetOf('a.xlsx', await writeZip(parts)),
      additions('drivstoffpumpe'),
      'xlsx',
    );
    expect((await sheetOf('b.xlsx', written)).rows).toEqual([
      { line: 5, cells: ['fuel pump', '2024-01-01', 'drivstoffpumpe', '0.5'] },
    ]);
  });

  it('writes TBX, and adds to a termbase only what it lacks', async () => {
    const first = await writeTermSheet(
      await sheetOf('a.csv', 'Term,Note\nnut & bolt,M6\nvalve,\n'),
      additions('mutter'),
      'tbx',
    );
    const second = await writeTermSheet(await sheetOf('a.tbx', first), additions('mutter', 'ventil'), 'tbx');
    expect(second.toString()).toContain('<note>Note: M6</note>');
    expect((await read(inMemory('b.tbx', second))).texts).toEqual(['nut & bolt|mutter', 'valve|ventil']);
  });
});
