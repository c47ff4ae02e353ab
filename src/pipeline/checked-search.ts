// The last stage of a sentence. A translation that fails a check gives way to the best one that fails less, from a search
// without the phrase pairs at fault. If there is none it stands, and its faults become warnings.
import type { Finding } from '../core/warning.js';
import type { Rendering } from '../engine/rendering.js';
import type { SearchOptions } from '../engine/translation.js';

const MOST_RETRIES = 2;
/** How many candidates of a further search are checked. */
const CANDIDATES = 4;
/** The score that a candidate may lose for each doubt that it removes. Removing a sure fault is worth any loss. */
const COST_OF_DOUBT = 1.3;
const COST_OF_FAULT = 1000;

const meritOf = ({ score, findings = [] }: Rendering): number =>
  findings.reduce((merit, { isDoubt }) => merit - (isDoubt ? COST_OF_DOUBT : COST_OF_FAULT), score);

/** Translations, best first, of which the first has its `findings`. */
export function searchChecked(
  search: (options: SearchOptions) => Rendering[],
  check: (rendering: Rendering) => Rendering,
  options: SearchOptions,
): Rendering[] {
  const wanted = options.nbest ?? 1;
  const first = search(options);
  let best = first.with(0, check(first[0]));
  const avoid: Finding[] = [];
  for (let retry = 0, latest = best[0]; retry < MOST_RETRIES; retry++) {
    const faults = latest.findings?.filter(({ isIn }) => isIn) ?? [];
    // Only a sure fault is worth a third search.
    if (!faults.some(({ isDoubt }) => retry === 0 || !isDoubt)) break;
    avoid.push(...faults);
    const others = search({ ...options, avoid, nbest: wanted + CANDIDATES - 1 });
    for (const [rank, other] of others.slice(0, CANDIDATES).entries()) {
      if (rank > 0 && other.score <= meritOf(best[0])) break;
      const checked = check(other);
      if (rank === 0) latest = checked;
      if (meritOf(checked) > meritOf(best[0])) best = [checked, ...others.slice(rank + 1, rank + wanted)];
    }
    if (best[0].findings?.every(({ isDoubt }) => isDoubt)) break;
  }
  return best;
}
