import { groupByKey, type Groups } from '../core/arrays.js';
import { DataError } from '../core/errors.js';
import { FIRST_WORD, RESERVED_NAMES } from '../core/vocabulary.js';
import { escapeArpaWord, splitFields } from './arpa-words.js';
import {
  CELL_LOG_PROB,
  CELL_NEXT,
  CELL_STRIDE,
  EMPTY_CONTEXT,
  floatsOf,
  SLOT_CONTEXT,
  SLOT_LOG_PROB,
  SLOT_NEXT,
  SLOT_STRIDE,
  SLOT_WORD,
  STATE_BACKOFF,
  STATE_STRIDE,
  type LanguageModel,
} from './language-model.js';

/** The format's way to write the logarithm of zero. */
const LOG10_ZERO = -99;
const DECIMALS = 7;
const SCALE = 10 ** DECIMALS;

/** Printing whole numbers is several times faster than printing fractions. */
function formatLog10(naturalLog: number): string {
  const scaled = Math.round(Math.abs(naturalLog) * Math.LOG10E * SCALE);
  if (scaled === 0) return '0';
  if (scaled === Infinity) return String(LOG10_ZERO);
  const digits = String(scaled).padStart(DECIMALS + 1, '0');
  return `${naturalLog < 0 ? '-' : ''}${digits.slice(0, -DECIMALS)}.${digits.slice(-DECIMALS)}`;
}

function spell(id: number, words: readonly string[]): string {
  if (id < FIRST_WORD) return RESERVED_NAMES[id];
  if (splitFields(words[id])[0] !== words[id]) {
    throw new DataError(
      `an ARPA file cannot hold the word ${JSON.stringify(words[id])}, which is empty or has a space`,
    );
  }
  return escapeArpaWord(words[id]);
}

function slotsByContext({ slots, stateStarts, order }: LanguageModel): Groups {
  const contexts = new Int32Array(slots.length / SLOT_STRIDE);
  for (let slot = 0; slot < contexts.length; slot++) contexts[slot] = slots[slot * SLOT_STRIDE + SLOT_CONTEXT];
  return groupByKey(contexts, stateStarts[order]);
}

/** The model in ARPA format, as lines with no line ends. `words` is indexed by id. */
export function* arpaLines(model: LanguageModel, words: readonly string[]): Iterable<string> {
  const { order, known, stateStarts, slots, cells } = model;
  const [slotFloats, cellFloats, stateFloats] = [slots, cells, model.states].map(floatsOf);
  const spellings = Array.from(known, (isKnown, id) => (isKnown ? spell(id, words) : ''));
  const groups = slotsByContext(model);
  // The automaton does not store the words of a state: they are those of the n-gram that introduces it.
  const contextOfState = new Int32Array(stateStarts[order]);
  const wordOfState = new Int32Array(stateStarts[order]);
  const spellState = (state: number): string =>
    state === EMPTY_CONTEXT ? '' : `${spellState(contextOfState[state])}${spellings[wordOfState[state]]} `;
  const backoffColumn = (length: number, context: number, word: number, next: number): string => {
    if (length === order) return '';
    if (next < stateStarts[length]) return '\t0';
    contextOfState[next] = context;
    wordOfState[next] = word;
    return `\t${formatLog10(stateFloats[next * STATE_STRIDE + STATE_BACKOFF])}`;
  };

  yield '\\data\\';
  yield `ngram 1=${known.reduce((sum, isKnown) => sum + isKnown, 0)}`;
  for (let length = 2; length <= order; length++) {
    yield `ngram ${length}=${groups.starts[stateStarts[length]] - groups.starts[stateStarts[length - 1]]}`;
  }
  yield* ['', '\\1-grams:'];
  for (let word = 0; word < known.length; word++) {
    if (!known[word]) continue;
    const backoff = backoffColumn(1, EMPTY_CONTEXT, word, cells[word * CELL_STRIDE + CELL_NEXT]);
    yield `${formatLog10(cellFloats[word * CELL_STRIDE + CELL_LOG_PROB])}\t${spellings[word]}${backoff}`;
  }
  for (let length = 2; length <= order; length++) {
    yield* ['', `\\${length}-grams:`];
    for (let state = stateStarts[length - 1]; state < stateStarts[length]; state++) {
      const context = spellState(state);
      for (let i = groups.starts[state]; i < groups.starts[state + 1]; i++) {
        const at = groups.order[i] * SLOT_STRIDE;
        const word = slots[at + SLOT_WORD];
        const backoff = backoffColumn(length, state, word, slots[at + SLOT_NEXT]);
        yield `${formatLog10(slotFloats[at + SLOT_LOG_PROB])}\t${context}${spellings[word]}${backoff}`;
      }
    }
  }
  yield* ['', '\\end\\'];
}
