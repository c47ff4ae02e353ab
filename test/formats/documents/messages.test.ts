import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { detectDocumentFormat } from '../../../src/formats/documents/index.js';
import { parseProperties } from '../../../src/formats/properties.js';
import { type Engine, identity, pseudo, run, shout, table, translated, vandal } from './support.js';

const message = async (text: string, engine: Engine) =>
  JSON.parse(await translated('json', JSON.stringify([text]), engine))[0];

describe('detectDocumentFormat', () => {
  it.each([
    ['a/B.SDLXLIFF', '', 'xliff'],
    ['x.pot.gz', '', 'po'],
    ['notes.txt', '<html>', undefined],
    ['train.en', '<b>Bold</b> text', undefined],
    [undefined, '{name} is here', undefined],
    [undefined, '1\n2\n', undefined],
    [undefined, '\uFEFF<!DOCTYPE html>', 'html'],
    ['x.xml', '<?xml version="1.0"?>\n<xliff version="1.2">', 'xliff'],
    [undefined, '# c\r\n\r\nmsgid ""\r\nmsgstr ""', 'po'],
    [undefined, '1\r\n00:00:01,000 --> 00:00:02,000', 'srt'],
    [undefined, '{\n "a": "b"}', 'json'],
  ])('%s starting %j is %s', (name, head, format) => {
    expect(detectDocumentFormat(name, Buffer.from(head))).toBe(format);
    expect(detectDocumentFormat(name, Buffer.from(head, 'utf16le'))).toBe(format);
  });
});

describe('messages', () => {
  it.each([
    ['_File', { File: 'Fil' }, '_Fil'],
    ['Save &As...', { 'Save As...': 'Lagre som ...' }, 'L&agre som ...'],
    ['~Open', { Open: 'Åpne' }, 'Å~pne'],
    ['Show hi_dden files', { 'Show hidden files': 'Vis skjulte filer' }, '_Vis skjulte filer'],
    ['Bad si_size', { 'Bad sisize': 'Feil sisize' }, 'Feil si_size'],
    ['E_xit', { Exit: 'Avslutt' }, '_Avslutt'],
    ['&New\tCtrl+N', { New: 'Ny', 'Ctrl+N': 'wrong' }, '&Ny\tCtrl+N'],
    ['_Send %s', { 'Send %s': '%s ut' }, '%s _ut'],
    ['&File...', { 'File...': 'ファイル...' }, 'ファイル(&F)...'],
    ['_Quit', { Quit: 'A_vslutt' }, 'A_vslutt'],
  ])('moves the mnemonic of %j', async (source, entries, expected) => {
    expect(await message(source, table(entries))).toBe(expected);
  });

  it.each([
    'R&D and Q&A',
    'Cut & paste',
    'Set file_name',
    'See ~/bin or ~5',
    'a &amp; b',
    'Call _exit() now',
    'Use _this_ one',
    'Go to http://a.b/?c=1&d=2',
  ])('sees no mnemonic in %j', async (source) =>
    expect((await run('json', JSON.stringify([source]), identity)).segments).toEqual([source]),
  );

  it('translates each branch of an ICU message and keeps its syntax', async () => {
    const icu = (a: string, b: string, c: string, d: string) =>
      `${a} {n, plural, offset:1 =0 {${b}} other {{g, select, male {# ${c} {who}} other {# ${d}}}}} {d, date, short}.`;
    const { text, segments } = await run('json', JSON.stringify([icu('see', 'none', 'his', 'their')]), shout);
    expect(JSON.parse(text)).toEqual([icu('SEE', 'NONE', 'HIS', 'THEIR')]);
    expect(segments).toEqual(['none', '<x1/> his {who}', '<x1/> their', 'see <x1/> <x2/>.']);
  });

  it('quotes an apostrophe that would swallow ICU syntax, and leaves a broken message alone', async () => {
    const engine = table({ 'the {x}': "l'{x}", of: "d'" });
    expect(await message('{n, plural, one {the {x}} other {of}}', engine)).toBe(
      "{n, plural, one {l''{x}} other {d''}}",
    );
    expect(await message('{n, plural, one {a file}', shout)).toBe('{n, plural, one {a file}');
  });

  it('keeps layout, but translates a wrapped sentence whole', async () => {
    const source = '\n  -a   list all the files that are in this folder and\n       in those below\nDone.\n';
    const { text, segments } = await run('json', JSON.stringify([source]), shout);
    expect(segments).toEqual(['-a', 'list all the files that are in this folder and in those below', 'Done.']);
    expect(JSON.parse(text)[0]).toBe(source.toUpperCase().replace('-A', '-a'));
  });

  it('keeps the colour codes of a terminal', async () => {
    expect(await message('\n\x1b[1;32mdone\x1b[0m', shout)).toBe('\n\x1b[1;32mDONE\x1b[0m');
  });

  it('translates around placeholders when they come back lost or out of order', async () => {
    const parts = { Copy: 'Kopier', of: 'av' };
    expect(await message('Copy %s of %d', table({ ...parts, 'Copy %s of %d': '%d sin %s' }))).toBe('Kopier %s av %d');
    expect(await message('Copy {a} of {b}', table({ ...parts, 'Copy {a} of {b}': '{b}' }))).toBe('Kopier {a} av {b}');
    expect(await message('Copy {a} of {b}', table({ 'Copy {a} of {b}': '{b} sin {a}' }))).toBe('{b} sin {a}');
    expect(await message('Copy', () => '')).toBe('Copy');
  });

  it('keeps text that looks like our tags or like a replacement pattern', async () => {
    expect(await message('a <x1/> $& </g2> b <g2>', shout)).toBe('A <x1/> $& </g2> B <g2>');
  });
});

describe('JSON', () => {
  it('changes only string values', async () => {
    const file = (a: string, b: string) =>
      `\uFEFF{\r\n\t// note\r\n\t"b" : "${a}", "1": [1.50, null, "${b}"], "u": "\\u0031",\r\n}`;
    expect(await translated('json', file('say \\"hi\\"', 'car | cars $t(key)'), shout)).toBe(
      file('SAY \\"HI\\"', 'CAR | CARS $t(key)'),
    );
  });

  it('leaves notes about messages alone', async () => {
    const file = (text: string, locale: string) => ({
      '@@locale': locale,
      '@a': { description: 'note' },
      a: { message: text, description: 'note', placeholders: { p: { content: 'note' } } },
      b: { title: text, description: text },
    });
    expect(JSON.parse(await translated('json', JSON.stringify(file('hi', 'en')), shout))).toEqual(file('HI', 'nb'));
  });

  it('refuses faults and extreme nesting', async () => {
    await expect(run('json', '{\n"a": "b"\n"c": 1}', shout)).rejects.toThrow('in:3: not valid JSON: comma expected');
    await expect(run('json', '['.repeat(100_000), shout)).rejects.toThrow('nested more than 200 deep');
  });
});

describe('.properties', () => {
  it('keeps keys and comments, and an ASCII file ASCII', async () => {
    const source = '# a note\r\na\\ key = a \\\r\n   cat\r\nempty=\r\nb:1\\u0032\r\n';
    expect(await translated('properties', source, pseudo)).toBe(
      '# a note\r\na\\ key = \\u00e5 c\\u00e5t\r\nempty=\r\nb:1\\u0032\r\n',
    );
  });

  it('keeps Latin-1, with escapes for what it lacks', async () => {
    const { bytes } = await run('properties', Buffer.from('k=blé tea', 'latin1'), pseudo, { encoding: 'latin1' });
    expect(bytes.toString('latin1')).toBe('k=blé t\\u0259å');
  });

  it('doubles apostrophes only in a MessageFormat', async () => {
    const engine = table({ "Can't open {0}": "N'ouvre pas {0}", Today: "Aujourd'hui" });
    expect(await translated('properties', "a=Can''t open {0}\nb=Today", engine)).toBe(
      "a=N''ouvre pas {0}\nb=Aujourd'hui",
    );
  });

  it('keeps every key, whatever the engine answers', async () => {
    const value = fc.array(fc.constantFrom('a', ' ', '\\n', '\\\\', '{0}', "'", '%s', '=', '&b', '\\\n ', '{', 'é'));
    await fc.assert(
      fc.asyncProperty(value, async (parts) => {
        const source = `k=x${parts.join('')}y\nnext word\n`;
        expect(await translated('properties', source, identity)).toBe(source);
        expect(parseProperties(await translated('properties', source, vandal)).map(({ key }) => key)).toEqual([
          'k',
          'next',
        ]);
      }),
    );
  });
});

describe('SRT', () => {
  const file = (a: string, b: string) =>
    `1\r\n00:00:01,000 --> 00:00:02,000 X1:1\r\n${a}\r\n\r\n2\r\n00:00:03,000 --> 00:00:04,000\r\n${b}`;

  it('joins the lines of a sentence and breaks them again, but keeps speakers apart', async () => {
    const engine = table({
      'I saw the <g1>red car</g1> today': 'I dag så jeg den <g1>røde bilen</g1>',
      '- Yes': '- Ja',
      '- No': '- Nei',
    });
    const source = file('{\\an8}I saw the\r\n<font color="red">red car</font> today', '<i>- Yes\r\n- No</i>');
    expect(await translated('srt', source, engine)).toBe(
      file('{\\an8}I dag så jeg\r\nden <font color="red">røde bilen</font>', '<i>- Ja\r\n- Nei</i>'),
    );
  });

  it('keeps the encoding if it can, and says so if it cannot', async () => {
    const wide = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
    expect((await run('srt', wide(file('a', 'b')), shout)).bytes).toEqual(wide(file('A', 'B')));
    const { text, warnings } = await run('srt', Buffer.from(file('é', 'e'), 'latin1'), pseudo, { encoding: 'latin1' });
    expect([text, ...warnings]).toEqual([
      `\uFEFF${file('é', 'ə')}`,
      'in: the translation does not fit latin1, so it is written in UTF-8',
    ]);
  });

  it('refuses a file with no cue', () => expect(run('srt', 'Just text', shout)).rejects.toThrow('has no subtitles'));
});
