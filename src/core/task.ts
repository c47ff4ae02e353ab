// What a thread pool and its workers agree on.
import { parentPort } from 'node:worker_threads';
import { failureOf, type Failure } from './errors.js';

/** Values that one thread keeps between tasks: a decoder built over a shared model, say. */
export type ThreadLocal = Map<string, unknown>;

/**
 * A function that can run on any thread. Its input and output are plain data. The name is `folder/verb`,
 * and src/FOLDER/tasks.ts must export the task. The folder may be nested.
 */
export interface Task<Input, Output> {
  readonly name: string;
  run(input: Input, local: ThreadLocal): Output | Promise<Output>;
}

export function defineTask<Input, Output>(name: string, run: Task<Input, Output>['run']): Task<Input, Output> {
  return { name, run };
}

export interface TaskRequest {
  readonly name: string;
  readonly input: unknown;
}

export type TaskReply = { readonly output: unknown } | { readonly failure: Failure };

type TaskModules = (folder: string) => Promise<object>;

async function findTask(modules: TaskModules, name: string): Promise<Task<unknown, unknown>> {
  const exported: unknown[] = Object.values(await modules(name.slice(0, name.lastIndexOf('/'))));
  const task = exported.find((value) => (value as Partial<Task<unknown, unknown>> | null)?.name === name);
  if (!task) throw new Error(`no task is called ${name}`);
  return task as Task<unknown, unknown>;
}

/** The body of a worker: answers the pool's requests, loading each module on first use. */
export function serveTasks(modules: TaskModules): void {
  const local: ThreadLocal = new Map();
  const tasks = new Map<string, Task<unknown, unknown>>();
  parentPort?.on('message', async ({ name, input }: TaskRequest) => {
    try {
      const task = tasks.get(name) ?? (await findTask(modules, name));
      tasks.set(name, task);
      parentPort?.postMessage({ output: await task.run(input, local) } satisfies TaskReply);
    } catch (error) {
      parentPort?.postMessage({ failure: failureOf(error) } satisfies TaskReply);
    }
  });
}
