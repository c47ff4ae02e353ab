import { BLEU } from './bleu.js';
import { CHRF } from './chrf.js';
import { PER, TER, WER } from './error-rates.js';
import { segmentStatistics, sumRows, type References } from './metric.js';
import { NIST } from './nist.js';
import { bootstrapInterval, randomisationTest } from './significance.js';

export const METRICS = { bleu: BLEU, chrf: CHRF, ter: TER, nist: NIST, wer: WER, per: PER } as const;
export type MetricName = keyof typeof METRICS;
export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

export interface Comparison {
  readonly metric: MetricName;
  /** Each system's translations; the first is the baseline. */
  readonly systems: readonly (readonly string[])[];
  readonly references: References;
  readonly intervals: boolean;
  readonly seed: number;
}

export interface Standing {
  readonly score: number;
  /** For the difference from the baseline, which has none itself. */
  readonly p?: number;
  readonly interval?: readonly [low: number, high: number];
}

export function compareSystems({ metric: name, systems, references, intervals, seed }: Comparison): Standing[] {
  const metric = METRICS[name];
  return segmentStatistics(metric, systems, references).map((rows, system, [baseline]) => ({
    score: metric.score(sumRows(rows, metric.width)),
    p: system > 0 ? randomisationTest(metric, baseline, rows, seed) : undefined,
    interval: intervals ? bootstrapInterval(metric, rows, seed) : undefined,
  }));
}
