// Which of the served languages a text is in: by function words where they are clear, else by the models' vocabularies.
import { UNKNOWN, wordId, type Vocabulary } from '../core/vocabulary.js';
import { baseLanguage } from '../language/codes.js';
import { LanguageCheck } from '../language/identify.js';
import { isLexical } from '../text/token.js';
import { tokenize } from '../text/tokenizer.js';
import type { ServedModel } from './shelf.js';

const SAMPLE_CHARACTERS = 2000;

export interface Detection {
  readonly language: string;
  /** The percentage of the text's words that the models know in this language. */
  readonly confidence: number;
}

/** Every language of the models, likeliest first. In a tie, source languages lead. */
export function detectLanguage(text: string, models: readonly ServedModel[]): Detection[] {
  const vocabularies = new Map<string, Vocabulary[]>();
  for (const side of ['source', 'target'] as const) {
    for (const { from, to, open } of models) {
      const language = baseLanguage(side === 'source' ? from : to);
      vocabularies.set(language, [...(vocabularies.get(language) ?? []), open.data.parts.words[side]]);
    }
  }
  const words = tokenize(text.slice(0, SAMPLE_CHARACTERS).normalize('NFC'))
    .map(({ word }) => word)
    .filter(isLexical);
  const ranked = Array.from(vocabularies, ([language, own]) => {
    const known = words.filter((word) => own.some((vocabulary) => wordId(vocabulary, word) !== UNKNOWN));
    return { language, confidence: Math.round((100 * known.length) / Math.max(1, words.length)) };
  }).sort((a, b) => b.confidence - a.confidence);
  const clear = new LanguageCheck(ranked[0].language, ranked[1]?.language ?? '').otherLanguage(words.join(' '));
  return ranked.sort((a, b) => +(b.language === clear) - +(a.language === clear));
}
