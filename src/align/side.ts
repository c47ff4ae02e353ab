// One language of the corpus as the HMM sees it. Words are renumbered in alphabetical order, so that the words
// with a common stem, and the stems with a common shorter stem, are neighbours.
import { sharedInt32, sharedUint8 } from '../core/arrays.js';
import { countTokens, mapCorpus, type Corpus, type Text } from '../core/corpus.js';
import { allWords } from '../core/vocabulary.js';
import { isModifier, isSymbol, withoutMark } from '../text/marks.js';

/** Words are counted whole and under two stems. The kernel has the same number. */
export const LEVELS = 3;
const STEM_LETTERS = [Infinity, 5, 3];

/** The level of the longer stem. */
export const STEM_LEVEL = 1;

const SHORT_WORD = 3;
const LONG_WORD = 30;
const OWN_JUMP_WORDS = 60;
const LENGTH_CLASSES = 8;
/** Jumps depend on the word they leave: its identity if it is frequent, or else its length, or its being a modifier. */
export const START_CLASS = 0;
const MODIFIER_CLASS = 1;
const FIRST_LENGTH_CLASS = 2;
export const JUMP_CLASSES = FIRST_LENGTH_CLASS + LENGTH_CLASSES + OWN_JUMP_WORDS;

export interface Side extends Corpus {
  readonly wordCount: number;
  /**
   * `LEVELS` classes for each word, from the whole word to its shortest stem, numbered in one series as they first
   * appear. A modifier has the classes of its free form.
   */
  readonly classes: Int32Array;
  /** The number of tokens in each class. */
  readonly frequency: Int32Array;
  readonly jumpClassOf: Uint8Array;
  /** In letters. Short words, numbers and symbols all count as `SHORT_WORD`. */
  readonly lengths: Uint8Array;
  /** 1 for each word that is a symbol. */
  readonly symbols: Uint8Array;
}

const isStemmed = (form: string): boolean => !isSymbol(form) && !/\d/.test(form);

function classify(forms: readonly string[], counts: Int32Array): Pick<Side, 'classes' | 'frequency'> {
  const classes = sharedInt32(forms.length * LEVELS);
  const frequency = sharedInt32(forms.length * LEVELS);
  const stems: string[] = [];
  let classCount = 0;
  forms.forEach((form, word) => {
    const stemmed = isStemmed(form);
    for (let level = 0, at = word * LEVELS; level < LEVELS; level++, at++) {
      const stem = stemmed ? form.slice(0, STEM_LETTERS[level]) : form;
      classes[at] = stem === stems[level] ? classes[at - LEVELS] : classCount++;
      stems[level] = stem;
      frequency[classes[at]] += counts[word];
    }
  });
  return { classes, frequency: frequency.subarray(0, classCount) };
}

/** Whether `word` is the last of its class at `level`. */
export function endsClass({ classes, wordCount }: Side, word: number, level: number): boolean {
  return word + 1 === wordCount || classes[word * LEVELS + level] !== classes[(word + 1) * LEVELS + level];
}

function jumpClassesOf(words: readonly string[], counts: Int32Array): Uint8Array {
  const classes = sharedUint8(words.length);
  words.forEach((word, id) => {
    const byLength = FIRST_LENGTH_CLASS + Math.min(LENGTH_CLASSES - 1, word.length >> 1);
    classes[id] = isModifier(word) ? MODIFIER_CLASS : byLength;
  });
  const byFrequency = Array.from(words.keys()).sort((a, b) => counts[b] - counts[a] || a - b);
  byFrequency.slice(0, OWN_JUMP_WORDS).forEach((id, rank) => (classes[id] = JUMP_CLASSES - 1 - rank));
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
  const lengths = sharedUint8(words.length);
  const symbols = sharedUint8(words.length);
  forms.forEach((form, word) => {
    symbols[word] = Number(isSymbol(form));
    lengths[word] = isStemmed(form) ? Math.max(SHORT_WORD, Math.min(LONG_WORD, form.length)) : SHORT_WORD;
  });
  const jumpClassOf = jumpClassesOf(sorted, counts);
  return {
    side: { ...corpus, wordCount: words.length, ...classify(forms, counts), jumpClassOf, lengths, symbols },
    forms,
  };
}
