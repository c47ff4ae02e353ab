// An n-gram model in any layout: hashed, which is exact and the quicker; compact, which trained models store; or a
// mixture of a base's model with one of the user's own text (Jelinek and Mercer 1980; Foster and Kuhn 2007).
import { IntList } from '../core/arrays.js';
import { PairIndex } from '../core/pair-index.js';
import { UNKNOWN } from '../core/vocabulary.js';
import { CompactScorer, type CompactModel } from './compact.js';
import { EMPTY_CONTEXT, LmScorer, type LanguageModel, type Scorer } from './language-model.js';

/** p = (1 - share) p(base) + share p(own). A word that only one of the two knows gets nothing from the other. */
export interface Mixture {
  readonly order: number;
  readonly base: NgramModel;
  readonly own: CompactModel;
  readonly share: number;
}

/** A model that reads each word id as one unit of its own, or as two. */
export interface Respelled {
  readonly order: number;
  readonly inner: NgramModel;
  readonly units: Int32Array;
  /** The unit that follows the word's own, or `UNKNOWN` if none does. */
  readonly followers: Int32Array;
}

export type NgramModel = LanguageModel | CompactModel | Mixture | Respelled;

const OWN_SHARE = 0.5;

export const mix = (base: NgramModel | undefined, own: CompactModel): NgramModel =>
  base ? { order: Math.max(base.order, own.order), base, own, share: OWN_SHARE } : own;

function knows(model: NgramModel, word: number): boolean {
  if ('inner' in model) return knows(model.inner, model.units[word] ?? UNKNOWN);
  if ('own' in model) return knows(model.own, word) || knows(model.base, word);
  return word !== UNKNOWN && model.known[word] === 1;
}

/** A state stands for one of each model. Both end the same words, so there are no more pairs than states of the two. */
class MixtureScorer implements Scorer {
  readonly startState: number;
  nextState: number = EMPTY_CONTEXT;
  private readonly base: Scorer;
  private readonly own: Scorer;
  private readonly states: PairIndex = new PairIndex();
  private readonly baseStates: IntList = new IntList();
  private readonly ownStates: IntList = new IntList();

  constructor(private readonly model: Mixture) {
    this.base = scorerOf(model.base);
    this.own = scorerOf(model.own);
    this.stateOf(EMPTY_CONTEXT, EMPTY_CONTEXT);
    this.startState = this.stateOf(this.base.startState, this.own.startState);
  }

  score(state: number, word: number): number {
    const { base, own, model } = this;
    const ofBase = base.score(this.baseStates.items[state], word);
    const ofOwn = own.score(this.ownStates.items[state], word);
    this.nextState = this.stateOf(base.nextState, own.nextState);
    if (!knows(model.own, word)) return Math.log1p(-model.share) + ofBase;
    const fromBase = knows(model.base, word) ? (1 - model.share) * Math.exp(ofBase) : 0;
    return Math.log(fromBase + model.share * Math.exp(ofOwn));
  }

  private stateOf(base: number, own: number): number {
    const state = this.states.add(base, own);
    if (state === this.baseStates.length) {
      this.baseStates.push(base);
      this.ownStates.push(own);
    }
    return state;
  }
}

class RespelledScorer implements Scorer {
  readonly startState: number;
  nextState: number = EMPTY_CONTEXT;
  private readonly inner: Scorer;

  constructor(private readonly model: Respelled) {
    this.inner = scorerOf(model.inner);
    this.startState = this.inner.startState;
  }

  score(state: number, word: number): number {
    const { inner, model } = this;
    let score = inner.score(state, model.units[word] ?? UNKNOWN);
    if (model.followers[word]) score += inner.score(inner.nextState, model.followers[word]);
    this.nextState = inner.nextState;
    return score;
  }
}

export function scorerOf(model: NgramModel): Scorer {
  if ('inner' in model) return new RespelledScorer(model);
  if ('own' in model) return new MixtureScorer(model);
  return 'slots' in model ? new LmScorer(model) : new CompactScorer(model);
}
