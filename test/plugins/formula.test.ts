import { expect, it } from 'vitest';
import { compileFormula, formulaMerger } from '../../src/plugins/formula.js';

it.each([
  ['log(1 + a, 2) * b ^ 2', 8],
  ['a > b and not (b == 0) ? max(a, b) : -1', 3],
  ['1 < b < a', 1],
])('evaluates %s', (text, value) => {
  expect(compileFormula(text, ['a', 'b'])({ a: 3, b: 2 })).toBe(value);
});

it.each([
  ...['c', 'pi', 'sqrt', 'process', 'a.constructor', 'a["b"]', 'sqrt.call(a)', '"text"', '[1, 2]', '{x: 1}'],
  ...['a = 1', 'f(x) = x', 'a; a', '1:9', 'a!', 'evaluate("a")', 'import(a)', 'random()', 'a(1)', '', '1 +'],
])('refuses %j', (text) => {
  expect(() => compileFormula(text, ['a'])).toThrow(/^in the formula, /);
});

it('names the values for which a formula gives no real number', () => {
  expect(() => compileFormula('sqrt(a)', ['a', 'b'])({ a: -1, b: 0 })).toThrow('gives i for a = -1');
});

it('merges by formula, counting the parts so far', () => {
  const words = ['N-p', 'N-p', 'N-p', 'N', 'X'].map((tag) => ({ text: 'ord', tag }) as never);
  const counts = { frequency: () => 0, joined: () => 0, apart: () => 0 };
  expect(formulaMerger('leftIsModifier and parts <= 3').merge(words, counts)).toEqual([true, true, false, false]);
});
