import type { Command } from 'commander';
import { readModel } from '../../api/model-files.js';
import { exportMoses, MOSES_FEATURES } from '../../model/moses.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { createReporter } from '../terminal-reporter.js';

async function run(flags: ComputeOptions & { model: string; out: string }): Promise<void> {
  const reporter = createReporter(flags);
  const model = await readModel(flags.model);
  await exportMoses(model, flags.out);
  reporter.note(`Wrote moses.ini, its two tables and its language model to ${flags.out}`);
  const leftOut = Object.keys(model.weights).filter((name) => !MOSES_FEATURES.includes(name));
  if (leftOut.length > 0)
    reporter.warn(`Moses has no counterpart of these features, so tune again there: ${leftOut.join(', ')}`);
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .requiredOption('--model <dir>', 'the model folder')
    .requiredOption('--out <dir>', 'the folder to write')
    .action(run);
}
