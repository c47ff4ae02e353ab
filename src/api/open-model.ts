// A model folder with engines running over it. The command line and the server use this; programs get `Model`.
import type { SegmentPair } from '../core/corpus.js';
import type { Reporter } from '../core/reporter.js';
import { ThreadPool } from '../core/thread-pool.js';
import type { TranslateOptions, Translation } from '../engine/translation.js';
import { termsOfGlossary } from '../glossary/component.js';
import type { Example } from '../memory/examples.js';
import { CorrectionStore, type StoreEntry } from '../memory/store.js';
import type { ModelData } from '../pipeline/components.js';
import type { Lessons } from '../engine/component.js';
import {
  EnginePool,
  preloadEngines,
  teachTask,
  translateBriefTask,
  translateTask,
  type Batches,
  type Brief,
} from '../pipeline/engine-pool.js';
import { readModel } from './model-files.js';

export interface OpenOptions {
  /** Default: all cores. */
  readonly threads?: number;
  /** Threads to share with other models, in place of `threads`. They are left running on `close`. */
  readonly pool?: ThreadPool;
  /** Files of terms that must be obeyed. */
  readonly glossary?: readonly string[];
  /** The user's own modules that the model was trained with. */
  readonly plugins?: readonly string[];
  /** Leaves out what only term lists need. */
  readonly withoutTerms?: boolean;
  /** Hears of glossary entries that are skipped. */
  readonly reporter?: Reporter;
}

async function readGlossaries(
  { from, to }: ModelData,
  { glossary = [], reporter }: OpenOptions,
): Promise<Lessons['terms']> {
  if (glossary.length === 0) return [];
  const { readTermbases } = await import('../formats/termbase/read-termbase.js');
  return termsOfGlossary(await readTermbases(glossary, { from, to, reporter }));
}

export class OpenModel {
  private readonly store: CorrectionStore;
  /** The revision of the store that the engines know, or will once `teaching` has settled. */
  private revision: string | undefined;
  private former: Lessons['corrections'] = [];
  private teaching: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly folder: string,
    readonly engines: EnginePool,
    private readonly glossary: Lessons['terms'],
    private readonly options: OpenOptions,
  ) {
    this.store = new CorrectionStore(folder, { languages: engines.model });
    // With no store and no glossary there is nothing to teach.
    this.revision = glossary.length === 0 ? '' : undefined;
  }

  static async open(folder: string, options: OpenOptions = {}): Promise<OpenModel> {
    const pool = options.pool ?? new ThreadPool(options.threads);
    try {
      // The engine's code loads while the parts are read.
      const [model] = await Promise.all([readModel(folder, options.withoutTerms), preloadEngines(pool)]);
      const glossary = await readGlossaries(model, options);
      return new OpenModel(folder, new EnginePool(model, pool, options.plugins), glossary, options);
    } catch (error) {
      if (pool !== options.pool) await pool.close();
      throw error;
    }
  }

  /** The same model on threads of its own, with nothing read again. */
  onThreads(threads: number | undefined): OpenModel {
    const engines = new EnginePool(this.data, new ThreadPool(threads), this.options.plugins);
    const model = new OpenModel(this.folder, engines, this.glossary, { ...this.options, pool: undefined });
    model.repairFrom(this.former);
    return model;
  }

  /** Until the next call, sentences like these sources follow their translations. Nothing is stored. */
  repairFrom(pairs: readonly SegmentPair[]): void {
    if (pairs.length + this.former.length > 0) this.revision = undefined;
    this.former = pairs.map(({ source, target }) => ({ source, target, isFormer: true }));
  }

  get data(): ModelData {
    return this.engines.model;
  }

  async translate(segments: readonly string[], options: TranslateOptions = {}): Promise<Translation[]> {
    await this.refresh();
    return this.engines.translate(segments, options);
  }

  /** Translations in order, each as soon as it is ready. */
  stream(batches: Batches, options: TranslateOptions = {}): AsyncGenerator<Translation[]> {
    return this.engines.stream(translateTask, this.refreshing(batches), options);
  }

  /** As `stream`, but only the text and its warnings, which is cheaper. */
  streamText(batches: Batches, options: TranslateOptions = {}): AsyncGenerator<Brief[]> {
    return this.engines.stream(translateBriefTask, this.refreshing(batches), options);
  }

  /** All or none. When it resolves the entries are on disk, and every later translation follows them. */
  async learn(entries: readonly StoreEntry[]): Promise<void> {
    const { checkedEntry } = await import('../memory/lessons.js');
    await this.store.add(entries.map(checkedEntry));
  }

  /** Brings the engines up to date with the store, whoever changed it. Call it before running a task of your own. */
  async refresh(): Promise<void> {
    const revision = this.store.revision();
    if (revision !== this.revision) {
      this.revision = revision;
      const teach = (): Promise<void> => this.teach();
      this.teaching = this.teaching.then(teach, teach);
      // After a failure the next batch tries again.
      this.teaching.catch(() => (this.revision = undefined));
    }
    await this.teaching;
  }

  /** Pairs of the training data that hold the phrase, and `target` too if it is given; short ones first. */
  async examples(source: string, target: string | undefined, limit: number): Promise<Example[]> {
    const [{ examples }, { readPhrase }] = await Promise.all([import('../memory/examples.js'), import('./inspect.js')]);
    const { memory } = this.data.parts;
    return memory ? examples(memory, readPhrase(this.data, source).ids, target, limit) : [];
  }

  close(): Promise<void> {
    return this.options.pool ? this.engines.release() : this.engines.pool.close();
  }

  private async teach(): Promise<void> {
    const [entries] = await Promise.all([this.store.entries(), this.engines.ready]);
    const terms = [...entries.filter(({ kind }) => kind === 'term'), ...this.glossary];
    await this.engines.broadcast(teachTask, {
      terms,
      corrections: [...entries.filter(({ kind }) => kind === 'correction'), ...this.former],
    });
  }

  private async *refreshing(batches: Batches): AsyncGenerator<readonly string[]> {
    for await (const batch of batches) {
      await this.refresh();
      yield batch;
    }
  }
}
