// The stages of training that have to do with compounds.
import { trainOnOutput } from '../../compounds/merge/train.js';
import { loadCompoundProfile } from '../../compounds/profile.js';
import { TAG_MODIFIER } from '../../compounds/reduced-tags.js';
import { splitText, type CustomSplitter } from '../../compounds/split-text.js';
import { Splitter } from '../../compounds/splitter.js';
import {
  trainCompoundModel,
  SPLITTER_NAMES,
  type CompoundModel,
  type CompoundTrainingInput,
} from '../../compounds/train.js';
import { sentenceCount, sentenceOf, type Text } from '../../core/corpus.js';
import { wordOf } from '../../core/vocabulary.js';
import { estimateTask } from '../../lm/tasks.js';
import { lexiconOfTreebank } from '../../morphology/lexicon.js';
import { flipAlignment } from '../../phrases/bitext.js';
import { loadSplitter } from '../extensions/extensions.js';
import type { ModelData } from '../model.js';
import type { PreparedCorpus } from '../train/prepared-corpus.js';
import { runCached, type LanguageResources, type Training } from '../train/training.js';
import { EnginePool } from '../translate/engine-pool.js';
import { mergerOf } from './merging.js';
import type { CompoundParts, TargetTags } from './parts.js';
import type { Tagset } from './settings.js';
import { sequenceUnits, unitCorpus, type TaggedWords } from './tagging.js';
import { mergeModelTask, rolesTask, roughOutputTask, tagWordsTask } from './tasks.js';

const TAG_LM_ORDER = 3;
const DEFAULT_TAGSET: Tagset = 'full';
/** How many words the role classifier and the merger learn from, and how many sentences are translated for the merger. */
const FULL_EFFORT = { maxTokens: 400_000, outputs: 450 };
const FAST_EFFORT = { maxTokens: 120_000, outputs: 200 };
const SAMPLE_LENGTH = { least: 2, most: 20 };
const SENTENCES_PER_JOB = 150;

export interface SplitTexts {
  readonly source: Text;
  readonly target: Text;
  /** The target-language text of `--mono`, split the same way. */
  readonly mono?: Text;
  readonly parts: CompoundParts;
}

const effortOf = ({ settings }: Training): typeof FULL_EFFORT => (settings.fast ? FAST_EFFORT : FULL_EFFORT);

export function splitsEitherSide({ from, to, settings }: Training): boolean {
  return settings.compounds === 'on' && [from, to].some((language) => loadCompoundProfile(language).compounds);
}

/** Learns a splitter for each side that compounds, and splits that side. */
export async function splitCompounds(
  { whole, resources }: Pick<PreparedCorpus, 'whole' | 'resources'>,
  training: Training,
): Promise<SplitTexts> {
  const { from, to, settings } = training;
  const learn = async (
    language: string,
    text: Text,
    parallel: CompoundTrainingInput['parallel'],
    { mono, treebank = [], lexicon = [] }: LanguageResources,
  ): Promise<CompoundModel | undefined> => {
    if (settings.compounds === 'off' || !loadCompoundProfile(language).compounds) return undefined;
    const method = SPLITTER_NAMES.find((name) => name === settings.splitter);
    const input = { language, text, method, parallel, mono, lexicon: [...lexiconOfTreebank(treebank), ...lexicon] };
    // Copying a large lexicon to a worker would cost more than it saves.
    return training.cached('splitter', input, async () => trainCompoundModel(input));
  };
  const { source, target, alignment } = whole;
  const sourceCompounds = await learn(
    from,
    source,
    { other: target, alignment: flipAlignment(alignment) },
    resources.source,
  );
  const targetCompounds = await learn(to, target, { other: source, alignment }, resources.target);
  const splitterOf = async (model: CompoundModel, language: string): Promise<Splitter | CustomSplitter> =>
    (await loadSplitter(model, language, settings, training.plugins)) ?? new Splitter(model);
  const targetSplitter = targetCompounds && (await splitterOf(targetCompounds, to));
  const splitTarget = (text: Text): Text =>
    targetSplitter ? splitText(text, targetSplitter, 'marked-modifiers') : text;
  return {
    source: sourceCompounds ? splitText(source, await splitterOf(sourceCompounds, from), 'free-forms') : source,
    target: splitTarget(target),
    mono: resources.target.mono && splitTarget(resources.target.mono),
    parts: { sourceCompounds, targetCompounds },
  };
}

/** The parts that are learned from the split, aligned corpus. `lmText` is its target side with any `--mono` text. */
export async function learnCoalescence(
  lmText: Text,
  corpus: PreparedCorpus,
  training: Training,
): Promise<CompoundParts> {
  const { settings } = training;
  const { source, target, alignment, morphology } = corpus;
  const compounds = corpus.compounds.targetCompounds;
  const tagged = await runCached(tagWordsTask, { text: lmText, morphology: morphology.target, compounds }, training);
  const { extended, reduced, classes } = tagged;
  const { maxTokens } = effortOf(training);
  const method = mergerOf(settings);
  const [sequence, roles, merging] = await Promise.all([
    settings.tagLm ? learnTagSequence(lmText, tagged, training) : undefined,
    classes && settings.coin && source.tokens.length > 0
      ? runCached(rolesTask, { source, target, alignment, targetRoles: classes.targetRoles, maxTokens }, training)
      : undefined,
    compounds &&
      runCached(mergeModelTask, { compounds, text: lmText, tags: extended.ofWord, method, maxTokens }, training),
  ]);
  return { tags: { extended, reduced, sequence }, coining: classes && { ...classes, roles }, merging };
}

async function learnTagSequence(text: Text, tagged: TaggedWords, training: Training): Promise<TargetTags['sequence']> {
  const units = sequenceUnits(tagged, (training.settings.tagset as Tagset | undefined) ?? DEFAULT_TAGSET);
  const idCount = Math.max(tagged.extended.names.length, TAG_MODIFIER + 1);
  const input = { corpus: unitCorpus(text, units), idCount, order: TAG_LM_ORDER };
  return { units, lm: (await runCached(estimateTask, input, training)).model };
}

/** The parts that are learned from what the model translates, before its weights are tuned. */
export async function learnFromOutput(
  model: ModelData,
  corpus: PreparedCorpus,
  training: Training,
): Promise<CompoundParts> {
  const { targetCompounds: compounds, merging } = model.parts;
  const method = mergerOf(model.settings);
  if (!compounds || !merging || !method.startsWith('crf')) return {};
  const sentences = sampleSentences(corpus.source, effortOf(training).outputs);
  if (sentences.length === 0) return {};
  const [sources, references] = [corpus.source, corpus.target].map((text) =>
    sentences.map((sentence) => Array.from(sentenceOf(text, sentence), (id) => wordOf(text.vocabulary, id))),
  );
  const engines = new EnginePool(model, training.pool, training.plugins);
  const jobs = Array.from({ length: Math.ceil(sources.length / SENTENCES_PER_JOB) }, (_, job) =>
    engines.run(roughOutputTask, sources.slice(job * SENTENCES_PER_JOB, (job + 1) * SENTENCES_PER_JOB)),
  );
  const examples = (await Promise.all(jobs)).flat().map((output, at) => ({ output, reference: references[at] }));
  await engines.release();
  return { outputLabeller: trainOnOutput({ compounds, model: merging, method, examples }) };
}

/** Up to `count` sentences of middling length, evenly spread. */
function sampleSentences(text: Text, count: number): number[] {
  const fitting: number[] = [];
  for (let sentence = 0; sentence < sentenceCount(text); sentence++) {
    const length = text.starts[sentence + 1] - text.starts[sentence];
    if (length >= SAMPLE_LENGTH.least && length <= SAMPLE_LENGTH.most) fitting.push(sentence);
  }
  const stride = Math.ceil(fitting.length / count);
  return fitting.filter((_, at) => at % stride === 0);
}
