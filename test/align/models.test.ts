import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatLinks } from '../../src/align/gold.js';
import { trainIbm1 } from '../../src/align/ibm1.js';
import { JUMP_ROW, MAX_JUMP } from '../../src/align/jumps.js';
import { Lattice, strideFor } from '../../src/align/lattice.js';
import { describeSide, START_CLASS } from '../../src/align/side.js';
import { symmetrize } from '../../src/align/symmetrize.js';
import { IntList } from '../../src/core/arrays.js';
import { textOf } from '../../src/core/corpus.js';
import { Random } from '../../src/core/random.js';

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

describe('IBM Model 1', () => {
  const sentence = fc.array(fc.constantFrom(...'abcdef'), { maxLength: 6 });
  const corpus = fc.array(fc.tuple(sentence, sentence), { minLength: 1, maxLength: 8 });
  const likelihoods = (pairs, rounds) => {
    const [given, emitted] = [0, 1].map((side) => textOf(pairs.map((pair) => pair[side])));
    return trainIbm1({ given, emitted, idCount: 9, rounds }).logLikelihoods;
  };

  /** EM as textbooks give it, with a full table. */
  function tabulatedLikelihood(pairs, rounds) {
    const tokens = pairs.flatMap(([given, emitted]) => emitted.map((word) => ({ word, choices: ['null', ...given] })));
    let chance = () => 1;
    for (let round = 0; round < rounds; round++) {
      const counts = {};
      for (const { word, choices } of tokens) {
        const total = sum(choices.map((given) => chance(given, word)));
        for (const given of choices)
          (counts[given] ??= {})[word] = (counts[given][word] ?? 0) + chance(given, word) / total;
      }
      chance = (given, word) => counts[given][word] / sum(Object.values(counts[given]));
    }
    return sum(
      tokens.map(({ word, choices }) => Math.log(sum(choices.map((given) => chance(given, word))) / choices.length)),
    );
  }

  it('never lowers the likelihood', () => {
    fc.assert(
      fc.property(corpus, (pairs) => {
        likelihoods(pairs, 7).reduce((before, after) => (expect(after).toBeGreaterThanOrEqual(before - 1e-4), after));
      }),
    );
  });

  it('equals EM with a table', () => {
    fc.assert(
      fc.property(
        corpus,
        (pairs) => void expect(likelihoods(pairs, 4)[3]).toBeCloseTo(tabulatedLikelihood(pairs, 4), 3),
      ),
    );
  });
});

describe('forward-backward', () => {
  /** Posteriors by step and state, from the weight of every path. */
  function overAllPaths(steps, side, arrays, nulls, emission) {
    const states = side.tokens.length;
    const move = (from, to) => {
      const row = (from < 0 ? START_CLASS : side.jumpClassOf[side.tokens[from]]) * JUMP_ROW + MAX_JUMP - from;
      return arrays.jumpWeights[row + to] / sum([...arrays.jumpWeights.subarray(row, row + states + 1)]);
    };
    const weights = Array.from({ length: steps }, () => Array(states).fill(0));
    const walk = (path, position, weight) => {
      const step = path.length;
      if (step === steps) {
        path.forEach((state, k) => state >= 0 && (weights[k][state] += weight * move(position, states)));
        return weight * move(position, states);
      }
      let total = walk([...path, -1], position, weight * nulls[step]);
      for (let to = 0; to < states; to++)
        total += walk([...path, to], to, weight * move(position, to) * emission(step, to));
      return total;
    };
    const total = walk([], -1, 1);
    return weights.map((row) => row.map((weight) => weight / total));
  }

  it.each([
    [1, 1],
    [3, 4],
    [5, 2],
    [2, 21],
  ])('equals the sum over all paths for %i by %i words', (rows, columns) => {
    const random = new Random(rows);
    const lattice = Object.assign(new Lattice(1, 1), { rows, columns });
    const [source, target] = [rows, columns].map(
      (length) => describeSide(textOf([Array.from({ length }, (_, k) => `w${k}`)])).side,
    );
    const { forward, reverse } = lattice;
    for (const array of [
      forward,
      reverse,
      ...[lattice.source, lattice.target].flatMap((side) => [side.nulls, side.jumpWeights]),
    ]) {
      for (let at = 0; at < array.length; at++) array[at] = random.between(0.05, 1);
    }
    const stride = strideFor(columns);
    const expectedReverse = overAllPaths(
      rows,
      target,
      lattice.target,
      lattice.source.nulls,
      (i, j) => reverse[i * stride + j],
    );
    // A long target has too many paths to list.
    const expectedForward =
      columns > 5
        ? []
        : overAllPaths(columns, source, lattice.source, lattice.target.nulls, (j, i) => forward[i * stride + j]);
    lattice.infer(source, target, 0);
    expectedReverse.forEach((row, i) =>
      row.forEach((chance, j) => expect(reverse[i * stride + j]).toBeCloseTo(chance, 5)),
    );
    expectedForward.forEach((row, j) =>
      row.forEach((chance, i) => expect(forward[i * stride + j]).toBeCloseTo(chance, 5)),
    );
  });
});

describe('symmetrize', () => {
  // 1-1 touches the agreed 0-0; 3-4 stands apart, between free words; 0-3 stands apart, from a linked word.
  const partners = { ofSource: Int16Array.of(0, 1, -1, 4), ofTarget: Int16Array.of(0, -1, -1, 0, -1) };

  it.each([
    ['intersection', '0-0'],
    ['grow-diag', '0-0 1-1'],
    ['grow-diag-final-and', '0-0 1-1 3-4'],
    ['union', '0-0 0-3 1-1 3-4'],
  ])('%s', (heuristic, expected) => {
    const links = new IntList();
    symmetrize(partners, heuristic, links);
    expect(formatLinks(links.view())).toBe(expected);
  });
});
