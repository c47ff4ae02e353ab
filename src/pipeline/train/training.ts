// What the stages of training share.
import type { Alignment, Text } from '../../core/corpus.js';
import type { Reporter } from '../../core/reporter.js';
import type { Task } from '../../core/task.js';
import type { ThreadPool } from '../../core/thread-pool.js';
import type { DictionaryEntry } from '../../formats/dictionaries.js';
import type { ModelSettings } from '../../model/settings.js';
import type { Treebank } from '../../morphology/conllu.js';
import type { LexiconEntry } from '../../morphology/lexicon.js';

/** Runs a stage, or returns what it gave before. Its result is plain data that depends on `inputs` alone. */
export type StageCache = <Result>(stage: string, inputs: unknown, compute: () => Promise<Result>) => Promise<Result>;

export const noCache: StageCache = (_stage, _inputs, compute) => compute();

export interface Training {
  readonly from: string;
  readonly to: string;
  readonly settings: ModelSettings;
  readonly pool: ThreadPool;
  readonly reporter: Reporter;
  readonly cached: StageCache;
  /** Paths of the user's own modules. */
  readonly plugins?: readonly string[];
}

export interface AlignedTexts {
  readonly source: Text;
  readonly target: Text;
  readonly alignment: Alignment;
}

export interface LanguageResources {
  readonly mono?: Text;
  readonly treebank?: Treebank;
  readonly lexicon?: readonly LexiconEntry[];
}

/** All that the user gave beside the parallel text. */
export interface Resources {
  readonly source: LanguageResources;
  readonly target: LanguageResources;
  readonly dictionary: readonly DictionaryEntry[];
  /** Files of the user's own patterns. */
  readonly patternFiles: readonly string[];
  readonly glossary: readonly DictionaryEntry[];
}

export interface SegmentPair {
  readonly source: string;
  readonly target: string;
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
