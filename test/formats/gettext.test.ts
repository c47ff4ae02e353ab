import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { parsePluralRule } from '../../src/formats/plural-forms.js';
import { describeWithProgram } from '../support/needs.js';
import { inMemory, read } from './support.js';

const header = (...fields) => `msgid ""\nmsgstr ""\n${fields.map((field) => `"${field}\\n"\n`).join('')}\n`;
const charset = (name) => header(`Content-Type: text/plain; charset=${name}`);
const plural = (...forms) =>
  `msgid "%d cat"\nmsgid_plural "%d cats"\n${forms.map((form, i) => `msgstr[${i}] "${form}"\n`).join('')}`;
const readPo = (content, options?) => read(inMemory('a.po', content), options);

it('strips a byte-order mark, and says why there are no pairs', async () => {
  expect((await readPo('\uFEFFmsgid "a"\nmsgstr "b"')).texts).toEqual(['a|b']);
  await expect(readPo('#, fuzzy\nmsgid "a"\nmsgstr "b"')).rejects.toThrow('1 marked fuzzy');
});

it.each([
  ['nplurals=2; plural=n != 1;', ['one', 'many'], ['%d cat|one', '%d cats|many']],
  ['nplurals=1; plural=0;', ['all'], ['%d cats|all']],
  [
    'nplurals=4; plural=n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : 3;',
    ['zero', 'one', 'two', 'many'],
    ['%d cat|one', '%d cats|many'],
  ],
  ['nplurals=INTEGER; plural=EXPRESSION;', ['one', 'many'], ['%d cat|one', '%d cats|many']],
])('pairs plural forms under %s', async (rule, forms, expected) => {
  expect((await readPo(header(`Plural-Forms: ${rule}`) + plural(...forms))).texts).toEqual(expected);
});

it('evaluates plural rules without running them', () => {
  const polish = parsePluralRule(
    'nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);',
  );
  expect([1, 2, 5, 12, 22].map(polish.formOf)).toEqual([0, 1, 2, 2, 1]);
  expect(parsePluralRule('nplurals=2; plural=process.exit(1);')).toBeUndefined();
});

it('decodes by the header, and reports bad bytes', async () => {
  const latin = (text) => Buffer.from(text, 'latin1');
  expect((await readPo(latin(`${charset('ISO-8859-15')}msgid "a"\nmsgstr "\xE9\xA4"`))).texts).toEqual(['a|é€']);
  expect((await readPo(`${charset('CHARSET')}msgid "a"\nmsgstr "é"`)).texts).toEqual(['a|é']);
  const { texts, warnings } = await readPo(latin(`${charset('UTF-8')}msgid "\xC3\xA5"\nmsgstr "\xE9"`));
  expect(texts).toEqual(['å|é']);
  expect(warnings).toEqual([expect.stringMatching(/^a\.po:6: bytes that are not UTF-8/)]);
});

it('skips fuzzy, obsolete and broken entries, and nothing else', async () => {
  const entries = [
    'msgctxt "verb"\nmsgid "Open"\nmsgstr "Åp"\n"ne\\n"',
    '#, c-format, fuzzy\nmsgid "a"\nmsgstr "x"',
    '#, fuzzy\n#~ msgid "b"\n#~ msgstr "x"',
    'msgid "Say \\"hi\\""\nmsgstr "Si \\303\\245"',
    'msgid "c"\nmsgstr "unclosed',
    'msgid "d"\nmsgstr "e"',
  ];
  const { texts, warnings } = await readPo(entries.join('\n'));
  expect(texts).toEqual(['Open|Åpne', 'Say "hi"|Si å', 'd|e']);
  expect(warnings).toEqual(['a.po:14: unit skipped: expected one quoted string']);
});

it('reads in either direction, and refuses another language', async () => {
  const catalogue = `${header('Language: nb_NO')}msgid "cat"\nmsgstr "katt"`;
  expect((await readPo(catalogue, { from: 'no', to: 'en' })).texts).toEqual(['katt|cat']);
  await expect(readPo(catalogue, { to: 'sv' })).rejects.toThrow('its languages are en, nb-NO');
});

describeWithProgram('msgfmt', 'MO', () => {
  const fields = header('Content-Type: text/plain; charset=ISO-8859-1', 'Plural-Forms: nplurals=2; plural=n!=1;');
  const input = Buffer.from(
    `${fields}${plural('%d katt', '%d katter')}\nmsgctxt "v"\nmsgid "Open"\nmsgstr "Åpne"\n`,
    'latin1',
  );

  it.each(['little', 'big'])('reads %s-endian files, and refuses them cut short', async (order) => {
    const bytes = execFileSync('msgfmt', [`--endianness=${order}`, '-o', '-', '-'], { input });
    expect((await read(inMemory('a.mo', bytes))).texts).toEqual(['%d cat|%d katt', '%d cats|%d katter', 'Open|Åpne']);
    await expect(read(inMemory('a.mo', bytes.subarray(0, -9)))).rejects.toThrow('not a whole MO file');
  });
});
