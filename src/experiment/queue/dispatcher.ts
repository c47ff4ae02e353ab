// Hands runs to workers and waits for their results. It asks rather than listens, so it misses nothing in a break.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { DataError } from '../../core/errors.js';
import type { Reporter } from '../../core/reporter.js';
import { digest } from '../cache.js';
import { bundleFiles } from '../fingerprints.js';
import type { PlannedRun, Runner } from '../plan.js';
import type { RunInputs, RunResult } from '../run.js';
import { connect, keepParcel, QUEUE_NAME, sendParcel, type Parcel, type RunJob } from './protocol.js';

const POLL_MS = 300;
/** A result that nobody fetches is dropped after this time. */
const KEPT = { age: 7 * 24 * 3600 };

export class Dispatcher implements Runner {
  readonly atOnce: number = Infinity;
  private readonly sending: Map<string, Promise<void>> = new Map();
  private readonly closing: AbortController = new AbortController();

  private constructor(
    private readonly queue: Queue<RunJob, RunResult>,
    private readonly redis: Redis,
    private readonly program: string,
  ) {}

  static async open(address: string, program: string, reporter: Reporter): Promise<Dispatcher> {
    const { bullmq, redis } = await connect(address);
    const queue = new bullmq.Queue<RunJob, RunResult>(QUEUE_NAME, { connection: redis });
    queue.on('error', ({ message }) => reporter.warn(`Redis: ${message}`));
    if ((await queue.getWorkersCount()) === 0)
      reporter.note('No worker yet: start "fuge worker" with the same --queue');
    return new Dispatcher(queue, redis, program);
  }

  /** The job is named by its inputs, so an experiment that is started again finds the jobs that it left. */
  async run({ key, label, spec, config }: PlannedRun, { data, sources, plugins }: RunInputs): Promise<RunResult> {
    const { queue, redis, program } = this;
    const parcel = { data, sources, plugins: await bundleFiles(plugins), patterns: await bundleFiles(config.patterns) };
    const name = digest([program, spec.data, spec.code, sources]);
    const jobId = `run-${digest([program, key])}`;
    if ((await queue.getJobState(jobId)) === 'failed') await queue.remove(jobId);
    for (;;) {
      if (!(await keepParcel(redis, name))) await this.send(name, parcel);
      const state = await queue.getJobState(jobId);
      const ended = state === 'completed' || state === 'failed' ? await queue.getJob(jobId) : undefined;
      if (ended) {
        await queue.remove(jobId);
        if (state === 'completed') return ended.returnvalue;
        throw new DataError(`on a worker: ${ended.failedReason}`);
      }
      if (state === 'unknown')
        await queue.add(label, { program, spec, parcel: name }, { jobId, removeOnComplete: KEPT, removeOnFail: KEPT });
      await sleep(POLL_MS);
      this.closing.signal.throwIfAborted();
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.queue.close();
    this.redis.disconnect();
  }

  private send(name: string, parcel: Parcel): Promise<void> {
    const sent =
      this.sending.get(name) ?? sendParcel(this.redis, name, parcel).finally(() => this.sending.delete(name));
    this.sending.set(name, sent);
    return sent;
  }
}
