// Pairs the paragraphs or sentences of a text with those of its translation, by their lengths (Gale and Church 1993)
// and by what a translation leaves as it is: numbers, names, tags.
import type { SegmentPair } from '../core/corpus.js';
import type { Languages } from '../language/language.js';
import { splitSentences } from './sentences.js';

/** How many units of each side may form a pair, and what that costs. */
const SHAPES = [
  [1, 1, 0],
  [1, 2, 2.5],
  [2, 1, 2.5],
  [1, 0, 4],
  [0, 1, 4],
] as const;
const VARIANCE_PER_CHARACTER = 6.8;
/** Beyond this cost of one pair, about three standard deviations, its sides are not taken for translations. */
const MAX_MISFIT = 4.5;
/** For two units that share all their anchors; it is a cost if they share none. */
const ANCHOR_GAIN = 1.5;
const ANCHOR = /<[gx]\d|\d+|(?<=\s)\p{Lu}\p{L}*\p{Lu}\p{L}*|[?%:]/gu;
/** The search keeps this near the diagonal, so that its time is linear. */
const BAND = 150;

export interface AlignedUnits extends SegmentPair {
  /** The number of its first source unit. */
  readonly first: number;
}

function anchorCost(own: readonly string[], other: readonly string[]): number {
  if (own.length + other.length === 0) return 0;
  const shared = own.filter((anchor) => other.includes(anchor)).length;
  return ANCHOR_GAIN * (1 - (4 * Math.min(shared, other.length)) / (own.length + other.length));
}

/** The pairs, in order. A unit with no counterpart is in none. */
export function alignUnits(sources: readonly string[], targets: readonly string[]): AlignedUnits[] {
  const total = (units: readonly string[]): number => units.reduce((sum, { length }) => sum + length, 0);
  if (total(sources) === 0 || total(targets) === 0) return [];
  const ratio = total(sources) / total(targets);
  const [ofSources, ofTargets] = [sources, targets].map((units) =>
    units.map((unit): string[] => unit.match(ANCHOR)?.slice(0, 20) ?? []),
  );
  const costOf = (i: number, j: number, [down, across, rarity]: (typeof SHAPES)[number]): number => {
    if (down === 0 || across === 0) return rarity;
    const own = sources[i].length + (down > 1 ? sources[i + 1].length : 0);
    const other = ratio * (targets[j].length + (across > 1 ? targets[j + 1].length : 0));
    const misfit = (own - other) ** 2 / (VARIANCE_PER_CHARACTER * (own + other + 1));
    if (misfit > MAX_MISFIT) return Infinity;
    const [left, right] = [
      down > 1 ? [...ofSources[i], ...ofSources[i + 1]] : ofSources[i],
      across > 1 ? [...ofTargets[j], ...ofTargets[j + 1]] : ofTargets[j],
    ];
    return rarity + misfit + anchorCost(left, right);
  };

  const reach = Math.min(targets.length, BAND + Math.ceil(targets.length / sources.length));
  const width = 2 * reach + 1;
  const lowest = (i: number): number => Math.round((i * targets.length) / sources.length) - reach;
  const cellOf = (i: number, j: number): number => i * width + j - lowest(i);
  const isInside = (i: number, j: number): boolean =>
    i <= sources.length && j <= targets.length && j >= lowest(i) && j < lowest(i) + width;
  const costs = new Float32Array((sources.length + 1) * width).fill(Infinity);
  const steps = new Uint8Array(costs.length);
  costs[cellOf(0, 0)] = 0;
  for (let i = 0; i <= sources.length; i++) {
    for (let j = Math.max(0, lowest(i)); isInside(i, j); j++) {
      SHAPES.forEach((shape, step) => {
        if (!isInside(i + shape[0], j + shape[1])) return;
        const [cell, cost] = [cellOf(i + shape[0], j + shape[1]), costs[cellOf(i, j)] + costOf(i, j, shape)];
        if (cost < costs[cell]) [costs[cell], steps[cell]] = [cost, step];
      });
    }
  }

  const joined = (units: readonly string[]): string => units.map((unit) => unit.trim()).join(' ');
  const pairs: AlignedUnits[] = [];
  for (let [i, j] = [sources.length, targets.length]; i > 0 && j > 0;) {
    const [down, across] = SHAPES[steps[cellOf(i, j)]];
    [i, j] = [i - down, j - across];
    if (down > 0 && across > 0)
      pairs.push({
        source: joined(sources.slice(i, i + down)),
        target: joined(targets.slice(j, j + across)),
        first: i,
      });
  }
  return pairs.reverse();
}

/** None if the paragraph is one sentence, or if some of its sentences cannot be paired. */
export function sentencePairsOf(paragraph: SegmentPair, languages: Languages): SegmentPair[] {
  const sources = splitSentences(paragraph.source, languages.source);
  if (sources.length < 2) return [];
  const pairs = alignUnits(sources, splitSentences(paragraph.target, languages.target));
  const letters = (text: string): number => text.replace(/\s/g, '').length;
  const isWhole = (['source', 'target'] as const).every(
    (side) => letters(pairs.map((pair) => pair[side]).join('')) === letters(paragraph[side]),
  );
  return pairs.length > 1 && isWhole ? pairs.map(({ source, target }) => ({ source, target })) : [];
}
