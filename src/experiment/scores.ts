// One metric over every system and seed.
import { METRICS } from '../metrics/compare.js';
import { segmentStatistics, sumRows } from '../metrics/metric.js';
import { bootstrapInterval, randomisationTest } from '../metrics/significance.js';

export const REPORTED_METRICS = ['bleu', 'nist', 'chrf', 'ter'] as const;
export type ReportedMetric = (typeof REPORTED_METRICS)[number];

export interface ScoreJob {
  readonly metric: ReportedMetric;
  /** For each system and seed, the translations. */
  readonly systems: readonly (readonly (readonly string[])[])[];
  readonly references: readonly string[];
  readonly against: readonly number[];
  readonly seed: number;
}

export interface SystemScore {
  readonly bySeed: readonly number[];
  readonly interval: readonly [low: number, high: number];
  /** For each system of `against`; null for the system itself. */
  readonly p: readonly (number | null)[];
}

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** The sample standard deviation; undefined for a single value. */
export function deviation(values: readonly number[]): number | undefined {
  const centre = mean(values);
  if (values.length < 2) return undefined;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
}

/**
 * The tests take each sentence's statistics averaged over the seeds. A sentence is then swapped or drawn for all
 * seeds at once; to take each seed's copy as a sentence of its own would overstate the evidence.
 */
export function scoreSystems({ metric: name, systems, references, against, seed }: ScoreJob): SystemScore[] {
  const metric = METRICS[name];
  const allRows = segmentStatistics(metric, systems.flat(), references);
  const rowsBySystem = systems.map(({ length }) => allRows.splice(0, length));
  const pooled = rowsBySystem.map((seeds) =>
    seeds[0].map((_, at) => seeds.reduce((sum, rows) => sum + rows[at], 0) / seeds.length),
  );
  return rowsBySystem.map((seeds, system) => ({
    bySeed: seeds.map((rows) => metric.score(sumRows(rows, metric.width))),
    interval: bootstrapInterval(metric, pooled[system], seed),
    p: against.map((other) =>
      other === system ? null : randomisationTest(metric, pooled[other], pooled[system], seed),
    ),
  }));
}
