// Puts the source side of a corpus in the target's order, so that the final alignment and the phrases run straight.
// Each sentence gets the moves that its own translation shows, and the classifier of moves learns from them.
import { IntList, sharedInt32 } from '../core/arrays.js';
import {
  CorpusBuilder,
  linksOf,
  linkSource,
  linkTarget,
  sentenceCount,
  sentenceOf,
  type Corpus,
  type Text,
} from '../core/corpus.js';
import { defineTask } from '../core/task.js';
import type { ThreadPool } from '../core/thread-pool.js';
import { allWords, VocabularyBuilder, vocabularySize, wordId, wordOf } from '../core/vocabulary.js';
import type { AlignedTexts } from '../engine/prepared-corpus.js';
import type { Language } from '../language/language.js';
import type { Classifier } from '../learn/classifier.js';
import { trainMorphology, type Morphology } from '../morphology/morphology.js';
import { Realiser } from '../morphology/realiser.js';
import { Negation } from '../text/negation.js';
import { Analyser, type Usage } from './analysis.js';
import { notesOf } from './notes.js';
import { arrange, Arranger, exampleRow, judgeMoves, learnMoves, type Example } from './order.js';
import type { Syntax, WordOrder } from './profile.js';

export interface ArrangeInput {
  readonly whole: AlignedTexts;
  /** Where most of `whole` has no links: the sentences that have. The others follow what is learned from these. */
  readonly guide?: AlignedTexts;
  /** The source's, which must have a `syntax`. */
  readonly language: Language;
  /** Without it the words get their notes and keep their places. */
  readonly order?: WordOrder;
  /** What a base has learned, which a few more pairs go on from. */
  readonly base?: Omit<ArrangedCorpus, 'source'> & { readonly morphology: Morphology };
}

export interface ArrangedCorpus {
  readonly source: Text;
  readonly usage: Usage;
  readonly moves?: Classifier;
}

interface Survey {
  readonly morphology: Morphology;
  readonly usage: Usage;
}

/** The sentences from `first` up to `end`. */
interface Shard extends Pick<ArrangeInput, 'whole' | 'language' | 'order'>, Survey {
  /** Decides the moves on which the links say nothing. */
  readonly moves?: Classifier;
  readonly first: number;
  readonly end: number;
}

interface ArrangedShard {
  /** Ids past the end of the source's vocabulary count through `newWords`. */
  readonly sentences: Corpus;
  readonly newWords: readonly string[];
  readonly notes: Int32Array;
  readonly judgedMoves: Corpus;
}

/** Each shard reads its words afresh, so it must be long. */
const SHARD_SENTENCES = 60_000;

export const surveyTask = defineTask('grammar/survey', ({ whole, language, base }: ArrangeInput): Survey => {
  const morphology = trainMorphology({ language, texts: [whole.source], base: base?.morphology });
  return {
    morphology,
    usage: base?.usage ?? new Analyser(language.syntax as Syntax, morphology).learnUsage(whole.source),
  };
});

function arrangeShard({ whole, language, order, moves, morphology, usage, first, end }: Shard): ArrangedShard {
  const { source, target, alignment } = whole;
  const syntax = language.syntax as Syntax;
  const analyser = new Analyser(syntax, morphology, usage);
  const arranger = new Arranger(analyser, syntax, new Realiser(morphology), order, moves);
  // As the reader will: "doesn't" is "does not".
  const negation = new Negation(language);
  const spelledOut = allWords(source.vocabulary).map((word) => negation.spelledOut(word) ?? [word]);
  const exampleOf = (sentence: number): Example => {
    const ids = [...sentenceOf(source, sentence)];
    const links = ids.map((): number[] => []);
    for (const link of linksOf(alignment, sentence)) links[linkSource(link)].push(linkTarget(link));
    return {
      target: [...sentenceOf(target, sentence)].map((id) => wordOf(target.vocabulary, id)),
      links: ids.flatMap((id, at) => spelledOut[id].map(() => links[at])),
    };
  };
  const newWords = new VocabularyBuilder();
  const idOf = (word: string): number =>
    wordId(source.vocabulary, word) || vocabularySize(source.vocabulary) + newWords.add(word);

  const [sentences, judgedMoves, notes] = [new CorpusBuilder(), new CorpusBuilder(), new IntList()];
  for (let sentence = first; sentence < end; sentence++) {
    const given: string[] = [];
    for (const id of sentenceOf(source, sentence)) for (const word of spelledOut[id]) given.push(word);
    const reading = arranger.read(given);
    const isLinked = alignment.starts[sentence] < alignment.starts[sentence + 1];
    const verdicts = isLinked && reading.moves.length > 0 ? judgeMoves(reading, exampleOf(sentence)) : [];
    verdicts.forEach(
      (isMade, at) => isMade === undefined || judgedMoves.addSentence(exampleRow(reading.moves[at], isMade)),
    );
    const made = reading.moves.filter((move, at) => verdicts[at] ?? arranger.oddsOf(move) > 0);
    const { words, from, added } = arrange(reading, made);
    sentences.addSentence(words.map(idOf));
    for (const note of notesOf(reading.analysis, from, added)) notes.push(note);
  }
  return {
    sentences: sentences.freeze(),
    newWords: newWords.words,
    notes: notes.freeze(),
    judgedMoves: judgedMoves.freeze(),
  };
}

export const arrangeShardTask = defineTask('grammar/arrange', arrangeShard);

function joinShards(source: Text, shards: readonly ArrangedShard[]): Text {
  const vocabulary = VocabularyBuilder.extending(source.vocabulary);
  const known = vocabulary.size;
  const length = shards.reduce((sum, shard) => sum + shard.notes.length, 0);
  const [tokens, notes, starts] = [sharedInt32(length), sharedInt32(length), sharedInt32(source.starts.length)];
  let count = 0;
  for (const { sentences, newWords, notes: own } of shards) {
    const offset = starts[count];
    sentences.tokens.forEach(
      (id, at) => (tokens[offset + at] = id < known ? id : vocabulary.add(newWords[id - known])),
    );
    notes.set(own, offset);
    for (const start of sentences.starts.subarray(1)) starts[++count] = offset + start;
  }
  return { tokens, starts, vocabulary: vocabulary.freeze(), notes };
}

export async function arrangeCorpus(
  input: ArrangeInput,
  pool: ThreadPool,
  shardSentences: number = SHARD_SENTENCES,
): Promise<ArrangedCorpus> {
  const { whole, guide, language, order, base } = input;
  const survey = await pool.run(surveyTask, input);
  const arrangeAll = (texts: AlignedTexts, moves?: Classifier): Promise<ArrangedShard[]> => {
    const count = sentenceCount(texts.source);
    const shardCount = Math.ceil(count / shardSentences);
    const startOf = (shard: number): number => Math.floor((shard * count) / shardCount);
    const common = { whole: texts, language, order, moves, ...survey };
    const shards = Array.from({ length: shardCount }, (_, at) => ({
      ...common,
      first: startOf(at),
      end: startOf(at + 1),
    }));
    return pool.map(arrangeShardTask, shards);
  };
  const learn = (shards: readonly ArrangedShard[]): Classifier =>
    learnMoves(
      shards.map(({ judgedMoves }) => judgedMoves),
      base?.moves,
    );
  const guided = order && guide && learn(await arrangeAll(guide, base?.moves));
  const shards = await arrangeAll(whole, guided ?? base?.moves);
  return { source: joinShards(whole.source, shards), usage: survey.usage, moves: order && (guided ?? learn(shards)) };
}
