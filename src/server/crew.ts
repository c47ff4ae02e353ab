// Threads that are replaced when one dies.
import { ThreadPool } from '../core/thread-pool.js';
import { pingTask } from './tasks.js';
import { Turns } from './turns.js';

export interface CrewOptions {
  readonly threads?: number;
  readonly workerFile?: string;
  /** Sets up a pool that is about to replace a dead one. */
  readonly restore?: (pool: ThreadPool) => Promise<void>;
}

export class Crew {
  pool: ThreadPool;
  private readonly turns: Turns;
  /** Work that must have the pool to itself. */
  private solo: Promise<unknown> | undefined;
  private closed: boolean = false;

  constructor(private readonly options: CrewOptions) {
    this.pool = this.newPool();
    // One job in reserve for each thread, so that none idles.
    this.turns = new Turns(2 * this.pool.size);
  }

  /**
   * A death fails every job in progress. Each is run again alone, so that if a job is the cause, it takes no other
   * with it the second time.
   */
  run<T>(signal: AbortSignal, job: (pool: ThreadPool) => Promise<T>): Promise<T> {
    return this.turns.take(signal, async () => {
      while (this.solo) await this.solo;
      const { pool } = this;
      try {
        return await job(pool);
      } catch (error) {
        if (await isAlive(pool)) throw error;
        return this.alone(job);
      }
    });
  }

  /** Runs on a living pool, and holds back jobs that have not started. */
  alone<T>(work: (pool: ThreadPool) => Promise<T>): Promise<T> {
    const result = Promise.resolve(this.solo).then(async () => {
      if (!(await isAlive(this.pool))) await this.replacePool();
      return work(this.pool);
    });
    const done = (): void => {
      if (this.solo === solo) this.solo = undefined;
    };
    const solo = (this.solo = result.then(done, done));
    return result;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.pool.close();
    await this.solo;
    await this.pool.close();
  }

  private newPool(): ThreadPool {
    return new ThreadPool(this.options.threads, { alwaysWorkers: true, workerFile: this.options.workerFile });
  }

  private async replacePool(): Promise<void> {
    if (this.closed) throw new Error('the server is shutting down');
    await this.pool.close();
    const pool = this.newPool();
    try {
      await this.options.restore?.(pool);
    } catch (error) {
      await pool.close();
      throw error;
    }
    this.pool = pool;
  }
}

function isAlive(pool: ThreadPool): Promise<boolean> {
  return pool.run(pingTask, undefined).then(
    () => true,
    () => false,
  );
}
