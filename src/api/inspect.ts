// What a model holds, for people to read.
import { sourceSplit } from '../compounds/component.js';
import { FIRST_WORD, UNKNOWN, vocabularySize, wordOf } from '../core/vocabulary.js';
import { SourceReader, type SourceSentence } from '../engine/source-sentence.js';
import { examples, type Example } from '../memory/examples.js';
import { phrasesOf } from '../phrases/open.js';
import type { ModelData } from '../pipeline/components.js';
import { displayWord } from '../text/marks.js';
import { untaggedTokens } from '../text/markup.js';

const EXAMPLES_SHOWN = 3;
/** Where p(target|source) stands among a table's scores, by Moses's convention too. */
const DIRECT_PROBABILITY = 2;

export interface PhraseReport {
  /** The phrase as the model sees it. */
  readonly words: string[];
  readonly unknown: string[];
  /** Likeliest first. The scores are probabilities. */
  readonly translations: { text: string; count: number; scores: number[] }[];
  readonly examples: Example[];
}

export function sizesOf({ parts }: ModelData): {
  sourceVocabulary: number;
  targetVocabulary: number;
  phrasePairs: number;
} {
  return {
    sourceVocabulary: vocabularySize(parts.words.source) - FIRST_WORD,
    targetVocabulary: vocabularySize(parts.words.target) - FIRST_WORD,
    phrasePairs: phrasesOf(parts).countPairs(),
  };
}

export const readPhrase = (model: ModelData, phrase: string): SourceSentence =>
  new SourceReader(model, sourceSplit(model.parts)).read(untaggedTokens(phrase));

export function lookUpPhrase(model: ModelData, phrase: string, limit: number): PhraseReport {
  const phrases = phrasesOf(model.parts);
  const { words: vocabularies, memory } = model.parts;
  const { words, ids } = readPhrase(model, phrase);
  const translations = phrases.pairsOf(ids).map((pair) => ({
    text: pair.words.map((word) => displayWord(wordOf(vocabularies.target, word))).join(' '),
    count: pair.count,
    scores: pair.scores.map(Math.exp),
  }));
  const ranked = Math.min(DIRECT_PROBABILITY, phrases.scoreCount - 1);
  return {
    words: words.map(displayWord),
    unknown: words.filter((_, index) => ids[index] === UNKNOWN).map(displayWord),
    translations: translations.sort((a, b) => b.scores[ranked] - a.scores[ranked]).slice(0, limit),
    examples: memory ? examples(memory, ids, undefined, EXAMPLES_SHOWN) : [],
  };
}
