import type { Command } from 'commander';
import { asImported, writeModel } from '../../api/model-files.js';
import { counted } from '../../core/counted.js';
import { CorrectionStore } from '../../memory/store.js';
import { prepareModelFolder } from '../../model/folder.js';
import { importMoses } from '../../model/moses.js';
import { phrasesOf } from '../../phrases/open.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { createReporter } from '../terminal-reporter.js';

interface Flags extends ComputeOptions {
  readonly out: string;
  readonly from?: string;
  readonly to?: string;
}

async function run(iniFile: string, flags: Flags): Promise<void> {
  const model = asImported(await importMoses(iniFile, flags));
  await new CorrectionStore(flags.out).admit(model, await prepareModelFolder(flags.out));
  await writeModel(flags.out, model);
  createReporter(flags).note(
    `Imported ${counted(phrasesOf(model.parts).countPairs(), 'phrase pair')} into ${flags.out}`,
  );
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .argument('<moses.ini>', 'a phrase-based system with text tables and an ARPA language model')
    .requiredOption('--out <dir>', 'the model folder to write')
    .option('--from <language>', 'source language, for the record')
    .option('--to <language>', 'target language, for the record')
    .action(run);
}
