// An engine on every thread of a pool, all over one copy of the model.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { defineTask, type Task, type ThreadLocal } from '../core/task.js';
import type { ThreadPool } from '../core/thread-pool.js';
import type { Lessons } from '../engine/component.js';
import type { TranslateOptions, Translation } from '../engine/translation.js';
import type { ModelData } from './components.js';
import type { Engine } from './engine.js';

/** A job is about this much text: small enough to keep the threads level, large enough that posting it costs little. */
const JOB_CHARACTERS = 1200;
const JOBS_AHEAD_PER_THREAD = 8;

interface Opening {
  readonly key: string;
  /** Left out to close the engine. */
  readonly model?: ModelData;
  readonly plugins?: readonly string[];
}

export const openEngineTask = defineTask('pipeline/open', async ({ key, model, plugins = [] }: Opening, local) => {
  // Imported here so that a thread which only hands out jobs never loads the engine.
  const { Engine } = await import('./engine.js');
  if (model) local.set(key, await Engine.open(model, plugins));
  else local.delete(key);
});

interface EngineJob<Input> {
  readonly key: string;
  readonly input: Input;
}

export type EngineTask<Input, Output> = Task<EngineJob<Input>, Output>;

/** A task that runs on the thread's engine, through `EnginePool.run`. */
export function defineEngineTask<Input, Output>(
  name: string,
  run: (input: Input, engine: Engine) => Output | Promise<Output>,
): EngineTask<Input, Output> {
  return defineTask(name, ({ key, input }: EngineJob<Input>, local: ThreadLocal) =>
    run(input, local.get(key) as Engine),
  );
}

interface Batch {
  readonly segments: readonly string[];
  readonly options: TranslateOptions;
}

export const translateTask = defineEngineTask('pipeline/translate', ({ segments, options }: Batch, engine) =>
  segments.map((segment) => engine.translate(segment, options)),
);

/** The text and its warnings, which is cheaper than all that a translation tells. */
export type Brief = Pick<Translation, 'text' | 'warnings'>;

export const translateBriefTask = defineEngineTask('pipeline/translate-brief', ({ segments, options }: Batch, engine) =>
  segments.map((segment): Brief => {
    const [best] = engine.render(segment, options);
    return { text: best.text, warnings: best.warnings };
  }),
);

export const teachTask = defineEngineTask('pipeline/teach', (lessons: Lessons, engine) => engine.teach(lessons));

export function* jobsOf(segments: readonly string[]): Generator<string[]> {
  for (let start = 0, end = 0; start < segments.length; start = end) {
    for (let size = 0; end < segments.length && size < JOB_CHARACTERS; end++) size += segments[end].length + 8;
    yield segments.slice(start, end);
  }
}

export type Batches = Iterable<readonly string[]> | AsyncIterable<readonly string[]>;

/** Starts the workers and has them load the engine's code, which they can do while the caller reads the model. */
export async function preloadEngines(pool: ThreadPool): Promise<void> {
  pool.broadcast(openEngineTask, { key: '' }).catch(() => undefined);
  await nextTurn();
}

let enginesOpened = 0;

export class EnginePool {
  private readonly key: string = `engine ${enginesOpened++}`;
  /** Settles once every thread has its engine. Jobs may be handed in sooner. */
  readonly ready: Promise<unknown>;

  constructor(
    readonly model: ModelData,
    readonly pool: ThreadPool,
    plugins: readonly string[] = [],
  ) {
    this.ready = pool.broadcast(openEngineTask, { key: this.key, model, plugins });
    this.ready.catch(() => undefined);
  }

  run<Input, Output>(task: EngineTask<Input, Output>, input: Input): Promise<Output> {
    return this.onceOpen(this.pool.run(task, { key: this.key, input }));
  }

  /** As `ThreadPool.map`. */
  map<Input, Output>(
    task: EngineTask<Input, Output>,
    inputs: readonly Input[],
    onEach?: () => void,
  ): Promise<Output[]> {
    const jobs = inputs.map((input) => ({ key: this.key, input }));
    return this.onceOpen(this.pool.map(task, jobs, onEach));
  }

  /** If the engine could not be opened, that is the error to report. */
  private onceOpen<Output>(job: Promise<Output>): Promise<Output> {
    return job.catch((error: unknown) => this.ready.then(() => Promise.reject(error)));
  }

  broadcast<Input, Output>(task: EngineTask<Input, Output>, input: Input): Promise<Output[]> {
    return this.pool.broadcast(task, { key: this.key, input });
  }

  async translate(segments: readonly string[], options: TranslateOptions = {}): Promise<Translation[]> {
    const results: Translation[][] = [];
    for await (const batch of this.stream(translateTask, [segments], options)) results.push(batch);
    return results.flat();
  }

  /**
   * Results in order, each as soon as it is ready, even while more input is awaited. Only a few jobs are queued at a
   * time, so memory does not grow with the input and other callers get their turn.
   */
  async *stream<Result>(
    task: EngineTask<Batch, Result[]>,
    batches: Batches,
    options: TranslateOptions,
  ): AsyncGenerator<Result[]> {
    // A fault in the input is held back until what came before it has been delivered.
    let inputFault: { error: unknown } | undefined;
    const jobs = (async function* () {
      try {
        for await (const batch of batches) yield* jobsOf(batch);
      } catch (error) {
        inputFault = { error };
      }
    })();
    const running: Promise<Result[]>[] = [];
    let next: Promise<IteratorResult<string[]>> | undefined = jobs.next();
    while (next || running.length > 0) {
      const hasRoom = running.length < this.pool.size * JOBS_AHEAD_PER_THREAD;
      const event: Result[] | IteratorResult<string[]> = await Promise.race([
        ...(next && hasRoom ? [next] : []),
        ...running.slice(0, 1),
      ]);
      if (Array.isArray(event)) {
        running.shift();
        yield event;
      } else if (event.done) next = undefined;
      else {
        running.push(this.run(task, { segments: event.value, options }));
        next = jobs.next();
        // It is awaited in its turn; until then a failure must not count as unhandled.
        running.at(-1)?.catch(() => undefined);
      }
    }
    if (inputFault) throw inputFault.error;
  }

  /** Frees the engines and leaves the threads running. */
  async release(): Promise<void> {
    await this.pool.broadcast(openEngineTask, { key: this.key });
  }
}
