// An n-gram model over one unit for each target word: the word itself, its tag, its class, or the word with its source.
import { withCapacity } from '../../core/arrays.js';
import { SENTENCE_END } from '../../core/vocabulary.js';
import type { Scorer } from '../../lm/language-model.js';
import { scorerOf, type NgramModel } from '../../lm/ngram-model.js';
import type { Feature, FeatureSpec, Step, Tally } from '../feature.js';
import type { PhraseStore } from '../phrase-store.js';

/** The unit for the word at index `at` of the store, which belongs to `phrase`. */
export type UnitOf = (phrases: PhraseStore, at: number, phrase: number) => number;

export const surfaceUnit: UnitOf = (phrases, at) => phrases.words.items[at];

/** Looks the word up in a table by word id: of tags, say. */
export function factorUnit(factors: ArrayLike<number>): UnitOf {
  return (phrases, at) => factors[phrases.standIns.items[at]];
}

const [UNIT, STATE_ALONE, REST, STRIDE] = [0, 1, 2, 3];
const NO_CONTEXT = 0;
/** A search appends the same phrase to the same state many times, so recent outcomes are kept where they are quick to reach. */
const RECENT_BITS = 11;
const [RECENT_STATE, RECENT_PHRASE, RECENT_NEXT, RECENT_SCORE, RECENT_STRIDE] = [0, 1, 2, 3, 4];

/**
 * Each phrase is scored once with no context. In search, words are scored only until the state is the one that the
 * phrase reaches alone; from there on the stored sum holds.
 */
class SequenceModel implements Feature {
  readonly stateWidth: number = 1;
  private readonly scorer: Scorer;
  /** For each word in the store: its unit, the state after it, and (as a float) the score of the words after it. */
  private memo: Int32Array = new Int32Array(4096);
  private memoScores: Float32Array = new Float32Array(this.memo.buffer);
  private readonly recent: Int32Array = new Int32Array(RECENT_STRIDE << RECENT_BITS).fill(-1);
  private readonly recentScores: Float32Array = new Float32Array(this.recent.buffer);

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
    model: NgramModel,
    private readonly unitOf: UnitOf,
  ) {
    this.scorer = scorerOf(model);
  }

  estimate(phrase: number, tally: Tally): void {
    const { phrases, scorer } = this;
    const first = phrases.wordStarts.items[phrase];
    const end = phrases.wordStarts.items[phrase + 1];
    if (end * STRIDE > this.memo.length) {
      this.memo = withCapacity(this.memo, end * STRIDE);
      this.memoScores = new Float32Array(this.memo.buffer);
    }
    const { memo, memoScores } = this;
    for (let at = first, state = NO_CONTEXT; at < end; at++) {
      const unit = (memo[at * STRIDE + UNIT] = this.unitOf(phrases, at, phrase));
      memoScores[at * STRIDE + REST] = scorer.score(state, unit);
      state = memo[at * STRIDE + STATE_ALONE] = scorer.nextState;
    }
    let rest = 0;
    for (let at = end - 1; at >= first; at--) {
      const own = memoScores[at * STRIDE + REST];
      memoScores[at * STRIDE + REST] = rest;
      rest += own;
    }
    tally.add(this.offset, rest);
  }

  forgetPhrases(): void {
    this.recent.fill(-1);
  }

  start(states: Int32Array, to: number): void {
    states[to] = this.scorer.startState;
  }

  extend(states: Int32Array, from: number, to: number, { phrase }: Step, tally: Tally): void {
    const { recent } = this;
    const state = states[from];
    const slot = (Math.imul(Math.imul(state, 40_503) + phrase, 0x9e3779b1) >>> (32 - RECENT_BITS)) * RECENT_STRIDE;
    if (recent[slot + RECENT_STATE] !== state || recent[slot + RECENT_PHRASE] !== phrase)
      this.append(state, phrase, slot);
    states[to] = recent[slot + RECENT_NEXT];
    tally.add(this.offset, this.recentScores[slot + RECENT_SCORE]);
  }

  private append(state: number, phrase: number, slot: number): void {
    const { memo, scorer, recent } = this;
    const wordStarts = this.phrases.wordStarts.items;
    const end = wordStarts[phrase + 1] * STRIDE;
    recent[slot + RECENT_STATE] = state;
    recent[slot + RECENT_PHRASE] = phrase;
    let sum = 0;
    for (let at = wordStarts[phrase] * STRIDE; at < end; at += STRIDE) {
      sum += scorer.score(state, memo[at + UNIT]);
      state = scorer.nextState;
      if (state !== memo[at + STATE_ALONE]) continue;
      sum += this.memoScores[at + REST];
      state = memo[end - STRIDE + STATE_ALONE];
      break;
    }
    recent[slot + RECENT_NEXT] = state;
    this.recentScores[slot + RECENT_SCORE] = sum;
  }

  finish(states: Int32Array, from: number, tally: Tally): void {
    tally.add(this.offset, this.scorer.score(states[from], SENTENCE_END));
  }
}

export function sequenceModel(name: string, defaultWeight: number, model: NgramModel, unitOf: UnitOf): FeatureSpec {
  return {
    name,
    defaultWeights: [defaultWeight],
    create: (offset, phrases) => new SequenceModel(offset, phrases, model, unitOf),
  };
}
