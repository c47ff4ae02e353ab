// Training, stage by stage: read, split and align, build the tables, tune.
import { writeFileAtomically } from '../../core/atomic-file.js';
import { sentenceCount } from '../../core/corpus.js';
import { DataError } from '../../core/errors.js';
import { stringAt } from '../../core/string-list.js';
import type { NamedValues } from '../../decoder/feature.js';
import { bleu } from '../../metrics/bleu.js';
import { chrf } from '../../metrics/chrf.js';
import type { DataSummary, ModelDescription } from '../../model/manifest.js';
import { CorpusCleaner } from '../cleaning.js';
import { learnFromOutput } from '../compounding/training.js';
import type { ModelData } from '../model.js';
import { calibrateConfidence } from '../recall/training.js';
import { WEIGHTS_WITHOUT_PAIRS } from '../transfer/training.js';
import { EnginePool } from '../translate/engine-pool.js';
import { checkWeights } from '../translate/translation.js';
import { holdOut } from './hold-out.js';
import { freeMemory, isLarge } from './large-corpus.js';
import type { CheckedConfig } from './options.js';
import { prepareCorpus, selectPrepared, type PreparedCorpus } from './prepared-corpus.js';
import { readDevPairs, readParallelText, readResources, type ParallelText } from './read-data.js';
import { buildMemoryParts, buildParts } from './tables.js';
import { reported, type Resources, type SegmentPair, type Training } from './training.js';
import { weightsTask } from './tuning-tasks.js';
import { tuneWeights } from './tuning.js';

export interface TrainingData {
  readonly text: ParallelText;
  readonly resources: Resources;
  readonly dev?: readonly SegmentPair[];
  readonly summary: DataSummary;
  /** The same text already split and aligned, where several systems share that work. */
  readonly prepared?: PreparedCorpus;
}

/** Learns further parts, which must not depend on the weights: it may run while they are tuned. */
type MoreParts = (model: ModelData, corpus: PreparedCorpus) => Promise<object>;

export async function readTrainingData(
  files: readonly string[],
  config: CheckedConfig,
  training: Training,
): Promise<TrainingData> {
  const { from, to, reporter } = training;
  const reading = { from, to, reporter, encoding: config.encoding, skipBroken: config.skipBroken };
  const dev = config.dev && (await readDevPairs(config.dev, reading));
  const resources = await readResources(config, reading);
  const cleaner = new CorpusCleaner({ from, to, reporter, keepDropped: config.dropped !== undefined });
  const text = await readParallelText(files, reading, cleaner);
  const { report } = cleaner;
  for (const line of report.lines()) reporter.note(line);
  if (config.dropped !== undefined) await writeFileAtomically(config.dropped, report.droppedTable());
  const pairs = sentenceCount(text.source);
  if (pairs === 0 && files.length > 0) throw new DataError(`no pair is left to train on: ${report.lines().join('; ')}`);
  const summary = {
    pairs,
    sourceWords: text.source.tokens.length,
    targetWords: text.target.tokens.length,
    dropped: report.total().dropped,
  };
  return { text, resources, dev, summary };
}

const withParts = (model: ModelData, parts: object): ModelData => ({ ...model, parts: { ...model.parts, ...parts } });

/** Builds a model's tables and what is learned from its output. */
async function build(described: ModelDescription, corpus: PreparedCorpus, training: Training): Promise<ModelData> {
  const tables = { ...described, parts: await buildParts(corpus, training) };
  return withParts(tables, await learnFromOutput(tables, corpus, training));
}

/** Gives the model its weights: tuned, if there is dev data and the settings allow. */
async function weigh(
  model: ModelData,
  dev: readonly SegmentPair[] | undefined,
  training: Training,
): Promise<ModelData> {
  const engines = new EnginePool(model, training.pool, training.plugins);
  let { parts } = model;
  let weights: NamedValues = await engines.run(weightsTask, undefined);
  if (parts.memory) checkWeights(model.weights, weights);
  let scores: ModelData['dev'];
  if (dev) {
    if (training.settings.tune) weights = await tuneWeights(engines, weights, dev, training);
    const sources = dev.map(({ source }) => source);
    const translations = await reported(training.reporter, 'Scoring the dev set', () =>
      engines.translate(sources, { weights }),
    );
    const [texts, references] = [translations.map(({ text }) => text), dev.map(({ target }) => target)];
    scores = { sentences: dev.length, bleu: bleu(texts, references), chrf: chrf(texts, references) };
    parts = { ...parts, ...calibrateConfidence(translations, references) };
  }
  await engines.release();
  return { ...model, parts, weights, dev: scores };
}

export async function trainModel(
  data: TrainingData,
  training: Training,
  weights: NamedValues = {},
  moreParts: MoreParts = async () => ({}),
): Promise<ModelData> {
  const { from, to, settings, reporter } = training;
  const corpus = data.prepared ?? (await prepareCorpus(data.text, data.resources, training));
  const described = {
    from,
    to,
    settings,
    weights: { ...(data.summary.pairs === 0 && WEIGHTS_WITHOUT_PAIRS), ...weights },
    data: data.summary,
  };

  const heldOut = data.dev || !settings.tune ? undefined : holdOut(corpus.source);
  if (!heldOut) {
    if (settings.tune && !data.dev)
      reporter.note('Too few pairs to hold some out for tuning, so the weights are the default ones');
    const model = await build(described, corpus, training);
    const [more, weighed] = await Promise.all([moreParts(model, corpus), weigh(model, data.dev, training)]);
    return withParts(weighed, more);
  }

  const { sources, targets } = corpus.written;
  const dev = Array.from(heldOut.dev, (sentence) => ({
    source: stringAt(sources, sentence),
    target: stringAt(targets, sentence),
  }));
  let model = await weigh(await build(described, selectPrepared(corpus, heldOut.rest), training), dev, training);
  // The held-out pairs have done their job, and the user wants them learned too. Large tables would not notice them.
  model = withParts(
    model,
    isLarge(corpus.source) ? buildMemoryParts(corpus, training) : await buildParts(corpus, training, model.parts),
  );
  await freeMemory(corpus.source, training);
  return withParts(model, await moreParts(model, corpus));
}
