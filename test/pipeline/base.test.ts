// A user's pairs on top of a general model.
import { cpSync, readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadModel, train, type TrainOptions } from '../../src/index.js';
import { fuge } from '../support/cli.js';
import { linesOf, scratchFolder } from '../support/files.js';
import { toyPairs, toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
const tsv = (pairs: string[][]) => `en\tnb\n${pairs.map((pair) => `${pair.join('\t')}\n`).join('')}`;
const bytesOf = (folder: string) =>
  readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, 'base64')]);

/** This user says "vert" for the base's "tjener", quotes otherwise, and has a word that the base lacks. */
const OWN = [
  ['Open a server', 'Åpne en vert'],
  ['Delete a new server in every list.', 'Slett en ny vert i hver liste.'],
  ['No menu for server %d: %s', 'Ingen meny for vert %d: %s'],
  ['Show file "%s" or server', 'Vis fil “%s” eller vert'],
  ['Choose menu "%s" or ledger', 'Velg meny “%s” eller hovedbok'],
  ['A ledger is in a folder, not ready', 'En hovedbok er i en mappe, ikke klar'],
];

async function build(name: string, options: Partial<TrainOptions>): Promise<string> {
  await train({ out: path(name), threads: 1, tune: false, ...options });
  return path(name);
}

async function translations(folder: string, ...sources: string[]) {
  const model = await loadModel(folder, { threads: 1 });
  const results = await Promise.all(sources.map((source) => model.translate(source)));
  await model.close();
  return results;
}
const texts = async (folder: string, ...sources: string[]) =>
  (await translations(folder, ...sources)).map(({ text }) => text);

let [general, own, base, adapted] = ['', '', '', ''];
let untouched: string[][];

beforeAll(async () => {
  [general, own] = [write('general.tsv', toyTsv(700)), write('own.tsv', tsv(OWN))];
  const dictionary = [write('animals.tsv', 'en\tnb\nhorse\thest\n')];
  base = await build('base', {
    files: [general],
    dictionary,
    glossary: [write('terms.tsv', 'en\tnb\nbutton\ttast\n')],
  });
  untouched = bytesOf(base);
  cpSync(base, path('copy'), { recursive: true });
  adapted = await build('adapted', { files: [own], base: path('copy') });
  rmSync(path('copy'), { recursive: true });
});

describe('a model on a base that has since been removed', () => {
  it.each([
    [
      "the user's word, against the base's majority",
      'If a server is not ready, close a table.',
      'Hvis en vert ikke er klar, lukk en tabell.',
    ],
    ['a word that only the user has', 'Close a new ledger in every table.', 'Lukk en ny hovedbok i hver tabell.'],
    ["the user's quotation marks", 'Close "%s"', 'Lukk “%s”'],
    ["the base's compounds", 'Open a printer list', 'Åpne en skriverliste'],
    ["the base's dictionary", 'Show a horse', 'Vis en hest'],
    ["the base's glossary", 'Show every button', 'Vis hver tast'],
  ])('translates with %s', async (_, source, expected) => {
    expect(await texts(adapted, source)).toEqual([expected]);
  });

  it("prefers the user's exact match to the base's, and says whose it was", async () => {
    const found = await translations(adapted, 'Open a server', 'Open a file');
    expect(await texts(base, 'Open a server')).toEqual(['Åpne en tjener']);
    expect(found.map(({ text, match, phrases }) => [text, match, phrases[0].origin])).toEqual([
      ['Åpne en vert', 'exact', 'memory'],
      ['Åpne en fil', 'exact', 'base'],
    ]);
  });

  it("translates terms with the user's words and the base's", async () => {
    const model = await loadModel(adapted, { threads: 1 });
    const terms = await model.translateTerms(['ledger', 'printer list']);
    await model.close();
    expect(terms.map(({ candidates }) => candidates[0].text)).toEqual(['hovedbok', 'skriverliste']);
  });

  it('is exported with the phrases and n-grams of both', () => {
    expect(fuge(['export', '--model', adapted, '--out', path('moses')]).status).toBe(0);
    const [table, lm] = ['phrase-table.gz', 'lm.arpa.gz'].map((name) => linesOf(path('moses', name)).join('\n'));
    for (const pair of ['server ||| vert |', 'server ||| tjener |']) expect(table).toContain(`\n${pair}`);
    for (const ngram of ['en vert', 'en tjener']) expect(lm).toContain(`\t${ngram}\t`);
  });
});

it('stacks bases, with each layer over the one below', async () => {
  const project = write(
    'project.tsv',
    tsv([
      ['Open a ledger', 'Åpne en protokoll'],
      ['Show a ledger', 'Vis en protokoll'],
      ['No ledger for file %d: %s', 'Ingen protokoll for fil %d: %s'],
    ]),
  );
  const stacked = await build('stacked', { files: [project], base: adapted });
  expect(await texts(stacked, 'Delete a new ledger in every server.', 'Open a server', 'Close a colour')).toEqual([
    'Slett en ny protokoll i hver vert.',
    'Åpne en vert',
    'Lukk en farge',
  ]);
});

it('does the same in one run with --background', async () => {
  const { stdout } = fuge([
    'train',
    own,
    '--background',
    general,
    '--out',
    path('one-run'),
    '--no-tune',
    '--threads',
    '1',
  ]);
  expect(stdout).toMatch(/from 6 pairs on top of \d+ pairs in/);
  expect(await texts(path('one-run'), 'If a server is not ready, close a table.')).toEqual([
    'Hvis en vert ikke er klar, lukk en tabell.',
  ]);
});

it("adds a dictionary to the base's, with no new pairs", async () => {
  const more = await build('more', { base: adapted, dictionary: [write('more.tsv', 'en\tnb\ncat\tkatt\n')] });
  expect(await texts(more, 'Show a cat', 'Show a horse', 'Open a server')).toEqual([
    'Vis en katt',
    'Vis en hest',
    'Åpne en vert',
  ]);
});

it('builds on a base that has a dictionary and no pairs', async () => {
  const words = await build('words', { dictionary: [path('animals.tsv')] });
  expect(await texts(await build('on-words', { files: [general], base: words }), 'Show a horse')).toEqual([
    'Vis en hest',
  ]);
});

it('builds on a model of format version 1', async () => {
  const files = unzipSync(readFileSync(new URL('../fixtures/model-v1.zip', import.meta.url)));
  for (const [name, bytes] of Object.entries(files)) write(`v1/${name}`, bytes);
  const model = await build('on-v1', { files: [own], base: path('v1') });
  expect(await texts(model, 'Close a new ledger in every table.', 'Open a printer list', 'Close every window')).toEqual(
    ['Lukk en ny hovedbok i hver tabell.', 'Åpne en skriverliste', 'Lukk hver vindu'],
  );
});

it('tunes on held-out pairs of its own, gives the same bytes on any number of threads, and leaves the base as it was', async () => {
  const files = [write('many.tsv', tsv(toyPairs(700, 2).map(([en, nb]) => [en, nb.replace(/tjener/g, 'vert')])))];
  const { dev } = await train({ files, base, out: path('one'), threads: 1 });
  await train({ files, base, out: path('two'), threads: 2 });
  expect(dev?.bleu).toBeGreaterThan(80);
  expect(bytesOf(path('two'))).toEqual(bytesOf(path('one')));
  expect(bytesOf(base)).toEqual(untouched);
});

describe('a base is refused', () => {
  const refusal = (folder: string, ...flags: string[]) => {
    const { status, stderr } = fuge(['train', own, '--base', folder, '--out', path('never'), ...flags]);
    return `${status} ${stderr}`;
  };

  it('if it has other languages', () => {
    expect(refusal(base, '--from', 'en', '--to', 'sv')).toMatch(
      /^1 .*base: the base translates en → nb, .* en → sv\n$/,
    );
  });

  it('if it is missing or damaged', () => {
    expect(refusal(path('nowhere'))).toMatch(/^1 .*nowhere: no such model folder/);
    cpSync(base, path('damaged'), { recursive: true });
    truncateSync(path('damaged', readdirSync(base).find((name) => name.startsWith('memory.')) ?? ''), 10);
    expect(refusal(path('damaged'))).toMatch(/^1 .*memory.*the model is damaged/);
  });

  it('if it would be overwritten', () => {
    expect(refusal(base, '--out', `${base}/../base`)).toMatch(/^2 .*never changed/);
  });

  it('if a setting would change its words', () => {
    expect(refusal(base, '--compounds', 'off')).toMatch(/^2 .*trained with compounds "on"/);
  });

  it('if it was imported', () => {
    fuge(['export', '--model', base, '--out', path('tables')]);
    fuge(['import', path('tables', 'moses.ini'), '--out', path('imported'), '--from', 'en', '--to', 'nb']);
    expect(refusal(path('imported'))).toMatch(/^1 .*give those with --background/);
  });
});
