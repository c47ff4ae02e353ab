import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { detectDocumentFormat, unsupportedKind } from '../../../src/formats/documents/format-list.js';
import { openDocument, type DocumentFormat } from '../../../src/formats/documents/index.js';
import { BILINGUAL, PROSE, RESOURCES } from './samples.js';
import { identity, run, shout, table, translated, vandal } from './support.js';

const PIECES = [
  'Open ',
  'file',
  ' ',
  '"',
  "'",
  '\\',
  '&',
  '<b>',
  '</b>',
  '<',
  '%d',
  '%@',
  '{',
  '}',
  '{name}',
  ': ',
  '#',
  'é',
  '😀',
  '.',
];
const texts = fc.uniqueArray(fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1 }), {
  minLength: 1,
  maxLength: 4,
});
const entries = <Value>(record: Partial<Record<DocumentFormat, Value>>) =>
  Object.entries(record) as [DocumentFormat, Value][];

describe.each(entries({ ...RESOURCES, ...PROSE }))('a %s file', (format, sample) => {
  it('comes back byte for byte from the identity, with either line end and a byte-order mark', async () => {
    await fc.assert(
      fc.asyncProperty(texts, fc.boolean(), fc.boolean(), async (some, isWindows, hasMark) => {
        const file = (hasMark ? '\uFEFF' : '') + sample(some).replaceAll('\n', isWindows ? '\r\n' : '\n');
        expect(await translated(format, file, identity)).toBe(file);
      }),
    );
  });
});

describe.each(entries({ ...RESOURCES, ...BILINGUAL }))('a %s file', (format, sample) => {
  it('still opens, with the same keys, whatever the engine writes', async () => {
    const keysOf = async (file: string) =>
      (await openDocument(Buffer.from(file), { format, from: 'en', to: 'nb' })).messages.map(({ key }) => key);
    await fc.assert(
      fc.asyncProperty(texts, async (some) => {
        expect(await keysOf(await translated(format, sample(some), vandal))).toEqual(await keysOf(sample(some)));
      }),
    );
  });
});

describe.each(entries(BILINGUAL))('a %s file', (format, sample) => {
  it('comes back byte for byte once it is translated', async () => {
    await fc.assert(
      fc.asyncProperty(texts, async (some) => {
        const file = sample(['Open', ...some.map((text) => `Say ${text}`)], true);
        expect(await translated(format, file, shout)).toBe(file);
      }),
    );
  });
});

describe('only the text changes', () => {
  it.each([
    [
      'strings',
      '/* Button */\n"close window" = "Close \\"it\\"\\nnow";',
      '/* Button */\n"close window" = "CLOSE \\"IT\\"\\nNOW";',
    ],
    [
      'yaml',
      "en:\n  menu:\n    save: Save it # note\n    open: 'Open %{name}'\n    on: yes\n",
      "nb:\n  menu:\n    save: SAVE IT # note\n    open: 'OPEN %{name}'\n    on: yes\n",
    ],
    [
      'android',
      String.raw`<resources><string name="a" translatable="false">Keep</string><string name="b">@string/a</string><string name="c">Don\'t <b>go</b></string></resources>`,
      String.raw`<resources><string name="a" translatable="false">Keep</string><string name="b">@string/a</string><string name="c">DON\'T <b>GO</b></string></resources>`,
    ],
    [
      'resx',
      '<root><data name="a"><value>Open {0}</value><comment>note</comment></data><data name="b" type="System.Drawing.Color"><value>Blue</value></data></root>',
      '<root><data name="a"><value>OPEN {0}</value><comment>note</comment></data><data name="b" type="System.Drawing.Color"><value>Blue</value></data></root>',
    ],
    [
      'fluent',
      'hello = Hello { $name }\n    .title = Greet\n    .accesskey = h\n',
      'hello = HELLO { $name }\n    .title = GREET\n    .accesskey = h\n',
    ],
    ['json', `{"a": "It''s {name}''s { count, number } file"}`, `{"a": "IT''S {name}''S { count, number } FILE"}`],
    [
      'properties',
      'a = There {0,choice,0#are no files|1#is one file}',
      'a = THERE {0,choice,0#ARE NO FILES|1#IS ONE FILE}',
    ],
    [
      'markdown',
      '!!! note "Save it"\n\n# Open it\n\nDo [see](#open-it).\n',
      '!!! note "SAVE IT"\n\n# OPEN IT\n\nDO [SEE](#open-it).\n',
    ],
    [
      'html',
      '<p><span class="material-icons">delete</span> Remove</p>',
      '<p><span class="material-icons">delete</span> REMOVE</p>',
    ],
    [
      'html',
      '<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"><head><script src="a.js"/></head><body><p>Open</p></body></html>',
      '<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"><head><script src="a.js"/></head><body><p>OPEN</p></body></html>',
    ],
  ] as const)('in %s: %s', async (format, source, expected) => {
    expect(await translated(format, source, shout)).toBe(expected);
  });

  it('and a link follows its heading', async () => {
    expect(await translated('markdown', '# Open it\n\n[See](#open-it)\n', table({ 'Open it': 'Åpne den' }))).toBe(
      '# Åpne den\n\n[See](#åpne-den)\n',
    );
  });

  it('and a YAML value is quoted where it must be', async () => {
    expect(
      await translated('yaml', 'a: Never\nb: Note this\n', table({ Never: 'no', 'Note this': 'Merk: dette' })),
    ).toBe('a: "no"\nb: "Merk: dette"\n');
  });
});

describe("plurals get the target language's categories", () => {
  const plist = (forms: string) =>
    `<plist><dict><key>n</key><dict><key>NSStringLocalizedFormatKey</key><string>%#@v@</string><key>v</key><dict><key>NSStringFormatSpecTypeKey</key><string>NSStringPluralRuleType</string>${forms}</dict></dict></dict></plist>`;
  const unit = (value: string) => ({ stringUnit: { state: 'translated', value } });
  it.each([
    [
      'android',
      '<resources><plurals name="n"><item quantity="one">%d file</item><item quantity="other">%d files</item></plurals></resources>',
    ],
    ['yaml', 'n:\n  one: "%{count} file"\n  other: "%{count} files"\n'],
    ['fluent', 'n = { $n ->\n    [one] { $n } file\n   *[other] { $n } files\n}\n'],
    ['json', '{"n": "{n, plural, one {# file} other {# files}}"}'],
    ['stringsdict', plist('<key>one</key><string>%d file</string><key>other</key><string>%d files</string>')],
    [
      'xcstrings',
      JSON.stringify({
        sourceLanguage: 'en',
        strings: {
          n: { localizations: { en: { variations: { plural: { one: unit('%d file'), other: unit('%d files') } } } } },
        },
      }),
    ],
  ] as const)('in %s', async (format, source) => {
    const forms = async (to: string) => (await translated(format, source, shout, { to })).match(/FILES?/g)?.sort();
    expect(await forms('pl')).toEqual(['FILE', 'FILES', 'FILES', 'FILES']);
    expect(await translated(format, source, shout, { to: 'pl' })).toMatch(/\bfew\b[^]*\bmany\b/);
    expect(await forms('ja')).toEqual(['FILES']);
  });
});

describe('a broken file is refused with its line', () => {
  it.each([
    ['android', '<resources>\n<string name="a">Open</b>\n</resources>', 2],
    ['strings', '"a" = "Open";\n"b" = "Close"\n"c" = "Save";', 2],
    ['yaml', 'a: Open\nb: [Close\n', 3],
    ['fluent', 'a = Open\nb Close\n', 2],
    ['xcstrings', '{\n"sourceLanguage": "en",\n"strings": {]\n}', 3],
    ['qt', '<TS>\n<context>\n</TS>', 3],
    ['yaml', `a: b\nc: ${'['.repeat(300)}`, 2],
  ] as const)('in %s', async (format, source, line) => {
    await expect(run(format, source, identity)).rejects.toThrow(`in:${line}:`);
  });
});

describe('a file of no known format', () => {
  const kindOf = (name: string, text: string) =>
    detectDocumentFormat(name, Buffer.from(text)) ?? unsupportedKind(name, Buffer.from(text));
  it.each([
    ['a', '%PDF-1.7\n', 'a PDF file'],
    ['a', '{\\rtf1 Open}', 'an RTF file'],
    ['pom.xml', '<?xml version="1.0"?><project/>', 'XML of another kind'],
    ['a.ts', 'const a = 1;\nexport function b() {\n}\n', 'source code'],
    ['a', '"close window" = "Close the window";\n', 'strings'],
    ['train.cs', 'Otevřít soubor\nZavřít okno\n', undefined],
    ['notes.log', 'Open the file; then close it.\n', undefined],
  ])('%s with %j is %s', (name, text, kind) => expect(kindOf(name, text)).toBe(kind));
});
