import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bleu, BLEU_STATISTICS, BleuReference } from '../../src/metrics/bleu.js';
import { chrf } from '../../src/metrics/chrf.js';
import { per, ter, wer } from '../../src/metrics/error-rates.js';
import { nist } from '../../src/metrics/nist.js';
import { linesOf } from '../support/files.js';
import { describeWithShared, sharedFile } from '../support/needs.js';

const words = (maxLength) => fc.array(fc.constantFrom(...'abcd'), { minLength: 1, maxLength, size: 'max' });

describe('BLEU', () => {
  it('clips matches by the best reference and takes the shorter of two equally close lengths', () => {
    const row = new Float32Array(BLEU_STATISTICS + 1).fill(99);
    new BleuReference(['a a b x y', 'a b c']).statistics('a a a b', row, 1);
    expect([...row]).toEqual([99, 3, 2, 1, 0, 4, 3, 2, 1, 3]);
  });

  it('smooths orders with no match and punishes brevity', () => {
    const precisions = (3 / 4) * (1 / 3) * (0.5 / 2) * (0.25 / 1);
    expect(bleu(['a b x d'], ['a b c d e'])).toBeCloseTo(100 * precisions ** 0.25 * Math.exp(1 - 5 / 4), 10);
  });

  it('is zero with no match or no 4-gram', () => {
    expect([bleu(['a b c d'], ['w x y z']), bleu(['a b c'], ['a b c'])]).toEqual([0, 0]);
  });
});

it('chrF counts code points, skips spaces and uses the best reference', () => {
  const [precision, recall] = [1, (2 / 3 + 1 / 2) / 2];
  expect(chrf(['a 😀'], [['xyz', 'a😀b']])).toBeCloseTo((500 * precision * recall) / (4 * precision + recall), 10);
});

it('NIST weighs matches by their information and halves the score at two thirds of the length', () => {
  expect(nist(['a b a c'], ['a b a c'])).toBeCloseTo(6 / 4 + 2 / 3, 10);
  expect(nist(['a b'], ['a b c'])).toBeCloseTo(Math.log2(3) / 2, 10);
});

describe('error rates', () => {
  it('TER counts a moved run once and ignores case; WER and PER do not', () => {
    const pair = [['d e A b c'], ['a b c d e']] as const;
    expect([ter(...pair), wer(...pair), per(...pair)]).toEqual([20, 100, 20]);
  });

  it.each([ter, wer, per])('take the fewest errors over the mean length of the references', (rate) => {
    expect(rate(['a b c'], [['a b', 'u v w x y z']])).toBe(25);
    expect([rate([''], ['a b']), rate(['a b'], ['']), rate([''], [''])]).toEqual([100, 100, 0]);
  });

  it('WER is the plain edit distance at any length', () => {
    fc.assert(
      fc.property(words(100), words(100), (hypothesis, reference) => {
        let above = [0, ...reference.map((_, k) => k + 1)];
        for (const word of hypothesis) {
          const row = [above[0] + 1];
          reference.forEach((other, k) =>
            row.push(Math.min(above[k] + +(word !== other), above[k + 1] + 1, row[k] + 1)),
          );
          above = row;
        }
        expect(wer([hypothesis.join(' ')], [reference.join(' ')])).toBe((100 * above.at(-1)) / reference.length);
      }),
    );
  });

  it('TER lies between PER and WER', () => {
    fc.assert(
      fc.property(words(20), words(20), (hypothesis, reference) => {
        const pair = [[hypothesis.join(' ')], [reference.join(' ')]] as const;
        expect(ter(...pair)).toBeGreaterThanOrEqual(per(...pair));
        expect(ter(...pair)).toBeLessThanOrEqual(wer(...pair));
      }),
    );
  });

  it("TER equals sacreBLEU's where the search meets its limits: far moves, repeated words, unequal lengths", () => {
    const line = (length, word = (k) => k) => [Array.from({ length }, (_, k) => word(k)).join(' ')];
    const rates = [
      ter(
        line(70, (k) => (k + 30) % 70),
        line(70),
      ),
      ter(
        line(40, (k) => k ** 2 % 3),
        line(40, (k) => (k ** 3 % 7) % 3),
      ),
      ter(['99'], line(120)),
    ];
    expect(rates).toEqual([100.0, 30.0, 99.1667].map((rate) => expect.closeTo(rate, 3)));
  });

  it('refuse a segment past the limit', () => {
    expect(() => ter(['a', 'a '.repeat(50_001)], ['a', 'a'])).toThrow('segment 2 has 50001 words');
  });
});

it.each([bleu, chrf, nist, ter, wer, per])('every metric refuses input of the wrong shape', (metric) => {
  expect(() => metric(['a', 'b', 'c'], ['a', 'b'])).toThrow('hypotheses (3) and references (2) differ');
  expect(() => metric(['a'], [[]])).toThrow('reference 1 must be');
  expect(() => metric('a', ['a'])).toThrow('must be an array');
  expect(() => metric([undefined], ['a'])).toThrow('hypothesis 1 is not a string');
  expect([metric([], []), metric([''], [''])]).toEqual([0, 0]);
});

describeWithShared('against other programs', () => {
  const output = (name) => linesOf(sharedFile('reference/outputs', name));
  const english = () => linesOf(sharedFile('data/software/en-is/test.en'));

  it("equals sacreBLEU's BLEU, chrF and TER on every Moses output", () => {
    const expected = Object.entries(JSON.parse(readFileSync(sharedFile('reference/scores.json'), 'utf8')));
    expect(expected.length).toBeGreaterThan(0);
    for (const [file, scores] of expected) {
      const pair = [linesOf(sharedFile('reference', file)), linesOf(sharedFile(scores.reference))] as const;
      for (const metric of [bleu, chrf, ter]) expect(metric(...pair), file).toBeCloseTo(scores[metric.name], 2);
    }
  }, 60_000);

  it("equals mteval-v13a's NIST with one reference and with two", () => {
    const second = output('is-en.apertium.txt');
    const both = english().map((line, k) => [line, second[k]]);
    expect(nist(output('is-en.moses.txt'), english())).toBeCloseTo(6.9839, 4);
    expect(nist(output('is-en.moses.txt'), both)).toBeCloseTo(9.156, 4);
  });

  it("equals apertium-eval-translator's WER and PER when each file is one segment", () => {
    const pair = [[output('is-en.apertium.txt').join(' ')], [english().join(' ')]] as const;
    expect(wer(...pair)).toBeCloseTo(80.02, 2);
    expect(per(...pair)).toBeCloseTo(57.02, 2);
  });
});
