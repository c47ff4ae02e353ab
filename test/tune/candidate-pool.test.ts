import { expect, it } from 'vitest';
import { bleu, BLEU_STATISTICS, BleuReference } from '../../src/metrics/bleu.js';
import { CandidatePool } from '../../src/tune/candidate-pool.js';

const statistics = (...values) => Float32Array.from(values.flatMap((value) => Array(BLEU_STATISTICS).fill(value)));

it('drops duplicates within a sentence, in one call and across calls', () => {
  const pool = new CandidatePool(2, 2);
  expect(pool.add(0, Float32Array.of(1, 0, 3, 4, 1, -0), statistics(1, 1, 1))).toBe(2);
  expect(pool.add(0, Float32Array.of(3, 4, 3, 4), statistics(1, 2))).toBe(1);
  expect(pool.add(1, Float32Array.of(3, 4), statistics(1))).toBe(1);
  expect(pool.size).toBe(4);
  expect([...pool.rowsOf(0)]).toEqual([1, 0, ...statistics(1), 3, 4, ...statistics(1), 3, 4, ...statistics(2)]);
});

it('refuses candidates that would spoil the weights', () => {
  const pool = new CandidatePool(1, 2);
  expect(() => pool.add(0, Float32Array.of(1, NaN), statistics(1))).toThrow('feature 1 is NaN in dev sentence 1');
  expect(() => pool.add(0, Float32Array.of(1), statistics(1))).toThrow('expected 2 features');
  expect(() => pool.add(1, Float32Array.of(1, 2), statistics(1))).toThrow('no sentence 1');
  expect(pool.size).toBe(0);
});

it("gives the BLEU of each sentence's best candidate under any weights", () => {
  const pool = new CandidatePool(2, 2);
  const scored = (text: string) => {
    const row = new Float32Array(BLEU_STATISTICS);
    new BleuReference(['open the file in a window']).statistics(text, row, 0);
    return row;
  };
  const texts = ['open the file in a window', 'open the file in one pane'];
  pool.add(0, Float32Array.of(1, 0), scored(texts[0]));
  pool.add(0, Float32Array.of(0, 1), scored(texts[1]));
  expect(pool.bleuUnder(Float64Array.of(2, 1))).toBeCloseTo(100);
  expect(pool.bleuUnder(Float64Array.of(1, 2))).toBeCloseTo(bleu([texts[1]], [texts[0]]));
});
