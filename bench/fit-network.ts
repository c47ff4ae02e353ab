// Fits the splitter's network: each word is a softmax over its cuts and staying whole, trained by Adam.
import { FEATURE_COUNT } from '../src/compounds/learned/features.js';
import {
  BIASES_AT,
  COLUMNS,
  CutNetwork,
  HIDDEN_UNITS,
  OUTPUTS_AT,
  WEIGHT_COUNT,
} from '../src/compounds/learned/network.js';
import { Random } from '../src/core/random.js';

const EPOCHS = 12;
const BATCH = 24;
const LEARNING_RATE = 0.012;
const DECAY = 4e-4;
const LINEAR_DECAY = 1e-4;

export interface Choice {
  readonly cuts: readonly { readonly features: Float32Array; readonly right: boolean }[];
  readonly wholeIsRight: boolean;
}

function addGradient(weights: Float32Array, { cuts, wholeIsRight }: Choice, gradient: Float64Array): void {
  const network = new CutNetwork(weights);
  network.startWord(cuts[0].features);
  const scored = cuts.map(({ features }) => ({ odds: Math.exp(network.score(features)), sums: network.sums.slice() }));
  const all = scored.reduce((sum, { odds }) => sum + odds, 1);
  const right = scored.reduce((sum, { odds }, i) => sum + (cuts[i].right ? odds : 0), wholeIsRight ? 1 : 0);
  const errors = new Float64Array(COLUMNS);
  scored.forEach(({ odds, sums }, i) => {
    const error = odds / all - (cuts[i].right ? odds / right : 0);
    if (Math.abs(error) < 1e-3) return;
    errors[HIDDEN_UNITS] = error;
    for (let unit = 0; unit < HIDDEN_UNITS; unit++) {
      errors[unit] = sums[unit] > 0 ? error * weights[OUTPUTS_AT + unit] : 0;
      gradient[OUTPUTS_AT + unit] += error * Math.max(0, sums[unit]);
    }
    for (let row = 0; row <= FEATURE_COUNT; row++) {
      const value = row < FEATURE_COUNT ? cuts[i].features[row] : 1;
      if (value === 0) continue;
      for (let column = 0; column < COLUMNS; column++) gradient[row * COLUMNS + column] += value * errors[column];
    }
  });
}

export function fitNetwork(all: readonly Choice[]): Float32Array {
  const choices = all.filter(({ cuts, wholeIsRight }) => cuts.some(({ right }) => right || wholeIsRight));
  const random = new Random(1);
  const weights = Float32Array.from({ length: WEIGHT_COUNT }, () => random.between(-0.1, 0.1));
  const [gradient, mean, square] = [0, 1, 2].map(() => new Float64Array(WEIGHT_COUNT));
  const steps = EPOCHS * Math.ceil(choices.length / BATCH);
  for (let epoch = 0, step = 1; epoch < EPOCHS; epoch++) {
    random.shuffle(choices);
    for (let start = 0; start < choices.length; start += BATCH, step++) {
      gradient.fill(0);
      for (const choice of choices.slice(start, start + BATCH)) addGradient(weights, choice, gradient);
      const rate = (LEARNING_RATE * (1 - step / steps) * Math.sqrt(1 - 0.999 ** step)) / (1 - 0.9 ** step);
      for (let i = 0; i < WEIGHT_COUNT; i++) {
        const linear = i < OUTPUTS_AT && (i >= BIASES_AT || i % COLUMNS === HIDDEN_UNITS);
        const slope = gradient[i] / BATCH + (linear ? LINEAR_DECAY : DECAY) * weights[i];
        mean[i] += 0.1 * (slope - mean[i]);
        square[i] += 0.001 * (slope * slope - square[i]);
        weights[i] -= (rate * mean[i]) / (Math.sqrt(square[i]) + 1e-8);
      }
    }
  }
  return weights.map((weight) => Math.round(weight * 1000) / 1000);
}
