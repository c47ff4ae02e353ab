import { UsageError } from '../core/errors.js';
import { silentReporter, type Reporter } from '../core/reporter.js';
import { withPool } from '../core/thread-pool.js';
import { checkLanguages, detectLanguages } from '../formats/pairs.js';
import { prepareModelFolder, writeModelFolder } from '../model/folder.js';
import type { DataSummary, DevScores } from '../model/manifest.js';
import { withPlugins } from '../pipeline/extensions/plugins.js';
import { checkConfig, settingsOf, type TrainConfig } from '../pipeline/train/options.js';
import { readTrainingData, trainModel } from '../pipeline/train/train.js';
import { noCache, reported } from '../pipeline/train/training.js';
import { trainTermsTask } from '../terms/tasks.js';

export interface TrainOptions extends TrainConfig {
  /** Bilingual files or folders, or a line-parallel pair named by language. Not needed with a dictionary. */
  readonly files?: readonly string[];
  /** The model folder. An earlier model in it is replaced, and what it learned from corrections is kept. */
  readonly out: string;
  /** Hears of progress and warnings. By default nothing is printed. */
  readonly reporter?: Reporter;
}

export interface TrainResult {
  readonly from: string;
  readonly to: string;
  readonly data: DataSummary;
  /** Absent if there was no dev data. */
  readonly dev?: DevScores;
}

/** Builds a tuned model and writes it to `options.out`. */
export async function train({ files = [], reporter = silentReporter, ...given }: TrainOptions): Promise<TrainResult> {
  const config = checkConfig(given, 'settings');
  const { out } = config;
  if (out === undefined) throw new UsageError('say where the model goes, with --out');
  if (files.length === 0 && !config.dictionary?.length)
    throw new UsageError('give at least one bilingual file, or a --dictionary');
  const { from, to } = await detectLanguages(files.length > 0 ? files : (config.dictionary ?? []), config);
  checkLanguages({ from, to });
  return withPool(config.threads, async (pool) => {
    pool.warmUp();
    const training = {
      from,
      to,
      settings: await withPlugins(settingsOf(config), config.plugin),
      pool,
      reporter,
      cached: noCache,
      plugins: config.plugin,
    };
    const data = await readTrainingData(files, config, training);
    await prepareModelFolder(out);
    const { parts, ...description } = await trainModel(data, training, config.weights, async (model, corpus) => {
      const sources = { model, morphology: corpus.morphology, texts: corpus.whole, mono: corpus.resources.target.mono };
      return { terms: await pool.run(trainTermsTask, sources) };
    });
    await reported(reporter, 'Writing the model', () => writeModelFolder(out, description, parts));
    return { from, to, data: data.summary, dev: description.dev };
  });
}
