import { Tally, type Feature, type FeatureSpec, type Step } from './feature.js';
import type { PhraseStore } from './phrase-store.js';
import type { Sentence } from './sentence.js';

type With<Hook extends keyof Feature> = Feature & Required<Pick<Feature, Hook>>;

/** All of a model's features as one: their states side by side, their scores summed. */
export class FeatureSet {
  readonly tally: Tally;
  readonly stateWidth: number = 0;
  private readonly features: readonly Feature[];
  private readonly phraseScorers: readonly With<'scorePhrase'>[];
  private readonly estimators: readonly With<'estimate'>[];
  private readonly optionScorers: readonly With<'scoreOption'>[];
  private readonly optionEstimators: readonly With<'estimateOption'>[];
  private readonly extenders: readonly With<'extend'>[];
  private readonly stateOffsets: Int32Array;

  constructor(specs: readonly FeatureSpec[], phrases: PhraseStore) {
    let valueCount = 0;
    this.features = specs.map((spec) => {
      const feature = spec.create(valueCount, phrases);
      valueCount += spec.defaultWeights.length;
      return feature;
    });
    this.tally = new Tally(new Float64Array(valueCount));
    this.phraseScorers = this.having('scorePhrase');
    this.estimators = this.having('estimate');
    this.optionScorers = this.having('scoreOption');
    this.optionEstimators = this.having('estimateOption');
    this.extenders = this.having('extend');
    this.stateOffsets = new Int32Array(this.extenders.length);
    for (const [index, feature] of this.extenders.entries()) {
      this.stateOffsets[index] = this.stateWidth;
      this.stateWidth += feature.stateWidth ?? 0;
    }
  }

  forgetPhrases(): void {
    for (const feature of this.features) feature.forgetPhrases?.();
  }

  beginSentence(sentence: Sentence): void {
    for (const feature of this.features) feature.beginSentence?.(sentence);
  }

  scorePhrase(phrase: number): number {
    const { tally, phraseScorers } = this;
    tally.score = 0;
    for (let k = 0; k < phraseScorers.length; k++) phraseScorers[k].scorePhrase(phrase, tally);
    return tally.score;
  }

  estimate(phrase: number): number {
    const { tally, estimators } = this;
    tally.score = 0;
    for (let k = 0; k < estimators.length; k++) estimators[k].estimate(phrase, tally);
    return tally.score;
  }

  estimateJump(distance: number): number {
    this.tally.score = 0;
    for (const feature of this.features) feature.estimateJump?.(distance, this.tally);
    return this.tally.score;
  }

  scoreOption(phrase: number, start: number, end: number): number {
    const { tally, optionScorers } = this;
    tally.score = 0;
    for (let k = 0; k < optionScorers.length; k++) optionScorers[k].scoreOption(phrase, start, end, tally);
    return tally.score;
  }

  estimateOption(phrase: number, start: number): number {
    const { tally, optionEstimators } = this;
    tally.score = 0;
    for (let k = 0; k < optionEstimators.length; k++) optionEstimators[k].estimateOption(phrase, start, tally);
    return tally.score;
  }

  start(states: Int32Array, to: number): void {
    states.fill(0, to, to + this.stateWidth);
    this.extenders.forEach((feature, k) => feature.start?.(states, to + this.stateOffsets[k]));
  }

  /** Leaves the score of the step in the tally; `isLast` adds that of the sentence's end. */
  extend(states: Int32Array, from: number, to: number, step: Step, isLast: boolean): void {
    const { tally, extenders, stateOffsets } = this;
    tally.score = 0;
    for (let k = 0; k < extenders.length; k++) {
      extenders[k].extend(states, from + stateOffsets[k], to + stateOffsets[k], step, tally);
    }
    if (!isLast) return;
    for (let k = 0; k < extenders.length; k++) extenders[k].finish?.(states, to + stateOffsets[k], tally);
  }

  private having<Hook extends keyof Feature>(hook: Hook): With<Hook>[] {
    return this.features.filter((feature): feature is With<Hook> => feature[hook] !== undefined);
  }
}
