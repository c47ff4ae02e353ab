import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf } from '../../src/core/corpus.js';
import { sentencesInBoth } from '../../src/terms/association.js';
import { makeConsistent } from '../../src/terms/consistency.js';
import { fitMaxent } from '../../src/learn/maxent.js';
import { ANY_WORD, TextCounts } from '../../src/terms/text-counts.js';

const withTab = (term: string, asFane: number) => ({
  term,
  unknown: [],
  proposals: Object.entries({ fane: asFane, tabulator: 1 - asFane }).map(([target, share]) => ({
    text: target,
    origin: 'new compound' as const,
    parts: [{ source: 'tab', target, lemmas: ['tab', target] as const }],
    share,
    support: 0,
  })),
});

test('a modifier follows the rest of the list unless the evidence is against it, in any order', () => {
  const lists = [0.9, 0.85, 0.9, 0.4, 0.02].map((share, at) => withTab(`term ${at}`, share));
  const consistent = makeConsistent(lists);
  expect(consistent.map(({ proposals }) => proposals[0].share > 0.5)).toEqual([true, true, true, true, false]);
  expect(makeConsistent(lists.toReversed()).toReversed()).toEqual(consistent);
  expect(makeConsistent([lists[3]])[0].proposals[0].share).toBeCloseTo(0.4);
});

test('maximum entropy finds the log odds, and leaves a feature that never varies at its prior', () => {
  const list = (isRight: boolean) => ({ features: Float32Array.from(isRight ? [1, 5, 0, 5] : [0, 5, 1, 5]), right: 1 });
  const [learned, constant] = fitMaxent(
    Array.from({ length: 400 }, (_, at) => list(at % 4 > 0)),
    [0, 2],
    0.01,
  );
  expect(learned).toBeCloseTo(Math.log(3), 2);
  expect(constant).toBeCloseTo(2);
});

test('counts a modifier in its compounds, and not in every word that starts with its letters', () => {
  const counts = new TextCounts(textOf(['fil navn filnavn filnavn filter filosofi'.split(' ')]), () => true);
  expect(counts.compoundsWith('modifier', 'fil')).toEqual({ words: 1, uses: 2 });
});

test('hiding sentences gives the counts of a text without them', () => {
  const word = fc.constantFrom('of', 'file', 'name', 'filename', 'username');
  const sentence = fc.record({ words: fc.array(word, { maxLength: 5 }), hidden: fc.boolean() });
  const countsOf = (sentences: { words: string[] }[]) =>
    new TextCounts(textOf(sentences.map(({ words }) => words)), (text) => text.length > 2 && text[0] !== '<');
  const ask = (counts: TextCounts) => [
    ...['file', 'file name', 'name of file'].map((phrase) => counts.count(counts.idsOf(phrase))),
    counts.count([counts.idOf('file'), ANY_WORD]),
    counts.wordsStarting('file'),
    counts.compoundsWith('head', 'name'),
    counts.compoundsWith('modifier', 'file'),
  ];
  fc.assert(
    fc.property(fc.array(sentence), (sentences) => {
      const counts = countsOf(sentences);
      ask(counts);
      counts.hide(sentences.flatMap(({ hidden }, at) => (hidden ? at : [])));
      expect(ask(counts)).toEqual(ask(countsOf(sentences.filter(({ hidden }) => !hidden))));
      const holding = sentences.flatMap(({ words }, at) => (words.includes('file') ? at : []));
      expect(counts.sentencesWith(counts.idsOf('file'))).toEqual(holding);
    }),
  );
});

test('counts the numbers that two ascending lists share', () => {
  const ascending = fc.uniqueArray(fc.nat(80), { size: 'medium' }).map((list) => list.sort((a, b) => a - b));
  fc.assert(
    fc.property(ascending, ascending, (a, b) => sentencesInBoth(a, b) === a.filter((x) => b.includes(x)).length),
  );
});
