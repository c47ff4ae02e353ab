// Every metric is a function of statistics that add up over segments. Tuning, the bootstrap and the
// significance test work on those sums and never look at the text again.
import { DataError } from '../core/errors.js';

export type StatisticsArray = Float32Array | Float64Array;

/** One segment's references, prepared once for any number of hypotheses. */
export interface SegmentReference {
  /** Overwrites the metric's `width` values from `at`. */
  statistics(hypothesis: string, into: StatisticsArray, at: number): void;
}

export interface Metric {
  readonly label: string;
  /** Statistics per segment. */
  readonly width: number;
  /** Takes the references of every segment, since a metric may weigh words by the whole set. */
  prepare(references: readonly (readonly string[])[]): (segment: number) => SegmentReference;
  score(totals: ArrayLike<number>): number;
}

/** For each hypothesis, its reference or a list of its references. */
export type References = readonly (string | readonly string[])[];

function referenceLists(references: References): (readonly string[])[] {
  if (!Array.isArray(references)) throw new DataError('the references must be an array, an entry for each hypothesis');
  return Array.from(references, (entry: unknown, segment) => {
    const list: unknown[] = Array.isArray(entry) ? entry : [entry];
    if (list.length > 0 && list.every((text) => typeof text === 'string')) return list;
    throw new DataError(`reference ${segment + 1} must be a string or a list of one or more strings`);
  });
}

function checkHypotheses(hypotheses: readonly string[], expected: number): void {
  if (!Array.isArray(hypotheses)) throw new DataError('the hypotheses must be an array of strings');
  const odd = hypotheses.findIndex((text) => typeof text !== 'string');
  if (odd >= 0) throw new DataError(`hypothesis ${odd + 1} is not a string`);
  if (hypotheses.length !== expected) {
    throw new DataError(
      `the numbers of hypotheses (${hypotheses.length}) and references (${expected}) differ; ` +
        'give one reference, or one list of references, for each hypothesis',
    );
  }
}

/** For each system, a row of `metric.width` statistics for each segment. */
export function segmentStatistics(
  metric: Metric,
  systems: readonly (readonly string[])[],
  references: References,
): Float64Array[] {
  const lists = referenceLists(references);
  for (const hypotheses of systems) checkHypotheses(hypotheses, lists.length);
  const referenceOf = metric.prepare(lists);
  const rows = systems.map(() => new Float64Array(lists.length * metric.width));
  for (let segment = 0; segment < lists.length; segment++) {
    const reference = referenceOf(segment);
    systems.forEach((lines, system) => reference.statistics(lines[segment], rows[system], segment * metric.width));
  }
  return rows;
}

export function sumRows(rows: ArrayLike<number>, width: number): Float64Array {
  const totals = new Float64Array(width);
  for (let at = 0; at < rows.length; at += width) for (let k = 0; k < width; k++) totals[k] += rows[at + k];
  return totals;
}

export function corpusScore(metric: Metric, hypotheses: readonly string[], references: References): number {
  return metric.score(sumRows(segmentStatistics(metric, [hypotheses], references)[0], metric.width));
}
