// A model folder with engines running over it. The command line and the server use this; programs get `Model`.
import { ThreadPool } from '../core/thread-pool.js';
import { readModel } from '../model/parts.js';
import type { ModelData, ModelParts } from '../pipeline/model.js';
import { EnginePool, translateTask, translateTextTask, type Batches } from '../pipeline/translate/engine-pool.js';
import type { TranslateOptions, Translation } from '../pipeline/translate/translation.js';

export interface OpenOptions {
  /** Default: all cores. */
  readonly threads?: number;
  /** Threads to share with other models, in place of `threads`. They are left running on `close`. */
  readonly pool?: ThreadPool;
  /** Files of terms that must be obeyed. */
  readonly glossary?: readonly string[];
  /** The user's own modules that the model was trained with. */
  readonly plugins?: readonly string[];
}

export class OpenModel {
  private constructor(
    readonly folder: string,
    readonly engines: EnginePool,
    private readonly ownsPool: boolean,
  ) {}

  static async open(folder: string, options: OpenOptions = {}): Promise<OpenModel> {
    const pool = options.pool ?? new ThreadPool(options.threads);
    try {
      // The workers start while the parts are read.
      pool.warmUp();
      const engines = new EnginePool(readModel<ModelParts>(folder), pool, options.plugins);
      return new OpenModel(folder, engines, pool !== options.pool);
    } catch (error) {
      if (pool !== options.pool) await pool.close();
      throw error;
    }
  }

  get data(): ModelData {
    return this.engines.model;
  }

  translate(segments: readonly string[], options: TranslateOptions = {}): Promise<Translation[]> {
    return this.engines.translate(segments, options);
  }

  /** Translations in order, each as soon as it is ready. */
  stream(batches: Batches, options: TranslateOptions = {}): AsyncGenerator<Translation[]> {
    return this.engines.stream(translateTask, batches, options);
  }

  /** As `stream`, but only the text, which is cheaper. */
  streamText(batches: Batches, options: TranslateOptions = {}): AsyncGenerator<string[]> {
    return this.engines.stream(translateTextTask, batches, options);
  }

  close(): Promise<void> {
    return this.ownsPool ? this.engines.pool.close() : this.engines.release();
  }
}
