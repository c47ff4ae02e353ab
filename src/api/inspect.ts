// What a model holds, for people to read.
import { sourceSplit } from '../compounds/component.js';
import { FIRST_WORD, UNKNOWN, vocabularySize, wordOf } from '../core/vocabulary.js';
import { SourceReader, type SourceSentence } from '../engine/source-sentence.js';
import { examples, type Example } from '../memory/examples.js';
import { findSource, NO_NODE, pairCount } from '../phrases/phrase-table.js';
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
    phrasePairs: pairCount(parts.phrases),
  };
}

export const readPhrase = (model: ModelData, phrase: string): SourceSentence =>
  new SourceReader(model, sourceSplit(model.parts)).read(untaggedTokens(phrase));

export function lookUpPhrase(model: ModelData, phrase: string, limit: number): PhraseReport {
  const { phrases, words: vocabularies, memory } = model.parts;
  const { words, ids } = readPhrase(model, phrase);
  const node = findSource(phrases, ids);
  const translations: PhraseReport['translations'] = [];
  for (let pair = phrases.pairStarts[node]; node !== NO_NODE && pair < phrases.pairStarts[node + 1]; pair++) {
    const target = phrases.words.subarray(phrases.wordStarts[pair], phrases.wordStarts[pair + 1]);
    translations.push({
      text: Array.from(target, (word) => displayWord(wordOf(vocabularies.target, word))).join(' '),
      count: phrases.counts[pair],
      scores: Array.from(phrases.scores.subarray(pair * phrases.scoreCount, (pair + 1) * phrases.scoreCount), Math.exp),
    });
  }
  const ranked = Math.min(DIRECT_PROBABILITY, phrases.scoreCount - 1);
  return {
    words: words.map(displayWord),
    unknown: words.filter((_, index) => ids[index] === UNKNOWN).map(displayWord),
    translations: translations.sort((a, b) => b.scores[ranked] - a.scores[ranked]).slice(0, limit),
    examples: memory ? examples(memory, ids, undefined, EXAMPLES_SHOWN) : [],
  };
}
