import { expect, it } from 'vitest';
import { fleissKappa, krippendorffAlpha } from '../../src/metrics/agreement.js';

it("gives the ordinal alpha of Krippendorff's example (2011): four observers, twelve units, with gaps", () => {
  const observers = ['123321412...', '1233224125.3', '.3332342251.', '12332441251.'];
  const units = [...observers[0]].map((_, unit) => observers.map((answers) => Number(answers[unit])));
  expect(krippendorffAlpha(units)).toBeCloseTo(0.815, 3);
  // Only the order of the scale matters.
  expect(krippendorffAlpha(units.map((answers) => answers.map((answer) => answer ** 3)))).toBeCloseTo(0.815, 3);
});

it("gives the kappa of Wikipedia's example: fourteen raters, ten subjects", () => {
  const counts = [
    [0, 0, 0, 0, 14],
    [0, 2, 6, 4, 2],
    [0, 0, 3, 5, 6],
    [0, 3, 9, 2, 0],
    [2, 2, 8, 1, 1],
    [7, 7, 0, 0, 0],
    [3, 2, 6, 3, 0],
    [2, 5, 3, 2, 2],
    [6, 5, 2, 1, 0],
    [0, 2, 2, 3, 7],
  ];
  const subjects = counts.map((row) => row.flatMap((count, category) => Array(count).fill(category)));
  expect(fleissKappa(subjects)).toBeCloseTo(0.21, 3);
});

it.each([krippendorffAlpha, fleissKappa])('is 1 for full agreement and undefined without variation', (agreement) => {
  expect(agreement([[0, 0, null], [2, undefined, 2, 2], [1]])).toBeCloseTo(1, 12);
  expect(agreement([[3, 3], [3, 3], [1]])).toBeUndefined();
  expect(agreement([])).toBeUndefined();
});
