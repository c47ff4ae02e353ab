import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CorpusBuilder, textOf } from '../../src/core/corpus.js';
import { joinPieces, pack, unpack } from '../../src/core/pack.js';
import { Random } from '../../src/core/random.js';
import { silentReporter } from '../../src/core/reporter.js';
import { allWords, FIRST_WORD, SENTENCE_END, SENTENCE_START, UNKNOWN, wordId } from '../../src/core/vocabulary.js';
import { arpaLines } from '../../src/lm/arpa.js';
import { estimateLanguageModel } from '../../src/lm/estimate.js';
import { EMPTY_CONTEXT, knowsWord, LmScorer } from '../../src/lm/language-model.js';
import { arpaEntries, backOff, log10Scores, sentences } from './support.js';

async function estimate(lines: string[][], order: number) {
  const text = textOf(lines);
  const words = allWords(text.vocabulary);
  const notices: string[] = [];
  const model = estimateLanguageModel(text, words.length, order, {
    ...silentReporter,
    warn: (notice) => notices.push(notice),
  });
  return { model, notices, words, id: (word: string) => wordId(text.vocabulary, word) };
}

/** How far from 1 the worst state's distribution sums. */
function worstTotal(model) {
  const scorer = new LmScorer(model);
  let worst = 0;
  for (let state = 0; state < model.stateStarts.at(-1); state++) {
    let total = 0;
    for (let word = 0; word < model.known.length; word++) {
      if (word !== SENTENCE_START && model.known[word]) total += Math.exp(scorer.score(state, word));
    }
    worst = Math.max(worst, Math.abs(total - 1));
  }
  return worst;
}

const orders = fc.integer({ min: 1, max: 7 });

describe('Kneser-Ney estimation', () => {
  it('gives a distribution that sums to 1 in every state', () =>
    fc.assert(
      fc.asyncProperty(fc.array(sentences, { maxLength: 30 }), orders, async (lines, order) => {
        expect(worstTotal((await estimate(lines, order)).model)).toBeLessThan(1e-5);
      }),
    ));

  it('sums to 1 with estimated discounts too', async () => {
    const random = new Random(1);
    const word = () => `w${Math.floor(300 ** (random.next() ** 1.5))}`;
    const { model, notices } = await estimate(
      Array.from({ length: 300 }, () => Array.from({ length: 8 }, word)),
      3,
    );
    expect(notices).toEqual([]);
    expect(worstTotal(model)).toBeLessThan(1e-5);
  });

  it('matches a bigram model worked out on paper', async () => {
    // Adjusted unigram counts: a 1, b 1, </s> 2. The fallback leaves half for the 4 words, <unk> among them.
    const { model, id } = await estimate([['a', 'b'], ['a']], 2);
    const [a, b, end] = log10Scores(model, [id('a'), id('b'), SENTENCE_END]).map((score) => 10 ** score);
    expect(a).toBeCloseTo(1 / 2 + (1 / 2) * (1 / 4), 6);
    expect(b).toBeCloseTo(0.5 / 2 + (1 / 2) * (1 / 4), 6);
    expect(end).toBeCloseTo(0.5 + (1 / 2) * (3 / 8), 6);
  });

  it.each([
    ['three short lines', [['open', 'it'], ['close', 'it'], ['save']]],
    ['no singletons', Array.from({ length: 500 }, () => ['save', 'the', 'file'])],
  ])('%s get fallback discounts and one notice', async (_, lines) => {
    const { model, notices } = await estimate(lines, 3);
    expect(notices).toEqual([expect.stringContaining('3-grams; using 0.5, 1 and 1.5')]);
    expect(worstTotal(model)).toBeLessThan(1e-5);
  });

  it('refuses an order out of range, and boundaries among the tokens', () => {
    const corpus = { tokens: Int32Array.of(SENTENCE_START), starts: Int32Array.of(0, 1) };
    expect(() => estimateLanguageModel(corpus, 4, 0)).toThrow('from 1 to 32, not 0');
    expect(() => estimateLanguageModel(corpus, 4, 2)).toThrow('1 is not the id of a word');
  });
});

describe('the scorer', () => {
  it('equals plain backing off, from <s> or from no context, with dense rows or without', () =>
    fc.assert(
      fc.asyncProperty(fc.array(sentences), sentences, orders, fc.boolean(), async (lines, probe, order, atStart) => {
        const { model, words, id } = await estimate(lines, order);
        const entries = arpaEntries(arpaLines(model, words));
        const ids = [...probe.map(id), SENTENCE_END];
        const history = (end: number) => [...(atStart ? ['<s>'] : []), ...ids.slice(0, end).map((i) => words[i])];
        for (const variant of [model, { ...model, denseStates: 1 }]) {
          log10Scores(variant, ids, atStart ? model.startState : EMPTY_CONTEXT).forEach((score, i) => {
            expect(score).toBeCloseTo(backOff(entries, history(i), words[ids[i]]), 4);
          });
        }
      }),
    ));

  it('forgets context that cannot matter', async () => {
    const { model, id } = await estimate(
      [
        ['a', 'b', 'c'],
        ['d', 'e'],
      ],
      3,
    );
    const stateAfter = (...ids: number[]) => {
      const scorer = new LmScorer(model);
      for (const word of ids) scorer.score(scorer.nextState, word);
      return scorer.nextState;
    };
    expect(stateAfter(id('d'), id('b'))).toBe(stateAfter(id('b')));
    expect(stateAfter(id('a'), id('b'))).not.toBe(stateAfter(id('b')));
    expect(stateAfter(id('a'), UNKNOWN)).toBe(EMPTY_CONTEXT);
    expect(stateAfter(id('e'), SENTENCE_END)).toBe(EMPTY_CONTEXT);
  });

  it('scores unseen and out-of-range ids as <unk>, in longer n-grams too', () => {
    const builder = new CorpusBuilder();
    builder.addSentence([FIRST_WORD, UNKNOWN, FIRST_WORD + 2]);
    const model = estimateLanguageModel(builder.freeze(), FIRST_WORD + 3, 3);
    const around = (word: number) => log10Scores(model, [FIRST_WORD, word, FIRST_WORD + 2]);
    for (const word of [FIRST_WORD + 1, 1_000_000, -1]) {
      expect(around(word)).toEqual(around(UNKNOWN));
      expect(knowsWord(model, word)).toBe(false);
    }
    expect(worstTotal(model)).toBeLessThan(1e-5);
  });

  it('works on a model that was packed and unpacked', async () => {
    const { model } = await estimate([['a', 'b', 'a']], 3);
    expect(log10Scores(unpack(joinPieces(pack(model))), [3, 4, 4, 2])).toEqual(log10Scores(model, [3, 4, 4, 2]));
  });
});
