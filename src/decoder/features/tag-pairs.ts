import { SENTENCE_END, SENTENCE_START } from '../../core/vocabulary.js';
import type { Feature, FeatureSpec, Step, Tally } from '../feature.js';
import type { PhraseStore } from '../phrase-store.js';

/** Counts neighbouring words whose tags form one of `pairs`, across phrase boundaries and at the sentence's ends too. */
class TagPairCount implements Feature {
  readonly stateWidth: number = 1;
  private readonly counted: Uint8Array;
  /** Tags that start no pair share one state, so that hypotheses which end in them can be merged. */
  private readonly stateOfTag: Int32Array;

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
    private readonly tags: Int32Array,
    pairs: readonly (readonly [number, number])[],
  ) {
    const tagCount = tags.reduce((highest, tag) => Math.max(highest, tag), Math.max(SENTENCE_END, ...pairs.flat())) + 1;
    this.stateOfTag = new Int32Array(tagCount);
    this.counted = new Uint8Array((tagCount + 1) * tagCount);
    for (const [first, second] of pairs) {
      this.stateOfTag[first] = (first + 1) * tagCount;
      this.counted[this.stateOfTag[first] + second] = 1;
    }
  }

  scorePhrase(phrase: number, tally: Tally): void {
    const wordStarts = this.phrases.wordStarts.items;
    for (let at = wordStarts[phrase] + 1; at < wordStarts[phrase + 1]; at++) {
      if (this.counted[this.stateOfTag[this.tagAt(at - 1)] + this.tagAt(at)]) tally.add(this.offset, 1);
    }
  }

  start(states: Int32Array, to: number): void {
    states[to] = this.stateOfTag[SENTENCE_START];
  }

  extend(states: Int32Array, from: number, to: number, { phrase }: Step, tally: Tally): void {
    const wordStarts = this.phrases.wordStarts.items;
    if (states[from] !== 0 && this.counted[states[from] + this.tagAt(wordStarts[phrase])]) tally.add(this.offset, 1);
    states[to] = this.stateOfTag[this.tagAt(wordStarts[phrase + 1] - 1)];
  }

  finish(states: Int32Array, from: number, tally: Tally): void {
    if (this.counted[states[from] + SENTENCE_END]) tally.add(this.offset, 1);
  }

  private tagAt(at: number): number {
    return this.tags[this.phrases.standIns.items[at]];
  }
}

/** `tags` gives each word id its tag. The sentence's ends have the tags `SENTENCE_START` and `SENTENCE_END`. */
export function tagPairCount(
  name: string,
  defaultWeight: number,
  tags: Int32Array,
  pairs: readonly (readonly [number, number])[],
): FeatureSpec {
  return {
    name,
    defaultWeights: [defaultWeight],
    create: (offset, phrases) => new TagPairCount(offset, phrases, tags, pairs),
  };
}
