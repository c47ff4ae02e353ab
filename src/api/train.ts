import { realpath } from 'node:fs/promises';
import { UsageError } from '../core/errors.js';
import { silentReporter, type Reporter } from '../core/reporter.js';
import { withPool } from '../core/thread-pool.js';
import { readTrainingData, type TrainingData } from '../corpus/read.js';
import type { NamedValues } from '../decoder/feature.js';
import type { DataSummary, DevScores } from '../engine/model.js';
import { noCache, reported, type Training } from '../engine/training.js';
import { checkLanguages, detectLanguages } from '../formats/pairs.js';
import type { LanguagePair } from '../formats/units.js';
import { missingProfiles } from '../language/language.js';
import { CorrectionStore } from '../memory/store.js';
import { prepareModelFolder } from '../model/folder.js';
import { checkBase, settingsOver } from '../pipeline/base.js';
import type { ModelData, ModelSettings } from '../pipeline/components.js';
import { checkConfig, languagesOfConfig, settingsOf, type TrainConfig } from '../pipeline/config.js';
import { trainModel } from '../pipeline/train.js';
import { withPlugins } from '../plugins/modules.js';
import { trainTermsTask } from '../terms/tasks.js';
import { readModel, writeModel } from './model-files.js';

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

async function readBase(folder: string, out: string, pair: Partial<LanguagePair>): Promise<ModelData> {
  const base = await readModel(folder);
  checkBase(base, pair, folder);
  if ((await realpath(out).catch(() => undefined)) === (await realpath(folder)))
    throw new UsageError('--out is the folder of the base, which is never changed; choose another');
  return base;
}

function trainWithTerms(
  data: TrainingData,
  training: Training<ModelSettings>,
  weights?: NamedValues,
): Promise<ModelData> {
  return trainModel(data, training, weights, async (model, { parts, whole, resources }) => {
    const sources = { model, morphology: parts.morphology, texts: whole, mono: resources.target.mono };
    return { terms: await training.pool.run(trainTermsTask, sources) };
  });
}

/** Builds a tuned model and writes it to `options.out`. */
export async function train({ files = [], reporter = silentReporter, ...given }: TrainOptions): Promise<TrainResult> {
  const config = checkConfig(given, 'settings');
  const { out } = config;
  if (out === undefined) throw new UsageError('say where the model goes, with --out');
  if (files.length === 0 && config.background?.length)
    throw new UsageError('give your own bilingual files too, before --background');
  if (files.length === 0 && !config.dictionary?.length && config.base === undefined)
    throw new UsageError('give at least one bilingual file, or a --dictionary');
  let base = config.base === undefined ? undefined : await readBase(config.base, out, config);
  const { from, to } = await detectLanguages(files.length > 0 ? files : (config.dictionary ?? []), {
    ...(base && { from: base.from, to: base.to }),
    ...config,
  });
  checkLanguages({ from, to });
  const languages = await languagesOfConfig({ from, to }, config, base?.parts.languages);
  for (const notice of missingProfiles({ from, to }, languages)) reporter.warn(notice);
  if (config.compounds === 'on' && !languages.source.compounds?.compounds && !languages.target.compounds?.compounds)
    reporter.warn(
      `no compounds are split: neither "${from}" nor "${to}" has a profile that describes them; give one with --language FILE`,
    );
  const settings = await withPlugins(base ? settingsOver(base, config) : settingsOf(config), config.plugin);
  return withPool(config.threads, async (pool) => {
    pool.warmUp();
    const training = { from, to, languages, settings, pool, reporter, cached: noCache, plugins: config.plugin };
    const { background, ...data } = await readTrainingData(files, config, training);
    await new CorrectionStore(out).admit({ from, to }, await prepareModelFolder(out));
    if (background)
      base = await trainWithTerms({ ...background, base }, { ...training, settings: { ...settings, tune: false } });
    const trained = await trainWithTerms({ ...data, base }, training, config.weights);
    await reported(reporter, 'Writing the model', () => writeModel(out, trained));
    warnIfNoBetterThanCopying(trained.dev, reporter);
    return { from, to, data: trained.data ?? data.summary, dev: trained.dev };
  });
}
