// From a prepared corpus to the parts of a model. The parts are independent, so they are built side by side.
import { countTokens, mapCorpus, type Corpus, type Text } from '../../core/corpus.js';
import { allWords, FIRST_WORD, vocabularySize, wordId, type Vocabulary } from '../../core/vocabulary.js';
import { languagesOf } from '../../language/language.js';
import type { LanguageModel } from '../../lm/language-model.js';
import { estimateTask, wordClassesTask } from '../../lm/tasks.js';
import { buildMemory } from '../../memory/translation-memory.js';
import { linkHabits } from '../../phrases/link-habits.js';
import type { PhraseOptions } from '../../phrases/score.js';
import { phraseTableTask } from '../../phrases/tasks.js';
import { isModifier, isSymbol } from '../../text/marks.js';
import { copiedKind, isLexical } from '../../text/token.js';
import { learnCoalescence } from '../compounding/training.js';
import type { ModelParts } from '../model.js';
import { learnRecall } from '../recall/training.js';
import { learnTransfer } from '../transfer/training.js';
import { learnContext } from './context-stage.js';
import { freeMemory, isLarge, lengthSeenOnce, sampleSentences } from './large-corpus.js';
import { allTargetText, selectPrepared, type PreparedCorpus } from './prepared-corpus.js';
import { bilingualTask } from './table-tasks.js';
import { runCached, type Training } from './training.js';

const TABLE_LIMIT = 24;
const FAST_LENGTH_SEEN_ONCE = 3;
const WORD_CLASSES = 150;
const CLASS_LM_ORDER = 5;
/** The classes do not follow the user's seed: they are not worth the spread that they would add to results. */
const CLASS_SEED = 1;

function phraseOptions({ source, target }: PreparedCorpus, { settings }: Training): PhraseOptions {
  const kinds = (vocabulary: Vocabulary): Uint8Array => Uint8Array.from(allWords(vocabulary), copiedKind);
  const usualLength = settings.fast ? FAST_LENGTH_SEEN_ONCE : undefined;
  return {
    maxLength: settings.maxPhraseLength,
    smoothing: settings.smoothing,
    tableLimit: Math.max(TABLE_LIMIT, settings.optionLimit),
    copied: { source: kinds(source.vocabulary), target: kinds(target.vocabulary) },
    maxLengthSeenOnce: lengthSeenOnce(source) ?? usualLength,
    condense: isLarge(source),
  };
}

/** The rare word, the same in both languages, whose class is commonest among such words. */
function typicalCopiedWord({ source, target }: PreparedCorpus, classes: Int32Array | undefined): number {
  const counts = countTokens(target, vocabularySize(target.vocabulary));
  const votes = new Map<number, number>();
  let [best, mostVotes] = [0, 0];
  allWords(target.vocabulary).forEach((word, id) => {
    if (counts[id] === 0 || counts[id] > 2 || !isLexical(word) || !wordId(source.vocabulary, word)) return;
    const group = classes?.[id] ?? 0;
    const count = (votes.get(group) ?? 0) + 1;
    votes.set(group, count);
    if (count > mostVotes) [best, mostVotes] = [id, count];
  });
  return best;
}

async function wordClasses(text: Text, training: Training, known?: Int32Array): Promise<ModelParts['classes']> {
  const words = allWords(text.vocabulary);
  const groups = Uint8Array.from(words, (word) => (isModifier(word) ? 1 : isSymbol(word) || !isLexical(word) ? 2 : 0));
  const classes = Math.min(WORD_CLASSES, Math.max(8, Math.round(Math.sqrt(words.length) * 1.2)));
  const options = { classes, seed: CLASS_SEED, groups, words };
  const ofWord =
    known ?? (await runCached(wordClassesTask, { corpus: text, idCount: words.length, options }, training));
  const input = { corpus: mapCorpus(text, ofWord), idCount: FIRST_WORD + classes, order: CLASS_LM_ORDER };
  return { ofWord, lm: (await runCached(estimateTask, input, training)).model };
}

/** The parts that hold the pairs themselves. */
export function buildMemoryParts(corpus: PreparedCorpus, training: Training): Partial<ModelParts> {
  const { source, target, alignment, written } = corpus;
  const memory =
    source.tokens.length > 0
      ? buildMemory(written, { source, target, alignment }, vocabularySize(source.vocabulary))
      : undefined;
  return { memory, ...learnRecall(corpus, training) };
}

/** `earlier` was built from nearly the same corpus, and lends the parts that a few more pairs would hardly change. */
export async function buildParts(
  corpus: PreparedCorpus,
  training: Training,
  earlier?: ModelParts,
): Promise<ModelParts> {
  const { settings, reporter } = training;
  const { source, target, alignment, surface } = corpus;
  const bitext = { source, target, alignment };
  const allText = allTargetText(corpus);
  const hasPairs = source.tokens.length > 0;
  const wordLm = async (text: Corpus): Promise<LanguageModel> => {
    const input = { corpus: text, idCount: vocabularySize(target.vocabulary), order: settings.lmOrder };
    const { model, notices } = await runCached(estimateTask, input, training);
    for (const notice of notices) reporter.note(notice);
    return model;
  };
  const sampled = sampleSentences(source);
  const sample = sampled ? selectPrepared(corpus, sampled) : corpus;
  const sampleBitext = { source: sample.source, target: sample.target, alignment: sample.alignment };
  const sampleText = sampled ? allTargetText(sample) : allText;
  const table = runCached(phraseTableTask, { bitext, options: phraseOptions(corpus, training) }, training);
  // The phrase table and the word models need the most memory, so on a large corpus they take turns.
  const roomForWords = isLarge(source) ? table.then(() => freeMemory(source, training)) : Promise.resolve();
  const work = [
    earlier?.context ?? learnContext(sampleBitext, training),
    table,
    settings.classLm ? wordClasses(sampleText, training, earlier?.classes?.ofWord) : undefined,
    settings.bilingualLm && hasPairs ? runCached(bilingualTask, sampleBitext, training) : undefined,
    roomForWords.then(() => wordLm(hasPairs ? target : allText)),
    hasPairs && corpus.mono ? roomForWords.then(() => wordLm(allText)) : undefined,
    learnCoalescence(sampleText, sample, training),
    learnTransfer(corpus, training),
  ] as const;
  const progress = reporter.begin('Building phrase table and language models', work.length);
  const advance = (): void => progress.advance();
  for (const part of work) Promise.resolve(part).then(advance, advance);
  const memory = buildMemoryParts(corpus, training);
  const links = hasPairs ? linkHabits(bitext, languagesOf(training)) : undefined;
  const [context, phrases, classes, bilingual, lm, monoLm, coalescence, transfer] = await Promise.all(work);
  await freeMemory(source, training);
  progress.finish();
  const words = { source: source.vocabulary, target: target.vocabulary };
  const copying = { standIn: typicalCopiedWord(corpus, classes?.ofWord) };
  return {
    words,
    phrases,
    lm,
    monoLm,
    surface,
    classes,
    copying,
    bilingual,
    links,
    context,
    ...memory,
    morphology: corpus.morphology,
    ...corpus.compounds,
    ...coalescence,
    ...transfer,
  };
}
