import type { Command } from 'commander';
import { writeModelFolder } from '../../model/folder.js';
import { importMoses } from '../../model/moses.js';
import { pairCount } from '../../phrases/phrase-table.js';
import { withComputeOptions, type ComputeOptions } from '../options.js';
import { createReporter } from '../terminal-reporter.js';

interface Flags extends ComputeOptions {
  readonly out: string;
  readonly from?: string;
  readonly to?: string;
}

async function run(iniFile: string, flags: Flags): Promise<void> {
  const { parts, ...description } = await importMoses(iniFile, flags);
  await writeModelFolder(flags.out, description, parts);
  createReporter(flags).note(
    `Imported ${pairCount(parts.phrases).toLocaleString('en')} phrase pairs into ${flags.out}`,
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
