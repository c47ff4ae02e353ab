import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { makeFolder } from '../../experiment/cache.js';
import { startWorker } from '../../experiment/queue/worker.js';
import { wholeNumber, withComputeOptions, type ComputeOptions } from '../options.js';
import { createReporter } from '../terminal-reporter.js';

const DEFAULT_LOCK_SECONDS = 120;
const MAX_LOCK_SECONDS = 24 * 3600;

interface Flags extends ComputeOptions {
  readonly queue: string;
  readonly cache?: string;
  readonly allowPlugins?: boolean;
  readonly lockSeconds: number;
}

function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'fuge-worker-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function stopSignal(): Promise<void> {
  return new Promise((resolveStop) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => resolveStop());
  });
}

async function run({ cache, allowPlugins = false, ...flags }: Flags): Promise<void> {
  const reporter = createReporter(flags);
  const folder = cache === undefined ? temporaryFolder() : resolve(cache);
  await makeFolder(folder);
  const worker = await startWorker({ ...flags, folder, allowPlugins, reporter });
  await stopSignal();
  reporter.note('Stopping after the run in hand; interrupt again to leave it to another worker');
  void stopSignal().then(() => process.exit(1));
  await worker.close();
}

export function configure(command: Command): void {
  withComputeOptions(command)
    .requiredOption('--queue <address>', 'the Redis server, as redis://host:6379')
    .option('--cache <dir>', 'keep stage results here (default: a temporary folder)')
    .option(
      '--allow-plugins',
      'run modules that come with a job; anyone who can write to the queue can then run code here',
    )
    .option(
      '--lock-seconds <n>',
      'how long this worker may be silent before its run goes to another',
      wholeNumber(1, MAX_LOCK_SECONDS),
      DEFAULT_LOCK_SECONDS,
    )
    .action(run);
}
