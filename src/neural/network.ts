// The context network: a small joint model (after Devlin et al. 2014) that scores a target word by the source words
// around the one it translates, the source sentence as a whole, and the two target words before it.
//
//   score = bias[word] + output[word] · max(0, Σ gate[slot] ⊙ vector[the word in that slot])
//
// It is trained to tell the right word from other translations of the same source word, so the score estimates
// log p(word | context) - log p(word | source word): what the context adds, and about 0 where it knows nothing.
// A word's vector is the sum of one for the word, unless it is rare, and one for its ending.
import { sharedInt32 } from '../core/arrays.js';
import { countTokens, type Text } from '../core/corpus.js';
import { hashText } from '../core/hash.js';
import { allWords } from '../core/vocabulary.js';
import { isModifier } from '../text/marks.js';

export const REACH = 3;
export const WINDOW = 2 * REACH + 1;
/** Gates: one for each place in the window, then these. */
export const [SENTENCE_GATE, LAST_GATE, BEFORE_LAST_GATE, GATES] = [WINDOW, WINDOW + 1, WINDOW + 2, WINDOW + 3];

/** Rows of a table of vectors: one that stays zero, one for the sentence's edge, the endings, then the words. */
export const [NO_ROW, EDGE_ROW, FIRST_ENDING_ROW] = [0, 1, 2];
const ENDING_ROWS = 1024;
export const FIRST_WORD_ROW = FIRST_ENDING_ROW + ENDING_ROWS;
const ENDING_LETTERS = 2;
const MIN_COUNT = 2;
const MAX_WORD_ROWS = 30_000;

export function endingRow(word: string): number {
  const letters = ENDING_LETTERS + +isModifier(word);
  return FIRST_ENDING_ROW + (hashText(word, Math.max(0, word.length - letters)) & (ENDING_ROWS - 1));
}

/** By word id. */
export interface WordRows {
  /** `NO_ROW` for a rare word. */
  readonly own: Int32Array;
  readonly ending: Int32Array;
  readonly rowCount: number;
}

export function assignRows(text: Text): WordRows {
  const words = allWords(text.vocabulary);
  const counts = countTokens(text, words.length);
  const least = Math.max(MIN_COUNT, (counts.toSorted().at(-MAX_WORD_ROWS) ?? 0) + 1);
  const [own, ending] = [sharedInt32(words.length), sharedInt32(words.length)];
  let rowCount = FIRST_WORD_ROW;
  words.forEach((word, id) => {
    own[id] = counts[id] >= least ? rowCount++ : NO_ROW;
    ending[id] = endingRow(word);
  });
  return { own, ending, rowCount };
}

/** For use: vectors in 8 bits, with each word's ending added in, and the target's gates applied. */
export interface ContextNetwork {
  readonly width: number;
  /** By word id: its own row, or else that of its ending. */
  readonly sourceRows: Int32Array;
  readonly targetRows: Int32Array;
  readonly source: Int8Array;
  /** The source's gates, scaled to take `source` to the units of `last` and `beforeLast`. */
  readonly gates: Float32Array;
  readonly last: Int8Array;
  readonly beforeLast: Int8Array;
  readonly output: Int8Array;
  readonly biases: Float32Array;
  /** Takes the integer product to a score. */
  readonly scale: number;
}
