// The kernel's gradients against finite differences of a loss written out in plain arithmetic.
import { expect, it } from 'vitest';
import { loadKernel } from '../../src/core/kernel.js';
import { Random } from '../../src/core/random.js';
import { contrastSlope, NOISE_WORDS, type Kernel } from '../../src/neural/gradient-descent.js';

const [WIDTH, SLOTS, STEP] = [32, 4, 1e-6];
const BYTES = 4 * WIDTH;
/** Places in the kernel's memory, in vectors. Each gradient lies `SHIFT` after its parameter. */
const [GATES, INPUTS, OUTPUTS, PARAMETERS, SHIFT] = [0, 4, 7, 11, 11];
const [MASK, HIDDEN, SLOPE, ADDRESSES] = [22, 23, 24, 25];
/** Two slots share an input, as the sentence's edge is shared. */
const INPUT_OF_SLOT = [0, 1, 2, 1];
/** How often each of two words came up as the right one, and as noise. */
const DRAWS = [
  [0, 1],
  [1, 2],
];

/** The log-likelihood of noise-contrastive estimation. */
function objective(parameters: number[], mask: Float32Array) {
  const at = (vector: number, k: number) => parameters[vector * WIDTH + k];
  const hidden = Array.from(mask, (kept, k) => {
    const sum = INPUT_OF_SLOT.reduce((sum, input, slot) => sum + at(GATES + slot, k) * at(INPUTS + input, k), 0);
    return kept * Math.max(0, sum);
  });
  return DRAWS.reduce((total, [asTruth, asNoise], word) => {
    const own = OUTPUTS + 2 * word;
    const odds = Math.exp(hidden.reduce((sum, unit, k) => sum + unit * (at(own, k) + at(own + 1, k)), 0));
    const truthful = odds / (odds + NOISE_WORDS);
    return total + asTruth * Math.log(truthful) + asNoise * Math.log(1 - truthful);
  }, 0);
}

it.each([1, 2, 3])('gives the gradient of every gate, input and output vector (seed %i)', (seed) => {
  const random = new Random(seed);
  const { exports: kernel, memory } = loadKernel<Kernel>('context-net', (ADDRESSES + 1) * BYTES);
  const floats = new Float32Array(memory.buffer);
  for (let at = 0; at < PARAMETERS * WIDTH; at++) floats[at] = random.between(-0.7, 0.7);
  const mask = floats.subarray(MASK * WIDTH, HIDDEN * WIDTH);
  mask.forEach((_, k) => (mask[k] = random.next() < 0.2 ? 0 : 1.25));
  new Int32Array(memory.buffer, ADDRESSES * BYTES).set(INPUT_OF_SLOT.map((input) => (INPUTS + input) * BYTES));
  const before = Array.from(floats.subarray(0, PARAMETERS * WIDTH));

  const [hidden, slope] = [HIDDEN * BYTES, SLOPE * BYTES];
  const layer = [hidden, slope, MASK * BYTES, GATES * BYTES, ADDRESSES * BYTES, SLOTS] as const;
  kernel.activate(...layer, BYTES);
  DRAWS.forEach(([asTruth, asNoise], word) => {
    const [own, ending] = [(OUTPUTS + 2 * word) * BYTES, (OUTPUTS + 2 * word + 1) * BYTES];
    const error = contrastSlope(kernel.dotWithSum(hidden, own, ending, BYTES), asTruth, asNoise);
    kernel.learnOutput(slope, hidden, own, ending, error, error, error, BYTES);
  });
  kernel.deactivate(...layer, SHIFT * BYTES, SHIFT * BYTES, BYTES);

  const numeric = before.map(
    (value, at) =>
      (objective(before.with(at, value + STEP), mask) - objective(before.with(at, value - STEP), mask)) / (2 * STEP),
  );
  expect(numeric.filter((slope) => Math.abs(slope) > 0.01).length).toBeGreaterThan(50);
  numeric.forEach((expected, at) => {
    // An output vector is moved at once, here by a step of one.
    const analytic = at < OUTPUTS * WIDTH ? floats[at + SHIFT * WIDTH] : floats[at] - before[at];
    expect(analytic).toBeCloseTo(expected, 4);
  });
});
