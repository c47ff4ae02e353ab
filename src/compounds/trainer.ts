// The stages of training that have to do with compounds.
import { sentenceCount, sentenceOf, type Text } from '../core/corpus.js';
import { wordId, wordOf } from '../core/vocabulary.js';
import type { Sketch, Trainer } from '../engine/component.js';
import type { CoreSettings, ModelWith } from '../engine/model.js';
import {
  allTargetText,
  type LanguageResources,
  type ModelTexts,
  type PreparedCorpus,
  type RawCorpus,
  type TrainingCorpus,
} from '../engine/prepared-corpus.js';
import { runCached, type Training } from '../engine/training.js';
import type { Language } from '../language/language.js';
import { mix, type NgramModel } from '../lm/ngram-model.js';
import { estimateTask } from '../lm/tasks.js';
import { lexiconOfTreebank } from '../morphology/lexicon.js';
import { flipAlignment } from '../phrases/bitext.js';
import { sequenceUnits, unitCorpus, type TaggedWords } from './coining/tagging.js';
import { linksOfParts, readCuts, type SplitSide } from './given.js';
import { DEFAULT_MERGER } from './merge/merger.js';
import { trainOnOutput } from './merge/train.js';
import { caveatsOf, type CompoundModel } from './model.js';
import type { CompoundParts, CompoundSettings, OwnRules, Tagset, TargetTags } from './parts.js';
import { loadCompoundProfile } from './profile.js';
import { TAG_MODIFIER } from './reduced-tags.js';
import { splitText, splitWord, type CustomSplitter } from './split-text.js';
import { Splitter } from './splitter.js';
import { mergeModelTask, rolesTask, splitterTask, tagWordsTask } from './tasks.js';
import { extendCompoundModel, trainCompoundModel, type CompoundTrainingInput } from './train.js';

const TAG_LM_ORDER = 3;
const DEFAULT_TAGSET: Tagset = 'full';
/** How many words the role classifier and the merger learn from, and how many sentences are translated for the merger. */
const FULL_EFFORT = { maxTokens: 400_000, outputs: 450 };
const FAST_EFFORT = { maxTokens: 120_000, outputs: 200 };
const SAMPLE_LENGTH = { least: 2, most: 20 };

type CompoundTraining = Training<CompoundSettings>;

const effortOf = ({ fast }: CoreSettings): typeof FULL_EFFORT => (fast ? FAST_EFFORT : FULL_EFFORT);

const isSplit = (language: Language, { settings }: CompoundTraining): boolean =>
  settings.compounds === 'on' && loadCompoundProfile(language).compounds;

export const compoundsTrainer = (own: OwnRules): Trainer<CompoundParts, CompoundSettings> => ({
  rewrites: (training) =>
    [training.languages.source, training.languages.target].some((language) => isSplit(language, training)),
  rewrite: (earlier, corpus, training) => splitCompounds(earlier, corpus, training, own),
  train: learnCoalescence,
  trainOnOutput: learnFromOutput,
});

/** Learns a splitter for each side that compounds, and splits that side. */
async function splitCompounds(
  earlier: Promise<ModelTexts>,
  { whole, guide, resources, base }: RawCorpus<CompoundParts>,
  training: CompoundTraining,
  own: OwnRules,
): Promise<ModelTexts & { parts: CompoundParts }> {
  const { from, to, languages, settings } = training;
  const learn = async (
    language: Language,
    text: Text,
    parallel: CompoundTrainingInput['parallel'],
    { mono, treebank = [], lexicon = [], splits }: LanguageResources,
    start?: CompoundModel,
  ): Promise<CompoundModel | undefined> => {
    if (!isSplit(language, training)) return undefined;
    const method = settings.splitter;
    const input = { language, text, method, parallel, mono, lexicon: [...lexiconOfTreebank(treebank), ...lexicon] };
    const given = [...(start?.given ?? []), ...readCuts(splits, loadCompoundProfile(language))];
    // Copying a large lexicon to a worker would cost more than it saves.
    const train = async (): Promise<CompoundModel> =>
      input.lexicon.length > 0 ? trainCompoundModel(input) : training.pool.run(splitterTask, input);
    const model = start ? extendCompoundModel(start, input) : await training.cached('splitter', input, train);
    if (!splits?.length) for (const caveat of caveatsOf(model)) training.reporter.warn(caveat);
    return given.length > 0 ? { ...model, given } : model;
  };
  const { source, target } = whole;
  const { alignment } = guide;
  // New text must be cut as the base's was, or its phrases would not be found.
  const sourceCompounds =
    base?.sourceCompounds ??
    (await learn(
      languages.source,
      source,
      { own: guide.source, other: guide.target, alignment: flipAlignment(alignment) },
      resources.source,
    ));
  const targetCompounds = await learn(
    languages.target,
    target,
    { own: guide.target, other: guide.source, alignment },
    resources.target,
    base?.targetCompounds,
  );
  const splitterOf = async (model: CompoundModel, language: string): Promise<Splitter | CustomSplitter> =>
    (await own.splitter(model, language, settings, training.plugins)) ?? new Splitter(model);
  const targetSplitter = targetCompounds && (await splitterOf(targetCompounds, to));
  const baseSplitter = base?.targetCompounds && (await splitterOf(base.targetCompounds, to));
  const { vocabulary, counts } = base?.targetCompounds?.lexicon ?? {};
  const isInBase = (word: string): boolean => vocabulary !== undefined && counts?.[wordId(vocabulary, word)] !== 0;
  const ofTarget =
    targetSplitter && ((word: string) => (baseSplitter && isInBase(word) ? baseSplitter : targetSplitter));
  const splitTarget = (text: Text): Text => (ofTarget ? splitText(text, ofTarget, 'marked-modifiers') : text);
  const sourceSplitter = sourceCompounds && (await splitterOf(sourceCompounds, from));
  const ofSource = sourceSplitter && (() => sourceSplitter);
  const sideOf = (text: Text, splitterFor: typeof ofTarget): SplitSide => ({
    whole: text,
    countParts: (word) => (splitterFor ? splitWord(word, splitterFor(word), 'free-forms').length : 1),
  });
  // The earlier components may still be at work on the source.
  const splitWhole = splitTarget(target);
  const texts = await earlier;
  return {
    alignment:
      texts.alignment && linksOfParts(texts.alignment, sideOf(texts.source, ofSource), sideOf(texts.target, ofTarget)),
    source: ofSource ? splitText(texts.source, ofSource, 'free-forms') : texts.source,
    target: texts.target === target ? splitWhole : splitTarget(texts.target),
    mono: texts.mono && splitTarget(texts.mono),
    parts: { sourceCompounds, targetCompounds },
  };
}

/** The parts that are learned from the split, aligned corpus. */
async function learnCoalescence(
  { sample, base }: TrainingCorpus<CompoundParts>,
  training: CompoundTraining,
): Promise<CompoundParts> {
  const { settings } = training;
  const { source, target, alignment } = sample;
  const { morphology, targetCompounds: compounds } = sample.parts;
  const lmText = allTargetText(sample);
  const known = base?.tags && { ...base.tags, classes: base.coining };
  const tagged = await runCached(
    tagWordsTask,
    { text: lmText, morphology: morphology.target, compounds, base: known },
    training,
  );
  const { extended, reduced, classes } = tagged;
  const { maxTokens } = effortOf(settings);
  const method = settings.merger ?? DEFAULT_MERGER;
  const [sequence, roles, merging] = await Promise.all([
    settings.tagLm ? learnTagSequence(lmText, tagged, training, base?.tags?.sequence?.lm) : undefined,
    classes && settings.coin && (source.tokens.length > 0 || base?.coining?.roles)
      ? runCached(
          rolesTask,
          { source, target, alignment, targetRoles: classes.targetRoles, maxTokens, base: base?.coining?.roles },
          training,
        )
      : undefined,
    compounds &&
      runCached(
        mergeModelTask,
        { compounds, text: lmText, tags: extended.ofWord, method, maxTokens, base: base?.merging },
        training,
      ),
  ]);
  return { tags: { extended, reduced, sequence }, coining: classes && { ...classes, roles }, merging };
}

async function learnTagSequence(
  text: Text,
  tagged: TaggedWords,
  training: CompoundTraining,
  base?: NgramModel,
): Promise<TargetTags['sequence']> {
  const units = sequenceUnits(tagged, training.settings.tagset ?? DEFAULT_TAGSET);
  const idCount = Math.max(tagged.extended.names.length, TAG_MODIFIER + 1);
  const input = { corpus: unitCorpus(text, units), idCount, order: TAG_LM_ORDER };
  return { units, lm: mix(base, (await runCached(estimateTask, input, training)).model) };
}

/** The parts that are learned from what the model translates, before its weights are tuned. */
async function learnFromOutput(
  model: ModelWith<CompoundParts, CompoundSettings>,
  corpus: PreparedCorpus,
  sketch: Sketch,
): Promise<CompoundParts> {
  const { targetCompounds: compounds, merging } = model.parts;
  const method = model.settings.merger ?? DEFAULT_MERGER;
  if (!compounds || !merging || !method.startsWith('crf') || corpus.base) return {};
  const sentences = sampleSentences(corpus.source, effortOf(model.settings).outputs);
  if (sentences.length === 0) return {};
  const [sources, references] = [corpus.source, corpus.target].map((text) =>
    sentences.map((sentence) => Array.from(sentenceOf(text, sentence), (id) => wordOf(text.vocabulary, id))),
  );
  const examples = (await sketch(sources)).map((output, at) => ({ output, reference: references[at] }));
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
