import type { Command } from 'commander';
import { readRatings } from '../../experiment/rating/answers.js';
import { ratingTables, summariseRatings } from '../../experiment/rating/summary.js';
import { markdownTable } from '../../experiment/report/text-formats.js';
import { writeOutput } from '../output.js';
import { createReporter } from '../terminal-reporter.js';

async function run(folder: string, files: string[], flags: { json?: boolean; quiet?: boolean }): Promise<void> {
  const summary = summariseRatings(await readRatings(folder, files, createReporter(flags)));
  await writeOutput([
    flags.json ? `${JSON.stringify(summary)}\n` : ratingTables(summary).map(markdownTable).join('\n'),
  ]);
}

export function configure(command: Command): void {
  command
    .argument('<dir>', 'the folder that "fuge experiment" wrote')
    .argument('<file...>', "the raters' answers, as the rating page saved them")
    .option('--json', "print the figures and the raters' comments as JSON")
    .option('--quiet', 'print no warnings')
    .action(run);
}
