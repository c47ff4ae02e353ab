// Features of a phrase pair alone.
import type { FeatureSpec } from '../feature.js';
import { ORIGINS, type Origin } from '../sentence.js';

export function translationScores(defaultWeights: readonly number[]): FeatureSpec {
  const count = defaultWeights.length;
  return {
    name: 'translation',
    defaultWeights,
    create: (offset, phrases) => ({
      scorePhrase(phrase, tally) {
        for (let k = 0; k < count; k++) tally.add(offset + k, phrases.scores[phrase * count + k]);
      },
    }),
  };
}

/** Minus the number of target words, as in Moses. */
export const wordPenalty: FeatureSpec = {
  name: 'wordPenalty',
  defaultWeights: [-0.28],
  create: (offset, phrases) => ({ scorePhrase: (phrase, tally) => tally.add(offset, -phrases.lengthOf(phrase)) }),
};

export const phrasePenalty: FeatureSpec = {
  name: 'phrasePenalty',
  defaultWeights: [0],
  create: (offset) => ({ scorePhrase: (_phrase, tally) => tally.add(offset, 1) }),
};

/** Counts the phrases of one origin. */
export function originCount(name: string, origin: Origin, defaultWeight: number): FeatureSpec {
  const wanted = ORIGINS.indexOf(origin);
  return {
    name,
    defaultWeights: [defaultWeight],
    create: (offset, phrases) => ({
      scorePhrase(phrase, tally) {
        if (phrases.origins.items[phrase] === wanted) tally.add(offset, 1);
      },
    }),
  };
}

/** Counts the pairs that were seen once, twice, and three to five times. */
export const rarePairs: FeatureSpec = {
  name: 'rarePairs',
  defaultWeights: [-0.1, -0.03, -0.02],
  create: (offset, phrases) => ({
    scorePhrase(phrase, tally) {
      const count = phrases.counts.items[phrase];
      if (count > 0 && count <= 5) tally.add(offset + Math.min(count, 3) - 1, 1);
    },
  }),
};
