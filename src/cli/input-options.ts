// The flags of every command that reads bilingual files.
import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { UsageError } from '../core/errors.js';
import { splitLanguagePrefix } from '../language/codes.js';

export interface InputOptions {
  readonly from?: string;
  readonly to?: string;
  readonly encoding?: string;
  readonly skipBroken?: boolean;
  readonly dropped?: string;
}

export function withInputOptions(command: Command): Command {
  return command
    .option('--from <language>', 'source language (default: as the files say)')
    .option('--to <language>', 'target language (default: as the files say)')
    .option('--encoding <name>', 'encoding of files that have no byte-order mark (default: detected)')
    .option('--skip-broken', 'warn of a file that cannot be read, and go on')
    .option('--dropped <file>', 'list the pairs that cleaning drops, with reasons, as TSV');
}

/** Refuses an output that is one of the inputs, by whatever path or link. */
export async function refuseToOverwrite(output: string | undefined, inputs: readonly string[]): Promise<void> {
  const identify = async (path: string): Promise<string | undefined> => {
    const found = await stat(path, { bigint: true }).catch(() => undefined);
    return found?.isFile() ? `${found.dev}:${found.ino}` : undefined;
  };
  const existing = output === undefined ? undefined : await identify(output);
  if (existing === undefined) return;
  const { listInputFiles } = await import('../formats/input-files.js');
  const named = inputs.map((input) => splitLanguagePrefix(input, []).file);
  const found = (await listInputFiles(inputs, [])).files.map(({ name }) => name);
  for (const input of new Set([...named, ...found])) {
    if ((await identify(input)) === existing) throw new UsageError(`${output} is also an input; write to another file`);
  }
}
