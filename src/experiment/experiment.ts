// An experiment, stage by stage: plan, run what is not in the cache, analyse, write.
import { join } from 'node:path';
import { loadCompoundProfile } from '../compounds/profile.js';
import { trainCompoundModel } from '../compounds/train.js';
import { DataError, UsageError } from '../core/errors.js';
import type { Reporter } from '../core/reporter.js';
import type { ThreadPool } from '../core/thread-pool.js';
import { readTrainingData, type TrainingData } from '../corpus/read.js';
import { reported } from '../engine/training.js';
import { analyse, type Analysis, type FinishedRun } from './analysis.js';
import { DiskCache, makeFolder } from './cache.js';
import type { Experiment } from './experiment-file.js';
import { programFingerprint } from './fingerprints.js';
import { planRuns, readTestSet, type PlannedRun, type Runner, type TestSet } from './plan.js';
import { writeSurvey } from './rating/survey.js';
import { writeReport } from './report/write-report.js';
import { executeRun, type RunResult } from './run.js';

/** Parts of a run use one thread only, and a second run fills those gaps. */
const LOCAL_RUNS_AT_ONCE = 2;

export interface ExperimentOptions {
  readonly out: string;
  readonly pool: ThreadPool;
  readonly reporter: Reporter;
  /** Default: `cache` in `out`. */
  readonly cache?: string;
  /** The address of a Redis server, through which workers get the runs. */
  readonly queue?: string;
}

function naming(label: string, error: unknown): unknown {
  if (error instanceof DataError || error instanceof UsageError) error.message = `${label}: ${error.message}`;
  return error;
}

class Session {
  constructor(
    private readonly experiment: Experiment,
    private readonly test: TestSet,
    private readonly program: string,
    private readonly cache: DiskCache,
    private readonly options: ExperimentOptions,
  ) {}

  async finish(runs: readonly PlannedRun[]): Promise<FinishedRun[]> {
    const distinct = runs.filter((run, at) => runs.findIndex(({ key }) => key === run.key) === at);
    const results = new Map<string, RunResult | undefined>();
    for (const { key } of distinct) results.set(key, await this.cache.stored<RunResult>('run', key));
    const pending = distinct.filter(({ key }) => !results.get(key));
    this.options.reporter.note(`Runs: ${pending.length} to do, ${distinct.length - pending.length} in the cache`);
    if (pending.length > 0) await this.compute(pending, results);
    return runs.map((run) => ({ ...run, result: results.get(run.key) as RunResult }));
  }

  analyse(runs: readonly FinishedRun[]): Promise<Analysis> {
    const { experiment, test, cache, options } = this;
    const { to: language, systems, against, firstSeed, lowercase, curve } = experiment;
    const names = systems.map(({ name }) => name);
    const inputs = [runs.map(({ key }) => key), test.references, names, against, firstSeed, lowercase, curve];
    return cache.cached('analysis', inputs, () =>
      reported(options.reporter, 'Scoring and testing', async () => {
        const judge = loadCompoundProfile(language).compounds
          ? await cache.cached('judge', runs[0].spec.data, async () =>
              trainCompoundModel({ language, text: (await this.dataOf(runs[0])).text.target }),
            )
          : undefined;
        return analyse(experiment, test, runs, judge, options.pool);
      }),
    );
  }

  private async compute(pending: readonly PlannedRun[], results: Map<string, RunResult | undefined>): Promise<void> {
    const runner = await this.openRunner();
    const waiting = [...pending];
    let done = 0;
    const work = async (): Promise<void> => {
      for (let run = waiting.shift(); run; run = waiting.shift()) {
        const started = performance.now();
        results.set(run.key, await this.resultOf(run, runner));
        const seconds = ((performance.now() - started) / 1000).toFixed(1);
        this.options.reporter.note(`Run ${++done} of ${pending.length}: ${run.label} (${seconds} s)`);
      }
    };
    try {
      // A fault in the last system's data should not wait for the other systems.
      for (const run of pending) await this.dataOf(run);
      await Promise.all(Array.from({ length: Math.min(runner.atOnce, pending.length) }, work));
    } finally {
      waiting.length = 0;
      await runner.close?.();
    }
  }

  private async resultOf(run: PlannedRun, runner: Runner): Promise<RunResult> {
    const inputs = { data: await this.dataOf(run), plugins: run.config.plugin ?? [], sources: this.test.sources };
    return this.cache
      .cached('run', run.key, () => runner.run(run, inputs))
      .catch((error: unknown) => Promise.reject(naming(run.label, error)));
  }

  private async openRunner(): Promise<Runner> {
    const { pool, queue, reporter } = this.options;
    if (queue !== undefined)
      return (await import('./queue/dispatcher.js')).Dispatcher.open(queue, this.program, reporter);
    return {
      atOnce: Math.min(LOCAL_RUNS_AT_ONCE, pool.size),
      run: ({ spec }, inputs) => executeRun(spec, inputs, pool, this.cache.cached),
    };
  }

  private dataOf({ spec: { from, to, languages, settings, data }, config }: PlannedRun): Promise<TrainingData> {
    const { pool, reporter } = this.options;
    const { cached } = this.cache;
    return cached('data', data, () =>
      readTrainingData(this.experiment.train, config, { from, to, languages, settings, pool, reporter, cached }),
    );
  }
}

export async function runExperiment(experiment: Experiment, options: ExperimentOptions): Promise<Analysis> {
  const { out, reporter } = options;
  const test = await readTestSet(experiment, reporter);
  const planned = await planRuns(experiment, test);
  await makeFolder(out);
  const program = await programFingerprint();
  const cache = new DiskCache(options.cache ?? join(out, 'cache'), program);
  const session = new Session(experiment, test, program, cache, options);
  const runs = await session.finish(planned);
  const analysis = await session.analyse(runs);
  await writeReport(out, experiment, runs, analysis);
  await writeSurvey(out, experiment, test, runs);
  return analysis;
}
