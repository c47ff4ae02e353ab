// The kernel's gradients against finite differences of a loss written out in plain arithmetic.
import { expect, it } from 'vitest';
import { loadKernel } from '../../src/core/kernel.js';
import { Random } from '../../src/core/random.js';
import { NOISE_WORDS, WIDTH, type Kernel } from '../../src/neural/gradient-descent.js';

const [GATE_COUNT, STEP] = [4, 1e-6];
const BYTES = 4 * WIDTH;
/** Places in the kernel's memory, in vectors. The parameters come first. */
const [ROWS, OUTPUTS, GATES, PARAMETERS] = [1, 6, 12, 16];
const [INPUTS, HIDDEN, SHIFT, MASK, SCALARS, PARTS, WORDS, SIZE] = [16, 20, 9, 30, 31, 32, 33, 34];
/** The whole source, its two words, which share an ending, and a word that has only an ending. Row 0 is none. */
const ROWS_OF_INPUT = [
  [0, 0],
  [1, 2],
  [3, 2],
  [0, 4],
];
/** Two slots share an input, as the sentence's edge is shared. The right word is the last output. */
const TARGET = [
  { slots: [0, 1, 3, 1], outputs: [OUTPUTS, OUTPUTS + 2], rightDraws: 2 },
  { slots: [2, 3, 0, 1], outputs: [OUTPUTS + 4], rightDraws: 0 },
];
/** With so much learned already, AdaGrad's step is the pace over the root of it. */
const LEARNED = 1e12;

/** The log-likelihood of noise-contrastive estimation. The biases follow the vectors. */
function objective(parameters: number[], mask: Float32Array) {
  const at = (vector: number, k: number) => parameters[vector * WIDTH + k];
  const input = (index: number, k: number): number =>
    index === 0
      ? (input(1, k) + input(2, k)) / Math.SQRT2
      : ROWS_OF_INPUT[index].reduce((sum, row) => sum + (row === 0 ? 0 : at(row, k)), 0);
  let total = 0;
  for (const { slots, outputs, rightDraws } of TARGET) {
    const hidden = Array.from(mask, (kept, k) => {
      const sum = slots.reduce((sum, index, slot) => sum + at(GATES + slot, k) * input(index, k), 0);
      return kept * Math.max(0, sum);
    });
    for (const own of outputs) {
      const bias = at(PARAMETERS, own) + at(PARAMETERS, own + 1);
      const odds = Math.exp(hidden.reduce((sum, unit, k) => sum + unit * (at(own, k) + at(own + 1, k)), bias));
      const truthful = odds / (odds + NOISE_WORDS);
      const [asTruth, asNoise] = own === outputs.at(-1) ? [1, rightDraws] : [0, 1];
      total += asTruth * Math.log(truthful) + asNoise * Math.log(1 - truthful);
    }
  }
  return total;
}

it.each([1, 2, 3])('moves every row, gate and bias by its gradient (seed %i)', (seed) => {
  const random = new Random(seed);
  const { exports: kernel, memory } = loadKernel<Kernel>('context-training', SIZE * BYTES);
  const [floats, integers] = [new Float32Array(memory.buffer), new Int32Array(memory.buffer)];
  for (let at = ROWS * WIDTH; at < PARAMETERS * WIDTH; at++) floats[at] = random.between(-0.6, 0.6);
  const scalars = floats.subarray(SCALARS * WIDTH, SCALARS * WIDTH + 2 * PARAMETERS);
  scalars.forEach((_, at) => (scalars[at] = at % 2 === 0 ? LEARNED : random.between(-0.5, 0.5)));
  const mask = floats.subarray(MASK * WIDTH, (MASK + 1) * WIDTH);
  mask.forEach((_, k) => (mask[k] = random.next() < 0.2 ? 0 : 1.25));
  const addresses = (vectors: number[]) => vectors.map((vector) => vector * BYTES);
  integers.set(addresses(ROWS_OF_INPUT.flat()), PARTS * WIDTH);
  const records = TARGET.flatMap(({ slots, outputs, rightDraws }) => {
    const rows = addresses(outputs.flatMap((own) => [own, own + 1]));
    const padded = Array.from({ length: 2 * (NOISE_WORDS + 1) }, (_, at) => rows[at] ?? 0);
    return [MASK * BYTES, rightDraws, outputs.length, ...padded, ...addresses(slots.map((index) => INPUTS + index))];
  });
  integers.set(records, WORDS * WIDTH);
  const parameters = () => [...floats.subarray(0, PARAMETERS * WIDTH), ...scalars.filter((_, at) => at % 2 === 1)];
  const before = parameters();

  kernel.layOut(GATES * BYTES, GATE_COUNT, INPUTS * BYTES, HIDDEN * BYTES, SHIFT * BYTES, SCALARS * BYTES);
  kernel.learnSentence(PARTS * BYTES, ROWS_OF_INPUT.length, 2, WORDS * BYTES, TARGET.length, Math.sqrt(LEARNED));

  const numeric = before.map(
    (value, at) =>
      (objective(before.with(at, value + STEP), mask) - objective(before.with(at, value - STEP), mask)) / (2 * STEP),
  );
  expect(numeric.filter((slope) => Math.abs(slope) > 0.01).length).toBeGreaterThan(200);
  parameters().forEach((after, at) => {
    // Outputs and their biases learn at half the rate.
    const rate = (at >= OUTPUTS * WIDTH && at < GATES * WIDTH) || at >= PARAMETERS * WIDTH ? 0.5 : 1;
    expect(after - before[at]).toBeCloseTo(rate * numeric[at], 4);
  });
});
