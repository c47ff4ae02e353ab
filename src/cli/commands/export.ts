import { Option, type Command } from 'commander';
import { readModel } from '../../api/model-files.js';
import { inBatches } from '../../core/arrays.js';
import { counted } from '../../core/counted.js';
import { UsageError } from '../../core/errors.js';
import { stringAt } from '../../core/string-list.js';
import { writePairs } from '../../formats/writers/pair-writers.js';
import { CorrectionStore } from '../../memory/store.js';
import { exportMoses, MOSES_FEATURES } from '../../model/moses.js';
import type { ModelData } from '../../pipeline/components.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

interface Flags extends ComputeOptions {
  readonly model: string;
  readonly out: string;
  readonly only?: 'memory' | 'corrections';
}

/** The corrections come last, as the newest units of a memory do. */
async function exportMemory(model: ModelData, flags: Flags): Promise<void> {
  const memory = flags.only === 'corrections' ? undefined : model.parts.memory;
  const learned = flags.only === 'memory' ? [] : await new CorrectionStore(flags.model, { languages: model }).entries();
  const trained = Array.from({ length: memory ? memory.sources.starts.length - 1 : 0 }, (_, pair) => ({
    source: stringAt(memory!.sources, pair),
    target: stringAt(memory!.targets, pair),
  }));
  const corrections = learned.filter(({ kind }) => kind === 'correction');
  await writeOutput(writePairs([...inBatches(trained, 10_000), corrections], 'tmx', model), flags.out);
  createReporter(flags).note(
    `Wrote ${counted(trained.length, 'pair')} and ${counted(corrections.length, 'correction')} to ${flags.out}`,
  );
}

async function run(flags: Flags): Promise<void> {
  const isTmx = /\.tmx$/i.test(flags.out);
  if (flags.only && !isTmx) throw new UsageError('--only is for an --out that ends in .tmx');
  const reporter = createReporter(flags);
  const model = await readModel(flags.model);
  if (isTmx) return exportMemory(model, flags);
  await exportMoses(model, flags.out);
  reporter.note(`Wrote moses.ini, its two tables and its language model to ${flags.out}`);
  const leftOut = Object.keys(model.weights).filter((name) => !MOSES_FEATURES.includes(name));
  if (leftOut.length > 0)
    reporter.warn(`Moses has no counterpart of these features, so tune again there: ${leftOut.join(', ')}`);
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .requiredOption('--model <dir>', 'the model folder')
    .requiredOption('--out <path>', "a folder for Moses's files, or a .tmx file for the memory and the corrections")
    .addOption(new Option('--only <part>', 'in TMX, just this').choices(['memory', 'corrections']))
    .action(run);
}
