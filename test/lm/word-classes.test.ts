import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TextBuilder, textOf } from '../../src/core/corpus.js';
import { Random } from '../../src/core/random.js';
import { silentReporter } from '../../src/core/reporter.js';
import { FIRST_WORD, vocabularySize } from '../../src/core/vocabulary.js';
import { ClassBigrams } from '../../src/lm/class-bigrams.js';
import { countNgrams } from '../../src/lm/count.js';
import { induceWordClasses } from '../../src/lm/word-classes.js';
import { sentences } from './support.js';

const KINDS = [
  ['en', 'din', 'hver'],
  ['ny', 'tom', 'stor', 'gammel'],
  ['melding', 'endring', 'løsning', 'tegning'],
  ['lagres', 'slettes', 'åpnes'],
];

function toyText() {
  const random = new Random(1);
  const builder = new TextBuilder();
  for (let i = 0; i < 300; i++) builder.addSentence(KINDS.map((kind) => kind[random.below(kind.length)]));
  builder.addSentence(['en', 'rar', 'melding', 'lagres']);
  for (const unseen of ['ordning', 'flyttes']) builder.vocabulary.add(unseen);
  return { corpus: builder.corpus.freeze(), vocabulary: builder.vocabulary };
}

describe('word classes', () => {
  it('find the parts of speech of a toy language, for rare and unseen words too', () => {
    const { corpus, vocabulary } = toyText();
    const classOf = induceWordClasses(corpus, vocabulary.size, { classes: 4, seed: 1, words: vocabulary.words });
    const expected = [KINDS[0], [...KINDS[1], 'rar'], [...KINDS[2], 'ordning'], [...KINDS[3], 'flyttes']];
    const found = expected.map((kind) => [...new Set(kind.map((word) => classOf[vocabulary.find(word)]))]);
    expect(found.sort()).toEqual([[3], [4], [5], [6]]);
  });

  it('stay in range, keep groups apart and repeat exactly', () =>
    fc.assert(
      fc.property(fc.array(sentences), fc.integer({ min: 2, max: 9 }), fc.nat(), (lines, classes, seed) => {
        const text = textOf(lines);
        const idCount = vocabularySize(text.vocabulary) + 2;
        const groups = Uint8Array.from({ length: idCount }, (_, id) => ((seed >> id) & 1) * 5);
        const classOf = induceWordClasses(text, idCount, { classes, seed, groups });
        expect([...classOf.subarray(0, FIRST_WORD)]).toEqual([0, 1, 2]);
        for (let id = FIRST_WORD; id < idCount; id++) {
          expect(classOf[id]).toBeGreaterThanOrEqual(FIRST_WORD);
          expect(classOf[id]).toBeLessThan(FIRST_WORD + classes);
          expect(groups[classOf.indexOf(classOf[id])]).toBe(groups[id]);
        }
        expect(induceWordClasses(text, idCount, { classes, seed, groups })).toEqual(classOf);
      }),
    ));

  it('move a word to the class that a full recount finds likeliest', () =>
    fc.assert(
      fc.property(fc.array(sentences, { minLength: 3 }), (lines) => {
        const text = textOf(lines);
        const idCount = vocabularySize(text.vocabulary);
        const [unigrams, pairs] = countNgrams(text, idCount, 2, silentReporter.begin(''));
        const range = { first: FIRST_WORD, end: FIRST_WORD + 3 };
        const likelihood = (classOf: Int32Array) => {
          const cells = new Float64Array(range.end ** 2);
          const totals = new Float64Array(range.end);
          pairs.count.forEach((n, i) => (cells[classOf[pairs.context[i]] * range.end + classOf[pairs.word[i]]] += n));
          unigrams.count.forEach((n, id) => (totals[classOf[id]] += n));
          const sum = (counts: Float64Array) => counts.reduce((total, n) => total + (n && n * Math.log(n)), 0);
          return sum(cells) - 2 * sum(totals);
        };
        const classOf = unigrams.word.map((id) => Math.min(id, FIRST_WORD));
        const bigrams = new ClassBigrams(unigrams.count, pairs, classOf, range.end);
        for (let id = FIRST_WORD; id < idCount; id++) {
          bigrams.exchange(id, range);
          const best = Math.max(...[3, 4, 5].map((other) => likelihood(classOf.with(id, other))));
          expect(likelihood(classOf)).toBeCloseTo(best, 4);
        }
      }),
    ));

  it('need a class for each group', () => {
    const options = { classes: 1, seed: 1, groups: Uint8Array.of(0, 0, 0, 0, 1) };
    expect(() => induceWordClasses(textOf([['a', 'b']]), 5, options)).toThrow('2 groups cannot share 1');
  });
});
