import { expect, test } from 'vitest';
import { loadModel } from '../../src/api/model.js';
import { train } from '../../src/api/train.js';
import { scratchFolder } from '../support/files.js';

const { path, write } = scratchFolder();
const NOUNS = Object.entries({
  file: 'fil',
  table: 'tabell',
  colour: 'farge',
  menu: 'meny',
  folder: 'mappe',
  button: 'knapp',
  server: 'tjener',
  window: 'vindu',
  picture: 'bilde',
  column: 'kolonne',
  sound: 'lyd',
  page: 'side',
  key: 'nøkkel',
  frame: 'ramme',
  cell: 'celle',
  arrow: 'pil',
  letter: 'brev',
  screen: 'skjerm',
});

test("the ranker learns a memory's habit from pairs that are hidden from it", async () => {
  // This memory writes "knapp gjelder fil" where the built-in weights expect "filknapp".
  const pairs = NOUNS.flatMap(([first, første], row) =>
    NOUNS.filter((_, column) => (row + column) % 5 > 0 && row !== column).map(
      ([second, andre]) => `${first} ${second}\t${andre} gjelder ${første}\n`,
    ),
  );
  const words = NOUNS.flatMap(([en, nb]) => [
    `a ${en}\ten ${nb}\n`,
    `no ${en}\tingen ${nb}\n`,
    `every ${en}\thver ${nb}\n`,
  ]);
  const files = [write('habit.tsv', `en\tnb\n${[...words, ...pairs].join('')}`)];
  const patterns = [write('own.json', '{"phrases": [{"match": ["NOUN", "NOUN"], "write": {"2 gjelder 1": 0.002}}]}')];
  const bestWith = async (fast: boolean) => {
    await train({
      files,
      patterns,
      from: 'en',
      to: 'nb',
      out: path('model'),
      tune: false,
      neural: false,
      fast,
      threads: 1,
    });
    const model = await loadModel(path('model'), { threads: 1 });
    const [{ candidates }] = await model.translateTerms(['file button'], { ranker: 'maxent' });
    await model.close();
    return candidates[0];
  };
  const [builtIn, learned] = [await bestWith(true), await bestWith(false)];
  expect(learned.text).toBe('knapp gjelder fil');
  expect(learned.confidence).toBeGreaterThan(0.8);
  expect(builtIn.confidence).toBeLessThan(0.8);
}, 120_000);
