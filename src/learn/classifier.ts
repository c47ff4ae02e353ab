// Multinomial logistic regression over hashed binary features, trained by AdaGrad.
// Every example names the label that a plain rule would choose. That label starts with a head start,
// so with little or no data the classifier follows the rule.
import { IntList, sharedFloat32 } from '../core/arrays.js';
import { slotCountFor } from '../core/hash.js';
import { Random } from '../core/random.js';
import { rounded, unrounded, type Weights } from './weights.js';

const RULE_HEAD_START = 2;
const LEARNING_RATE = 0.3;
const MAX_ROWS = 2 ** 17;
/** Examples that are already this well predicted are not worth an update, nor a later look. */
const SETTLED = 0.995;
const RUN_LENGTH = 8;

/** A feature's weights for all labels stand together, in the row that its hash selects. */
export interface Classifier extends Weights {
  readonly labels: number;
}

export class Examples {
  readonly features: IntList = new IntList();
  readonly ends: IntList = new IntList();
  readonly ruleLabels: IntList = new IntList();
  readonly trueLabels: IntList = new IntList();

  add(features: readonly number[], ruleLabel: number, trueLabel: number): void {
    for (const feature of features) this.features.push(feature);
    this.ends.push(this.features.length);
    this.ruleLabels.push(ruleLabel);
    this.trueLabels.push(trueLabel);
  }
}

function scoreLabels(
  { labels, weights, step = 1 }: Classifier,
  features: ArrayLike<number>,
  from: number,
  to: number,
  scores: number[],
): void {
  const mask = weights.length / labels - 1;
  for (let at = from; at < to; at++) {
    const row = (features[at] & mask) * labels;
    for (let label = 0; label < labels; label++) scores[label] += step * weights[row + label];
  }
}

function startingScores(labels: number, ruleLabel: number, scores: number[]): number[] {
  for (let label = 0; label < labels; label++) scores[label] = label === ruleLabel ? RULE_HEAD_START : 0;
  return scores;
}

function softmaxInPlace(scores: number[]): void {
  let highest = -Infinity;
  for (let label = 0; label < scores.length; label++) highest = Math.max(highest, scores[label]);
  let sum = 0;
  for (let label = 0; label < scores.length; label++) sum += scores[label] = Math.exp(scores[label] - highest);
  for (let label = 0; label < scores.length; label++) scores[label] /= sum;
}

/** Each label's probability. A `ruleLabel` of -1 favours none. */
export function labelProbabilities(classifier: Classifier, features: readonly number[], ruleLabel: number): number[] {
  const scores = startingScores(classifier.labels, ruleLabel, []);
  scoreLabels(classifier, features, 0, features.length, scores);
  softmaxInPlace(scores);
  return scores;
}

export function classify(classifier: Classifier, features: readonly number[], ruleLabel: number): number {
  const scores = startingScores(classifier.labels, ruleLabel, []);
  scoreLabels(classifier, features, 0, features.length, scores);
  let best = 0;
  for (let label = 1; label < scores.length; label++) if (scores[label] > scores[best]) best = label;
  return best;
}

/** The same scores from at least so many rows. Further labels start at nothing. */
function widened(start: Classifier, leastRows: number, labels: number): Float32Array {
  const known = unrounded(start);
  const knownRows = known.length / start.labels;
  const weights = sharedFloat32(Math.max(leastRows, knownRows) * labels);
  for (let row = 0; row * labels < weights.length; row++) {
    for (let label = 0; label < start.labels; label++)
      weights[row * labels + label] = known[(row % knownRows) * start.labels + label];
  }
  return weights;
}

/** Learning goes on from `start`, if it is given. */
export function trainClassifier(examples: Examples, labels: number, epochs: number, start?: Classifier): Classifier {
  const wanted = Math.min(MAX_ROWS, slotCountFor(examples.features.length + 1024));
  const classifier = { labels, weights: start ? widened(start, wanted, labels) : sharedFloat32(wanted * labels) };
  const rows = classifier.weights.length / labels;
  const { weights } = classifier;
  const squaredGradients = new Float32Array(rows).fill(0.1);
  const features = examples.features.items;
  const ends = examples.ends.items;
  const gradient: number[] = [];
  const random = new Random(1);
  let order: Int32Array = shuffledInRuns(examples.ends.length, random);
  for (let epoch = 0; epoch < epochs; epoch++) {
    const unsettled = new IntList();
    for (let step = 0; step < order.length; step++) {
      const example = order[step];
      const from = example === 0 ? 0 : ends[example - 1];
      const truth = examples.trueLabels.items[example];
      startingScores(labels, examples.ruleLabels.items[example], gradient);
      scoreLabels(classifier, features, from, ends[example], gradient);
      softmaxInPlace(gradient);
      if (gradient[truth] > SETTLED) continue;
      unsettled.push(example);
      gradient[truth] -= 1;
      for (let at = from; at < ends[example]; at++) {
        const row = features[at] & (rows - 1);
        const rate = LEARNING_RATE / Math.sqrt((squaredGradients[row] += gradient[truth] ** 2));
        for (let label = 0; label < labels; label++) weights[row * labels + label] -= rate * gradient[label];
      }
    }
    order = random.shuffle(unsettled.view());
  }
  return { labels, ...rounded(weights) };
}

/** The numbers below `count` in short runs of neighbours, which lie together in memory; the runs are shuffled. */
function shuffledInRuns(count: number, random: Random): Int32Array {
  const order = new IntList(count + 1);
  for (const run of random.permutation(Math.ceil(count / RUN_LENGTH))) {
    for (let number = run * RUN_LENGTH; number < Math.min(count, (run + 1) * RUN_LENGTH); number++) order.push(number);
  }
  return order.view();
}
