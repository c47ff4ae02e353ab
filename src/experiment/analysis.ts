// From the runs' translations to every figure of the report.
import type { CompoundModel } from '../compounds/model.js';
import type { ThreadPool } from '../core/thread-pool.js';
import type { NamedValues } from '../decoder/feature.js';
import { bleu } from '../metrics/bleu.js';
import { CHRF } from '../metrics/chrf.js';
import { segmentStatistics } from '../metrics/metric.js';
import { compoundCounter, judgeOf, type CompoundCounts } from './compound-counts.js';
import type { Experiment } from './experiment-file.js';
import type { PlannedRun, TestSet } from './plan.js';
import type { RunResult } from './run.js';
import { REPORTED_METRICS, type ReportedMetric, type SystemScore } from './scores.js';
import { scoreTask } from './tasks.js';

const DIFFERENCES_EACH_WAY = 4;

export interface FinishedRun extends PlannedRun {
  readonly result: RunResult;
}

export interface SystemAnalysis {
  readonly name: string;
  readonly scores: Readonly<Record<ReportedMetric, SystemScore>>;
  /** For each seed. There are no counts if the target language does not compound. */
  readonly compounds: readonly CompoundCounts[];
  readonly weights: readonly NamedValues[];
  /** With the first seed, ascending; empty unless the system has a learning curve. */
  readonly curve: readonly { readonly pairs: number; readonly bleu: number }[];
}

export interface Difference {
  readonly line: number;
  readonly source: string;
  readonly reference: string;
  /** The baseline's and the other system's. */
  readonly texts: readonly [string, string];
  readonly chrf: readonly [number, number];
}

export interface Contrast {
  readonly names: readonly [baseline: string, system: string];
  /** How many sentences the two translate differently. */
  readonly differing: number;
  readonly sentences: readonly Difference[];
}

export interface Analysis {
  readonly systems: readonly SystemAnalysis[];
  readonly contrasts: readonly Contrast[];
}

export const textsOf = ({ result }: FinishedRun): string[] => result.translations.map(({ text }) => text);

/** For each system, its runs on all of the data, by seed. */
export const fullRunsOf = ({ systems }: Experiment, runs: readonly FinishedRun[]): FinishedRun[][] =>
  systems.map((_, index) => runs.filter(({ system, spec }) => system === index && spec.share === 1));

/** The gain in chrF is weighed by length, or one-word segments would fill the list. */
function contrastsOf({ systems, against }: Experiment, test: TestSet, texts: readonly string[][]): Contrast[] {
  const scores = segmentStatistics(CHRF, texts, test.references).map((rows) =>
    test.references.map((_, at) => CHRF.score(rows.subarray(at * CHRF.width, (at + 1) * CHRF.width))),
  );
  const gain = ({ chrf, reference }: Difference): number => (chrf[1] - chrf[0]) * Math.sqrt(reference.length);
  const contrast = (baseline: number, system: number): Contrast => {
    const differing = test.sources
      .map((source, at): Difference => ({
        line: at + 1,
        source,
        reference: test.references[at],
        texts: [texts[baseline][at], texts[system][at]],
        chrf: [scores[baseline][at], scores[system][at]],
      }))
      .filter((sentence) => sentence.texts[0] !== sentence.texts[1])
      .sort((a, b) => gain(b) - gain(a));
    const wins = differing.filter((sentence) => gain(sentence) > 0).slice(0, DIFFERENCES_EACH_WAY);
    const losses = differing.filter((sentence) => gain(sentence) < 0).slice(-DIFFERENCES_EACH_WAY);
    const names = [systems[baseline].name, systems[system].name] as const;
    return { names, differing: differing.length, sentences: [...wins, ...losses] };
  };
  return against.flatMap((baseline, rank) =>
    [...systems.keys()]
      .filter((system) => !against.slice(0, rank + 1).includes(system))
      .map((system) => contrast(baseline, system)),
  );
}

/** `judge` is absent if the target language does not compound. */
export async function analyse(
  experiment: Experiment,
  test: TestSet,
  runs: readonly FinishedRun[],
  judge: CompoundModel | undefined,
  pool: ThreadPool,
): Promise<Analysis> {
  const { against, firstSeed: seed, lowercase, curve } = experiment;
  const cased = (lines: readonly string[]): readonly string[] =>
    lowercase ? lines.map((line) => line.toLowerCase()) : lines;
  const references = cased(test.references);
  const fullRuns = fullRunsOf(experiment, runs);
  const outputs = fullRuns.map((seeds) => seeds.map((run) => cased(textsOf(run))));
  const scores = await pool.map(
    scoreTask,
    REPORTED_METRICS.map((metric) => ({ metric, systems: outputs, references, against, seed })),
  );
  const count = judge && compoundCounter(test.references, judgeOf(judge));
  const systems = experiment.systems.map(({ name }, system): SystemAnalysis => {
    const samples = runs.filter((run) => run.system === system && run.spec.share < 1).reverse();
    const points = curve.systems.includes(system) && samples.length > 0 ? [...samples, fullRuns[system][0]] : [];
    return {
      name,
      scores: Object.fromEntries(
        REPORTED_METRICS.map((metric, index) => [metric, scores[index][system]]),
      ) as SystemAnalysis['scores'],
      compounds: count ? fullRuns[system].map(({ result }) => count(result.translations)) : [],
      weights: fullRuns[system].map(({ result }) => result.weights),
      curve: points.map((run) => ({ pairs: run.result.pairs, bleu: bleu(cased(textsOf(run)), references) })),
    };
  });
  const firstOutputs = fullRuns.map(([first]) => textsOf(first));
  return { systems, contrasts: contrastsOf(experiment, test, firstOutputs) };
}
