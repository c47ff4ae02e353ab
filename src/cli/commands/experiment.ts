import { join } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../core/errors.js';
import { withPool } from '../../core/thread-pool.js';
import { readExperiment, type Overrides } from '../../experiment/experiment-file.js';
import { runExperiment } from '../../experiment/experiment.js';
import { planRuns, readTestSet } from '../../experiment/plan.js';
import { scoreTable } from '../../experiment/report/tables.js';
import { markdownTable } from '../../experiment/report/text-formats.js';
import { wholeNumber, withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

interface Flags extends ComputeOptions, Overrides {
  readonly out?: string;
  readonly cache?: string;
  readonly queue?: string;
  readonly check?: boolean;
}

async function run(file: string, flags: Flags): Promise<void> {
  const { out, cache, queue } = flags;
  const reporter = createReporter(flags);
  const experiment = await readExperiment(file, flags);
  if (flags.check) {
    const runs = await planRuns(experiment, await readTestSet(experiment, reporter));
    return writeOutput(new Set(runs.map(({ label }) => `${label}\n`)));
  }
  if (out === undefined) throw new UsageError('say where the report goes, with --out');
  const analysis = await withPool(flags.threads, (pool) =>
    runExperiment(experiment, { out, cache, queue, pool, reporter }),
  );
  await writeOutput([markdownTable(scoreTable(experiment, analysis))]);
  reporter.note(`Report: ${join(out, 'report.html')}`);
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .argument('<file>', 'the experiment, as JSON')
    .option('--out <dir>', 'folder for the report, the translations and the cache')
    .option('--data <dir>', 'take the train, dev and test paths as relative to this folder')
    .option('--from <language>', "in place of the file's source language")
    .option('--to <language>', "in place of the file's target language")
    .option('--train <file...>', "in place of the file's training data")
    .option('--dev <file...>', "in place of the file's dev set")
    .option('--test <file...>', "in place of the file's test set")
    .option('--seeds <n>', "in place of the file's number of seeds", wholeNumber(1))
    .option('--cache <dir>', 'a cache to share between experiments (default: cache in --out)')
    .option('--queue <address>', 'run on "fuge worker" processes, through the Redis server at redis://…')
    .option('--check', 'check the file and list its runs, but train nothing')
    .action(run);
}
