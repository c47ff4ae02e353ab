// Learning from the lexicon itself: cut its words, count how the parts are used, and cut again with those counts.
import { FIRST_WORD, UNKNOWN, wordOf } from '../../core/vocabulary.js';
import { lemmaOf, type Lexicon } from '../lexicon.js';
import { WHOLE, type Language } from '../segments.js';
import { countUsage, type Analysis, type Usage } from '../usage.js';
import { LearnedCutter } from './cutter.js';
import type { Evidence } from './features.js';

/** Before any word is cut, those up to this length stand in for the simple words. */
const LONGEST_SIMPLE = 8;
const LEAST_PROBABILITY = 0.6;
const HOPELESS = 0.03;

interface Surveyed extends Analysis {
  /** So clearly simple that a later pass need not look again. */
  readonly settled?: boolean;
}

/** The words worth cutting, all still whole. A dictionary's inflected forms would only repeat their lemmas. */
export function wordsToSurvey(lexicon: Lexicon): Analysis[] {
  const words: Analysis[] = [];
  for (let id = FIRST_WORD; id < lexicon.counts.length; id++) {
    if (lexicon.counts[id] === 0 && lemmaOf(lexicon, id) !== id) continue;
    if (lexicon.counts[id] === 0 && lexicon.lemmas[id] !== UNKNOWN && lexicon.paradigms[id] === 0) continue;
    words.push({ word: wordOf(lexicon.vocabulary, id), id, cut: WHOLE });
  }
  return words;
}

export function startingUsage(language: Language, words: readonly Analysis[]): Usage {
  return countUsage(
    language,
    words.filter(({ word }) => word.length <= LONGEST_SIMPLE),
  );
}

export function survey(evidence: Evidence, weights: Float32Array, words: readonly Surveyed[]): Surveyed[] {
  const cutter = new LearnedCutter(evidence, weights);
  return words.map((earlier) => {
    const { word, id, settled } = earlier;
    if (settled) return earlier;
    // A dictionary that lists a compound lists its parts too.
    const { cut, probability } = cutter.best(word, evidence.lexicon.counts[id] === 0);
    return { word, id, cut: probability > LEAST_PROBABILITY ? cut : WHOLE, settled: probability < HOPELESS };
  });
}
