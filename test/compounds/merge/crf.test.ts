import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  APART,
  APART_HEAD_START,
  Chains,
  CLOSED,
  Lattice,
  LINKED,
  trainCrf,
} from '../../../src/compounds/merge/crf.js';

function addChain(chains, gaps) {
  for (const [feature, label] of gaps) {
    chains.features.push(feature);
    chains.endGap(label, 0);
  }
  chains.endChain();
}

const paths = (length) =>
  length === 0 ? [[]] : paths(length - 1).flatMap((path) => [0, 1, 2, 3].map((l) => [...path, l]));
const sixteen = fc.array(fc.double({ min: -3, max: 3, noNaN: true }), { minLength: 16, maxLength: 16 });

describe('the CRF', () => {
  it('has the marginals and expected transitions that summing over all paths gives', () => {
    const rows = fc.array(fc.nat(3), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(sixteen, sixteen, rows, (emitting, moving, features) => {
        const crf = { weights: Float32Array.from(emitting), transitions: Float32Array.from(moving) };
        const chains = new Chains();
        addChain(
          chains,
          features.map((feature) => [feature, APART]),
        );
        const lattice = new Lattice(crf);
        const moves = new Float64Array(16);
        lattice.expectTransitions(lattice.run(chains, 0), moves);

        const movesOf = (path) => [...path, APART].map((label, at) => (path[at - 1] ?? APART) * 4 + label);
        const weightOf = (path) =>
          Math.exp(
            movesOf(path).reduce((sum, move) => sum + crf.transitions[move], 0) +
              path.reduce(
                (sum, label, at) =>
                  sum +
                  (crf.step ?? 1) * crf.weights[features[at] * 4 + label] +
                  (label === APART ? APART_HEAD_START : 0),
                0,
              ),
          );
        const sum = (value) => paths(features.length).reduce((all, path) => all + weightOf(path) * value(path), 0);
        const total = sum(() => 1);
        for (let cell = 0; cell < features.length * 4; cell++)
          expect(lattice.marginals[cell]).toBeCloseTo(sum((path) => +(path[cell >> 2] === cell % 4)) / total, 8);
        for (let move = 0; move < 16; move++)
          expect(moves[move]).toBeCloseTo(sum((path) => movesOf(path).filter((m) => m === move).length) / total, 8);
      }),
      { numRuns: 15 },
    );
  });

  it('learns a label that only its neighbour tells', () => {
    const chains = new Chains();
    for (let round = 0; round < 300; round++) {
      addChain(chains, [
        [1, CLOSED],
        [3, LINKED],
      ]);
      addChain(chains, [
        [2, APART],
        [3, APART],
      ]);
    }
    const lattice = new Lattice(trainCrf(chains, 3));
    const second = (chain) => (lattice.run(chains, chain), lattice.labelAt(1));
    expect([second(0), second(1)]).toEqual([LINKED, APART]);
  });
});
