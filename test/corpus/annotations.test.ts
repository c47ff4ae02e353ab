// A researcher's own links, factors and cuts as training input, and the ways to represent a modifier.
import { describe, expect, it } from 'vitest';
import { readModel } from '../../src/api/model-files.js';
import { formatLinks } from '../../src/align/gold.js';
import { linksOf } from '../../src/core/corpus.js';
import { wordId } from '../../src/core/vocabulary.js';
import { loadModel, split, train } from '../../src/index.js';
import { scorerOf } from '../../src/lm/ngram-model.js';
import { asModifier } from '../../src/text/marks.js';
import { scratchFolder } from '../support/files.js';
import { toyPairs } from '../support/toy-corpus.js';

const { path, write } = scratchFolder();
let count = 0;

async function trained(pairs: string[][], settings = {}) {
  const name = `run${count++}`;
  const files = ['en', 'nb'].map((code, side) => write(`${name}.${code}`, pairs.map((pair) => pair[side]).join('\n')));
  const out = path(name);
  await train({ files, from: 'en', to: 'nb', out, tune: false, fast: true, threads: 1, ...settings });
  return { out, parts: (await readModel(out)).parts };
}

const PAIRS = [
  ['Open the file list.', 'Åpne fillisten.'],
  ['', 'tom'],
  ['red house', 'hus rødt'],
];
const splits = write('cuts.tsv', 'fillisten\tfil+listen\nbarnehage\tbarn(e)+hage\nskolbok\tskole+bok\n');

describe('own links and cuts', () => {
  it('reach the phrases through cleaning, tokenising and splitting', async () => {
    const alignment = write('links', '0-0 2-1 3-1\n\n0-1 1-0\n');
    const { out, parts } = await trained(PAIRS, { alignment, splits });
    const links = [0, 1].map((pair) => formatLinks(linksOf(parts.memory!.bitext.alignment, pair)));
    expect(links).toEqual(['0-0 2-1 3-2 4-3', '0-1 1-0']);
    const cuts = await split(['barnehage', 'skolbok'], { model: out });
    expect(cuts.map((own) => own.map(({ form }) => form).join('+'))).toEqual(['barne+hage', 'skol+bok']);
  });

  it.each([
    ['alignment', '0-0\n\n0-2\n', /:3: 0-2 lies outside a pair of 2 and 2 words/],
    ['alignment', '0-0\n\n0:1\n', /:3: expected a link such as 0-1/],
    ['alignment', '0-0\n', /has 1 line, but the corpus has more/],
    ['alignment', '0-0\n\n0-0\n0-0\n', /has 4 lines, but the corpus has 3/],
    ['factors', 'Åpne|V\n\n', /:1: has 1 word, but the target has 2/],
    ['factors', 'Åpne|V filen.|N\n', /:1: expected "fillisten.\|TAG"/],
    ['factors', 'Åpne|V fillisten.|N|x\n', /:1: expected 1 factor/],
    ['splits', 'fillisten\tfil+listen\nhus\thu+set\n', /:2: the parts do not spell "hus"/],
  ])('refuses %s of %j', async (key, text, message) => {
    await expect(trained(PAIRS, { [key]: write(`bad${count}`, text) })).rejects.toThrow(message);
  });
});

describe('factors', () => {
  const pairs = toyPairs(300);
  const tagOf = (word: string) => (/^(en|hver|ingen)$/i.test(word) ? 'D' : 'W');
  const factors = write(
    'factors',
    pairs.map(([, target]) => target.replace(/\S+/g, (word) => `${word}|${tagOf(word)}|${word.length}`)).join('\n'),
  );

  it('each get a model that prefers their usual order', async () => {
    const model = await loadModel((await trained(pairs, { factors, memory: false, distortionLimit: 0 })).out);
    const [usual, odd] = await model.translate(['Open a file', 'file a open']);
    expect(usual.features.factorLm2).toHaveLength(1);
    expect(usual.features.factorLm1[0]).toBeGreaterThan(-3);
    expect((await model.translate('a a a')).features.factorLm1[0]).toBeLessThan(odd.features.factorLm1[0] - 3);
    await model.close();
  });

  it('are not made up where there are no tags', async () => {
    await expect(trained(pairs, { factored: true })).rejects.toThrow('give a --treebank');
  });
});

describe('the word model', () => {
  it.each([
    ['marked', false],
    ['unmarked', true],
    ['joint', false],
  ])('with %s modifiers, scores "fil+" as "fil": %s', async (modifiers, isSame) => {
    const { out, parts } = await trained(toyPairs(600), { modifiers, memory: false });
    const scorer = scorerOf(parts.lm);
    const [bound, free] = [asModifier('fil'), 'fil'].map((word) => scorer.score(0, wordId(parts.words.target, word)));
    expect(bound === free).toBe(isSame);
    const model = await loadModel(out, { threads: 1 });
    expect((await model.translate('Open a printer list')).text).toBe('Åpne en skriverliste');
    await model.close();
  });
});
