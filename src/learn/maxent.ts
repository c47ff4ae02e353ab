// Conditional maximum entropy: weights under which the right candidates of each list are likeliest.
import { minimise } from './lbfgs.js';

/** A candidate has its features in a row of `features`; the right ones come first. */
export interface RankedList {
  readonly features: Float32Array;
  readonly right: number;
}

const ITERATIONS = 40;

/** The features that differ within some list, and how widely. The others cannot be learned and cost no time. */
function spreadsOf(lists: readonly RankedList[], width: number): Float64Array {
  const spreads = new Float64Array(width);
  let rows = 0;
  for (const { features } of lists) {
    for (let row = width; row < features.length; row += width, rows++)
      for (let at = 0; at < width; at++) spreads[at] += (features[row + at] - features[at]) ** 2;
  }
  return spreads.map((sum) => Math.sqrt(sum / Math.max(1, rows)));
}

/** The weights are drawn towards `prior` with the given strength, so that few lists leave them near it. */
export function fitMaxent(lists: readonly RankedList[], prior: readonly number[], strength: number): number[] {
  const width = prior.length;
  // Each candidate is kept as its differences from its list's first, which are mostly 0, in units that speed the search.
  const scales = spreadsOf(lists, width).map(
    (spread) => 1 / Math.sqrt(spread ** 2 + (10 * strength) / (lists.length + 1)),
  );
  const [columns, values, starts] = [[], [], [0]] as number[][];
  for (const { features } of lists) {
    for (let row = 0; row < features.length; row += width) {
      for (let at = 0; at < width; at++) {
        if (features[row + at] === features[at]) continue;
        columns.push(at);
        values.push((features[row + at] - features[at]) * scales[at]);
      }
      starts.push(columns.length);
    }
  }
  const sparse = {
    columns: Uint16Array.from(columns),
    values: Float32Array.from(values),
    starts: Int32Array.from(starts),
  };
  const start = Float64Array.from(prior, (weight, at) => weight / scales[at]);
  const shares = new Float64Array(lists.reduce((most, { features }) => Math.max(most, features.length / width), 0));
  const { point } = minimise(
    (weights, gradient) => {
      let [loss, first] = [0, 0];
      for (const { features, right } of lists) {
        loss += addList(sparse, first, features.length / width, right, weights, gradient, shares);
        first += features.length / width;
      }
      for (let at = 0; at < width; at++) {
        const shift = (weights[at] - start[at]) * scales[at];
        loss += (strength * shift * shift) / 2;
        gradient[at] += strength * shift * scales[at];
      }
      return loss;
    },
    start,
    { iterations: ITERATIONS, tolerance: 1e-4 },
  );
  return Array.from(point, (weight, at) => weight * scales[at]);
}

interface SparseRows {
  readonly columns: Uint16Array;
  readonly values: Float32Array;
  readonly starts: Int32Array;
}

/** Returns one list's loss and adds its gradient. `shares` is scratch. */
function addList(
  { columns, values, starts }: SparseRows,
  first: number,
  count: number,
  right: number,
  weights: Float64Array,
  gradient: Float64Array,
  shares: Float64Array,
): number {
  let best = -Infinity;
  for (let row = 0; row < count; row++) {
    let score = 0;
    for (let at = starts[first + row]; at < starts[first + row + 1]; at++) score += weights[columns[at]] * values[at];
    best = Math.max(best, (shares[row] = score));
  }
  let [ofAll, ofRight] = [0, Number.MIN_VALUE];
  for (let row = 0; row < count; row++) {
    ofAll += shares[row] = Math.exp(shares[row] - best);
    if (row < right) ofRight += shares[row];
  }
  for (let row = 0; row < count; row++) {
    const excess = shares[row] / ofAll - (row < right ? shares[row] / ofRight : 0);
    for (let at = starts[first + row]; at < starts[first + row + 1]; at++) gradient[columns[at]] += excess * values[at];
  }
  return Math.log(ofAll) - Math.log(ofRight);
}
