// Puts the source side of a corpus in the target's order, so that the final alignment and the phrases run straight.
// Each sentence gets the moves that its own translation shows, and the classifier of moves learns from them.
import { IntList, toShared } from '../core/arrays.js';
import {
  CorpusBuilder,
  linksOf,
  linkSource,
  linkTarget,
  sentenceCount,
  sentenceOf,
  type Text,
} from '../core/corpus.js';
import { allWords, VocabularyBuilder } from '../core/vocabulary.js';
import type { AlignedTexts } from '../engine/prepared-corpus.js';
import type { Language } from '../language/language.js';
import type { Classifier } from '../learn/classifier.js';
import { trainMorphology, type Morphology } from '../morphology/morphology.js';
import { Realiser } from '../morphology/realiser.js';
import { Negation } from '../text/negation.js';
import { Analyser, type Usage } from './analysis.js';
import { notesOf } from './notes.js';
import { arrange, Arranger, OrderLearner, type Example } from './order.js';
import type { Syntax, WordOrder } from './profile.js';

export interface ArrangeInput {
  readonly whole: AlignedTexts;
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

export function arrangeCorpus({ whole, language, order, base }: ArrangeInput): ArrangedCorpus {
  const { source, target, alignment } = whole;
  const syntax = language.syntax as Syntax;
  const morphology = trainMorphology({ language, texts: [source], base: base?.morphology });
  const usage = base?.usage ?? new Analyser(syntax, morphology).learnUsage(source);
  const analyser = new Analyser(syntax, morphology, usage);
  const arranger = new Arranger(analyser, syntax, new Realiser(morphology), order, base?.moves);
  const [sourceWords, targetWords] = [allWords(source.vocabulary), allWords(target.vocabulary)];
  // As the reader will: "doesn't" is "does not".
  const negation = new Negation(language);
  const spelledOut = sourceWords.map((word) => negation.spelledOut(word) ?? [word]);
  const exampleOf = (sentence: number): Example => {
    const ids = Array.from(sentenceOf(source, sentence));
    const links = ids.map((): number[] => []);
    for (const link of linksOf(alignment, sentence)) links[linkSource(link)].push(linkTarget(link));
    return {
      target: Array.from(sentenceOf(target, sentence), (id) => targetWords[id]),
      links: ids.flatMap((id, at) => spelledOut[id].map(() => links[at])),
    };
  };

  const learner = new OrderLearner();
  const [corpus, notes] = [new CorpusBuilder(), new IntList(source.tokens.length + 1)];
  const vocabulary = VocabularyBuilder.extending(source.vocabulary);
  for (let sentence = 0; sentence < sentenceCount(source); sentence++) {
    const given: string[] = [];
    for (const id of sentenceOf(source, sentence)) given.push(...spelledOut[id]);
    const reading = arranger.read(given);
    const verdicts = reading.moves.length > 0 ? learner.add(reading, exampleOf(sentence)) : [];
    const made = reading.moves.filter((move, index) => verdicts[index] ?? arranger.oddsOf(move) > 0);
    const { words, from, added } = arrange(reading, made);
    corpus.addSentence(words.map((word) => vocabulary.add(word)));
    for (const note of notesOf(reading.analysis, from, added)) notes.push(note);
  }
  const arranged = { ...corpus.freeze(), vocabulary: vocabulary.freeze(), notes: toShared(notes.view()) };
  return { source: arranged, usage, moves: order && learner.finish(base?.moves) };
}
