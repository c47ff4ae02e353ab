import { UsageError } from '../core/errors.js';
import { silentReporter, type Reporter } from '../core/reporter.js';
import { withPool } from '../core/thread-pool.js';
import { readTrainingData } from '../corpus/read.js';
import type { DataSummary, DevScores } from '../engine/model.js';
import { noCache, reported } from '../engine/training.js';
import { checkLanguages, detectLanguages } from '../formats/pairs.js';
import { missingProfiles } from '../language/language.js';
import { CorrectionStore } from '../memory/store.js';
import { prepareModelFolder } from '../model/folder.js';
import { checkConfig, languagesOfConfig, settingsOf, type TrainConfig } from '../pipeline/config.js';
import { trainModel } from '../pipeline/train.js';
import { withPlugins } from '../plugins/modules.js';
import { trainTermsTask } from '../terms/tasks.js';
import { writeModel } from './model-files.js';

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

/** In chrF. Real corpora gain over 20, even between close languages. */
const LEAST_GAIN = 3;

function warnIfNoBetterThanCopying(dev: DevScores | undefined, reporter: Reporter): void {
  if (!dev?.copying || dev.chrf >= dev.copying.chrf + LEAST_GAIN) return;
  const scores = `chrF ${dev.chrf.toFixed(2)} against ${dev.copying.chrf.toFixed(2)}`;
  reporter.warn(`the model is hardly better than copying the source (${scores}); check the data with "fuge convert"`);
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
  const languages = await languagesOfConfig({ from, to }, config);
  for (const notice of missingProfiles({ from, to }, languages)) reporter.warn(notice);
  if (config.compounds === 'on' && !languages.source.compounds?.compounds && !languages.target.compounds?.compounds)
    reporter.warn(
      `no compounds are split: neither "${from}" nor "${to}" has a profile that describes them; give one with --language FILE`,
    );
  return withPool(config.threads, async (pool) => {
    pool.warmUp();
    const training = {
      from,
      to,
      languages,
      settings: await withPlugins(settingsOf(config), config.plugin),
      pool,
      reporter,
      cached: noCache,
      plugins: config.plugin,
    };
    const data = await readTrainingData(files, config, training);
    await new CorrectionStore(out).admit({ from, to }, await prepareModelFolder(out));
    const trained = await trainModel(data, training, config.weights, async (model, corpus) => {
      const sources = {
        model,
        morphology: corpus.parts.morphology,
        texts: corpus.whole,
        mono: corpus.resources.target.mono,
      };
      return { terms: await pool.run(trainTermsTask, sources) };
    });
    await reported(reporter, 'Writing the model', () => writeModel(out, trained));
    warnIfNoBetterThanCopying(trained.dev, reporter);
    return { from, to, data: data.summary, dev: trained.dev };
  });
}
