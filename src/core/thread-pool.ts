// Long-lived workers that take tasks from one queue. This is the only file that starts threads.
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import WorkerLimiter from 'worker-threads-pool';
import { messageOf, reviveFailure } from './errors.js';
import { packageFile } from './package-files.js';
import { type Task, type TaskReply, type ThreadLocal } from './task.js';

interface Job {
  readonly task: Task<unknown, unknown>;
  readonly input: unknown;
  /** The thread that it is left to while the others have work of their own. */
  readonly home?: Lane;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/** One thread's place in the pool. It runs one job at a time, those addressed to it first. */
interface Lane {
  readonly addressed: Job[];
  busy: boolean;
  worker?: Promise<Worker>;
  awaitingReply?: Pick<Job, 'resolve' | 'reject'>;
}

export interface PoolOptions {
  /** Use a worker even for one thread, so that the caller's event loop stays free. */
  readonly alwaysWorkers?: boolean;
  readonly workerFile?: string;
}

export class ThreadPool {
  private readonly lanes: Lane[];
  private readonly queue: Job[] = [];
  private readonly limiter: WorkerLimiter | undefined;
  private readonly inlineLocal: ThreadLocal = new Map();
  private failure: Error | undefined;

  /** With one thread, tasks run on the caller's, and their input is not copied: they must not rely on either. */
  constructor(
    readonly size: number = availableParallelism(),
    private readonly options: PoolOptions = {},
  ) {
    this.lanes = Array.from({ length: size }, () => ({ addressed: [], busy: false }));
    this.limiter = size > 1 || options.alwaysWorkers ? new WorkerLimiter({ max: size }) : undefined;
  }

  /** Runs the task on the first free thread. */
  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    return this.submit(this.queue, task, input);
  }

  /**
   * Runs the task for each input; outputs are in the order of the inputs. Each thread starts on its own stretch of them,
   * so a second pass over the same text finds the caches that the first one filled.
   */
  map<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[], onEach?: () => void): Promise<Output[]> {
    const homeOf = (index: number): Lane => this.lanes[Math.floor((index * this.size) / inputs.length)];
    return Promise.all(inputs.map((input, at) => this.submit(this.queue, task, input, homeOf(at)).finally(onEach)));
  }

  /** Runs the task once on every thread, before any queued job that has not started. */
  broadcast<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output[]> {
    return Promise.all(this.lanes.map((lane) => this.submit(lane.addressed, task, input)));
  }

  /** Starts the workers now rather than with their first job. */
  warmUp(): void {
    if (this.limiter) for (const lane of this.lanes) this.workerOf(lane, this.limiter).catch(() => undefined);
  }

  async close(): Promise<void> {
    this.fail(new Error('the thread pool is closed'));
    await Promise.allSettled(this.lanes.map(async (lane) => (await lane.worker)?.terminate()));
  }

  private submit<Input, Output>(queue: Job[], task: Task<Input, Output>, input: Input, home?: Lane): Promise<Output> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      queue.push({ task, input, home, resolve, reject });
      // After the jobs that are handed in with it, or an idle thread would take the first that it saw.
      queueMicrotask(() => this.lanes.forEach((lane) => lane.busy || void this.drain(lane)));
    });
  }

  private async drain(lane: Lane): Promise<void> {
    lane.busy = true;
    for (let job: Job | undefined; (job = lane.addressed.shift() ?? this.takeFor(lane));) {
      await this.execute(lane, job).then(job.resolve, job.reject);
    }
    lane.busy = false;
  }

  /** A thread with nothing of its own takes the job that would be reached last. */
  private takeFor(lane: Lane): Job | undefined {
    const own = this.queue.findIndex(({ home = lane }) => home === lane);
    return own < 0 ? this.queue.pop() : this.queue.splice(own, 1)[0];
  }

  private async execute(lane: Lane, { task, input }: Job): Promise<unknown> {
    if (!this.limiter) {
      await nextTurn();
      return task.run(input, this.inlineLocal);
    }
    const worker = await this.workerOf(lane, this.limiter);
    if (this.failure) throw this.failure;
    // An idle worker must not keep the process alive; a busy one must.
    worker.ref();
    return new Promise((resolve, reject) => {
      lane.awaitingReply = { resolve, reject };
      worker.postMessage({ name: task.name, input });
    }).finally(() => {
      if (!this.failure) worker.unref();
    });
  }

  private workerOf(lane: Lane, limiter: WorkerLimiter): Promise<Worker> {
    return (lane.worker ??= new Promise((resolve, reject) => {
      // Flags such as --input-type describe the caller's script and would stop a worker from loading.
      const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
      limiter.acquire(this.options.workerFile ?? packageFile('dist', 'worker.js'), { execArgv }, (error, worker) => {
        if (error) return reject(error);
        worker.on('message', (reply: TaskReply) => {
          if ('failure' in reply) lane.awaitingReply?.reject(reviveFailure(reply.failure));
          else lane.awaitingReply?.resolve(reply.output);
        });
        worker.on('error', (cause) => this.fail(new Error(`a worker thread died: ${messageOf(cause)}`)));
        worker.on('exit', (code) => this.fail(new Error(`a worker thread died with exit code ${code}`)));
        worker.unref();
        resolve(worker);
      });
    }));
  }

  /** A dead worker takes its thread-local state with it, so the whole pool fails rather than hangs. */
  private fail(error: Error): void {
    this.failure ??= error;
    for (const job of this.queue.splice(0)) job.reject(this.failure);
    for (const lane of this.lanes) {
      for (const job of lane.addressed.splice(0)) job.reject(this.failure);
      lane.awaitingReply?.reject(this.failure);
    }
  }
}

/** Runs `work` with a pool that is closed afterwards. */
export async function withPool<T>(threads: number | undefined, work: (pool: ThreadPool) => Promise<T>): Promise<T> {
  const pool = new ThreadPool(threads);
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
