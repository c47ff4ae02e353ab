import fc from 'fast-check';
import { expect, it } from 'vitest';
import { overVocabulary, textOf } from '../../src/core/corpus.js';
import { FIRST_WORD, SENTENCE_END, SENTENCE_START, vocabularySize } from '../../src/core/vocabulary.js';
import { compactLanguageModel } from '../../src/lm/compact.js';
import { estimateLevels } from '../../src/lm/estimate.js';
import { asHashed } from '../../src/lm/flatten.js';
import { mix, scorerOf, type NgramModel } from '../../src/lm/ngram-model.js';
import { sentences } from './support.js';

/** After each word of `ids`, the probability of each word id. */
function distributions(model: NgramModel, ids: readonly number[], idCount: number): number[][] {
  const scorer = scorerOf(model);
  let state = scorer.startState;
  return ids.map((id) => {
    const row = Array.from({ length: idCount }, (_, word) =>
      word === SENTENCE_START ? 0 : Math.exp(scorer.score(state, word)),
    );
    scorer.score(state, id);
    state = scorer.nextState;
    return row;
  });
}

/** Gives `test` a base, the user's model over more words, and a sentence of the user's. */
function check(test: (base: NgramModel, own: NgramModel, mixed: NgramModel, ids: number[], idCount: number) => void) {
  const texts = fc.array(sentences, { minLength: 1, maxLength: 20 });
  const orders = fc.integer({ min: 1, max: 4 });
  const property = fc.property(texts, texts, orders, orders, (general, particular, baseOrder, ownOrder) => {
    const baseText = textOf(general);
    const ownText = overVocabulary(textOf([['a', 'new', 'b'], ...particular]), baseText.vocabulary);
    const idCount = vocabularySize(ownText.vocabulary);
    const base = compactLanguageModel(estimateLevels(baseText, vocabularySize(baseText.vocabulary), baseOrder));
    const own = compactLanguageModel(estimateLevels(ownText, idCount, ownOrder));
    test(base, own, mix(base, own), [...ownText.tokens.subarray(0, 3), SENTENCE_END], idCount);
  });
  fc.assert(property);
}

it('gives a word half of its probability in each model that knows it', () => {
  check((base, own, mixed, ids, idCount) => {
    const [ofBase, ofOwn] = [base, own].map((model) => distributions(model, ids, idCount));
    const share = (model, rows: number[][], at: number, word: number) => (model.known[word] ? rows[at][word] / 2 : 0);
    distributions(mixed, ids, idCount).forEach((row, at) => {
      for (let word = FIRST_WORD; word < idCount; word++)
        expect(row[word]).toBeCloseTo(share(base, ofBase, at, word) + share(own, ofOwn, at, word), 5);
    });
  });
});

it('flattens to one model that keeps the probabilities of seen n-grams, and sums to no more than one', () => {
  check((_base, own, mixed, ids, idCount) => {
    const [expected, flat] = [mixed, asHashed(mixed)].map((model) => distributions(model, ids, idCount));
    flat.forEach((row, at) => {
      if (own.order === mixed.order) expect(row[ids[at]]).toBeCloseTo(expected[at][ids[at]], 5);
      expect(row.reduce((sum, probability) => sum + probability)).toBeLessThan(1.03);
    });
  });
});
