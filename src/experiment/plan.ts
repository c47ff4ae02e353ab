// From an experiment to the runs that it needs. Every file and module is checked here, before any training.
import { DataError, UsageError } from '../core/errors.js';
import type { Reporter } from '../core/reporter.js';
import { FILE_LISTS } from '../corpus/read.js';
import { readPairs } from '../formats/pairs.js';
import { languagesOfConfig, settingsOf, type CheckedConfig } from '../pipeline/config.js';
import { withPlugins } from '../plugins/modules.js';
import { readRules } from '../transfer/rules.js';
import { digest } from './cache.js';
import type { Experiment } from './experiment-file.js';
import { bundleFiles, FileDigests } from './fingerprints.js';
import { usesSeed, type RunInputs, type RunResult, type RunSpec } from './run.js';

export interface TestSet {
  readonly sources: readonly string[];
  readonly references: readonly string[];
}

export interface PlannedRun {
  /** Runs with the same key have the same result. */
  readonly key: string;
  readonly label: string;
  readonly system: number;
  readonly seed: number;
  readonly spec: RunSpec;
  readonly config: CheckedConfig;
}

/** Where runs are computed. */
export interface Runner {
  readonly atOnce: number;
  run(run: PlannedRun, inputs: RunInputs): Promise<RunResult>;
  close?(): Promise<void>;
}

/** Pairs with an empty side are kept, so that each output has the lines of a line-parallel test set. */
export async function readTestSet({ test, from, to, systems }: Experiment, reporter: Reporter): Promise<TestSet> {
  const [sources, references]: string[][] = [[], []];
  for await (const batch of readPairs(test, { from, to, reporter, encoding: systems[0].config.encoding })) {
    for (const { source, target } of batch) {
      sources.push(source);
      references.push(target);
    }
  }
  if (sources.length === 0) throw new DataError('the test set is empty', { file: test.join(', ') });
  return { sources, references };
}

export async function planRuns(experiment: Experiment, { sources }: TestSet): Promise<PlannedRun[]> {
  const { from, to, train, seeds, firstSeed, curve } = experiment;
  const digests = new FileDigests();
  const test = digest(sources);
  const runs: PlannedRun[] = [];
  for (const [system, { name, config }] of experiment.systems.entries()) {
    const files = [await digests.of(train)];
    if (config.base ?? config.background)
      throw new UsageError('a system of an experiment cannot have a base or a background');
    for (const key of FILE_LISTS) files.push(await digests.of(config[key]));
    if (config.patterns) await readRules(config.patterns, { from, to });
    const data = digest([from, to, files, config.encoding, config.skipBroken]);
    const code = digest(await bundleFiles(config.plugin));
    const settings = await withPlugins(settingsOf(config), config.plugin);
    const languages = await languagesOfConfig({ from, to }, config);
    const first = config.seed ?? firstSeed;
    const add = (seed: number, share: number, label: string): void => {
      const seeded = usesSeed(settings) ? { ...settings, seed } : { ...settings, seed: 1 };
      const spec = { from, to, languages, settings: seeded, weights: config.weights ?? {}, data, code, share };
      runs.push({ key: digest([spec, test]), label, system, seed, spec, config });
    };
    for (let seed = first; seed < first + seeds; seed++)
      add(seed, 1, usesSeed(settings) ? `${name}, seed ${seed}` : name);
    for (const share of curve.systems.includes(system) ? curve.shares : [])
      add(first, share, `${name}, ${+(share * 100).toFixed(2)}% of the data`);
  }
  return runs.sort((a, b) => b.spec.share - a.spec.share);
}
