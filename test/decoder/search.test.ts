// The search against brute force, on small random models with every kind of feature.
import { describe, expect, it } from 'vitest';
import { CorpusBuilder, packLink, textOf } from '../../src/core/corpus.js';
import { Random } from '../../src/core/random.js';
import { SENTENCE_END, vocabularySize, wordId } from '../../src/core/vocabulary.js';
import { Decoder, type PlacedPhrase } from '../../src/decoder/decoder.js';
import { phrasePenalty, translationScores, wordPenalty } from '../../src/decoder/features/phrase-scores.js';
import { sequenceModel, surfaceUnit } from '../../src/decoder/features/sequence-model.js';
import { tagPairCount } from '../../src/decoder/features/tag-pairs.js';
import { distortion, lexicalReordering } from '../../src/decoder/features/word-order.js';
import { estimateLanguageModel } from '../../src/lm/estimate.js';
import { LmScorer } from '../../src/lm/language-model.js';
import { buildPhraseIndex } from '../../src/phrases/phrase-index.js';
import { ExtractedPhrases } from '../../src/phrases/score.js';

const NO_PRUNING = { popLimit: 100_000, beam: Infinity, optionLimit: 100 };
const [MODIFIER, OTHER] = [3, 4];

function randomSystem(seed: number) {
  const random = new Random(seed);
  const words = (letters: string, length: number) =>
    Array.from({ length }, () => letters[random.below(letters.length)]);
  const pairs = Array.from({ length: 14 }, () => [
    words('abcd', 2 + random.below(3)),
    words('vwxyz', 2 + random.below(3)),
  ]);
  const [source, target] = [0, 1].map((side) => textOf(pairs.map((pair) => pair[side])));
  const links = new CorpusBuilder();
  for (const [from, to] of pairs) links.addSentence(from.map((_, at) => packLink(at, random.below(to.length))));
  const { tokens, starts } = links.freeze();
  const bitext = { source, target, alignment: { links: tokens, starts } };
  const idCount = vocabularySize(target.vocabulary);
  const copied = { source: new Uint8Array(vocabularySize(source.vocabulary)), target: new Uint8Array(idCount) };
  const options = { maxLength: 3, smoothing: 'kneser-ney', tableLimit: 2, sampleSize: 100, copied } as const;
  const table = new ExtractedPhrases(buildPhraseIndex(bitext, options), bitext);
  const lm = estimateLanguageModel(target, idCount, 2 + (seed % 3));
  const tags = Int32Array.from({ length: idCount }, (_, id) => (id % 2 ? MODIFIER : OTHER));
  const punished: [number, number][] = [
    [MODIFIER, OTHER],
    [MODIFIER, SENTENCE_END],
  ];
  const features = [
    translationScores([0, 0, 0, 0]),
    lexicalReordering,
    distortion,
    sequenceModel('lm', 0, lm, surfaceUnit),
    wordPenalty,
    phrasePenalty,
    tagPairCount('punish', 0, tags, punished),
  ];
  const weights = Float64Array.from({ length: 15 }, () => random.between(-0.3, 1));
  const decoder = new Decoder({ table, targetVocabulary: target.vocabulary, features }, weights);
  const input = words('abcde', 1 + random.below(5));
  const sentence = { words: input, ids: Int32Array.from(input, (word) => wordId(source.vocabulary, word)) };

  /** Every feature value from its definition, with none of the decoder's state. */
  function valuesFromScratch(phrases: readonly PlacedPhrase[]) {
    const { store } = decoder;
    const values = Array(15).fill(0);
    const rowOf = (phrase: number, side: number) => store.orientationRows.items[2 * phrase + side];
    phrases.forEach(({ phrase, start, end }, index) => {
      const before = phrases[index - 1];
      for (let k = 0; k < 4; k++) values[k] += store.scores[phrase * 4 + k];
      const orientation = start === (before?.end ?? 0) ? 0 : end === before?.start ? 1 : 2;
      values[4 + orientation] += store.orientationScores[rowOf(phrase, 0) * 3 + orientation];
      if (before) values[7 + orientation] += store.orientationScores[rowOf(before.phrase, 1) * 3 + orientation];
      values[10] -= Math.abs(start - (before?.end ?? 0));
    });
    const output = phrases
      .flatMap(({ phrase }) => store.wordsOf(phrase))
      .map((word) => wordId(target.vocabulary, word));
    const scorer = new LmScorer(lm);
    let state = scorer.startState;
    for (const word of [...output, SENTENCE_END]) {
      values[11] += scorer.score(state, word);
      state = scorer.nextState;
    }
    values[12] = -output.length;
    values[13] = phrases.length;
    values[14] = output.filter(
      (word, at) => tags[word] === MODIFIER && (at + 1 === output.length || tags[output[at + 1]] === OTHER),
    ).length;
    return values;
  }

  /** Every derivation that Moses's distortion rule allows. */
  function* derivations(limit: number, placed: PlacedPhrase[] = []): Generator<PlacedPhrase[]> {
    const isFree = (word: number) => placed.every(({ start, end }) => word < start || word >= end);
    const gap = input.findIndex((_, word) => isFree(word));
    if (gap < 0) return yield placed;
    for (let start = gap; start < input.length; start++) {
      if (Math.abs(start - (placed.at(-1)?.end ?? 0)) > limit) continue;
      for (let end = start + 1; end <= input.length && isFree(end - 1); end++) {
        if (start > gap && end - gap > limit) continue;
        for (const { phrase } of decoder.options.ofSpan(start, end))
          yield* derivations(limit, [...placed, { phrase, start, end }]);
      }
    }
  }

  const scoreOf = (values: number[]) => values.reduce((sum, value, index) => sum + value * weights[index], 0);
  const spell = (phrases: readonly PlacedPhrase[]) =>
    phrases.flatMap(({ phrase }) => decoder.store.wordsOf(phrase)).join(' ');
  return { decoder, weights, sentence, valuesFromScratch, derivations, scoreOf, spell };
}

const SEEDS = Array.from({ length: 30 }, (_, seed) => seed);

describe('the decoder with no pruning', () => {
  it.each([0, 2, 3, 6])('finds what brute force finds, at distortion limit %i', (distortionLimit) => {
    for (const seed of SEEDS) {
      const { decoder, sentence, valuesFromScratch, derivations, scoreOf, spell } = randomSystem(seed);
      const found = decoder.decode(sentence, { ...NO_PRUNING, distortionLimit }, 5);
      const bestByText = new Map<string, number>();
      for (const phrases of derivations(distortionLimit)) {
        bestByText.set(
          spell(phrases),
          Math.max(scoreOf(valuesFromScratch(phrases)), bestByText.get(spell(phrases)) ?? -Infinity),
        );
      }
      const expected = [...bestByText.values()].sort((a, b) => b - a);
      expect(found.length).toBeGreaterThanOrEqual(Math.min(2, expected.length));
      found.forEach(({ score }, rank) => expect(score).toBeCloseTo(expected[rank], 4));
    }
  });
});

it("a hypothesis's score equals its features recomputed from scratch, however tight the pruning", () => {
  for (const seed of SEEDS) {
    const { decoder, sentence, valuesFromScratch, scoreOf } = randomSystem(seed);
    for (const derivation of decoder.decode(
      sentence,
      { popLimit: 1 + (seed % 9), beam: 3, optionLimit: 2, distortionLimit: 4 },
      10,
    )) {
      const values = valuesFromScratch(derivation.phrases);
      decoder.valuesOf(derivation).forEach((value, index) => expect(value).toBeCloseTo(values[index], 4));
      expect(derivation.score).toBeCloseTo(scoreOf(values), 4);
    }
  }
});

it('covers each word of a long sentence once, and keeps ordered words in order', () => {
  for (const seed of SEEDS.slice(0, 10)) {
    const { decoder, sentence } = randomSystem(seed);
    const places = Array.from({ length: 150 }, (_, at) => at % sentence.words.length);
    const ordered = Uint8Array.from(places, (_, at) => +(at % 3 === 0));
    const long = {
      words: places.map((at) => sentence.words[at]),
      ids: Int32Array.from(places, (at) => sentence.ids[at]),
      ordered,
    };
    const [{ phrases }] = decoder.decode(long, { popLimit: 20, beam: 5, optionLimit: 2, distortionLimit: 30 });
    const covered = phrases.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, at) => start + at));
    expect(covered.toSorted((a, b) => a - b)).toEqual([...places.keys()]);
    expect(covered.filter((at) => ordered[at])).toEqual([...places.keys()].filter((at) => ordered[at]));
  }
});

it('scores the phrases that it has kept under new weights, as a new decoder would', () => {
  const limits = { popLimit: 5, beam: 3, optionLimit: 2, distortionLimit: 4 };
  for (const seed of SEEDS) {
    const [used, fresh] = [randomSystem(seed), randomSystem(seed)];
    used.decoder.setWeights(used.weights.toReversed());
    used.decoder.decode(used.sentence, limits);
    used.decoder.setWeights(used.weights);
    const [first, second] = [used, fresh].map(({ decoder, sentence, spell }) =>
      decoder.decode(sentence, limits, 5).map(({ phrases, score }) => [spell(phrases), score]),
    );
    expect(first).toEqual(second);
  }
});
