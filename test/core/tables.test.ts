import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { groupByKey } from '../../src/core/arrays.js';
import { joinPieces, pack, unpack } from '../../src/core/pack.js';
import { ABSENT, findPair, PairIndex } from '../../src/core/pair-index.js';
import { allWords, FIRST_WORD, UNKNOWN, VocabularyBuilder, wordId } from '../../src/core/vocabulary.js';

describe('vocabulary', () => {
  it('finds every word again once frozen', () => {
    fc.assert(
      fc.property(fc.array(fc.string({ unit: 'binary', maxLength: 6 })), (words) => {
        const builder = new VocabularyBuilder();
        const ids = words.map((word) => builder.add(word));
        const vocabulary = builder.freeze();
        expect(words.map((word) => wordId(vocabulary, word))).toEqual(ids);
        expect(allWords(vocabulary)).toEqual(builder.words);
      }),
    );
  });

  it('keeps the reserved ids out of reach of text', () => {
    const builder = new VocabularyBuilder();
    expect(wordId(builder.freeze(), '</s>')).toBe(UNKNOWN);
    expect(builder.add('<s>')).toBe(FIRST_WORD);
  });
});

it('a pair index numbers pairs as a Map would', () => {
  const small = fc.integer({ min: -9, max: 9 });
  fc.assert(
    fc.property(fc.array(fc.tuple(small, small), { maxLength: 300, size: 'max' }), (pairs) => {
      const index = new PairIndex(1);
      const expected = [...new Set(pairs.map(String))];
      for (const pair of pairs) expect(index.add(...pair)).toBe(expected.indexOf(String(pair)));
      const table = index.freeze();
      for (const pair of pairs) expect(findPair(table, ...pair)).toBe(expected.indexOf(String(pair)));
      expect(findPair(table, 10, 10)).toBe(ABSENT);
    }),
  );
});

it('groups indices by key, keeping their order', () => {
  const { order, starts } = groupByKey(Int32Array.of(2, 0, 2, 0), 3);
  expect([[...order], [...starts]]).toEqual([
    [1, 3, 0, 2],
    [0, 2, 2, 4],
  ]);
});

describe('pack', () => {
  it('round-trips nested data with arrays of odd sizes', () => {
    const value = { name: 'æ', parts: [Uint8Array.of(1, 2, 3), { scores: Float64Array.of(0.5) }, new Int32Array(0)] };
    expect(unpack(joinPieces(pack(value)))).toEqual(value);
  });

  it('refuses what it would silently lose', () => {
    expect(() => pack({ counts: new Map() })).toThrow('"counts" is not plain data');
  });
});
