// Features of the order in which source phrases are translated.
import { DISCONTINUOUS, MONOTONE, ORIENTATIONS, SWAP } from '../../phrases/phrases.js';
import type { Feature, FeatureSpec, Step, Tally } from '../feature.js';
import type { PhraseStore } from '../phrase-store.js';

/** Minus the number of source words jumped over. */
export const distortion: FeatureSpec = {
  name: 'distortion',
  defaultWeights: [0.04],
  create: (offset) => ({
    estimateJump: (distance, tally) => tally.add(offset, -distance),
    extend: (_states, _from, _to, step, tally) => tally.add(offset, -Math.abs(step.start - step.previousEnd)),
  }),
};

/** Minus the number of quotation marks, brackets, tags and clause breaks jumped over. */
export const wallsCrossed: FeatureSpec = {
  name: 'wallsCrossed',
  defaultWeights: [0.1],
  create(offset) {
    let walls: Int32Array | undefined;
    return {
      beginSentence: (sentence) => void (walls = sentence.walls),
      extend(_states, _from, _to, { start, previousEnd }, tally) {
        if (start !== previousEnd && walls) tally.add(offset, -Math.abs(walls[start] - walls[previousEnd]));
      },
    };
  },
};

const [SWAP_END, ROW_AFTER] = [0, 1];
const NONE = -1;
/** About how much lower the log probability of a jump is than that of going straight on. */
const TYPICAL_JUMP_SCORE = -1;

/** The state is where a phrase would have to end to swap with the last one, and the last one's row of scores. */
class LexicalReordering implements Feature {
  readonly stateWidth: number = 2;

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
  ) {}

  /** Most phrases follow each other in order. */
  estimate(phrase: number, tally: Tally): void {
    tally.add(this.offset + MONOTONE, this.phrases.orientationScores[this.rowOf(phrase, 0) * ORIENTATIONS + MONOTONE]);
  }

  estimateJump(distance: number, tally: Tally): void {
    if (distance === 0) return;
    for (const side of [0, ORIENTATIONS]) tally.add(this.offset + side + DISCONTINUOUS, TYPICAL_JUMP_SCORE);
  }

  start(states: Int32Array, to: number): void {
    states[to + SWAP_END] = states[to + ROW_AFTER] = NONE;
  }

  extend(states: Int32Array, from: number, to: number, step: Step, tally: Tally): void {
    const { offset } = this;
    const scores = this.phrases.orientationScores;
    const orientation =
      step.start === step.previousEnd ? MONOTONE : step.end === states[from + SWAP_END] ? SWAP : DISCONTINUOUS;
    tally.add(offset + orientation, scores[this.rowOf(step.phrase, 0) * ORIENTATIONS + orientation]);
    const rowAfter = states[from + ROW_AFTER];
    if (rowAfter !== NONE)
      tally.add(offset + ORIENTATIONS + orientation, scores[rowAfter * ORIENTATIONS + orientation]);
    states[to + SWAP_END] = step.firstGap < step.start ? step.start : NONE;
    states[to + ROW_AFTER] = this.rowOf(step.phrase, 1);
  }

  private rowOf(phrase: number, side: number): number {
    return this.phrases.orientationRows.items[2 * phrase + side];
  }
}

/** Monotone, swap and discontinuous towards the phrase before; then the same towards the phrase after. */
export const lexicalReordering: FeatureSpec = {
  name: 'reordering',
  defaultWeights: [0.13, 0.03, 0.13, 0.06, 0.07, 0.14],
  create: (offset, phrases) => new LexicalReordering(offset, phrases),
};
