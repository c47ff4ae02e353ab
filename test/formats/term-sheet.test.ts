import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { previewTermFile, readTermSheet } from '../../src/formats/termbase/sheet.js';
import { writeChoices, writeTermSheet } from '../../src/formats/termbase/write-sheet.js';
import { writeWorkbook } from '../../src/formats/writers/xlsx.js';
import { readZip, writeZip } from '../../src/formats/zip.js';
import { inMemory, listener, read } from './support.js';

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

  it('keeps rows, columns and separator, and writes no term as a formula', async () => {
    const written = await writeTermSheet(await sheetOf('a.csv', csv), additions('+x', '', 'ventil'), 'csv');
    expect(written.toString()).toBe(
      `\uFEFFList\nID;Term;Note;candidate;confidence\n1;'=cmd;@home;'+x;0.5\n-2;;x;;0.5\n3;valve;"a;b";ventil;0.5\n`,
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

const workbookOf = async (rows) => {
  const parts = new Map<string, Uint8Array | string>(await readZip(await writeWorkbook([]), 'a'));
  return writeZip(parts.set('xl/worksheets/sheet1.xml', `<worksheet><sheetData>${rows}</sheetData></worksheet>`));
};
const text = (value) => `<c t="str"><v>${value}</v></c>`;

describe('rows above the terms', () => {
  const heard = async (content, options = {}) => {
    const { warnings, reporter } = listener();
    const { terms } = await readTermSheet(inMemory('a.csv', content), { from: 'en', to: 'nb', reporter, ...options });
    return { terms, warnings };
  };

  it.each(['English', 'Norwegian', 'term', 'Source', 'terminal', 'Date'])(
    'takes %s among terms for a term',
    async (word) => {
      const terms = ['file name', 'print queue', 'font', word, 'printer list'];
      expect(await heard(terms.join('\n'))).toEqual({ terms, warnings: [] });
      expect((await heard(terms.slice(2).join('\n'))).terms).toEqual(terms.slice(2));
    },
  );

  it('takes a translated row that looks like a header for a term', async () => {
    const { terms } = await heard('font,skrift\nsource,target\nEnglish,engelsk\nfile,fil\n', { column: 'A' });
    expect(terms).toEqual(['font', 'source', 'English', 'file']);
  });

  it('says which rows it took for titles or a doubtful header, and can be overruled', async () => {
    const content = 'English\nFrench\nGerman\n';
    expect((await heard(content)).warnings).toEqual([
      expect.stringContaining('line 1 ("English") is read as the header'),
    ]);
    expect(await heard(content, { header: 0 })).toEqual({ terms: ['English', 'French', 'German'], warnings: [] });
    expect((await heard('Parts\n\nid,term\n1,valve\n2,\n')).warnings).toEqual([
      expect.stringContaining('line 1 ("Parts") is read as a title'),
      'a.csv: no term in column B on line 5',
    ]);
  });

  it('shows a table whose headings it does not know, and reads it as told', async () => {
    const content = 'Part,Assembly\nvalve,fuel pump\n';
    const [{ rows }] = await previewTermFile(inMemory('a.csv', content), {});
    expect(rows.map(({ cells }) => cells[1])).toEqual(['Assembly', 'fuel pump']);
    expect((await heard(content, { header: 1, column: '2' })).terms).toEqual(['fuel pump']);
  });
});

describe('choices', () => {
  const csv = "Term,Context,Note,Length\nbank,river,-5 °C,=LEN(A2)\n\nbank,money,'quoted,=LEN(A4)\nloan,,,=LEN(A5)\n";
  const choices = [
    { target: 'bredd', reviewed: true, gender: 'masculine' },
    { target: 'bank', reviewed: true, status: 'preferred' },
    { target: 'lån', reviewed: false },
  ];

  it('touches no other cell, and keeps the rows that formulas name', async () => {
    expect((await writeChoices(await sheetOf('a.csv', csv), choices, 'csv')).toString()).toBe(
      '\uFEFFTerm,Context,Note,Length,translation,gender,status,review\nbank,river,-5 °C,=LEN(A2),bredd,masculine,,reviewed\n\n' +
        "bank,money,'quoted,=LEN(A4),bank,,preferred,reviewed\nloan,,,=LEN(A5),lån,,,not reviewed\n",
    );
  });

  it.each(['csv', 'tsv', 'xlsx', 'tbx'])('go on from an export in %s', async (format) => {
    const reopen = async (sheet, made) => sheetOf(`b.${format}`, await writeChoices(sheet, made, format));
    const first = await reopen(await sheetOf('a.csv', csv), choices);
    expect(first.entries).toMatchObject([
      { context: 'river', target: 'bredd', gender: 'masculine', draft: false },
      { context: 'money', target: 'bank', status: 'preferred', draft: false },
      { target: 'lån', draft: true },
    ]);
    const second = await reopen(first, [
      { target: 'bredd', reviewed: true, gender: 'feminine', status: 'admitted' },
      undefined,
      { target: 'kreditt', reviewed: true },
    ]);
    expect(second.entries).toMatchObject([
      { target: 'bredd', gender: 'feminine', status: 'admitted' },
      { target: 'bank', status: 'preferred' },
      { target: 'kreditt', draft: false, alternatives: [] },
    ]);
    expect(second.header.cells.length).toBeLessThanOrEqual(first.header.cells.length);
  });

  it('go into the column of the target language', async () => {
    const sheet = await sheetOf('a.csv', 'English;Norsk;Genus\nvalve;;\nwheel;hjul;n\n');
    const made = [
      { target: 'ventil', reviewed: true },
      { target: 'hjul', gender: 'neuter', reviewed: true },
    ];
    expect((await writeChoices(sheet, made, 'csv')).toString()).toBe(
      '\uFEFFEnglish;Norsk;Genus;review\nvalve;ventil;;reviewed\nwheel;hjul;n;reviewed\n',
    );
  });

  it('tells a suggestion from what a person wrote over it', async () => {
    const { entries } = await sheetOf('a.csv', 'term,translation,suggested\nvalve,ventil,ventil\nwheel,hjul,ratt\n');
    expect(entries.map(({ draft }) => draft)).toEqual([true, false]);
  });

  it('keeps a formula that shows nothing, and reads errors as empty', async () => {
    const rows = `<row>${text('Term')}${text('Note')}</row><row>${text('fuel_x000D_pump')}<c t="e"><v>#N/A</v></c><c t="str"><f>T(0)</f><v></v></c></row>`;
    const sheet = await sheetOf('a.xlsx', await workbookOf(rows));
    expect([sheet.terms, sheet.rows[0].cells.length]).toEqual([['fuel pump'], 1]);
    const written = await writeChoices(sheet, [{ target: 'pumpe', reviewed: true }], 'xlsx');
    expect((await readZip(written, 'b')).get('xl/worksheets/sheet1.xml').toString()).toMatch(/<f>T\(0\)<\/f>.*r="D2"/);
  });
});
