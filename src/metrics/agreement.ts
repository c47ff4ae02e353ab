// Agreement between raters beyond chance: 1 is perfect, 0 is what guessing gives.

/** For each rated item, the raters' answers. A missing one may be left out, or be `undefined`, `null` or NaN. */
export type Ratings<Answer> = readonly (readonly (Answer | null | undefined)[])[];

/** The answers to each item that has at least two, since a lone answer can neither agree nor disagree. */
function pairable<Answer>(items: Ratings<Answer>): Answer[][] {
  const isGiven = (answer: unknown): boolean => answer !== undefined && answer !== null && !Number.isNaN(answer);
  return items.map((answers) => answers.filter(isGiven) as Answer[]).filter((answers) => answers.length > 1);
}

function tally<Answer>(answers: readonly Answer[]): Map<Answer, number> {
  const counts = new Map<Answer, number>();
  for (const answer of answers) counts.set(answer, (counts.get(answer) ?? 0) + 1);
  return counts;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function sampleVariance(values: readonly number[]): number {
  const mean = sum(values) / values.length;
  return sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1);
}

/**
 * Krippendorff's alpha for answers on an ordered scale; undefined if the answers that can be paired are all the same.
 * His ordinal distance is the squared difference of mid-ranks, so both disagreements are variances of those ranks.
 */
export function krippendorffAlpha(ratings: Ratings<number>): number | undefined {
  const items = pairable(ratings);
  const counts = tally(items.flat());
  if (counts.size < 2) return undefined;
  const midRanks = new Map<number, number>();
  let below = 0;
  for (const [answer, count] of [...counts].sort(([a], [b]) => a - b)) {
    midRanks.set(answer, below + count / 2);
    below += count;
  }
  const ranked = items.map((answers) => answers.map((answer) => midRanks.get(answer) as number));
  const withinItems = sum(ranked.map((ranks) => ranks.length * sampleVariance(ranks))) / below;
  return 1 - withinItems / sampleVariance(ranked.flat());
}

/**
 * Fleiss' kappa for unordered categories; undefined if the answers that can be paired are all the same.
 * Items may have different numbers of answers, and each item then counts equally.
 */
export function fleissKappa<Answer>(ratings: Ratings<Answer>): number | undefined {
  const items = pairable(ratings);
  const shares = new Map<Answer, number>();
  let observed = 0;
  for (const answers of items) {
    for (const [answer, count] of tally(answers)) {
      const share = count / answers.length / items.length;
      shares.set(answer, (shares.get(answer) ?? 0) + share);
      observed += (share * (count - 1)) / (answers.length - 1);
    }
  }
  if (shares.size < 2) return undefined;
  const chance = sum([...shares.values()].map((share) => share ** 2));
  return (observed - chance) / (1 - chance);
}
