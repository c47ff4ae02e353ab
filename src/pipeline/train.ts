// Training, stage by stage: prepare the corpus, train each component, learn from the output, tune, calibrate.
import { readFileSync } from 'node:fs';
import { inBatches } from '../core/arrays.js';
import type { SegmentPair } from '../core/corpus.js';
import { packageFile } from '../core/package-files.js';
import { stringAt } from '../core/string-list.js';
import { holdOut } from '../corpus/hold-out.js';
import { freeMemory, isLarge, withSample } from '../corpus/large-corpus.js';
import { prepareWith } from '../corpus/prepare.js';
import type { TrainingData } from '../corpus/read.js';
import type { NamedValues } from '../decoder/feature.js';
import type { Sketch, Trainer } from '../engine/component.js';
import type { DataSummary, Scores } from '../engine/model.js';
import { selectPrepared, type PreparedCorpus } from '../engine/prepared-corpus.js';
import { reported, type Training } from '../engine/training.js';
import { checkWeights, unknownShare } from '../engine/translation.js';
import { bleu } from '../metrics/bleu.js';
import { chrf } from '../metrics/chrf.js';
import { COMPONENTS, type ModelData, type ModelParts, type ModelSettings } from './components.js';
import { EnginePool, jobsOf, translateTask } from './engine-pool.js';
import { sketchTask, weightsTask } from './tasks.js';
import { tuneWeights } from './tuning.js';

const SKETCHES_PER_JOB = 150;
/** From so many source tokens, building the parts leaves enough garbage to raise the peak when tuning starts. */
const WORTH_FREEING = 200_000;

/** Learns further parts, which must not depend on the weights: it may run while they are tuned. */
type MoreParts = (model: ModelData, corpus: PreparedCorpus) => Promise<object>;

/** A later set's parts replace the earlier ones, except where it has none. */
const overlaid = (...sets: unknown[]): ModelParts =>
  Object.fromEntries(
    sets.flatMap((parts) => Object.entries(parts ?? {}).filter(([, part]) => part !== undefined)),
  ) as unknown as ModelParts;

const withParts = (model: ModelData, ...parts: unknown[]): ModelData => ({
  ...model,
  parts: overlaid(model.parts, ...parts),
});

const loadTrainers = (): Promise<Trainer[]> => Promise.all(COMPONENTS.map((component) => component.trainer?.() ?? {}));

export async function prepareCorpus(
  { text, resources, base }: TrainingData,
  training: Training,
): Promise<PreparedCorpus> {
  return prepareWith(await loadTrainers(), text, resources, training, base?.parts);
}

/** The components' parts are independent, so they are built side by side. */
async function trainParts(
  trainers: readonly Trainer[],
  prepared: PreparedCorpus,
  training: Training,
  earlier?: ModelParts,
): Promise<ModelParts> {
  const corpus = withSample(prepared);
  const progress = training.reporter.begin('Building phrase table and language models', trainers.length);
  const trained = await Promise.all(
    trainers.map(async (trainer) => {
      const parts = await trainer.train?.(corpus, training, earlier);
      progress.advance();
      return parts;
    }),
  );
  await freeMemory(corpus.source, training, WORTH_FREEING);
  progress.finish();
  const words = { source: corpus.source.vocabulary, target: corpus.target.vocabulary };
  return overlaid(earlier ?? corpus.base, { languages: training.languages, words }, corpus.parts, ...trained);
}

async function trainOnOutput(
  trainers: readonly Trainer[],
  model: ModelData,
  corpus: PreparedCorpus,
  { pool, plugins }: Training,
): Promise<ModelData> {
  const sketch: Sketch = async (sentences) => {
    const engines = new EnginePool(model, pool, plugins);
    const outputs = (await engines.map(sketchTask, inBatches(sentences, SKETCHES_PER_JOB))).flat();
    await engines.release();
    return outputs;
  };
  return withParts(
    model,
    ...(await Promise.all(trainers.map((trainer) => trainer.trainOnOutput?.(model, corpus, sketch)))),
  );
}

/** Where tuning starts, for the features that the model has. The others start from their own first guesses. */
function fittedWeights({ basePairs }: DataSummary): NamedValues {
  const sets = JSON.parse(readFileSync(packageFile('data/start-weights.json'), 'utf8')) as Record<string, NamedValues>;
  return sets[basePairs ? 'overBase' : 'alone'];
}

/** Gives the model its weights: tuned, if there is dev data and the settings allow. Then scores and calibrates it. */
async function weigh(
  trainers: readonly Trainer[],
  model: ModelData,
  dev: readonly SegmentPair[] | undefined,
  training: Training,
): Promise<ModelData> {
  const engines = new EnginePool(model, training.pool, training.plugins);
  let weights: NamedValues = await engines.run(weightsTask, undefined);
  if (model.data?.pairs) {
    checkWeights(model.weights, weights);
    const fitted = Object.entries(fittedWeights(model.data)).filter(
      ([name, { length }]) => weights[name]?.length === length,
    );
    weights = { ...weights, ...Object.fromEntries(fitted), ...model.weights };
  }
  if (!dev) return engines.release().then(() => ({ ...model, weights }));
  if (training.settings.tune) weights = await tuneWeights([{ engines, dev }], weights, training);
  const sources = dev.map(({ source }) => source);
  const jobs = Array.from(jobsOf(sources), (segments) => ({ segments, options: { weights } }));
  const translations = (
    await reported(training.reporter, 'Scoring the dev set', () => engines.map(translateTask, jobs))
  ).flat();
  await engines.release();
  const [texts, references] = [translations.map(({ text }) => text), dev.map(({ target }) => target)];
  const scoresOf = (some: string[]): Scores => ({ bleu: bleu(some, references), chrf: chrf(some, references) });
  const scores = {
    sentences: dev.length,
    ...scoresOf(texts),
    copying: scoresOf(sources),
    unknown: unknownShare(translations),
  };
  return withParts(
    { ...model, weights, dev: scores },
    ...trainers.map((trainer) => trainer.calibrate?.(translations, references)),
  );
}

export async function trainModel(
  data: TrainingData,
  training: Training<ModelSettings>,
  ownWeights: NamedValues = {},
  moreParts: MoreParts = async () => ({}),
): Promise<ModelData> {
  const { from, to, settings, reporter } = training;
  const trainers = await loadTrainers();
  const corpus = data.prepared ?? (await prepareCorpus(data, training));
  const summary = {
    ...data.summary,
    basePairs: data.base?.data && data.base.data.pairs + (data.base.data.basePairs ?? 0),
  };
  const inherited = summary.pairs === 0 && summary.basePairs ? data.base?.weights : {};
  const weights = Object.assign(
    {},
    inherited,
    ...trainers.map((trainer) => trainer.startWeights?.(summary)),
    ownWeights,
  );
  const build = async (some: PreparedCorpus): Promise<ModelData> => {
    const parts = await trainParts(trainers, some, training);
    return trainOnOutput(trainers, { from, to, settings, weights, data: summary, parts }, some, training);
  };

  const heldOut = data.dev || !settings.tune ? undefined : (data.heldOut ?? holdOut(corpus.source));
  if (!heldOut) {
    if (settings.tune && !data.dev && (summary.pairs > 0 || !data.base))
      reporter.note('Too few pairs to hold some out for tuning, so the weights are the default ones');
    const model = await build(corpus);
    const [more, weighed] = await Promise.all([moreParts(model, corpus), weigh(trainers, model, data.dev, training)]);
    return withParts(weighed, more);
  }

  const { sources, targets } = corpus.written;
  const dev = Array.from(heldOut.dev, (sentence) => ({
    source: stringAt(sources, sentence),
    target: stringAt(targets, sentence),
  }));
  let model = await weigh(trainers, await build(selectPrepared(corpus, heldOut.rest)), dev, training);
  // The held-out pairs have done their job, and the user wants them learned too. Large tables would not notice them.
  const again = isLarge(corpus.source) ? trainers.filter(({ holdsPairs }) => holdsPairs) : trainers;
  // The index is the largest part, and is about to be replaced.
  Object.assign(model.parts, { phrases: undefined });
  await freeMemory(corpus.source, training);
  model = withParts(model, await trainParts(again, corpus, training, model.parts));
  await freeMemory(corpus.source, training);
  return withParts(model, await moreParts(model, corpus));
}
