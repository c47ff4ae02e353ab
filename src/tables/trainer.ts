// From a prepared corpus to the index of its phrases and the language models, built side by side.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { countTokens, mapCorpus, sentenceCount, type Corpus } from '../core/corpus.js';
import { allWords, FIRST_WORD, vocabularySize, wordId, type Vocabulary } from '../core/vocabulary.js';
import { isLarge } from '../corpus/large-corpus.js';
import type { CoreParts } from '../engine/model.js';
import {
  allPairs,
  allTargetText,
  type AlignedTexts,
  type PreparedCorpus,
  type TrainingCorpus,
} from '../engine/prepared-corpus.js';
import { runCached, type Training } from '../engine/training.js';
import { mix, type NgramModel } from '../lm/ngram-model.js';
import { estimateTask, wordClassesTask } from '../lm/tasks.js';
import { corpusStarts } from '../phrases/open.js';
import { linkHabits, type LinkHabits } from '../phrases/link-habits.js';
import { SMOOTHING_NAMES, type PairLimits, type PhraseOptions } from '../phrases/phrase-index.js';
import { phraseIndexTask } from '../phrases/tasks.js';
import { isModifier, isSymbol } from '../text/marks.js';
import { copiedKind, isLexical } from '../text/token.js';
import { respell, spellModifiers, type ModifierStyle } from './modifiers.js';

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
  readonly modifiers: ModifierStyle;
}

/** A word's rare translations serve the checks, and a search that must avoid a fault. A longer phrase's serve nothing. */
const WORD_LIMITS = { tableLimit: 24, tableMargin: 7.5 };
const PHRASE_LIMITS = { tableLimit: 10, tableMargin: 5.5 };
const SAMPLE_SIZE = 400;
const WORD_CLASSES = 150;
const CLASS_LM_ORDER = 5;
/** The classes do not follow the user's seed: they are not worth the spread that they would add to results. */
const CLASS_SEED = 1;

function phraseOptions({ source, target }: PreparedCorpus, { settings }: Training<TableSettings>): PhraseOptions {
  const kinds = (vocabulary: Vocabulary): Uint8Array => Uint8Array.from(allWords(vocabulary), copiedKind);
  const widened = ({ tableLimit, tableMargin }: PairLimits): PairLimits => ({
    tableLimit: Math.max(tableLimit, settings.optionLimit),
    tableMargin,
  });
  return {
    maxLength: settings.maxPhraseLength,
    smoothing: settings.smoothing,
    ...widened(WORD_LIMITS),
    longer: widened(PHRASE_LIMITS),
    copied: { source: kinds(source.vocabulary), target: kinds(target.vocabulary) },
    sampleSize: SAMPLE_SIZE,
  };
}

/** The rare word, the same in both languages, whose class is commonest among such words. */
function typicalCopiedWord({ source, target }: AlignedTexts, classes: Int32Array | undefined): number {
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

async function wordClasses(
  { sample, base }: TrainingCorpus<TableParts>,
  training: Training,
  earlier?: Int32Array,
): Promise<TableParts['classes']> {
  const text = allTargetText(sample);
  const words = allWords(text.vocabulary);
  const groups = Uint8Array.from(words, (word) => (isModifier(word) ? 1 : isSymbol(word) || !isLexical(word) ? 2 : 0));
  const classes = base ? WORD_CLASSES : Math.min(WORD_CLASSES, Math.max(8, Math.round(Math.sqrt(words.length) * 1.2)));
  const options = { classes, seed: CLASS_SEED, groups, words, known: base?.classes?.ofWord };
  const corpus = base ? allTargetText({ ...sample, ...allPairs(sample) }) : text;
  const ofWord = earlier ?? (await runCached(wordClassesTask, { corpus, idCount: words.length, options }, training));
  const input = { corpus: mapCorpus(text, ofWord), idCount: FIRST_WORD + classes, order: CLASS_LM_ORDER };
  return { ofWord, lm: mix(base?.classes?.lm, (await runCached(estimateTask, input, training)).model) };
}

function indexPhrases(
  corpus: PreparedCorpus,
  bitext: AlignedTexts,
  training: Training<TableSettings>,
): Promise<CoreParts['phrases']> {
  const { base } = corpus;
  const starts = [...new Set([...corpusStarts(base ?? {}), sentenceCount(bitext.source)])];
  const index = base?.memory && 'corpora' in base.phrases ? base.phrases : undefined;
  const input = { bitext, options: phraseOptions(corpus, training), corpusStarts: starts, base: index };
  return runCached(phraseIndexTask, input, training);
}

export const holdsPairs = true;

export async function train(
  corpus: TrainingCorpus<TableParts>,
  training: Training<TableSettings>,
  earlier?: TableParts,
): Promise<TableParts> {
  const { settings, reporter } = training;
  const { source, target, mono, base } = corpus;
  const bitext = allPairs(corpus);
  const hasPairs = source.tokens.length > 0;
  const index = indexPhrases(corpus, bitext, training);
  if (earlier && isLarge(source)) return { phrases: await index };
  const estimate = async (text: Corpus, idCount: number, start: NgramModel | undefined): Promise<NgramModel> => {
    const input = { corpus: text, idCount, order: settings.lmOrder };
    const { model, notices } = await runCached(estimateTask, input, training);
    for (const notice of base ? [] : notices) reporter.note(notice);
    return mix(start, model);
  };
  const wordLm = async (text: Corpus, start: NgramModel | undefined): Promise<NgramModel> => {
    if (start && text.tokens.length === 0) return start;
    const idCount = vocabularySize(target.vocabulary);
    const respelled = start && 'inner' in start ? start : undefined;
    if (start ? !respelled : settings.modifiers === 'marked') return estimate(text, idCount, start);
    const spelling = spellModifiers(target.vocabulary, settings.modifiers, respelled);
    const inner = await estimate(respell(text, spelling), idCount + 1, respelled?.inner);
    return { ...spelling, order: inner.order, inner };
  };
  const allText = allTargetText(corpus);
  const [phrases, classes, lm, monoLm, links] = await Promise.all([
    index,
    settings.classLm ? wordClasses(corpus, training, earlier?.classes?.ofWord) : undefined,
    wordLm(hasPairs ? target : allText, base?.lm),
    (hasPairs && mono) || base?.monoLm ? wordLm(allText, base?.monoLm ?? base?.lm) : undefined,
    // On this thread, once the workers have their jobs.
    bitext.source.tokens.length > 0 ? nextTurn().then(() => linkHabits(bitext, training.languages)) : undefined,
  ]);
  const copying = base?.copying ?? { standIn: typicalCopiedWord(bitext, classes?.ofWord) };
  return { phrases, lm, monoLm, classes, links, copying };
}
