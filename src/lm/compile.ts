// Lays lists of n-grams out as the automaton of language-model.ts.
import { sharedInt32, sharedUint8 } from '../core/arrays.js';
import { DataError } from '../core/errors.js';
import { SENTENCE_START } from '../core/vocabulary.js';
import {
  CELL_LOG_PROB,
  CELL_NEXT,
  CELL_STRIDE,
  EMPTY_CONTEXT,
  floatsOf,
  homeOffset,
  LmScorer,
  SLOT_CONTEXT,
  SLOT_LOG_PROB,
  SLOT_NEXT,
  SLOT_STRIDE,
  SLOT_WORD,
  slotScale,
  STATE_BACKOFF,
  STATE_SHORTER,
  STATE_STRIDE,
  STATE_WORD_BITS,
  wordBit,
  type LanguageModel,
} from './language-model.js';

/** The share of hash slots in use. */
const LOAD = 0.65;
/** Keeps every offset into the slots a 31-bit integer. */
const MAX_NGRAMS = 300_000_000;
/** 512 kB, which stays in a core's cache. */
const MAX_DENSE_CELLS = 1 << 16;
const BATCH = 128;

/**
 * The n-grams of one length. Each points at two n-grams of the level below: its `context` (all but the last word)
 * and its `suffix` (all but the first). Unigrams are indexed by word id and point at 0.
 */
export interface NgramLinks {
  readonly context: Int32Array;
  readonly word: Int32Array;
  readonly suffix: Int32Array;
}

export interface NgramLevel extends NgramLinks {
  /** NaN for an id that has no unigram. */
  readonly logProb: Float32Array;
  /** Not read at the highest level. */
  readonly backoff: Float32Array;
}

export function unigramLinks(idCount: number): NgramLinks {
  const word = new Int32Array(idCount);
  for (let id = 0; id < idCount; id++) word[id] = id;
  return { context: new Int32Array(idCount), word, suffix: new Int32Array(idCount) };
}

function flag(indices: Int32Array, size: number): Int32Array {
  const flags = new Int32Array(size);
  for (let i = 0; i < indices.length; i++) flags[indices[i]] = 1;
  return flags;
}

/** Replaces each n-gram's flag, set if it has extensions, by the state that follows it. Returns the next free state. */
function assignStates({ suffix, backoff }: NgramLevel, flags: Int32Array, shorter: Int32Array, free: number): number {
  for (let i = 0; i < flags.length; i++) flags[i] = flags[i] === 1 || backoff[i] !== 0 ? free++ : shorter[suffix[i]];
  return free;
}

/** `stateAfter[n][i]` is the state that follows n-gram `i` of `n` words: its own, or else that of its suffix. */
function numberStates(levels: readonly NgramLevel[]): { stateAfter: Int32Array[]; stateStarts: number[] } {
  const stateAfter: Int32Array[] = [Int32Array.of(EMPTY_CONTEXT)];
  const stateStarts = [0, 1];
  for (let length = 1; length < levels.length; length++) {
    const level = levels[length - 1];
    stateAfter.push(flag(levels[length].context, level.word.length));
    stateStarts.push(assignStates(level, stateAfter[length], stateAfter[length - 1], stateStarts[length]));
  }
  return { stateAfter, stateStarts };
}

function fillStates(model: LanguageModel, level: NgramLevel, length: number, stateAfter: Int32Array[]): void {
  const { states } = model;
  const floats = floatsOf(states);
  const after = stateAfter[length];
  const shorter = stateAfter[length - 1];
  const firstOwn = model.stateStarts[length];
  for (let i = 0; i < after.length; i++) {
    if (after[i] < firstOwn) continue;
    floats[after[i] * STATE_STRIDE + STATE_BACKOFF] = level.backoff[i];
    states[after[i] * STATE_STRIDE + STATE_SHORTER] = shorter[level.suffix[i]];
  }
}

function fillSlots(model: LanguageModel, level: NgramLevel, length: number, stateAfter: Int32Array[]): void {
  const { states, slots } = model;
  const { context, word, suffix, logProb } = level;
  const floats = floatsOf(slots);
  const scale = slotScale(slots);
  const shorter = stateAfter[length - 1];
  const after = length < model.order ? stateAfter[length] : undefined;
  const homes = new Int32Array(BATCH);
  const nextStates = new Int32Array(BATCH);
  const occupants = new Int32Array(BATCH);
  for (let first = 0; first < word.length; first += BATCH) {
    const size = Math.min(BATCH, word.length - first);
    // Reading a batch's slots with no branch between them lets the cache misses overlap.
    for (let i = 0; i < size; i++) {
      homes[i] = homeOffset(shorter[context[first + i]], word[first + i], scale);
      nextStates[i] = after ? after[first + i] : shorter[suffix[first + i]];
    }
    for (let i = 0; i < size; i++) occupants[i] = slots[homes[i] + SLOT_CONTEXT];
    for (let i = 0; i < size; i++) {
      const state = shorter[context[first + i]];
      states[state * STATE_STRIDE + STATE_WORD_BITS] |= wordBit(word[first + i]);
      let at = homes[i];
      while (slots[at + SLOT_CONTEXT] !== EMPTY_CONTEXT) at = at + SLOT_STRIDE === slots.length ? 0 : at + SLOT_STRIDE;
      slots[at + SLOT_CONTEXT] = state;
      slots[at + SLOT_WORD] = word[first + i];
      floats[at + SLOT_LOG_PROB] = logProb[first + i];
      slots[at + SLOT_NEXT] = nextStates[i];
    }
  }
}

function fillCells(model: LanguageModel, unigrams: NgramLevel, after: Int32Array | undefined): void {
  const { cells, known } = model;
  const floats = floatsOf(cells);
  for (let word = 0; word < known.length; word++) {
    if (Number.isNaN(unigrams.logProb[word])) continue;
    known[word] = 1;
    floats[word * CELL_STRIDE + CELL_LOG_PROB] = unigrams.logProb[word];
    cells[word * CELL_STRIDE + CELL_NEXT] = after ? after[word] : EMPTY_CONTEXT;
  }
  const scorer = new LmScorer({ ...model, denseStates: 1 });
  for (let state = 1; state < model.denseStates; state++) {
    for (let word = 0; word < known.length; word++) {
      const cell = (state * known.length + word) * CELL_STRIDE;
      floats[cell + CELL_LOG_PROB] = scorer.score(state, word);
      cells[cell + CELL_NEXT] = scorer.nextState;
    }
  }
}

/** `levels[0]` holds the unigrams, `<unk>` among them. */
export function compileLanguageModel(levels: readonly NgramLevel[]): LanguageModel {
  const order = levels.length;
  const idCount = levels[0].word.length;
  const hashed = levels.slice(1).reduce((sum, level) => sum + level.word.length, 0);
  if (hashed > MAX_NGRAMS) {
    throw new DataError(`a language model holds at most ${MAX_NGRAMS} n-grams, not ${hashed}; use a lower order`);
  }
  const { stateAfter, stateStarts } = numberStates(levels);
  const denseStates = Math.max(1, Math.min(stateStarts[order], Math.floor(MAX_DENSE_CELLS / idCount)));
  const model: LanguageModel = {
    order,
    startState: order > 1 ? stateAfter[1][SENTENCE_START] : EMPTY_CONTEXT,
    known: sharedUint8(idCount),
    stateStarts,
    states: sharedInt32(stateStarts[order] * STATE_STRIDE),
    // Writing first spares each page a second fault, as a read would map it to the shared zero page.
    slots: sharedInt32((Math.ceil(hashed / LOAD) + 1) * SLOT_STRIDE).fill(EMPTY_CONTEXT),
    denseStates,
    cells: sharedInt32(denseStates * idCount * CELL_STRIDE),
  };
  for (let length = 1; length < order; length++) fillStates(model, levels[length - 1], length, stateAfter);
  for (let length = 2; length <= order; length++) fillSlots(model, levels[length - 1], length, stateAfter);
  fillCells(model, levels[0], stateAfter.at(1));
  return model;
}
