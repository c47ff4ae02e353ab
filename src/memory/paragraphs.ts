// Cuts a corrected paragraph into its sentence pairs, by their lengths (after Gale and Church, 1993).
import type { SegmentPair } from '../core/corpus.js';
import type { Languages } from '../language/language.js';
import { splitSentences } from '../text/sentences.js';

/** How many sentences of each side may form a pair, and what that costs. */
const SHAPES = [
  [1, 1, 0],
  [1, 2, 2.5],
  [2, 1, 2.5],
] as const;
const VARIANCE_PER_CHARACTER = 6.8;
/** Beyond this cost of one pair, about three standard deviations, its sides are not taken for translations. */
const MAX_COST = 4.5;

interface Path {
  readonly cost: number;
  readonly pairs: readonly SegmentPair[];
}

/** None if it is one sentence, or if its sentences cannot be paired. */
export function sentencePairsOf(paragraph: SegmentPair, languages: Languages): readonly SegmentPair[] {
  const sources = splitSentences(paragraph.source, languages.source);
  if (sources.length < 2) return [];
  const targets = splitSentences(paragraph.target, languages.target);
  const ratio = paragraph.source.length / paragraph.target.length;
  const best = Array.from({ length: sources.length + 1 }, () => new Map<number, Path>());
  best[0].set(0, { cost: 0, pairs: [] });
  sources.forEach((_, i) => {
    for (const [j, before] of best[i]) {
      for (const [down, across, rarity] of SHAPES) {
        if (i + down > sources.length || j + across > targets.length) continue;
        const source = sources
          .slice(i, i + down)
          .join('')
          .trim();
        const target = targets
          .slice(j, j + across)
          .join('')
          .trim();
        const [own, other] = [source.length, target.length * ratio];
        const misfit = (own - other) ** 2 / (VARIANCE_PER_CHARACTER * (own + other));
        const cost = before.cost + rarity + misfit;
        if (misfit <= MAX_COST && cost < (best[i + down].get(j + across)?.cost ?? Infinity))
          best[i + down].set(j + across, { cost, pairs: [...before.pairs, { source, target }] });
      }
    }
  });
  const pairs = best[sources.length].get(targets.length)?.pairs ?? [];
  return pairs.length > 1 ? pairs : [];
}
