// What the stages of training share.
import type { Reporter } from '../core/reporter.js';
import type { Task } from '../core/task.js';
import type { ThreadPool } from '../core/thread-pool.js';
import type { Languages } from '../language/language.js';
import type { CoreSettings } from './model.js';

/** Runs a stage, or returns what it gave before. Its result is plain data that depends on `inputs` alone. */
export type StageCache = <Result>(stage: string, inputs: unknown, compute: () => Promise<Result>) => Promise<Result>;

export const noCache: StageCache = (_stage, _inputs, compute) => compute();

export interface Training<Settings = unknown> {
  readonly from: string;
  readonly to: string;
  readonly languages: Languages;
  readonly settings: CoreSettings & Settings;
  readonly pool: ThreadPool;
  readonly reporter: Reporter;
  readonly cached: StageCache;
  /** Paths of the user's own modules. */
  readonly plugins?: readonly string[];
}

/** Reports `work` as one step of unknown length. */
export async function reported<Result>(
  reporter: Reporter,
  label: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const progress = reporter.begin(label);
  const result = await work();
  progress.finish();
  return result;
}

/** Runs a task on the pool, as a stage. */
export function runCached<Input, Output>(
  task: Task<Input, Output>,
  input: Input,
  { pool, cached }: Training,
): Promise<Output> {
  return cached(task.name.replaceAll('/', '-'), input, () => pool.run(task, input));
}
