import { cpSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { OpenModel } from '../../src/api/open-model.js';
import { MatchBands } from '../../src/memory/match-bands.js';
import type { StoreEntry } from '../../src/memory/store-format.js';
import { scratchFolder } from '../support/files.js';
import { TRAINING_PAIRS, trainSmallModel, tsv } from './support.js';

const { path, write } = scratchFolder();
const data = write('pairs.tsv', tsv(TRAINING_PAIRS));
const opened: OpenModel[] = [];
let plain: OpenModel;

async function open(folder: string, glossary?: string[][]) {
  const files = glossary && [write(`glossary${opened.length}.tsv`, tsv(glossary))];
  opened.push(await OpenModel.open(folder, { threads: 1, glossary: files }));
  return opened[opened.length - 1];
}

async function taught(...entries: [StoreEntry['kind'], string, string][]) {
  const folder = path(`copy${opened.length}`);
  cpSync(path('model'), folder, { recursive: true });
  const model = await open(folder);
  await model.learn(entries.map(([kind, source, target]) => ({ kind, source, target })));
  return model;
}

const one = async (model: OpenModel, source: string) => (await model.translate([source]))[0];
const textOf = async (model: OpenModel, source: string) => (await one(model, source)).text;

beforeAll(async () => {
  await trainSmallModel(data, path('model'));
  plain = await open(path('model'));
}, 60_000);
afterAll(() => Promise.all(opened.map((model) => model.close())));

describe('exact matches', () => {
  test.each([
    ['That is all there is to it.', 'Mer skal ikke til!'],
    ['  That is  all there is to it. ', '  Mer skal ikke til! '],
    ['Page 12 of {0} in "{name}"', 'Side 12 av {0} i „{name}“'],
    ['Press <g1>Save</g1> to go on', 'Trykk <g1>Lagre</g1> for å fortsette'],
    ['Press Save to go on', 'Trykk Lagre for å fortsette'],
    ['<i>That is all there is to it.</i>', '<i>Mer skal ikke til!</i>'],
    ['Could not open the file. That is all there is to it.', 'Kunne ikke åpne filen. Mer skal ikke til!'],
    ['Quit', 'Avslutt'],
    ['Close', 'Steng'],
    ['Line 9', 'Linje 9'],
    ['Line 4', 'Rad 4'],
  ])('%s', async (source, text) => {
    expect(await one(plain, source)).toMatchObject({ text, match: 'exact' });
  });

  test('lead an n-best list, with the score that they have alone', async () => {
    const source = 'Close';
    const [{ nbest = [] }] = await plain.translate([source], { nbest: 3 });
    const alone = await one(plain, source);
    expect(nbest[0]).toMatchObject({ text: alone.text, score: alone.score });
    expect(nbest.length).toBeGreaterThan(1);
    expect(nbest[1].score).toBeLessThan(alone.score);
    expect(alone.phrases).toMatchObject([{ source, target: alone.text, origin: 'memory' }]);
  });

  test('are found for one sentence among others', async () => {
    const { text, match } = await one(plain, 'Delete all tables now. That is all there is to it.');
    expect(text).toMatch(/^Slett alle tabeller nå. Mer skal ikke til!$/);
    expect(match).toBe('repaired');
  });

  test('are off, with the rest of the memory, when the setting is', async () => {
    await trainSmallModel(data, path('forgetful'), { memory: false });
    const { match, features } = await one(await open(path('forgetful')), 'Line 4');
    expect(match).toBe('none');
    expect(features).not.toHaveProperty('neighbours');
  });
});

describe('near matches', () => {
  const source = 'Warning: you may lose work if you do not first save the table under "%s" today';

  test('keep their wording, case, spacing and quotation marks', async () => {
    expect(await one(plain, source)).toMatchObject({
      text: 'ADVARSEL : arbeid kan gå tapt hvis du ikke først vil lagre tabellen under »%s« i dag',
      match: 'repaired',
    });
  });

  test('have a similarity', () => {
    expect([source, 'Open the file', 'zzz', ''].map((text) => new MatchBands(plain.data).similarity(text))).toEqual([
      1 - 1 / 19,
      1,
      0,
      0,
    ]);
  });
});

describe('a glossary', () => {
  test('wins over the table and over an exact match, in the plural too', async () => {
    const model = await open(path('model'), [['folder', 'katalog']]);
    expect(await textOf(model, 'Open a folder')).toBe('Åpne en katalog');
    expect(await textOf(model, 'Delete all folders')).toBe('Slett alle kataloger');
    expect((await one(model, 'Open a file')).match).toBe('exact');
  });

  test('holds inside a compound', async () => {
    const model = await open(path('model'), [['folder', 'katalog']]);
    expect(await textOf(model, 'Open the folder table')).toMatch(/^Åpne katalog(?!en)/);
  });

  test('leaves an exact match that obeys it', async () => {
    const model = await open(path('model'), [['folder', 'mappe']]);
    expect(await one(model, 'Open the folder')).toMatchObject({ text: 'Åpne mappen', match: 'exact' });
  });

  test('takes the longest term, with its own capitals', async () => {
    const model = await open(path('model'), [
      ['file', 'arkiv'],
      ['file manager', 'iFil Pro'],
      ['IT', 'IKT'],
    ]);
    expect(await textOf(model, 'Open file manager')).toBe('Åpne iFil Pro');
    expect(await textOf(model, 'File manager')).toBe('iFil Pro');
    expect(await textOf(model, 'File')).toBe('Arkiv');
    expect(await textOf(model, 'Open IT')).toBe('Åpne IKT');
    expect(await textOf(model, 'Open it')).not.toContain('IKT');
  });

  test('a term is inserted literally', async () => {
    const model = await open(path('model'), [['price', 'A$& $1 \\1']]);
    expect(await textOf(model, 'Save price')).toBe('Lagre A$& $1 \\1');
  });

  test('matches a number in a term as written', async () => {
    const model = await open(path('model'), [['Office 365', 'Kontor Pluss']]);
    expect(await textOf(model, 'Open Office 365')).toBe('Åpne Kontor Pluss');
    expect(await textOf(model, 'Open Office 97')).toContain('97');
  });

  test('is kept from training, and yields to one given later', async () => {
    const glossary = write('kept.tsv', 'folder\tkatalog\ntable\toversikt\n');
    await trainSmallModel(data, path('with-terms'), { glossary: [glossary] });
    expect(await textOf(await open(path('with-terms')), 'Open a folder')).toBe('Åpne en katalog');
    const model = await open(path('with-terms'), [['folder', 'perm']]);
    expect(await textOf(model, 'Open a folder')).toBe('Åpne en perm');
    expect(await textOf(model, 'Open a table')).toBe('Åpne en oversikt');
  });
});

describe('corrections', () => {
  test('win over the memory, and the latest over earlier ones', async () => {
    const model = await taught(['correction', 'Line 4', 'Strek 4'], ['correction', 'Line 5', 'Stripe 5']);
    expect(await one(model, 'Line 4')).toMatchObject({ text: 'Strek 4', match: 'exact' });
    expect(await textOf(model, 'Line 2')).toBe('Stripe 2');
  });

  test('carry a changed word into other sentences, and nothing else', async () => {
    const model = await taught(['correction', 'Choose a printer now', 'Velg en maskin nå']);
    expect(await textOf(model, 'Try again later, delete a printer')).toContain('en maskin');
    expect(await textOf(model, 'Save all printers later')).toBe('Lagre alle maskiner senere');
    expect(await textOf(model, 'Save all tables later')).toBe(await textOf(plain, 'Save all tables later'));
    await model.learn([{ kind: 'correction', source: 'Open a printer later', target: 'Åpne en presse senere' }]);
    expect(await textOf(model, 'Delete a printer now')).toBe('Slett en presse nå');
  });

  test('teach nothing for other sentences when they reword all of theirs', async () => {
    const reworded = 'Vi må be deg om å vente litt og så finne fram en maskin';
    const model = await taught(['correction', 'Choose a printer now', reworded]);
    expect(await textOf(model, 'Save all printers later')).toBe('Lagre alle skrivere senere');
  });

  test('carry a changed word order into a sentence like theirs', async () => {
    const model = await taught(['correction', 'Try again now and open a file', 'Nå, prøv igjen og åpne en fil']);
    expect(await one(model, 'Try again now and open a table')).toMatchObject({
      text: 'Nå, prøv igjen og åpne en tabell',
      match: 'repaired',
    });
  });

  test('put no part of a translation in two pieces into other sentences', async () => {
    const model = await taught(['correction', 'Restart the printer.', 'Start skriveren på nytt.']);
    expect(await textOf(model, 'Could not open the printer now')).toBe(
      await textOf(plain, 'Could not open the printer now'),
    );
    expect(await textOf(model, 'Restart the printer.')).toBe('Start skriveren på nytt.');
  });

  test('are learned from a paragraph sentence by sentence', async () => {
    const model = await taught(['correction', 'Open the file. Save the table.', 'Ta fram filen. Ta vare på tabellen.']);
    expect(await textOf(model, 'Save the table.')).toBe('Ta vare på tabellen.');
  });

  test('are refused together if one has an empty side', async () => {
    await expect(taught(['term', 'file', 'arkiv'], ['term', 'x', ' '])).rejects.toThrow('one side is empty');
    expect(await textOf(opened[opened.length - 1], 'Open a file')).toBe('Åpne en fil');
  });
});

describe('an unknown word', () => {
  test.each([
    ['Choose a colour', 'Velg en farge'],
    ['Delete all memos', 'Slett alle meldinger'],
    ['Open email', 'Åpne post'],
  ])('takes after a known one: %s', async (source, text) => {
    const translation = await one(plain, source);
    expect(translation).toMatchObject({ text, unknown: [] });
    expect(translation.phrases.map(({ origin }) => origin)).toContain('variant');
  });

  test('is copied if none is like it', async () => {
    expect(await one(plain, 'Open Zyxqu')).toMatchObject({ text: 'Åpne Zyxqu', unknown: ['Zyxqu'] });
  });
});

test('examples are pairs as written', async () => {
  expect(await plain.examples('try again', 'SENERE', 5)).toEqual([
    { source: 'Try again later', target: 'Prøv igjen senere' },
  ]);
  expect(await plain.examples('the file', undefined, 2)).toHaveLength(2);
  expect(await plain.examples('file the', undefined, 2)).toEqual([]);
  expect(await plain.examples('zzz', undefined, 2)).toEqual([]);
});
