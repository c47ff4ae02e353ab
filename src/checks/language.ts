// Text in the wrong language: a source that is translated already, and words that were left untranslated.
import type { Finding } from '../core/warning.js';
import { sameLanguage } from '../language/codes.js';
import { CAPITALISED, caseOf, LOWER } from '../text/surface/sentence-view.js';
import { CLOSE_QUOTE, OPEN_QUOTE, type Token } from '../text/token.js';
import type { Lexicon } from './lexicon.js';
import { quoted, type Reading, type Side } from './side.js';

const PLAIN_WORD = /^\p{L}{2,}$/u;
const LEAST_EVIDENCE = 2;
const LEAST_COUNT = 5;
/** Labels of one or two words are often the same in both languages. */
const LEAST_WORDS = 3;

/** Whether most of the words are the target language's alone, and hardly any the source language's alone. */
export function isTranslatedAlready({ tokens, reading }: Side, target: Reading, lexicon?: Lexicon): boolean {
  if (sameLanguage(reading.language.code, target.language.code)) return false;
  let [words, onlySource, onlyTarget] = [0, 0, 0];
  for (const { word } of tokens) {
    if (!PLAIN_WORD.test(word)) continue;
    let inSource = reading.functionWords.has(word);
    let inTarget = target.functionWords.has(word);
    if (lexicon && (inSource === inTarget || (inTarget && lexicon.isOrdinary(word)))) {
      inSource ||= lexicon.knows('source', word);
      inTarget ||= lexicon.knows('target', word);
    }
    words++;
    if (inSource && !inTarget) onlySource++;
    if (inTarget && !inSource) onlyTarget++;
  }
  const share = lexicon ? 0.4 : 0.25;
  return onlyTarget >= LEAST_EVIDENCE && onlyTarget >= share * words && onlyTarget > 3 * onlySource;
}

export const translatedAlready = ({ language }: Reading): Finding => ({
  kind: 'language',
  message: `The source seems to be in the target language (${language.code}) already`,
});

/** Words that stand free in running text. What is quoted, or touches a mark, may well be a keyword. */
export function plainWords(tokens: readonly Token[]): Token[] {
  let isQuoted = false;
  return tokens.filter((token, at) => {
    if (token.word === OPEN_QUOTE || token.word === CLOSE_QUOTE) isQuoted = token.word === OPEN_QUOTE;
    const next = tokens[at + 1] as Token | undefined;
    const isFree = (at === 0 || token.space !== '') && (next?.space !== '' || /^[.,;!?]$/.test(next.word));
    return (
      !isQuoted &&
      isFree &&
      PLAIN_WORD.test(token.word) &&
      (caseOf(token) === LOWER || (at === 0 && caseOf(token) === CAPITALISED))
    );
  });
}

export const untranslated = (texts: readonly string[]): Finding => ({
  kind: 'untranslated',
  message: `Left in the source language: ${quoted(texts)}`,
  isDoubt: true,
});

export function checkUntranslated(source: Side, target: Side, lexicon?: Lexicon): Finding[] {
  if (sameLanguage(source.reading.language.code, target.reading.language.code)) return [];
  const kept = plainWords(target.tokens).filter(
    ({ word }) => source.words.includes(word) && !target.reading.functionWords.has(word),
  );
  if (kept.length === 0) return [];
  const ownFunctionWords = kept.filter(({ word }) => source.reading.functionWords.has(word));
  if (source.text === target.text && kept.length >= LEAST_WORDS)
    return [{ kind: 'untranslated', message: 'The translation is the same as the source' }];
  const ordinary = kept.filter(
    ({ word }) =>
      lexicon?.isOrdinary(word) &&
      lexicon.count('source', word) >= LEAST_COUNT &&
      !lexicon.translationsOf(word).includes(word),
  );
  const left = ownFunctionWords.length >= LEAST_EVIDENCE ? [...ownFunctionWords, ...ordinary] : ordinary;
  if (left.length === 0) return [];
  const isIn = (_words: readonly string[], translation: readonly string[]): boolean =>
    left.some(({ word }) => translation.includes(word));
  return [{ ...untranslated(left.map(({ text }) => text)), isIn }];
}
