// The one interface behind which every score of the model stands.
import type { PhraseStore } from './phrase-store.js';
import type { Sentence } from './sentence.js';

/** Takes feature values. In search it only sums their weighted score; for a finished translation it keeps them too. */
export class Tally {
  score: number = 0.5;
  values: number[] | undefined = undefined;

  constructor(readonly weights: Float64Array) {}

  add(index: number, value: number): void {
    this.score += this.weights[index] * value;
    if (this.values !== undefined) this.values[index] += value;
  }
}

/** One phrase appended to a hypothesis. It translates the source words from `start` up to `end`. */
export interface Step {
  phrase: number;
  start: number;
  end: number;
  /** Where the source words of the phrase before ended; 0 for the first phrase. */
  previousEnd: number;
  /** The first source word that is still untranslated after this step. */
  firstGap: number;
}

/**
 * A feature implements the earliest hook that knows enough, since earlier hooks run far less often.
 * Its state is `stateWidth` integers. Hypotheses with equal states are merged, so the state must hold all that
 * later scores depend on, and every slot must be written.
 */
export interface Feature {
  /** Values that depend on the phrase pair alone. */
  scorePhrase?(phrase: number, tally: Tally): void;
  /** Called for each new phrase, and again under new weights: prepares for `extend`, and guesses what that will add. */
  estimate?(phrase: number, tally: Tally): void;
  /** Called when the store has been emptied, and numbers its phrases from 0 again. */
  forgetPhrases?(): void;
  /** A guess at what `extend` adds for a jump over `distance` source words. */
  estimateJump?(distance: number, tally: Tally): void;
  beginSentence?(sentence: Sentence): void;
  /** Values that depend on the phrase pair and where in the sentence it stands. */
  scoreOption?(phrase: number, start: number, end: number, tally: Tally): void;
  /** A guess at what `extend` adds, where that depends on the place. */
  estimateOption?(phrase: number, start: number, tally: Tally): void;
  readonly stateWidth?: number;
  /** Writes the state before the first phrase; zeros by default. */
  start?(states: Int32Array, to: number): void;
  /** Reads the state at `from` and writes the one at `to`. */
  extend?(states: Int32Array, from: number, to: number, step: Step, tally: Tally): void;
  finish?(states: Int32Array, from: number, tally: Tally): void;
}

export interface FeatureSpec {
  readonly name: string;
  /** One for each value that the feature yields; used where the model has no weights for it. */
  readonly defaultWeights: readonly number[];
  /** Tuning leaves its weights alone. */
  readonly fixed?: boolean;
  /** The feature's values go to the tally's indices from `offset` on. */
  create(offset: number, phrases: PhraseStore): Feature;
}

/** Feature values or weights by feature name. */
export type NamedValues = Readonly<Record<string, readonly number[]>>;

export function flattenWeights(specs: readonly FeatureSpec[], weights: NamedValues): Float64Array {
  return Float64Array.from(
    specs.flatMap(({ name, defaultWeights }) => {
      const given = Object.hasOwn(weights, name) ? weights[name] : [];
      return defaultWeights.map((fallback, index) => given[index] ?? fallback);
    }),
  );
}

export function nameValues(specs: readonly FeatureSpec[], values: ArrayLike<number>): Record<string, number[]> {
  const all = Array.from(values);
  let offset = 0;
  return Object.fromEntries(
    specs.map(({ name, defaultWeights }) => [name, all.slice(offset, (offset += defaultWeights.length))]),
  );
}
