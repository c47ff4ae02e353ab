import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadModel, train, type Model, type TermOptions } from '../../src/index.js';
import { respell } from '../../src/terms/correspondences.js';
import { termModelOf } from '../../src/terms/term-model.js';
import { readModel } from '../../src/api/model-files.js';
import { fuge } from '../support/cli.js';
import { scratchFolder } from '../support/files.js';
import { toyTsv } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
const BORROWED = [
  'installation installasjon',
  'information informasjon',
  'operation operasjon',
  'animation animasjon',
  'navigation navigasjon',
];
/** "table" has two senses, and the rarer one goes with "wood". */
const SENSES =
  'Choose a table of wood\tVelg et bord av tre\nShow a table in wood\tVis et bord i tre\nA table for wood\tEt bord for tre\n';
const TERMBASE = `en,nb,pos,gender,status,plural,do not translate,case sensitive
Flywheel,Svinghjul,noun,neuter,,,,
cog,tann,noun,feminine,,tenner,,
close,avslutning,noun,,,,,
,tjener,,,forbidden,,,
,knapp,,,forbidden,,,
Menu,,,,,,yes,yes
`;
let model: Model;
let withTerms: Model;

beforeAll(async () => {
  const pairs = BORROWED.map((pair) => pair.split(' ')).map(
    ([en, nb]) => `Show ${en}\tVis ${nb}\nOpen a ${en}\tÅpne en ${nb}\n`,
  );
  const memory = write(
    'toy.tsv',
    `${toyTsv(900)}${pairs.join('')}${SENSES}Choose a server\tVelg en vert\nNo server\tIngen vert\nShow every server\tVis hver vert\nShow the list\tVis listen\n`,
  );
  await train({ files: [memory], from: 'en', to: 'nb', out: path('model'), tune: false, threads: 1 });
  model = await loadModel(path('model'), { threads: 1 });
  withTerms = await loadModel(path('model'), { threads: 1, glossary: [write('terms.csv', TERMBASE)] });
});
afterAll(() => Promise.all([model.close(), withTerms.close()]));

const best = async (term: string, options?: TermOptions) =>
  (await model.translateTerms([term], options))[0].candidates[0];
const rankOf = async (term: string, text: string, options?: TermOptions) =>
  (await model.translateTerms([term], { top: 10, ...options }))[0].candidates.find(
    (candidate) => candidate.text === text,
  )!;

describe('a term list', () => {
  it('follows its translated rows, in a word that the model lacks too', async () => {
    const known = [
      { source: 'walrus list', target: 'hvalrossliste' },
      { source: 'colour server', target: 'fargevert' },
    ];
    expect((await best('file server')).text).toBe('filtjener');
    expect((await best('file server', { known })).text).toBe('filvert');
    expect((await best('walrus menu', { known })).text).toBe('hvalrossmeny');
  });

  it('follows the rows of a sheet that a person has filled in', () => {
    const sheet = write('list.tsv', 'en\tnb\ncolour server\tfargevert\nfile server\t\n');
    const rows = fuge(['terms', sheet, '--model', path('model'), '--json', '--threads', '1'])
      .stdout.trim()
      .split('\n');
    expect(JSON.parse(rows[1]).candidates[0].text).toBe('filvert');
  });

  it('leans towards the sense that a context shows, and the spelling of a related language', async () => {
    const { score } = await rankOf('printer table', 'skriverbord');
    expect(
      (await rankOf('printer table', 'skriverbord', { clues: [{ context: 'It is made of wood.' }] })).score,
    ).toBeGreaterThan(score + 0.5);
    expect(
      (await rankOf('printer table', 'skriverbord', { clues: [{ hints: ['skrivarbord'] }] })).score,
    ).toBeGreaterThan(score + 0.5);
  });

  it('respells a borrowed word as the memory does, says so, and is not confident', async () => {
    const rules = termModelOf(await readModel(path('model')))!.correspondences!;
    expect(respell('vibration', rules)[0].lemma).toBe('vibrasjon');
    const candidate = await best('printer vibration');
    expect(candidate).toMatchObject({ text: 'skrivervibrasjon', untranslated: ['vibration'] });
    expect(candidate.confidence).toBeLessThanOrEqual(0.3);
  });

  it("shows a candidate's gender and forms", async () => {
    const [{ candidates }] = await withTerms.translateTerms(['flywheel']);
    expect(candidates[0]).toMatchObject({
      gender: 'neuter',
      forms: expect.arrayContaining([{ text: 'svinghjulet', features: 'Definite=Def' }]),
    });
  });
});

describe('a termbase', () => {
  it.each([
    ['gives its gender to the words around a term, and no capital', 'Open a new flywheel', 'Åpne et nytt svinghjul'],
    ['gives its irregular forms', 'Show new cogs', 'Vis nye tenner'],
    ['does not use a noun for a verb', 'Close a folder', 'Lukk en mappe'],
    ['keeps a forbidden word out', 'Delete a server', 'Slett en vert'],
    ['keeps it out of an exact match too', 'Open a server', 'Åpne en vert'],
    ['keeps the source word if it knows no other', 'Delete every button', 'Slett hver button'],
    ['leaves a name alone, in its own case only', 'Open a menu in Menu', 'Åpne en meny i Menu'],
  ])('%s', async (_, source, expected) => {
    expect((await withTerms.translate(source)).text).toBe(expected);
  });

  it('has fuge check report a forbidden word', () => {
    const pairs = write('work.tsv', 'en\tnb\nStop the hosts\tStopp tjenerne\n');
    expect(fuge(['check', pairs, '--glossary', path('terms.csv')])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('forbids "tjener"'),
    });
  });

  it('is learned with its facts, and homonyms stay apart', () => {
    const homonyms = write('homonyms.csv', 'en,nb,pos,gender\nprint,trykk,noun,neuter\nprint,skriv,verb,\n');
    expect(fuge(['learn', homonyms, '--model', path('model')]).status).toBe(0);
    expect(fuge(['translate', '--model', path('model')], 'Print a new print\n').stdout).toBe('Skriv et nytt trykk\n');
  });
});

it('finds the terms of a manual, the most specific first', () => {
  const manual = write(
    'manual.md',
    '# Brake pads\n\nReplace the brake pad. Open a file. Worn brake pads squeal, so check each brake pad and the file.\n\nThe flywheel turns. Oil the flywheel.\n',
  );
  const { stdout } = fuge(['find-terms', manual, '--model', path('model')]);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => line.split('\t')[0])
      .slice(0, 3),
  ).toEqual(['term', 'brake pad', 'flywheel']);
});
