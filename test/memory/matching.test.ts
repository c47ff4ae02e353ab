import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packLink, sentenceCount, sentenceOf, textOf } from '../../src/core/corpus.js';
import { StringListBuilder } from '../../src/core/string-list.js';
import { vocabularySize } from '../../src/core/vocabulary.js';
import { MAX_PHRASE_WORDS } from '../../src/decoder/sentence.js';
import { CHANGED, editMatch } from '../../src/text/edit-distance.js';
import { adaptTranslation, exactKey, indexSources, sentencesWithKey } from '../../src/memory/exact.js';
import { Retriever } from '../../src/memory/retrieval.js';
import { stretchesOf } from '../../src/memory/stretches.js';
import { buildMemory } from '../../src/memory/translation-memory.js';
import { COPIED, joinTokens } from '../../src/text/token.js';
import { tokenize } from '../../src/text/tokenizer.js';

const sentence = fc.array(fc.constantFrom(...'abcdefg'), { minLength: 1, maxLength: 6 });

function distance(a: string[], b: string[]): number {
  if (a.length === 0 || b.length === 0) return a.length + b.length;
  const [restA, restB] = [a.slice(1), b.slice(1)];
  return Math.min(distance(restA, restB) + +(a[0] !== b[0]), distance(restA, b) + 1, distance(a, restB) + 1);
}

function retrieverOf(sentences: string[][]) {
  const text = textOf(sentences);
  const none = new StringListBuilder().freeze();
  const alignment = { links: new Int32Array(0), starts: new Int32Array(sentences.length + 1) };
  const bitext = { source: text, target: text, alignment };
  const memory = buildMemory({ sources: none, targets: none }, bitext, vocabularySize(text.vocabulary));
  return { text, retriever: new Retriever(memory) };
}

test('edit similarity follows the definition, and places are equal words in order', () => {
  fc.assert(
    fc.property(sentence, sentence, (a, b) => {
      const { similarity, places } = editMatch(a, b);
      expect(similarity).toBeCloseTo(1 - distance(a, b) / Math.max(a.length, b.length), 10);
      places.forEach((place, at) => place === CHANGED || expect(b[place]).toBe(a[at]));
      const kept = [...places].filter((place) => place !== CHANGED);
      expect(kept).toEqual([...new Set(kept)].sort((x, y) => x - y));
    }),
  );
});

test('a sentence of the memory is its own nearest neighbour, whatever was asked before', () => {
  fc.assert(
    fc.property(fc.array(sentence, { minLength: 1, maxLength: 20 }), (sentences) => {
      const { text, retriever } = retrieverOf(sentences);
      for (let index = 0; index < sentenceCount(text); index++) {
        const neighbours = retriever.neighboursOf(sentenceOf(text, index));
        expect(neighbours[0].overlap).toBeCloseTo(1, 5);
        expect(neighbours.find(({ sentence }) => sentence === index)?.overlap).toBeCloseTo(1, 5);
      }
    }),
  );
});

test('a rare word finds its sentence among many that share the common ones', () => {
  const common = Array.from({ length: 20_000 }, (_, index) => ['open', 'the', `thing${index % 7}`]);
  const { text, retriever } = retrieverOf([['open', 'the', 'hatch'], ...common]);
  expect(retriever.neighboursOf(sentenceOf(text, 0))[0].sentence).toBe(0);
});

test('the index finds sources that differ in numbers and placeholders', () => {
  const sources = ['Open it', 'Page 1 of %d', 'Close it'].map((source) => tokenize(source).map(({ word }) => word));
  expect(sentencesWithKey(indexSources(textOf(sources)), exactKey(tokenize('Page 17 of {0}')))).toContain(1);
});

test.each([
  ['5 of 7', '2 of 3', 'av 3: 2', 'av 7: 5'],
  ['3 of 2', '2 of 3', '2 av 3', '3 av 2'],
  ['5 by 7', '2 by 2', '2 × 2', '5 × 7'],
  ['{a} in {b}', '{0} in {1}', '{1} har {0}', '{b} har {a}'],
  ['%s in %d', '{0} in {1}', '{1} har {0}', undefined],
  ['%s in %d', '%s in %d', '%2$d har %1$s', '%2$d har %1$s'],
  ['2.5 cm', '1.5 cm', '1,5 cm', undefined],
  ['7 days', '2 days', 'to dager', undefined],
  ['7 days', '2 days', '2 dager og 2 netter', undefined],
  ['OPEN', 'Open', 'Åpne', undefined],
])('%s from the pair %s, %s', (input, source, target, expected) => {
  const adapted = adaptTranslation(tokenize(input), tokenize(source), tokenize(target));
  expect(adapted && joinTokens(adapted)).toBe(expected);
});

const diagonal = (length: number) => Array.from({ length }, (_, at) => packLink(at, at));

test('a long stretch is offered as phrases in a row', () => {
  const words = Array.from({ length: 70 }, (_, at) => `w${at}`);
  const options = stretchesOf(
    { source: words, target: words, links: diagonal(70) },
    Int32Array.from(words.keys()),
    2,
    'memory',
  );
  expect(options.flatMap(({ phrase }) => phrase.words)).toEqual(words);
  expect(options.map(({ start }) => start)).toEqual([0, MAX_PHRASE_WORDS, 2 * MAX_PHRASE_WORDS]);
});

test('a stretch never swaps copied symbols', () => {
  const { number, count } = COPIED;
  const pair = { source: ['a', 'b', number, count], target: ['x', 'y', count, number], links: diagonal(4) };
  const options = stretchesOf(pair, Int32Array.of(0, 1, 2, 3), 2, 'memory');
  expect(options).toMatchObject([{ start: 0, end: 2, phrase: { words: ['x', 'y'], links: [1, 2] } }]);
});
