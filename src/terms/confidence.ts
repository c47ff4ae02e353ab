// From a candidate's share among its rivals to the chance that it is right, which also allows for the right
// translation being none of them.
import { weighted } from './features.js';
import type { NamedWeights } from './term-model.js';

/** Found as the built-in weights of the ranking were. */
export const BUILT_IN_CONFIDENCE: NamedWeights = {
  bias: -0.6,
  share: 0.5,
  'modifier.part': -0.1,
  'modifier.sameSourcePlace': 0.1,
  'modifier.sameTargetPlace': 0.1,
  'modifier.sameSourceForm': 0.1,
  'modifier.inShortSegments': 0.1,
  'modifier.nearOtherWords': 0.1,
  'modifier.backward': 0.2,
  'modifier.formByRule': -0.1,
  'modifier.rare': -0.1,
  'modifier.sourceFrequency': -0.1,
  'modifier.binding': 0.1,
  'modifier.similarSpelling': 0.1,
  'modifier.sameSpelling': 0.2,
  'modifier.copied': -0.8,
  'head.part': -0.1,
  'head.forward': -0.1,
  'head.sameTargetPlace': 0.1,
  'head.inShortSegments': 0.2,
  'head.nearOtherWords': 0.1,
  'head.backward': 0.1,
  'head.formByUse': 0.3,
  'head.rare': -0.1,
  'head.sourceFrequency': 0.1,
  'head.noun': 0.1,
  'head.similarSpelling': -0.1,
  'head.sameSpelling': -0.2,
  'head.severalSourceWords': 0.1,
  'head.severalTargetWords': 0.1,
  'head.copied': -1.4,
  pattern: 0.1,
  inflection: 0.1,
  seen: -0.1,
  frequency: -0.1,
  seenInflected: 0.2,
  modifierInPattern: 0.1,
  headInPattern: 0.1,
};

/** Shares are kept this far from 0 and 1: a candidate without rivals is not thereby certain. */
const MARGIN = 0.02;

export const logOdds = (share: number): number => Math.log((share + MARGIN) / (1 - share + MARGIN));

/** The inputs of the calibration beside a candidate's own features, which follow them. */
export const CALIBRATION_INPUTS = ['bias', 'share'] as const;

/** What the candidate's own features add to the log odds that it is right. */
export function supportOf(names: readonly string[], weights: NamedWeights): (features: readonly number[]) => number {
  const listed = names.map((name) => weights[name] ?? 0);
  return (features) => weights.bias + weighted(listed, features);
}

/** The candidates come best first, and their shares sum to at most 1. So do the results. */
export function confidences(ranked: readonly { share: number; support: number }[], weights: NamedWeights): number[] {
  if (ranked.length === 0) return [];
  const [{ share: top, support }] = ranked;
  const best = 1 / (1 + Math.exp(-(support + weights.share * logOdds(top))));
  const scale = Math.min(best / top, 1, (1 - best) / Math.max(1 - top, MARGIN));
  return ranked.map(({ share }, rank) => (rank === 0 ? best : share * scale));
}
