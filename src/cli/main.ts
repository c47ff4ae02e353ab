#!/usr/bin/env node
// Only the command that was asked for is loaded, which keeps `fuge --help` and start-up quick.
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { messageOf, systemCodeOf, UsageError } from '../core/errors.js';
import { packageFile } from '../core/package-files.js';
import { COMMANDS, loadCommand } from './command-list.js';
import { suitV8To } from './v8-settings.js';

const EXIT_BAD_DATA = 1;
const EXIT_BAD_USAGE = 2;

async function run(args: readonly string[]): Promise<void> {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('fuge')
    .description('Phrase-based translation that splits and coins compounds')
    .version(version)
    .enablePositionalOptions()
    .exitOverride();
  const wanted = args[0] === 'help' ? args[1] : args[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === wanted) (await loadCommand(name)).configure(command);
  }
  await suitV8To(wanted);
  await program.parseAsync(args, { from: 'user' });
}

function exitCodeFor(error: unknown): number {
  // Commander has printed its own message by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_USAGE;
  const detail = process.env.FUGE_DEBUG && error instanceof Error ? error.stack : messageOf(error);
  process.stderr.write(`fuge: ${detail}\n`);
  return error instanceof UsageError ? EXIT_BAD_USAGE : EXIT_BAD_DATA;
}

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on('error', (error) => process.exit(systemCodeOf(error) === 'EPIPE' ? 0 : exitCodeFor(error)));

try {
  await run(process.argv.slice(2));
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
