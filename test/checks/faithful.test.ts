import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadModel, train, type Model } from '../../src/index.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
let model: Model;
const trainInto = (out: string, pairs: string, settings = {}) =>
  train({
    files: [write(`${out}.tsv`, pairs)],
    from: 'en',
    to: 'nb',
    out: path(out),
    tune: false,
    threads: 1,
    ...settings,
  });

beforeAll(async () => {
  await trainInto('model', toyTsv(1200));
  model = await loadModel(path('model'), { threads: 1 });
});
afterAll(() => model.close());

describe('a small model', () => {
  it.each([
    "A menu isn't ready",
    'A menu isn’t ready',
    "A menu ISN'T ready",
    'Never open a menu',
    'Open a file without a menu',
  ])('keeps the negation of "%s"', async (source) => {
    expect((await model.translate(source)).text).toMatch(/\b(?:ikke|aldri|uten)\b/i);
  });

  it.each([
    ':file',
    '@file',
    '%#@file@',
    '[[open file]]',
    '%file%',
    '<%= file %>',
    '{ file }',
    "{'@'}",
    '`open file`',
    '#menu',
    ':open_file:',
    'example.org/open/file',
    'C:\\Open Files\\Print Server',
    'Ctrl+Shift+Delete',
    'Mark Brown',
  ])('copies %s', async (kept) => {
    expect((await model.translate(`Show ${kept} in a table`)).text).toBe(`Vis ${kept} i en tabell`);
  });

  it.each([
    ['File|Table|Menu', 'Fil|Tabell|Meny'],
    ['File\tTable\tMenu', 'Fil\tTabell\tMeny'],
    ['• Open a file', '• Åpne en fil'],
    ['Show {count} file', 'Vis {count} fil'],
    ['Open a \uFB01le or a fol\u200Bder', 'Åpne en fil eller en mappe'],
    ['Show 2,500 or 1.5 MB', 'Vis 2\u00a0500 eller 1,5 MB'],
    ['Show June 3rd, 2021', 'Vis 3. juni 2021'],
    ['Show May 12', 'Vis 12. mai'],
    ['Show 2.5.1', 'Vis 2.5.1'],
  ])('translates "%s" as "%s"', async (source, expected) => {
    expect((await model.translate(source)).text).toBe(expected);
  });

  it('leaves text in the target language alone, and says so', async () => {
    const source = 'Åpne en ny fil i hver mappe.';
    expect(await model.translate(source)).toMatchObject({ text: source, warnings: [{ kind: 'language' }] });
  });

  it('warns of a word that it left untranslated, on standard error too, and of nothing in a sound translation', async () => {
    expect((await model.translate('Open a new menu')).warnings).toEqual([]);
    expect((await model.translate('Open a new walrus')).warnings).toMatchObject([{ kind: 'untranslated' }]);
    const { stderr } = fuge(['translate', '--model', path('model')], 'Open a menu\nOpen a walrus\n');
    expect(stderr).toBe('warning: standard input:2: Left in the source language: "walrus"\n');
  });
});

describe('numbers stay as the source writes them', () => {
  const translated = async (folder: string) => {
    const own = await loadModel(path(folder), { threads: 1 });
    return (await own.translate('Open 7.25 MB').finally(() => own.close())).text;
  };

  it('with `localise` off', async () => {
    await trainInto('off', toyTsv(300), { localise: false });
    expect(await translated('off')).toBe('Åpne 7.25 MB');
  });

  it('where the memory plainly keeps them so', async () => {
    const kept = ['file', 'table', 'list', 'menu', 'folder', 'button'].map(
      (noun, n) => `${noun} ${n}.5 MB\tting ${n}.5 MB\n`,
    );
    await trainInto('style', toyTsv(300) + kept.join(''));
    expect(await translated('style')).toBe('Åpne 7.25 MB');
  });
});
