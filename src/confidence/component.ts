// A segment's confidence estimates its chrF, from 0 to 1, against what a translator would have written. It is a logistic
// regression, fitted on the dev set, over the translation's feature values for each source word and a few counts.
import type { Component } from '../engine/component.js';
import type { Rendering } from '../engine/rendering.js';
import type { Candidate, Translation } from '../engine/translation.js';
import { dot, minimise } from '../learn/lbfgs.js';
import { chrf } from '../metrics/chrf.js';
import { untaggedTokens } from '../text/markup.js';

export interface ConfidenceModel {
  /** The features that it reads, each with how many values it has. */
  readonly features: readonly (readonly [name: string, count: number])[];
  readonly means: readonly number[];
  /** One over each input's standard deviation; 0 for one that never varied. */
  readonly scales: readonly number[];
  /** For each input, and then the bias. */
  readonly weights: readonly number[];
  /** The mean chrF of exact matches. */
  readonly ofExact: number;
}

type Inputs = Pick<ConfidenceModel, 'features' | 'means' | 'scales'>;

const RIDGE = 6;
/** Inputs are cut off this many standard deviations out, where the dev set says nothing. */
const MAX_DEVIATIONS = 3;
/** Few dev sets have exact matches, so their mean starts from this, with the weight of that many segments. */
const [EXACT_PRIOR, EXACT_PRIOR_SEGMENTS] = [0.95, 5];
const MIN_SEGMENTS = 10;

const logistic = (value: number): number => 1 / (1 + Math.exp(-value));

function inputsOf(candidate: Candidate, length: number, features: Inputs['features']): number[] {
  const { phrases, unknown, compounds } = candidate;
  const coined = compounds.filter(({ status }) => status === 'new').length;
  const counts = [phrases.length, unknown.length, coined];
  for (const [name, count] of features)
    for (let index = 0; index < count; index++) counts.push(candidate.features[name]?.[index] ?? 0);
  return [Math.log(length), ...counts.map((count) => count / length)];
}

function standardised(inputs: readonly number[], { means, scales }: Inputs): Float64Array {
  const row = new Float64Array(inputs.length + 1).fill(1);
  inputs.forEach((value, index) => {
    row[index] = Math.max(-MAX_DEVIATIONS, Math.min(MAX_DEVIATIONS, (value - means[index]) * scales[index]));
  });
  return row;
}

/** `length` is the number of source tokens, and `exactLength` of those in sentences that matched exactly. */
export function confidenceOf(
  model: ConfidenceModel,
  candidate: Candidate,
  length: number,
  exactLength: number,
): number {
  if (exactLength === length) return model.ofExact;
  const row = standardised(inputsOf(candidate, length - exactLength, model.features), model);
  const decoded = logistic(model.weights.reduce((sum, weight, index) => sum + weight * row[index], 0));
  return decoded + ((model.ofExact - decoded) * exactLength) / length;
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Undefined if there are too few segments to learn from. */
export function fitConfidence(dev: readonly Translation[], references: readonly string[]): ConfidenceModel | undefined {
  const all = dev.map((translation, index) => ({
    translation,
    length: untaggedTokens(translation.source).length,
    quality: chrf([translation.text], [references[index]]) / 100,
  }));
  const exact = all.filter(({ translation }) => translation.match === 'exact').map(({ quality }) => quality);
  const ofExact = mean([...exact, ...new Array<number>(EXACT_PRIOR_SEGMENTS).fill(EXACT_PRIOR)]);
  const decoded = all.filter(({ translation, length }) => length > 0 && !translation.features.exactMatch?.[0]);
  if (decoded.length < MIN_SEGMENTS) return undefined;

  const features = Object.entries(decoded[0].translation.features).map(([name, { length }]) => [name, length] as const);
  const inputs = decoded.map(({ translation, length }) => inputsOf(translation, length, features));
  const means = inputs[0].map((_, column) => mean(inputs.map((row) => row[column])));
  const scales = means.map((centre, column) => {
    const deviation = Math.sqrt(mean(inputs.map((row) => (row[column] - centre) ** 2)));
    return deviation > 1e-9 ? 1 / deviation : 0;
  });
  const rows = inputs.map((row) => standardised(row, { features, means, scales }));
  const { point } = minimise(
    (weights, gradient) => {
      let loss = 0;
      rows.forEach((row, index) => {
        const [logit, { quality }] = [dot(weights, row), decoded[index]];
        loss += Math.max(logit, 0) + Math.log1p(Math.exp(-Math.abs(logit))) - quality * logit;
        const error = logistic(logit) - quality;
        for (let column = 0; column < row.length; column++) gradient[column] += error * row[column];
      });
      for (let column = 0; column < means.length; column++) {
        loss += (RIDGE * weights[column] ** 2) / 2;
        gradient[column] += RIDGE * weights[column];
      }
      return loss;
    },
    new Float64Array(means.length + 1),
  );
  return { features, means, scales, weights: Array.from(point), ofExact };
}

function assess(model: ConfidenceModel, candidate: Candidate, renderings: readonly Rendering[]): number {
  const exact = renderings.filter(({ match }) => match === 'exact');
  // A blank segment needs no look either.
  if (exact.filter(({ phrases }) => phrases[0].origin === 'learned').length === renderings.length) return 1;
  const lengthOf = (some: readonly Rendering[]): number =>
    some.reduce((sum, { source }) => sum + source.tokens.length, 0);
  return confidenceOf(model, candidate, lengthOf(renderings), lengthOf(exact));
}

export const confidenceComponent: Component<{ readonly confidence?: ConfidenceModel }> = {
  name: 'confidence',
  parts: { confidence: { version: 1 } },
  trainer: () => ({ calibrate: (dev, references) => ({ confidence: fitConfidence(dev, references) }) }),
  open: ({ parts: { confidence: model } }) =>
    model ? { assess: (translation, renderings) => ({ confidence: assess(model, translation, renderings) }) } : {},
};
