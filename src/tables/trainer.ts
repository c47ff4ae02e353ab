// From a prepared corpus to the index of its phrases and the language models, built side by side.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { countTokens, mapCorpus, type Corpus, type Text } from '../core/corpus.js';
import { allWords, FIRST_WORD, vocabularySize, wordId, type Vocabulary } from '../core/vocabulary.js';
import { isLarge } from '../corpus/large-corpus.js';
import type { CoreParts } from '../engine/model.js';
import { allTargetText, bitextOf, type PreparedCorpus, type TrainingCorpus } from '../engine/prepared-corpus.js';
import { runCached, type Training } from '../engine/training.js';
import type { NgramModel } from '../lm/ngram-model.js';
import { estimateTask, wordClassesTask } from '../lm/tasks.js';
import { linkHabits, type LinkHabits } from '../phrases/link-habits.js';
import { SMOOTHING_NAMES, type PhraseOptions } from '../phrases/phrase-index.js';
import { phraseIndexTask } from '../phrases/tasks.js';
import { isModifier, isSymbol } from '../text/marks.js';
import { copiedKind, isLexical } from '../text/token.js';

export interface TableParts extends Partial<Pick<CoreParts, 'phrases' | 'lm' | 'copying'>> {
  /** Over the target side and the `--mono` text together. */
  readonly monoLm?: NgramModel;
  /** The class of each target word id. */
  readonly classes?: { readonly ofWord: Int32Array; readonly lm: NgramModel };
  readonly links?: LinkHabits;
}

export interface TableSettings {
  readonly maxPhraseLength: number;
  readonly smoothing: (typeof SMOOTHING_NAMES)[number];
  readonly lmOrder: number;
  readonly classLm: boolean;
}

const TABLE_LIMIT = 24;
const TABLE_MARGIN = 7.5;
const SAMPLE_SIZE = 400;
const WORD_CLASSES = 150;
const CLASS_LM_ORDER = 5;
/** The classes do not follow the user's seed: they are not worth the spread that they would add to results. */
const CLASS_SEED = 1;

function phraseOptions({ source, target }: PreparedCorpus, { settings }: Training<TableSettings>): PhraseOptions {
  const kinds = (vocabulary: Vocabulary): Uint8Array => Uint8Array.from(allWords(vocabulary), copiedKind);
  return {
    maxLength: settings.maxPhraseLength,
    smoothing: settings.smoothing,
    tableLimit: Math.max(TABLE_LIMIT, settings.optionLimit),
    copied: { source: kinds(source.vocabulary), target: kinds(target.vocabulary) },
    tableMargin: TABLE_MARGIN,
    sampleSize: SAMPLE_SIZE,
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

async function wordClasses(text: Text, training: Training, known?: Int32Array): Promise<TableParts['classes']> {
  const words = allWords(text.vocabulary);
  const groups = Uint8Array.from(words, (word) => (isModifier(word) ? 1 : isSymbol(word) || !isLexical(word) ? 2 : 0));
  const classes = Math.min(WORD_CLASSES, Math.max(8, Math.round(Math.sqrt(words.length) * 1.2)));
  const options = { classes, seed: CLASS_SEED, groups, words };
  const ofWord =
    known ?? (await runCached(wordClassesTask, { corpus: text, idCount: words.length, options }, training));
  const input = { corpus: mapCorpus(text, ofWord), idCount: FIRST_WORD + classes, order: CLASS_LM_ORDER };
  return { ofWord, lm: (await runCached(estimateTask, input, training)).model };
}

export const holdsPairs = true;

export async function train(
  corpus: TrainingCorpus,
  training: Training<TableSettings>,
  earlier?: TableParts,
): Promise<TableParts> {
  const { settings, reporter } = training;
  const { source, target } = corpus;
  const bitext = bitextOf(corpus);
  const hasPairs = source.tokens.length > 0;
  const table = runCached(phraseIndexTask, { bitext, options: phraseOptions(corpus, training) }, training);
  if (earlier && isLarge(source)) return { phrases: await table };
  const wordLm = async (text: Corpus): Promise<NgramModel> => {
    const input = { corpus: text, idCount: vocabularySize(target.vocabulary), order: settings.lmOrder };
    const { model, notices } = await runCached(estimateTask, input, training);
    for (const notice of notices) reporter.note(notice);
    return model;
  };
  const [phrases, classes, lm, monoLm, links] = await Promise.all([
    table,
    settings.classLm ? wordClasses(allTargetText(corpus.sample), training, earlier?.classes?.ofWord) : undefined,
    wordLm(hasPairs ? target : allTargetText(corpus)),
    hasPairs && corpus.mono ? wordLm(allTargetText(corpus)) : undefined,
    // On this thread, once the workers have their jobs.
    hasPairs ? nextTurn().then(() => linkHabits(bitext, training.languages)) : undefined,
  ]);
  return { phrases, lm, monoLm, classes, links, copying: { standIn: typicalCopiedWord(corpus, classes?.ofWord) } };
}
