// Trains on real memories, and fails if a score falls below its floor in floors.json. A change that gains raises the
// floor: `npx tsx bench/gate.ts MODEL --floors DATA` prints the scores.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { bleuOn, gateScores, patternOf } from '../../bench/support/quality-scores.js';
import { loadModel, type Model } from '../../src/index.js';
import { fuge } from '../support/cli.js';
import { linesOf, scratchFolder } from '../support/files.js';
import { describeWithShared, sharedFile } from '../support/needs.js';
import floors from './floors.json' with { type: 'json' };

const { path, write } = scratchFolder();
const TRAINING_TIME = 900_000;

/** Declares a test for each floor of `data`, and gives the model to the suite's other tests. */
function gate(data: keyof typeof floors, files: string[]) {
  let model: Model;
  let scores: Record<string, number>;
  beforeAll(async () => {
    const [from, to] = data.split(/[-/]/).slice(-2);
    const args = files.map((name) => (name.startsWith('--') ? name : sharedFile('data', data, name)));
    const { status, stderr } = fuge(['train', ...args, '--from', from, '--to', to, '--out', path(data), '--quiet']);
    expect(status, stderr).toBe(0);
    model = await loadModel(path(data), { threads: 1 });
    scores = await gateScores(model, data);
  }, TRAINING_TIME);
  afterAll(() => model?.close());

  it.each(Object.entries(floors[data]))('keeps its %s score at %d or more', (name, floor) => {
    expect(scores[name]).toBeGreaterThanOrEqual(floor);
  });
  return { model: () => model, scores: () => scores };
}

describeWithShared('a model of a large memory', () => {
  const { model, scores } = gate('software/en-nb', ['train.en.gz', 'train.nb.gz', '--dev', 'dev.en', 'dev.nb']);

  it('owes some of its BLEU to the context network', async () => {
    const { features } = await model().translate('Open the last file of the list');
    const weights = { context: features.context.map(() => 0) };
    const without = await bleuOn(model(), sharedFile('data/software/en-nb/test'), { weights });
    expect(scores().bleu - without).toBeGreaterThan(0.5);
  });

  it.each([
    ['Stop if the table is not here.', /ikke er her/],
    ["You won't lose your files.", /ikke miste/],
    ['license text', /^lisenstekst$/],
  ])('translates %j as %s', async (source, expected) => {
    expect((await model().translate(source)).text).toMatch(expected);
  });

  it('moves tags with the words that change places', async () => {
    const { text } = await model().translate('You will lose <b>your</b> <i>files</i>.');
    expect(text).toContain('<i>filene</i> <b>dine</b>');
  });
});

describeWithShared('a model of a small domain', () => {
  gate('domains/genealogy-en-nb', ['train.en', 'train.nb']);
});

describeWithShared('a model with a context network', () => {
  it('has the same bytes on one thread and on two', () => {
    const files = ['en', 'nb'].map((language) => {
      const lines = linesOf(sharedFile(`data/software/en-nb/train.${language}.gz`));
      return write(`some.${language}`, lines.filter((_, line) => line % 14 === 0).join('\n'));
    });
    const [one, two] = ['1', '2'].map((threads) => {
      fuge([
        'train',
        ...files,
        '--from',
        'en',
        '--to',
        'nb',
        '--out',
        path(threads),
        '--no-tune',
        '--threads',
        threads,
      ]);
      return JSON.parse(readFileSync(path(threads, 'manifest.json'), 'utf8'));
    });
    expect(one.weights).toHaveProperty('context');
    expect(two).toEqual(one);
  });
});

describe("the evaluation data's patterns", () => {
  it('take every letter for a part of a word', () => {
    expect(patternOf(String.raw`(?i)\bpå\b`).test('Slå PÅ lyset')).toBe(true);
    expect(patternOf(String.raw`\bpå\b`).test('påske')).toBe(false);
    expect(patternOf(String.raw`\[a\](?![\w-])`).test('[a]ø')).toBe(false);
  });
});
