// A back-off n-gram model laid out as an automaton. A state is one integer: the longest recent context that
// can still change a score. State 0 is the empty context, and shorter contexts have lower numbers.
// Scores are natural logarithms, stored as 32-bit floats inside the integer arrays.
import { hashPair } from '../core/hash.js';
import { UNKNOWN } from '../core/vocabulary.js';

export const EMPTY_CONTEXT = 0;

/** A state: its back-off weight, the state it backs off to, and the `wordBit` of each word that extends it. */
export const STATE_STRIDE = 3;
export const STATE_BACKOFF = 0;
export const STATE_SHORTER = 1;
export const STATE_WORD_BITS = 2;

/** A hash slot: an n-gram as its context's state and last word. `EMPTY_CONTEXT` marks a free slot. */
export const SLOT_STRIDE = 4;
export const SLOT_CONTEXT = 0;
export const SLOT_WORD = 1;
export const SLOT_LOG_PROB = 2;
export const SLOT_NEXT = 3;

/** A cell of the dense table: the outcome of one word in one state, with all backing off done. */
export const CELL_STRIDE = 2;
export const CELL_LOG_PROB = 0;
export const CELL_NEXT = 1;

/** Word ids are the caller's. Those that the model has not seen, or that lie beyond `known`, score as `<unk>`. */
export interface LanguageModel {
  readonly order: number;
  /** The state after `<s>`. */
  readonly startState: number;
  /** By word id: 1 if the word has a unigram. */
  readonly known: Uint8Array;
  /** The states whose context has `n` words are those from `stateStarts[n]` up to `stateStarts[n + 1]`. */
  readonly stateStarts: readonly number[];
  readonly states: Int32Array;
  /** Every n-gram of two words or more, by linear probing. */
  readonly slots: Int32Array;
  /** The first states have a row of `cells` each. Row 0 holds the unigrams; a small vocabulary gets more rows. */
  readonly denseStates: number;
  readonly cells: Int32Array;
}

/** The same memory, read as floats. */
export function floatsOf(array: Int32Array): Float32Array {
  return new Float32Array(array.buffer, array.byteOffset, array.length);
}

/** Most contexts have few extensions, so one bit of 32 rules out most words without a probe. */
export function wordBit(word: number): number {
  return 1 << (word & 31);
}

/** What `homeOffset` needs to spread hashes over a table of any size. */
export function slotScale(slots: Int32Array): number {
  return slots.length / SLOT_STRIDE / 2 ** 32;
}

/** Where in the slots the search for an n-gram starts. */
export function homeOffset(context: number, word: number, scale: number): number {
  return (((hashPair(context, word) >>> 0) * scale) | 0) * SLOT_STRIDE;
}

export function knowsWord({ known }: LanguageModel, word: number): boolean {
  return word !== UNKNOWN && known[word] === 1;
}

export interface Scorer {
  readonly startState: number;
  /** The state after the word last scored. */
  readonly nextState: number;
  /** The natural log of the word's probability in `state`, which is `EMPTY_CONTEXT` or one that this scorer gave. */
  score(state: number, word: number): number;
}

export class LmScorer implements Scorer {
  readonly startState: number;
  nextState: number = EMPTY_CONTEXT;

  private readonly known: Uint8Array;
  private readonly idCount: number;
  private readonly denseStates: number;
  private readonly scale: number;
  private readonly states: Int32Array;
  private readonly stateFloats: Float32Array;
  private readonly slots: Int32Array;
  private readonly slotFloats: Float32Array;
  private readonly cells: Int32Array;
  private readonly cellFloats: Float32Array;

  constructor(model: LanguageModel) {
    this.startState = model.startState;
    this.known = model.known;
    this.idCount = model.known.length;
    this.denseStates = model.denseStates;
    this.scale = slotScale(model.slots);
    this.states = model.states;
    this.stateFloats = floatsOf(model.states);
    this.slots = model.slots;
    this.slotFloats = floatsOf(model.slots);
    this.cells = model.cells;
    this.cellFloats = floatsOf(model.cells);
  }

  score(state: number, word: number): number {
    const { idCount, states, slots } = this;
    if (word >>> 0 >= idCount || this.known[word] === 0) word = UNKNOWN;
    let backoff = 0;
    while (state >= this.denseStates) {
      const record = state * STATE_STRIDE;
      if ((states[record + STATE_WORD_BITS] & wordBit(word)) !== 0) {
        let at = homeOffset(state, word, this.scale);
        for (let context = slots[at + SLOT_CONTEXT]; context !== EMPTY_CONTEXT; context = slots[at + SLOT_CONTEXT]) {
          if (context === state && slots[at + SLOT_WORD] === word) {
            this.nextState = slots[at + SLOT_NEXT];
            return backoff + this.slotFloats[at + SLOT_LOG_PROB];
          }
          at += SLOT_STRIDE;
          if (at === slots.length) at = 0;
        }
      }
      backoff += this.stateFloats[record + STATE_BACKOFF];
      state = states[record + STATE_SHORTER];
    }
    const cell = (state * idCount + word) * CELL_STRIDE;
    this.nextState = this.cells[cell + CELL_NEXT];
    return backoff + this.cellFloats[cell + CELL_LOG_PROB];
  }
}
