import { describe, expect, it } from 'vitest';
import { addJoins, joinScores, joinsOf } from '../../../src/compounds/merge/score.js';

describe('scoring joins', () => {
  it.each([
    ['åpne fil navn nå', 'Åpne filnavn nå', [2]],
    ['arbeid dag og buss stasjon', 'arbeidsdag og busstasjon', [1, 4]],
    ['flicka skola', 'flickskola', [1]],
    ['wort liste', 'Wörterliste', [1]],
    ['USB enhet', 'USB-enhet', [1]],
    ['oversettelses og tolke virksomhet', 'oversettelses- og tolkevirksomhet', [3]],
    ['fil fil fil', 'fil filfil', [2]],
    ['', '', []],
  ])('finds the joins of "%s"', (apart, joined, gaps) => expect(joinsOf(apart, joined)).toEqual(new Set(gaps)));

  it.each([
    ['fil navn', 'mappenavn'],
    ['fil navn her', 'filnavn'],
    ['fil', ''],
  ])('refuses "%s" for "%s"', (apart, joined) => expect(joinsOf(apart, joined)).toBeUndefined());

  it('gives precision, recall and F1', () => {
    const counts = { made: 0, wanted: 0, right: 0 };
    addJoins(counts, new Set([1, 2]), new Set([2, 5, 7, 9]));
    expect(joinScores(counts)).toEqual({ precision: 0.5, recall: 0.25, f1: 1 / 3 });
  });
});
