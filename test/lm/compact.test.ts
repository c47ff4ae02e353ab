import fc from 'fast-check';
import { expect, it } from 'vitest';
import { textOf } from '../../src/core/corpus.js';
import { SENTENCE_END, vocabularySize, wordId } from '../../src/core/vocabulary.js';
import { compactLanguageModel } from '../../src/lm/compact.js';
import { compileLanguageModel } from '../../src/lm/compile.js';
import { estimateLevels } from '../../src/lm/estimate.js';
import { asHashed } from '../../src/lm/flatten.js';
import { scorerOf } from '../../src/lm/ngram-model.js';
import { sentences } from './support.js';

/** Every text through one scorer, from the start of a sentence and from no context: each word's score and state. */
function walk(model, texts: number[][]) {
  const scorer = scorerOf(model);
  return texts.flatMap((ids) =>
    [scorer.startState, 0].flatMap((state) =>
      ids.map((id) => ({ score: scorer.score(state, id), state: (state = scorer.nextState) })),
    ),
  );
}

function check(test: (models, texts: number[][]) => void) {
  const texts = fc.array(sentences, { minLength: 1, maxLength: 30 });
  const property = fc.property(texts, texts, fc.integer({ min: 1, max: 5 }), (training, testing, order) => {
    const text = textOf(training);
    // One id more than the text uses, as a shared vocabulary has.
    const levels = estimateLevels(text, vocabularySize(text.vocabulary) + 1, order);
    const ids = testing.map((words) => [...words.map((word) => wordId(text.vocabulary, word)), 99, SENTENCE_END]);
    test({ exact: compileLanguageModel(levels), compact: compactLanguageModel(levels) }, ids);
  });
  fc.assert(property);
}

it('scores as the exact model does, to within half a step for each number that it adds', () => {
  check(({ exact, compact }, texts) => {
    const margin = -(compact.logProbs.values[1] + (compact.order - 1) * compact.backoffs.values[1]) / 2 + 1e-5;
    const expected = walk(exact, texts);
    walk(compact, texts).forEach(({ score }, at) => expect(Math.abs(score - expected[at].score)).toBeLessThan(margin));
  });
});

it('tells apart the same contexts as the exact model', () => {
  check(({ exact, compact }, texts) => {
    const [ours, theirs] = [compact, exact].map((model) => walk(model, texts).map(({ state }) => state));
    expect(ours.map((s) => ours.indexOf(s))).toEqual(theirs.map((s) => theirs.indexOf(s)));
  });
});

it('turns back into a hashed model with the same scores, for export', () => {
  check(({ compact }, texts) => {
    const expected = walk(compact, texts);
    walk(asHashed(compact), texts).forEach(({ score }, at) => expect(score).toBeCloseTo(expected[at].score, 4));
  });
});
