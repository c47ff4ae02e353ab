// One run: train a system with one seed, and translate the test set. It is the same here and on a queue's worker.
import { selectLinks, sentenceCount, sentenceOf, TextBuilder, type Text } from '../core/corpus.js';
import { Random } from '../core/random.js';
import { silentReporter } from '../core/reporter.js';
import type { ThreadPool } from '../core/thread-pool.js';
import { allWords } from '../core/vocabulary.js';
import type { TrainingData } from '../corpus/read.js';
import type { NamedValues } from '../decoder/feature.js';
import { selectWritten } from '../engine/prepared-corpus.js';
import type { StageCache } from '../engine/training.js';
import type { Languages } from '../language/language.js';
import type { ModelSettings } from '../pipeline/components.js';
import { EnginePool, jobsOf } from '../pipeline/engine-pool.js';
import { prepareCorpus, trainModel } from '../pipeline/train.js';
import { testTask, type TestTranslation } from './tasks.js';

/** The samples of a learning curve are the same under every seed, and each holds the smaller ones. */
const SAMPLE_SEED = 1;
/** Splitting and aligning never read these. A setting that is not listed is taken to matter. */
const AFTER_PREPARATION = new Set(
  `seed merger mergeWhen tagset tagLm boost punish coin features plugins maxPhraseLength smoothing lmOrder classLm
   modifiers factored bilingualLm neural memory tune tuner popLimit beam distortionLimit optionLimit`.split(/\s+/),
);

/** All that a run's result depends on, but for the test set. */
export interface RunSpec {
  readonly from: string;
  readonly to: string;
  readonly languages: Languages;
  readonly settings: ModelSettings;
  readonly weights: NamedValues;
  /** Digests of the data files and of the user's modules. */
  readonly data: string;
  readonly code: string;
  /** Of the training pairs. */
  readonly share: number;
}

export interface RunInputs {
  readonly data: TrainingData;
  readonly plugins: readonly string[];
  readonly sources: readonly string[];
}

export interface RunResult {
  readonly pairs: number;
  readonly weights: NamedValues;
  readonly devBleu?: number;
  readonly translations: readonly TestTranslation[];
}

/** Only tuning draws on the seed, and the default tuner does not. */
export const usesSeed = ({ tune, tuner }: ModelSettings): boolean => tune && tuner !== 'expected-bleu';

/** The vocabularies are built afresh, so that the sample knows no word from the rest. */
export function sampleOf(data: TrainingData, share: number): TrainingData {
  const { source, target, written, alignment, factors } = data.text;
  const pairs = Math.ceil(sentenceCount(source) * share);
  const chosen = new Random(SAMPLE_SEED).permutation(sentenceCount(source)).slice(0, pairs).sort();
  const sampleText = (text: Text): Text => {
    const [words, builder] = [allWords(text.vocabulary), new TextBuilder()];
    for (const sentence of chosen) builder.addSentence(Array.from(sentenceOf(text, sentence), (id) => words[id]));
    return builder.freeze();
  };
  const text = {
    source: sampleText(source),
    target: sampleText(target),
    written: selectWritten(written, chosen),
    alignment: alignment && selectLinks(alignment, chosen),
    factors: factors?.map(sampleText),
  };
  const [sourceWords, targetWords] = [text.source.tokens.length, text.target.tokens.length];
  // The held-out places are those of the whole text, so training must choose the sample's own.
  return { ...data, text, heldOut: undefined, summary: { ...data.summary, pairs, sourceWords, targetWords } };
}

function preparationOf({ from, to, languages, settings, data, code, share }: RunSpec): unknown {
  const relevant = Object.entries(settings).filter(([key]) => !AFTER_PREPARATION.has(key));
  const hasOwnSplitter = settings.plugins?.some(({ kind }) => kind === 'splitter');
  return [from, to, languages, data, share, relevant.sort(), hasOwnSplitter ? code : ''];
}

export async function executeRun(
  spec: RunSpec,
  { data: all, plugins, sources }: RunInputs,
  pool: ThreadPool,
  cached: StageCache,
): Promise<RunResult> {
  const { from, to, languages, settings, weights, share } = spec;
  const training = { from, to, languages, settings, pool, cached, plugins, reporter: silentReporter };
  const data = share < 1 ? sampleOf(all, share) : all;
  const stored = await cached('preparation', preparationOf(spec), async () => ({
    ...(await prepareCorpus(data, training)),
    // These are stored with the data, and hold paths that are right only on this machine.
    resources: undefined,
  }));
  const prepared = { ...stored, resources: data.resources };
  const model = await trainModel({ ...data, prepared }, training, weights);
  const engines = new EnginePool(model, pool, plugins);
  try {
    const translations = await Promise.all(Array.from(jobsOf(sources), (job) => engines.run(testTask, job)));
    return {
      pairs: data.summary.pairs,
      weights: model.weights,
      devBleu: model.dev?.bleu,
      translations: translations.flat(),
    };
  } finally {
    await engines.release();
  }
}
