// Takes runs from the queue, one at a time. It opens no path that a job names, and runs a job's modules only if told to.
import { dirname, join } from 'node:path';
import type { Redis } from 'ioredis';
import { writeFileAtomically } from '../../core/atomic-file.js';
import { DataError, messageOf } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { ThreadPool } from '../../core/thread-pool.js';
import { checkLanguages } from '../../formats/pairs.js';
import { digest, DiskCache, makeFolder } from '../cache.js';
import { programFingerprint, type FileBundle } from '../fingerprints.js';
import { executeRun, type RunResult } from '../run.js';
import { connect, fetchParcel, QUEUE_NAME, type RunJob } from './protocol.js';

/** A run that has taken down this many workers and one more is given up. */
const MAX_LOST_WORKERS = 3;

export interface WorkerOptions {
  readonly queue: string;
  /** For stage results and the files that jobs bring. */
  readonly folder: string;
  readonly allowPlugins: boolean;
  /** How long the worker may be silent before its run goes to another. */
  readonly lockSeconds: number;
  readonly threads?: number;
  readonly reporter: Reporter;
}

export interface RunningWorker {
  /** Waits for the run in hand. */
  close(): Promise<void>;
}

/** Returns the paths of the entries. The folder is named by the content, so a changed module is loaded afresh. */
async function unbundle(bundle: FileBundle, parent: string): Promise<string[]> {
  if (bundle.entries.length === 0) return [];
  const folder = join(parent, `files.${digest(bundle)}`);
  const within = (path: string): string => {
    const names = path.split('/');
    if (names.every((name) => name !== '' && name !== '..' && !/[\\:]/.test(name))) return join(folder, ...names);
    throw new DataError(`the job has a file with the path "${path}", which is not allowed`);
  };
  await makeFolder(folder);
  await writeFileAtomically(join(folder, 'package.json'), '{ "type": "module" }\n');
  for (const { path, bytes } of bundle.files) {
    await makeFolder(dirname(within(path)));
    await writeFileAtomically(within(path), bytes);
  }
  return bundle.entries.map(within);
}

async function runJob(job: RunJob, redis: Redis, cache: DiskCache, options: WorkerOptions): Promise<RunResult> {
  const { folder, allowPlugins, threads } = options;
  checkLanguages(job.spec);
  const { data, sources, ...bundles } = await cache.cached('parcel', job.parcel, () => fetchParcel(redis, job.parcel));
  if (bundles.plugins.entries.length > 0 && !allowPlugins)
    throw new DataError('the system has modules of its own; start every worker with --allow-plugins to run them');
  const plugins = await unbundle(bundles.plugins, folder);
  const resources = { ...data.resources, patternFiles: await unbundle(bundles.patterns, folder) };
  // Each run has threads of its own: one that dies must not fail later runs, and this one must be free to renew the lock.
  const pool = new ThreadPool(threads, { alwaysWorkers: true });
  try {
    return await executeRun(job.spec, { data: { ...data, resources }, sources, plugins }, pool, cache.cached);
  } finally {
    await pool.close();
  }
}

export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const { reporter, lockSeconds } = options;
  const program = await programFingerprint();
  const cache = new DiskCache(options.folder, program);
  const { bullmq, redis } = await connect(options.queue);
  const worker = new bullmq.Worker<RunJob, RunResult>(
    QUEUE_NAME,
    async ({ name, data: job }) => {
      reporter.note(`Started: ${name}`);
      if (job.program !== program) throw new DataError('the worker has another build of Fuge than the experiment');
      return runJob(job, redis, cache, options);
    },
    {
      connection: redis,
      lockDuration: lockSeconds * 1000,
      stalledInterval: lockSeconds * 250,
      maxStalledCount: MAX_LOST_WORKERS,
    },
  );
  worker.on('completed', ({ name }) => reporter.note(`Finished: ${name}`));
  worker.on('failed', (job, error) => reporter.warn(`${job?.name ?? 'a run'} failed: ${messageOf(error)}`));
  worker.on('error', (error) => reporter.warn(`Redis: ${messageOf(error)}`));
  await worker.waitUntilReady();
  reporter.note('Waiting for runs');
  return {
    async close() {
      await worker.close();
      redis.disconnect();
    },
  };
}
