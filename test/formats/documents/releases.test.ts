import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { alignUnits } from '../../../src/text/align-texts.js';
import { fuge } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';
import { toyPairs, toyTsv } from '../../support/toy-corpus.js';
import { BILINGUAL, RESOURCES } from './samples.js';

const { path, write } = scratchFolder();
const LANGUAGES = ['--from', 'en', '--to', 'nb'];
const read = (name: string) => readFileSync(path(name), 'utf8');
const edit = (name: string, from: string | RegExp, to: string) => write(name, read(name).replace(from, to));
const withModel = (command: string, ...args: string[]) => fuge([command, ...args, '--model', path('model')]);
const converted = (...files: string[]) => fuge(['convert', ...files, ...LANGUAGES, '--quiet']).stdout;

beforeAll(() => {
  const memory = write('toy.tsv', `${toyTsv(900)}Show the last menu\tVis den siste menyen\n`);
  expect(fuge(['train', memory, ...LANGUAGES, '--out', path('model'), '--quiet']).status).toBe(0);
});

describe('a project', () => {
  const po = (...entries: string[][]) =>
    `msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n${entries.map(([context, id]) => `\nmsgctxt "${context}"\nmsgid "${id}"\nmsgstr ""\n`).join('')}`;
  const release = (name: string, noun: string, ...more: string[]) => {
    write(
      `${name}/res/strings.xml`,
      RESOURCES.android(['Open', 'Open', `Delete every new server in every ${noun}.`, ...more]),
    );
    write(`${name}/app.po`, po(['verb', 'Open'], ['state', 'Open'], ['', `Close every new server in every ${noun}.`]));
    write(`${name}/main.py`, 'print("Open")\n');
  };

  it('goes through two releases', () => {
    release('v1', 'list');
    const first = withModel('translate', path('v1'), '--out', path('nb1'));
    expect(first.status, first.stderr).toBe(0);
    expect(first.stderr).toMatch(/app\.po: 3 segments[^]*strings\.xml: 3 segments[^]*Passed over 1 file/);
    expect(existsSync(path('nb1/main.py'))).toBe(false);

    edit('nb1/res/strings.xml', '"key1">Åpne', String.raw`"key1">\u00c5pen`);
    edit('nb1/res/strings.xml', /Slett hver ny tjener/, 'Fjern hver fersk vert');
    edit('nb1/app.po', /^#.*\n/gm, '');
    edit('nb1/app.po', /("state"\nmsgid "Open"\nmsgstr )"Åpne"/, '$1"Åpen"');
    edit('nb1/app.po', 'Lukk hver ny tjener', 'Steng hver fersk vert');

    release('v2', 'table', 'Choose a colour');
    const second = withModel('translate', path('v2'), '--out', path('nb2'), '--previous', path('v1'), path('nb1'));
    expect(second.stderr).toMatch(
      /app\.po: 3 segments, 2 kept, 1 changed[^]*strings\.xml: 4 segments, 2 kept, 1 exact, 1 changed/,
    );
    expect(read('nb2/res/strings.xml')).toMatch(
      /"key0">Åpne<[^]*"key1">\\u00c5pen<[^]*Fuge: source changed, 87%.*\n.*"key2">Fjern hver fersk vert i hver tabell\.<[^]*"key3">Velg en farge</,
    );
    expect(read('nb2/app.po')).toContain(
      '\n\nmsgctxt "verb"\nmsgid "Open"\nmsgstr "Åpne"\n\nmsgctxt "state"\nmsgid "Open"\nmsgstr "Åpen"\n',
    );
    expect(read('nb2/app.po')).toMatch(
      /#, fuzzy\n#\| msgid "Close every new server in every list."\n.*\n.*\nmsgstr "Steng hver fersk vert i hver tabell."/,
    );
  });

  it('has its sound files translated beside a broken one, with status 1', () => {
    write('mixed/a.strings', '"a" = "Open');
    write('mixed/b.strings', '"a" = "Open a menu";');
    const { status, stderr } = withModel('translate', path('mixed'), '--out', path('mixed-nb'));
    expect([status, existsSync(path('mixed-nb/a.strings')), read('mixed-nb/b.strings')]).toEqual([
      1,
      false,
      '"a" = "Åpne en meny";',
    ]);
    expect(stderr).toContain('a.strings:1:');
  });
});

describe('the review loop', () => {
  const MANUAL = '# Show the last menu\n\nOpen a **new** printer list in every zork.\n\nClose a walrus\n';

  it('takes a document to XLIFF and back, and learns what a person touched', () => {
    const manual = write('manual.md', MANUAL);
    expect(fuge(['extract', manual, ...LANGUAGES, '--out', path('empty.xlf')]).status).toBe(0);
    expect(fuge(['rebuild', path('empty.xlf'), '--original', manual])).toMatchObject({
      stdout: MANUAL,
      stderr: expect.stringContaining('3 segments with no'),
    });
    withModel('translate', manual, '--out', path('manual.xlf'));
    expect(read('manual.xlf')).toMatch(
      /state="translated" state-qualifier="exact-match">Vis den siste menyen<[^]*mt-suggestion[^]*warning \(untranslated\)/,
    );

    edit('manual.xlf', /Åpne en .* i hver zork\./, 'Åpne en <g id="1">ny</g> skriverliste i hver sone.');
    expect(fuge(['rebuild', path('manual.xlf'), '--original', manual])).toMatchObject({
      stdout: '# Vis den siste menyen\n\nÅpne en **ny** skriverliste i hver sone.\n\nLukk en walrus\n',
      stderr: expect.stringContaining('1 draft used'),
    });
    expect(withModel('learn', path('manual.xlf'), '--corrections').stderr).toContain('Learned 2 corrections');
    expect(withModel('translate', manual).stdout).toContain('i hver sone.');

    withModel('export', '--out', path('learned.tmx'), '--only', 'corrections');
    expect(converted(path('learned.tmx'))).toContain(
      'Open a <g1>new</g1> printer list in every zork.\tÅpne en <g1>ny</g1> skriverliste i hver sone.\n',
    );
    withModel('export', '--out', path('all.tmx'));
    expect(converted(path('all.tmx'))).toContain(`${toyPairs(1)[0].join('\t')}\n`);
  });

  it('refuses a translation that has lost a tag, and another original', () => {
    write('lost.xlf', read('manual.xlf').replace('<g id="1">ny</g>', 'ny'));
    const rebuild = (xliff: string, original: string) =>
      fuge(['rebuild', path(xliff), '--original', original, '--out', path('never.md')]);
    expect(rebuild('lost.xlf', path('manual.md'))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/lost\.xlf:\d+: the translation of unit 2/),
    });
    expect(rebuild('manual.xlf', write('other.md', 'Other\n'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('unit 1 is not'),
    });
    expect(existsSync(path('never.md'))).toBe(false);
  });
});

describe('fuge translate', () => {
  it('gives a JSON line for each segment of a document', () => {
    const { stdout } = withModel(
      'translate',
      write('a.yml', 'menu:\n  last: Show the last menu\n  odd: Open a yak\n'),
      '--json',
    );
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { key: 'menu.last', text: 'Vis den siste menyen', origin: 'exact', percent: 100, warnings: [] },
      { key: 'menu.odd', unknown: ['yak'], warnings: [{ kind: 'untranslated' }] },
    ]);
  });

  it('leaves a segment under a confidence empty', () => {
    const { stdout } = withModel(
      'translate',
      write('a.ts', BILINGUAL.qt(['Show the last menu', 'Yak gnu emu'])),
      '--min-confidence',
      '0.9',
    );
    expect(stdout).toMatch(/<translation>Vis den siste menyen<[^]*<translation type="unfinished"><\/translation>/);
  });

  it('refuses what it would damage, and a change of format', () => {
    const xml = write('pom.xml', '<?xml version="1.0"?>\n<project>Open a menu</project>\n');
    expect(withModel('translate', xml)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/android.*--format text/),
    });
    expect(withModel('translate', xml, '--format', 'text').stdout).toContain('Åpne en meny');
    expect(withModel('translate', write('a.md', 'Open'), '--out', path('a.docx')).status).toBe(2);
  });
});

it('fuge analyse counts segments and words by band', () => {
  const file = write('quote.txt', 'Show the last menu\nShow the last yak\nYak gnu emu\nYak gnu emu\n');
  expect(JSON.parse(withModel('analyse', file, '--json').stdout).total).toMatchObject({
    segments: 4,
    words: 14,
    bands: { '100%': { words: 4 }, '75-84%': { words: 4 }, 'no match': { words: 3 }, repetitions: { words: 3 } },
  });
});

describe('training data', () => {
  it.each([
    ['android', 'app/values/strings.xml', 'app/values-nb-rNO/strings.xml'],
    ['strings', 'ios/Base.lproj/Main.strings', 'ios/nb.lproj/Main.strings'],
    ['stringsdict', 'dict/en.lproj/A.stringsdict', 'dict/nb.lproj/A.stringsdict'],
    ['yaml', 'rails/en.yml', 'rails/nb.yml'],
    ['resx', 'net/Resources.resx', 'net/Resources.nb.resx'],
  ] as const)('comes from a folder of %s files, by key', (format, source, target) => {
    write(source, RESOURCES[format](["Don't open", 'Close', 'Untranslated']));
    write(target, RESOURCES[format](['Ikke åpne', 'Lukk']));
    expect(converted(path(source.split('/')[0]))).toBe("Don't open\tIkke åpne\nClose\tLukk\n");
  });

  it('comes from a bilingual file, without its drafts', () => {
    for (const [format, name] of [
      ['qt', 'b.ts'],
      ['xcstrings', 'b.xcstrings'],
    ] as const) {
      withModel(
        'translate',
        write(name, BILINGUAL[format](['Show the last menu', 'Open a gnu'])),
        '--out',
        path(`nb-${name}`),
      );
      expect(converted(path(`nb-${name}`))).toBe('Show the last menu\tVis den siste menyen\n');
    }
  });

  it('comes from a document and its translation, sentence by sentence', () => {
    const source = write(
      'guide.en.md',
      '# Guide\n\nOpen the list of 12 printers. Then choose **one** and [save](a.html).\n\nWait 5 minutes.\n',
    );
    const target = write(
      'guide.nb.md',
      '# Veiledning\n\nÅpne listen med 12 skrivere. Så [lagrer](a.html) du **én** av dem.\n\nVent i 5 minutter.\n',
    );
    expect(converted(source, target).trim().split('\n')).toEqual([
      'Guide\tVeiledning',
      'Open the list of 12 printers.\tÅpne listen med 12 skrivere.',
      'Then choose <g1>one</g1> and <g2>save</g2>.\tSå <g2>lagrer</g2> du <g1>én</g1> av dem.',
      'Wait 5 minutes.\tVent i 5 minutter.',
    ]);
  });

  it('stays aligned past a paragraph that one side lacks', () => {
    const pairs = toyPairs(60).map((pair, at) => pair.map((text) => `${text} ${at}`));
    fc.assert(
      fc.property(fc.nat(59), (gone) => {
        const found = alignUnits(
          pairs.map(([source]) => source),
          pairs.filter((_, at) => at !== gone).map(([, target]) => target),
        );
        const right = found.filter(
          ({ source, target, first }) => source === pairs[first][0] && target === pairs[first][1],
        );
        expect(right.length).toBeGreaterThanOrEqual(58);
      }),
    );
  });
});
