// The context network: a small joint model (after Devlin et al. 2014) that scores a target word by the source words
// around the one it translates, the source sentence as a whole, and the two target words before it.
//
//   score = bias[word] + output[word] · max(0, Σ gate[slot] ⊙ vector[the word in that slot])
//
// It is trained to tell the right word from other translations of the same source word, so the score estimates
// log p(word | context) - log p(word | source word): what the context adds, and about 0 where it knows nothing.
// Where the source is analysed, more slots hold the notes on the word and its neighbours, and the words that it depends
// on however far away: an article sees its noun, and a verb its subject and object.
// A word's vector is the sum of one for the word, unless it is rare, and one for its ending.
import { sharedInt32 } from '../core/arrays.js';
import { countTokens, type Text } from '../core/corpus.js';
import { hashText } from '../core/hash.js';
import { allWords } from '../core/vocabulary.js';
import { distanceToPartner, NOTE_VALUES, PARTNERS } from '../engine/word-notes.js';
import { isModifier } from '../text/marks.js';

export const REACH = 3;
export const WINDOW = 2 * REACH + 1;
/** Gates: one for each place in the window, then these. */
export const [SENTENCE_GATE, LAST_GATE, BEFORE_LAST_GATE] = [WINDOW, WINDOW + 1, WINDOW + 2];
/** With notes there is one more for the note on each of three words, and one for each partner. */
export const [FIRST_NOTE_GATE, NOTE_WINDOW] = [WINDOW + 3, 3];
export const FIRST_PARTNER_GATE = FIRST_NOTE_GATE + NOTE_WINDOW;
export const gateCount = (hasNotes: boolean): number => (hasNotes ? FIRST_PARTNER_GATE + PARTNERS : FIRST_NOTE_GATE);
/** The source's table ends with a row for each kind and each setting. A note's vector is the sum of its two. */
export const NOTE_ROWS = 2 * NOTE_VALUES;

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

/** Where the input vectors of a source sentence lie in a kernel's memory, and the list of each gate's input. */
export interface SourceInputs {
  readonly addresses: Int32Array;
  readonly inputs: number;
  readonly bytes: number;
  readonly length: number;
  /** Counted in vectors from `inputs`. */
  readonly edge: number;
  readonly firstWord: number;
  readonly firstNote: number;
}

const inputAt = ({ inputs, bytes, length, edge }: SourceInputs, first: number, place: number): number =>
  inputs + (place < 0 || place >= length ? edge : first + place) * bytes;

/** Points the source's gates, listed from `first` on, at their inputs for one place. A network may read no `note`. */
export function fillSourceSlots(source: SourceInputs, first: number, place: number, note: number | undefined): void {
  const { addresses, firstWord, firstNote } = source;
  for (let slot = 0; slot < WINDOW; slot++) addresses[first + slot] = inputAt(source, firstWord, place + slot - REACH);
  if (note === undefined) return;
  for (let slot = 0; slot < NOTE_WINDOW; slot++)
    addresses[first + FIRST_NOTE_GATE + slot] = inputAt(source, firstNote, place + slot - 1);
  for (let partner = 0; partner < PARTNERS; partner++) {
    const distance = distanceToPartner(note, partner);
    addresses[first + FIRST_PARTNER_GATE + partner] = inputAt(
      source,
      firstWord,
      distance === 0 ? -1 : place + distance,
    );
  }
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
  /** As many as `gateCount` gives, which tells whether it reads notes. The source's are scaled to take `source` to the units of `last` and `beforeLast`. */
  readonly gates: Float32Array;
  readonly last: Int8Array;
  readonly beforeLast: Int8Array;
  readonly output: Int8Array;
  readonly biases: Float32Array;
  /** Takes the integer product to a score. */
  readonly scale: number;
}
