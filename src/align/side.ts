// One language of the corpus as the HMM sees it. Words are renumbered in alphabetical order, so that the words
// with a common stem, and the stems with a common shorter stem, are neighbours.
import { sharedInt32, sharedUint8 } from '../core/arrays.js';
import { countTokens, mapCorpus, type Corpus, type Text } from '../core/corpus.js';
import { allWords } from '../core/vocabulary.js';
import { isModifier, isSymbol, withoutMark } from '../text/marks.js';
import { T } from './tuning.js';

/** Words are counted whole and under two stems. The kernel has the same number. */
export const LEVELS = 3;

const OWN_JUMP_WORDS = 60;
const LENGTH_CLASSES = 8;
/** Jumps depend on the word they leave: its identity if it is frequent, or else its length, or its being a modifier. */
export const START_CLASS = 0;
const MODIFIER_CLASS = 1;
const FIRST_LENGTH_CLASS = 2;
export const JUMP_CLASSES = FIRST_LENGTH_CLASS + LENGTH_CLASSES + OWN_JUMP_WORDS;

export interface Level {
  readonly classOf: Int32Array;
  /** Class `c` holds the words `firstWord[c]` up to `firstWord[c + 1]`. */
  readonly firstWord: Int32Array;
  readonly frequency: Int32Array;
}

export interface Side extends Corpus {
  readonly wordCount: number;
  /** From whole words to the shortest stems. A modifier and its free form are one class. */
  readonly levels: readonly Level[];
  readonly jumpClassOf: Uint8Array;
}

const isStemmed = (form: string): boolean => !isSymbol(form) && !/\d/.test(form);

function levelOf(forms: readonly string[], counts: Int32Array, letters: number): Level {
  const classOf = sharedInt32(forms.length);
  const firstWord = sharedInt32(forms.length + 1);
  const frequency = sharedInt32(forms.length);
  let classes = 0;
  let previous: string | undefined;
  forms.forEach((form, word) => {
    const stem = form.length > letters && isStemmed(form) ? form.slice(0, letters) : form;
    if (stem !== previous) firstWord[classes++] = word;
    previous = stem;
    classOf[word] = classes - 1;
    frequency[classes - 1] += counts[word];
  });
  firstWord[classes] = forms.length;
  return { classOf, firstWord: firstWord.subarray(0, classes + 1), frequency: frequency.subarray(0, classes) };
}

function jumpClassesOf(words: readonly string[], counts: Int32Array): Uint8Array {
  const classes = sharedUint8(words.length);
  words.forEach((word, id) => {
    const byLength = FIRST_LENGTH_CLASS + Math.min(LENGTH_CLASSES - 1, word.length >> 1);
    classes[id] = isModifier(word) ? MODIFIER_CLASS : byLength;
  });
  const byFrequency = Array.from(words.keys()).sort((a, b) => counts[b] - counts[a] || a - b);
  byFrequency.slice(0, T.own).forEach((id, rank) => (classes[id] = JUMP_CLASSES - 1 - rank));
  return classes;
}

/** The side, and the spelling of each of its words without marks. */
export function describeSide(text: Text): { side: Side; forms: string[] } {
  const words = allWords(text.vocabulary);
  // Forms that are not stemmed sort apart, so that they never divide a stem's words.
  const keys = words.map((word) => (isStemmed(word) ? 'a' : 'b') + withoutMark(word));
  const order = Array.from(words.keys()).sort((a, b) => (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : a - b));
  const rank = new Int32Array(words.length);
  order.forEach((id, place) => (rank[id] = place));
  const corpus = mapCorpus(text, rank);
  const counts = countTokens(corpus, words.length);
  const sorted = order.map((id) => words[id]);
  const forms = sorted.map(withoutMark);
  const levels = [T.l0, T.l1, T.l2].map((letters) => levelOf(forms, counts, letters));
  return { side: { ...corpus, wordCount: words.length, levels, jumpClassOf: jumpClassesOf(sorted, counts) }, forms };
}
