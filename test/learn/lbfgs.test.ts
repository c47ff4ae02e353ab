import { expect, it } from 'vitest';
import { minimise } from '../../src/learn/lbfgs.js';

it('follows the Rosenbrock valley to (1, 1) in few evaluations', () => {
  let evaluations = 0;
  const start = Float64Array.of(-1.2, 1);
  const { point } = minimise(
    ([x, y], gradient) => {
      evaluations++;
      gradient[0] += -400 * x * (y - x * x) - 2 * (1 - x);
      gradient[1] += 200 * (y - x * x);
      return 100 * (y - x * x) ** 2 + (1 - x) ** 2;
    },
    start,
    { tolerance: 1e-12 },
  );
  expect(point[0]).toBeCloseTo(1, 5);
  expect(point[1]).toBeCloseTo(1, 5);
  expect(evaluations).toBeLessThan(100);
  expect([...start]).toEqual([-1.2, 1]);
});

it('solves a badly scaled quadratic', () => {
  const { point } = minimise(
    (x, gradient) =>
      x.reduce((sum, value, i) => {
        gradient[i] = 2 * 2 ** i * (value - i);
        return sum + 2 ** i * (value - i) ** 2;
      }, 0),
    new Float64Array(12),
    { iterations: 500, tolerance: 1e-14 },
  );
  point.forEach((value, i) => expect(value).toBeCloseTo(i, 4));
});

it('steps back from where the objective is undefined', () => {
  const { point } = minimise(([x], gradient) => {
    gradient[0] = 100 - 1 / x;
    return 100 * x - Math.log(x);
  }, Float64Array.of(0.5));
  expect(point[0]).toBeCloseTo(0.01, 5);
});

it('stays at a start with no slope', () => {
  expect(minimise(() => 7, Float64Array.of(3))).toEqual({ point: Float64Array.of(3), value: 7 });
});
