// How much of a score is the luck of the test set. Both methods take rows from `segmentStatistics`.
import { Random } from '../core/random.js';
import { sumRows, type Metric } from './metric.js';

export const RANDOMISATION_ROUNDS = 10_000;
export const BOOTSTRAP_SAMPLES = 1000;
/** Segments are swapped eight at a time, from a table of the sums of their 256 subsets. */
const GROUP = 8;
/** Differences this close are equal but for rounding. */
const TIE = 1e-9;

/** For each round, the sum of `second - first` over a random subset of the segments. */
function randomTransfers(first: Float64Array, second: Float64Array, width: number, random: Random): Float64Array {
  const differing: number[] = [];
  for (let at = 0; at < first.length; at += width) {
    if (first.subarray(at, at + width).some((value, k) => value !== second[at + k])) differing.push(at);
  }
  const transfers = new Float64Array(RANDOMISATION_ROUNDS * width);
  const subsets = new Float64Array(width << GROUP);
  for (let start = 0; start < differing.length; start += GROUP) {
    let size = 1;
    for (const at of differing.slice(start, start + GROUP)) {
      for (let from = 0; from < size * width; from += width) {
        const to = from + size * width;
        for (let k = 0; k < width; k++) subsets[to + k] = subsets[from + k] + second[at + k] - first[at + k];
      }
      size *= 2;
    }
    for (let to = 0; to < transfers.length; to += width) {
      const from = random.below(size) * width;
      for (let k = 0; k < width; k++) transfers[to + k] += subsets[from + k];
    }
  }
  return transfers;
}

/**
 * The two-sided p-value of paired approximate randomisation (Riezler and Maxwell 2005): how often the scores differ
 * at least as much as they do when the two systems swap their translations of a random half of the segments.
 */
export function randomisationTest(metric: Metric, first: Float64Array, second: Float64Array, seed: number): number {
  const { width } = metric;
  if (first.length !== second.length) throw new RangeError('the systems must have translated the same segments');
  const [firstTotals, secondTotals] = [sumRows(first, width), sumRows(second, width)];
  const observed = Math.abs(metric.score(firstTotals) - metric.score(secondTotals));
  const transfers = randomTransfers(first, second, width, new Random(seed));
  const [firstMixed, secondMixed] = [new Float64Array(width), new Float64Array(width)];
  let asLarge = 0;
  for (let at = 0; at < transfers.length; at += width) {
    for (let k = 0; k < width; k++) {
      firstMixed[k] = firstTotals[k] + transfers[at + k];
      secondMixed[k] = secondTotals[k] - transfers[at + k];
    }
    if (Math.abs(metric.score(firstMixed) - metric.score(secondMixed)) >= observed - TIE) asLarge++;
  }
  return (asLarge + 1) / (RANDOMISATION_ROUNDS + 1);
}

/** The range that holds the middle 95% of the scores of test sets drawn with replacement (Koehn 2004). */
export function bootstrapInterval(metric: Metric, rows: Float64Array, seed: number): [low: number, high: number] {
  const { width } = metric;
  const segments = rows.length / width;
  const random = new Random(seed);
  const totals = new Float64Array(width);
  const scores = new Float64Array(BOOTSTRAP_SAMPLES);
  for (let sample = 0; sample < BOOTSTRAP_SAMPLES; sample++) {
    totals.fill(0);
    for (let drawn = 0; drawn < segments; drawn++) {
      const at = random.below(segments) * width;
      for (let k = 0; k < width; k++) totals[k] += rows[at + k];
    }
    scores[sample] = metric.score(totals);
  }
  scores.sort();
  const tail = BOOTSTRAP_SAMPLES / 40;
  return [scores[tail], scores[BOOTSTRAP_SAMPLES - 1 - tail]];
}
