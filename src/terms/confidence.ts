// From a candidate's share among its rivals to the chance that it is right, which also allows for the right
// translation being none of them.
import { weighted } from './features.js';
import type { NamedWeights } from './term-model.js';

export const BUILT_IN_CONFIDENCE: NamedWeights = { bias: -0.5, share: 0.7, 'modifier.copied': -1, 'head.copied': -1 };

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
