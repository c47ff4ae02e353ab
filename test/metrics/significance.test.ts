import { expect, it } from 'vitest';
import { Random } from '../../src/core/random.js';
import { BLEU } from '../../src/metrics/bleu.js';
import { WER } from '../../src/metrics/error-rates.js';
import { segmentStatistics } from '../../src/metrics/metric.js';
import { bootstrapInterval, randomisationTest } from '../../src/metrics/significance.js';

/** Rows for WER: segments of ten words with the given errors. */
const errorRows = (errors) => Float64Array.from(errors.flatMap((count) => [count, 10]));

it('gives the p-value of the exact sign test when every difference is one error', () => {
  // Nine wins of eleven: 2 * (1 + 11 + 55) of the 2048 ways to swap are as uneven. Ties change nothing.
  const first = errorRows([1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 5, 5]);
  const second = errorRows([0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 5, 5]);
  expect(randomisationTest(WER, first, second, 1)).toBeCloseTo(134 / 2048, 2);
  expect(randomisationTest(WER, first, first, 1)).toBe(1);
});

it('tells two systems apart, but only about 5% of the time once their outputs are swapped at random', () => {
  const random = new Random(1);
  const references = Array.from({ length: 60 }, () =>
    Array.from({ length: 5 + random.below(20) }, () => random.below(99)),
  );
  const system = (errorRate) =>
    references.map((words) => words.map((w) => (random.next() < errorRate ? 'x' : w)).join(' '));
  const [good, bad] = segmentStatistics(BLEU, [system(0.1), system(0.3)], system(0));
  expect(randomisationTest(BLEU, good, bad, 1)).toBeLessThan(0.001);

  const trials = 600;
  let rejections = 0;
  for (let trial = 0; trial < trials; trial++) {
    const swapped = references.map(() => random.next() < 0.5);
    const mix = (own, other) => own.map((value, at) => (swapped[Math.floor(at / BLEU.width)] ? other[at] : value));
    if (randomisationTest(BLEU, mix(good, bad), mix(bad, good), trial) < 0.05) rejections++;
  }
  expect(rejections / trials).toBeGreaterThan(0.03);
  expect(rejections / trials).toBeLessThan(0.07);
}, 60_000);

it('gives the interval that the standard error of a mean predicts', () => {
  // Segments score 0 or 20, so the mean of 400 has a standard error of 0.5.
  const [low, high] = bootstrapInterval(WER, errorRows(Array.from({ length: 400 }, (_, k) => 2 * (k % 2))), 1);
  expect(Math.abs(low - (10 - 0.98))).toBeLessThan(0.12);
  expect(Math.abs(high - (10 + 0.98))).toBeLessThan(0.12);
});
