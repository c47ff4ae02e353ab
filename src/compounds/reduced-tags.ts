// The reduced tagset of Stymne and Cancedda (2011).
import { sharedInt32 } from '../core/arrays.js';
import type { Text } from '../core/corpus.js';
import { allWords, FIRST_WORD, UNKNOWN, wordId } from '../core/vocabulary.js';
import { isModifier } from '../text/marks.js';
import { FUNCTION_WORD, guessLemma, inflectionsOf, isPlainWord, PARTICLE } from './lexicon.js';
import type { CompoundModel } from './model.js';

/** Tags are numbered like words, after the reserved ids, so a corpus of them can train a language model. */
export const TAG_OTHER = FIRST_WORD;
export const TAG_HEAD = FIRST_WORD + 1;
export const TAG_MODIFIER = FIRST_WORD + 2;
/** The names, from `FIRST_WORD` on. */
export const REDUCED_TAG_NAMES: readonly string[] = ['X', 'N', 'N-p'];

/** The tag of any model word. */
export function reducedTag({ profile, lexicon, usage, nouns }: CompoundModel, word: string): number {
  if (isModifier(word)) return TAG_MODIFIER;
  if (!isPlainWord(word)) return TAG_OTHER;
  const id = wordId(lexicon.vocabulary, word) || guessLemma(lexicon, word, 0, inflectionsOf(profile, word));
  // Most words that are new to a model are nouns or names.
  if (id === UNKNOWN) return TAG_HEAD;
  if (lexicon.traits[id] & (FUNCTION_WORD | PARTICLE)) return TAG_OTHER;
  return nouns[id] || usage.headForms[id] ? TAG_HEAD : TAG_OTHER;
}

/** The tag of each word id of a split text. The reserved ids stand for themselves. */
export function reducedTags(text: Text, model: CompoundModel): Int32Array {
  const words = allWords(text.vocabulary);
  const tags = sharedInt32(words.length);
  words.forEach((word, id) => (tags[id] = id < FIRST_WORD ? id : reducedTag(model, word)));
  return tags;
}
