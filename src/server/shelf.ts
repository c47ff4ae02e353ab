// The models being served. They share one set of threads, and each follows its folder.
import { statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { OpenModel } from '../api/open-model.js';
import { DataError, messageOf, UsageError } from '../core/errors.js';
import type { Reporter } from '../core/reporter.js';
import type { ThreadPool } from '../core/thread-pool.js';
import { languageFit } from '../language/codes.js';
import { MANIFEST_FILE } from '../model/manifest.js';
import { Crew } from './crew.js';
import { HttpError } from './reply.js';
import { pingTask } from './tasks.js';

const WATCH_MS = 500;

export interface ShelfOptions {
  readonly models: readonly string[];
  readonly threads?: number;
  readonly glossary?: readonly string[];
  readonly plugins?: readonly string[];
  readonly workerFile?: string;
  readonly reporter: Reporter;
}

export interface ServedModel {
  /** The folder's name, numbered if another has it too. */
  readonly name: string;
  readonly from: string;
  readonly to: string;
  /** Replaced after a retrain, so it must not be kept across an `await`. */
  open: OpenModel;
  loadedAt: Date;
  /** Of the manifest that was last tried. */
  stamp: string;
  readonly jobs: Set<Promise<unknown>>;
}

function stampOf(folder: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(join(folder, MANIFEST_FILE));
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return '';
  }
}

export class Shelf {
  readonly models: ServedModel[] = [];
  private readonly crew: Crew;
  private watcher: NodeJS.Timeout | undefined;

  private constructor(private readonly options: ShelfOptions) {
    const { threads, workerFile, reporter } = options;
    const restore = async (pool: ThreadPool): Promise<void> => {
      reporter.warn('a worker thread died; starting new ones');
      for (const model of this.models) await this.reload(model, pool);
    };
    this.crew = new Crew({ threads, workerFile, restore });
  }

  static async open(options: ShelfOptions): Promise<Shelf> {
    const shelf = new Shelf(options);
    try {
      for (const folder of new Map(options.models.map((given) => [resolve(given), given])).values())
        await shelf.add(folder);
    } catch (error) {
      await shelf.close();
      throw error;
    }
    shelf.watcher = setInterval(() => shelf.followFolders(), WATCH_MS).unref();
    return shelf;
  }

  get threads(): number {
    return this.crew.pool.size;
  }

  /** The first model if no name is given. */
  named(name: string | undefined): ServedModel {
    const model = name ? this.models.find((served) => served.name === name) : this.models[0];
    if (model) return model;
    throw new HttpError(400, `no such model; there are ${this.models.map((served) => served.name).join(', ')}`);
  }

  /** The model whose language codes fit best, and of those the first. */
  between(source: string, target: string): ServedModel | undefined {
    const fit = ({ from, to }: ServedModel): number => languageFit(from, source) * languageFit(to, target);
    return this.models.filter(fit).sort((a, b) => fit(b) - fit(a))[0];
  }

  /** Runs a small job on the model's engines when its turn comes. It may be run twice. */
  async run<T>(model: ServedModel, signal: AbortSignal, job: (open: OpenModel) => Promise<T>): Promise<T> {
    try {
      return await this.crew.run(signal, () => {
        const { open } = model;
        const running = open.refresh().then(() => job(open));
        model.jobs.add(running);
        return running.finally(() => model.jobs.delete(running));
      });
    } catch (error) {
      // A damaged store or model is not the client's mistake.
      throw error instanceof DataError ? new Error(error.message) : error;
    }
  }

  /** Resolves if the threads answer, after replacing them if need be. */
  check(signal: AbortSignal): Promise<void> {
    return this.crew.run(signal, (pool) => pool.run(pingTask, undefined));
  }

  close(): Promise<void> {
    clearInterval(this.watcher);
    return this.crew.close();
  }

  private async add(folder: string): Promise<void> {
    const [stamp, base] = [stampOf(folder), basename(resolve(folder))];
    const open = await this.load(folder, this.crew.pool);
    let name = base;
    for (let number = 2; this.models.some((model) => model.name === name); number++) name = `${base}-${number}`;
    const { from, to } = open.data;
    this.models.push({ name, from, to, open, stamp, loadedAt: new Date(), jobs: new Set() });
  }

  private async load(folder: string, pool: ThreadPool, replaces?: ServedModel): Promise<OpenModel> {
    const { glossary, plugins, reporter } = this.options;
    const open = await OpenModel.open(folder, { pool, glossary, plugins, reporter });
    try {
      const { from, to } = open.data;
      if (replaces && (replaces.from !== from || replaces.to !== to))
        throw new UsageError(`${folder} now holds a model for ${from} to ${to}; restart the server to use it`);
      await open.engines.ready;
      await open.refresh();
      return open;
    } catch (error) {
      await open.close().catch(() => undefined);
      throw error;
    }
  }

  private async reload(model: ServedModel, pool: ThreadPool): Promise<void> {
    const old = model.open;
    model.stamp = stampOf(old.folder);
    model.open = await this.load(old.folder, pool, model);
    model.loadedAt = new Date();
    // If the old threads are dead, there is nothing left to free.
    Promise.allSettled(model.jobs)
      .then(() => old.close())
      .catch(() => undefined);
  }

  private followFolders(): void {
    const { reporter } = this.options;
    for (const model of this.models) {
      const stamp = stampOf(model.open.folder);
      if (stamp === model.stamp || stamp === '') continue;
      model.stamp = stamp;
      this.crew
        .alone((pool) => this.reload(model, pool))
        .then(
          () => reporter.note(`Loaded the new ${model.name}`),
          (error: unknown) => reporter.warn(`still serving the old ${model.name}: ${messageOf(error)}`),
        );
    }
  }
}
