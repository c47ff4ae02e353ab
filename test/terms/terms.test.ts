import { readFileSync } from 'node:fs';
import { parse } from 'parse5';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { loadModel, type Model } from '../../src/api/model.js';
import { OpenModel } from '../../src/api/open-model.js';
import { train } from '../../src/api/train.js';
import { readTermSheet } from '../../src/formats/termbase/sheet.js';
import { minedGlossary } from '../../src/terms/mined-terms.js';
import { termModelOf } from '../../src/terms/term-model.js';
import { RANKER_NAMES } from '../../src/terms/term.js';
import { gapsOf, translateTerms } from '../../src/terms/translate-terms.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';
import fc from 'fast-check';

const { path, write } = scratchFolder();
const LABELS = [
  ['Files', 'Filer'],
  ['Open the files', 'Åpne filene'],
  ['Open the file', 'Åpne filen'],
  ['Lists', 'Lister'],
  ['Show the lists', 'Vis listene'],
  ['Show the list', 'Vis listen'],
  ['Menu button:', 'Hurtigvalg:'],
  ['Table of colours', 'Tabell med farger'],
];
let toNorwegian: Model;
let toEnglish: Model;

beforeAll(async () => {
  const files = [write('toy.tsv', toyTsv(600) + LABELS.map((pair) => `${pair.join('\t')}\n`).join(''))];
  const patterns = [write('own.json', '{"phrases": [{"match": ["NOUN", "NOUN"], "write": {"2 til 1": 0.5}}]}')];
  const mono = [write('mono.txt', 'Choose a list of servers.\n'.repeat(30))];
  const quick = { files, tune: false, fast: true, threads: 1 };
  await train({ ...quick, from: 'en', to: 'nb', out: path('en-nb'), patterns });
  await train({ ...quick, from: 'nb', to: 'en', out: path('nb-en'), mono });
  toNorwegian = await loadModel(path('en-nb'), { threads: 1 });
  toEnglish = await loadModel(path('nb-en'), { threads: 1 });
}, 120_000);
afterAll(() => Promise.all([toNorwegian.close(), toEnglish.close()]));

const best = async (model: Model, term: string) => (await model.translateTerms([term]))[0].candidates[0];
const texts = async (model: Model, term: string, options = {}) =>
  (await model.translateTerms([term], options))[0].candidates.map(({ text }) => text);

describe('into compounds', () => {
  test('coins a compound that the memory lacks, and shows its parts in use', async () => {
    const { text, origin, parts, examples } = await best(toNorwegian, 'printer list');
    expect([text, origin]).toEqual(['skriverliste', 'new compound']);
    expect(parts).toEqual([
      { source: 'printer', target: 'skriver' },
      { source: 'list', target: 'liste' },
    ]);
    expect(examples.map(({ part, target }) => target.toLowerCase().includes(parts[part].target))).toEqual([true, true]);
  });

  test.each([
    ['printer lists', 'skriverlister'],
    ['connection printer list', 'tilkoblingsskriverliste'],
    ['graphics file', 'grafikkfil'],
    ['Printer List', 'Skriverliste'],
    ['USB printer', 'USB-skriver'],
    ['  printer\u00a0list ', 'skriverliste'],
  ])('%s is %s', async (term, expected) => expect((await best(toNorwegian, term)).text).toBe(expected));

  test('a segment of the memory comes first, as a term and not as a label', async () => {
    expect(await best(toNorwegian, 'menu button')).toMatchObject({ text: 'hurtigvalg', origin: 'memory' });
  });

  test("uses the user's patterns", async () => {
    expect(await texts(toNorwegian, 'printer list', { top: 20 })).toContain('liste til skriver');
  });

  test('obeys the glossary and learned terms, also in the parts of a term', async () => {
    const glossary = [write('glossary.tsv', 'en\tnb\nprinter\tplotter\n')];
    const model = await OpenModel.open(path('en-nb'), { threads: 1, glossary });
    await model.learn([{ kind: 'term', source: 'colour menu', target: 'palett' }]);
    await model.refresh();
    const [part, whole] = await translateTerms(model.engines, ['printer list', 'colour menu']);
    await model.close();
    expect(part.candidates[0].text).toBe('plotterliste');
    expect(part.candidates.filter(({ text }) => !text.includes('plott'))).toEqual([]);
    expect(whole.candidates[0]).toMatchObject({ text: 'palett', origin: 'glossary', confidence: 1 });
    expect(minedGlossary(model.data)).toContainEqual({ source: 'menu button', target: 'hurtigvalg', count: 1 });
    expect(termModelOf(model.data)?.learned).toBeUndefined();
  });

  test('reports gaps, most frequent first, and doubts those terms', async () => {
    const found = await toNorwegian.translateTerms(['quark file', 'zebra list', 'zebra menu', 'printer list']);
    expect(gapsOf(found).map(({ word, count }) => [word, count])).toEqual([
      ['zebra', 2],
      ['quark', 1],
    ]);
    expect(found[1].candidates[0].confidence).toBeLessThan(found[3].candidates[0].confidence - 0.2);
  });
});

describe('from compounds', () => {
  test.each([
    ['skriverliste', 'printer list'],
    ['skriverlister', 'printer lists'],
    ['tilkoblingsskriverliste', 'connection printer list'],
  ])('%s is %s', async (term, expected) => expect((await best(toEnglish, term)).text).toBe(expected));

  test.each(['frequency', 'ctq'])('%s follows the further text to a rare pattern', async (ranker) => {
    expect((await texts(toEnglish, 'tjenerliste', { ranker }))[0]).toBe('list of servers');
  });
});

test('any term gets distinct candidates in order, with no marks and with confidences that sum to at most 1', async () => {
  const piece = fc.constantFrom(
    'file',
    'skriver',
    'liste',
    'USB',
    ' ',
    ' ',
    '-',
    'of',
    '%s',
    '3',
    '(',
    'İ',
    '<b>',
    '\u0001',
    's',
    'constructor',
  );
  const terms = fc.sample(
    fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join('')),
    60,
  );
  for (const [at, ranker] of RANKER_NAMES.entries()) {
    for (const { term, candidates } of await [toNorwegian, toEnglish][at % 2].translateTerms(terms, { ranker })) {
      const [written, scores] = [candidates.map(({ text }) => text), candidates.map(({ score }) => score)];
      expect(new Set(written).size, term).toBe(written.length);
      expect(written.join(''), term).not.toMatch(/\p{Cc}/u);
      expect(written.length > 0 || !/\p{L}/u.test(term), term).toBe(true);
      expect(scores, term).toEqual(scores.toSorted((a, b) => b - a));
      expect(
        candidates.reduce((sum, { confidence }) => sum + confidence, 0),
        term,
      ).toBeLessThan(1.005);
    }
  }
});

test('refuses bad options and running text', async () => {
  await expect(toNorwegian.translateTerms(['a'], { top: 0 })).rejects.toThrow('top must be');
  await expect(toNorwegian.translateTerms(['a'], { ranker: 'web' as 'ctq' })).rejects.toThrow('combined, maxent');
  await expect(toNorwegian.translateTerms(['a', 'file '.repeat(200)])).rejects.toThrow(
    'term 2: a term has at most 500',
  );
});

describe('the command', () => {
  const run = (args: string[], input?: string) =>
    fuge(['terms', ...args, '--model', path('en-nb'), '--threads', '1'], input);
  const MESSY = 'Our terms;;\r\n\r\nid;English;note\r\n7;printer list;blå\r\n;;\r\n8;=zebra;<script>x</script>\r\n';

  test('hands a messy sheet back with its columns, and writes no formula', () => {
    const sheet = write('messy.csv', Buffer.from(MESSY, 'latin1'));
    const { stdout, stderr } = run([sheet, '--top', '2', '--gaps', path('gaps.tsv')]);
    const [title, header, first, second] = stdout.replace('\ufeff', '').split('\n');
    expect(title).toMatch(/^Our terms/);
    expect(header).toMatch(/^id;English;note;translation;confidence;origin;.*translation 2;confidence 2;suggested;/);
    expect(first).toMatch(/^7;printer list;blå;skriverliste;0[.,]\d+;new compound;/);
    expect(second).toMatch(/^8;'=zebra;[^;]+;'=/);
    expect(stderr).toContain('No translation for zebra (1)');
    expect(readFileSync(path('gaps.tsv'), 'utf8')).toBe("word\tterms\texample\nzebra\t1\t'=zebra\n");
  });

  test("the review sheet keeps the user's text as text, and loads nothing", () => {
    run([write('wide.csv', Buffer.from(`\ufeff${MESSY}`, 'utf16le')), '--out', path('review.html')]);
    const html = readFileSync(path('review.html'), 'utf8');
    const elements = (node: any): any[] => [node, ...(node.childNodes ?? []).flatMap(elements)]; // eslint-disable-line @typescript-eslint/no-explicit-any
    const all = elements(parse(html));
    const [data, ...code] = all.filter(({ tagName }) => tagName === 'script');
    expect(code).toHaveLength(1);
    expect(
      all.filter(({ attrs = [] }) => attrs.some(({ name }: { name: string }) => /^(src|href)$/.test(name))),
    ).toEqual([]);
    const { rows, results } = JSON.parse(data.childNodes[0].value);
    expect(rows.flatMap(({ context }) => context)).toContain('note: <script>x</script>');
    expect(results.map(({ candidates }) => candidates[0]?.text)).toContain('skriverliste');
  });

  test.each(['xlsx', 'tbx'])('writes %s', async (format) => {
    run(['--out', path(`out.${format}`)], 'printer list\n');
    const { rows } = await readTermSheet(path(`out.${format}`), { from: 'en', to: 'nb' });
    expect(rows[0].cells.join()).toMatch(/printer list,skriverliste/);
  });

  test('names the columns when it cannot choose, and the formats when the ending is unknown', () => {
    const ambiguous = run([write('two.csv', 'old,new\nfile list,printer list\nfile menu,printer menu\n')]);
    expect([ambiguous.status, ambiguous.stdout]).toEqual([expect.toBeOneOf([1, 2]), '']);
    expect(ambiguous.stderr).toMatch(/old.*new/);
    expect(run(['--out', 'terms.pdf'])).toMatchObject({ status: 2, stderr: expect.stringContaining('.xlsx') });
  });
});
