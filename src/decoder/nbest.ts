// Paths through the search graph in order of score. A path differs from the best one by a series of detours,
// each taking a merged hypothesis in place of its winner, and each nearer the start than the one before.
import { createRequire } from 'node:module';
import { EMPTY_HYPOTHESIS, NEXT_MERGED, NO_HYPOTHESIS, PARENT, type Hypotheses } from './hypotheses.js';

export interface Path {
  readonly score: number;
  /** Last phrase first. */
  readonly hypotheses: readonly number[];
}

/** The path that follows `base` for `shared` hypotheses and then takes the `rank`th best loser to `winner`. */
interface Detour {
  readonly score: number;
  readonly order: number;
  readonly base: Path;
  readonly shared: number;
  readonly losers: readonly number[];
  readonly rank: number;
}

/** Loaded on first use, because most runs ask for the best path alone. */
let heaps: typeof import('heap-js') | undefined;

function follow(graph: Hypotheses, prefix: number[], from: number): number[] {
  for (let at = from; at !== EMPTY_HYPOTHESIS; at = graph.field(at, PARENT)) prefix.push(at);
  return prefix;
}

function mergedInto(graph: Hypotheses, winner: number): number[] {
  const losers: number[] = [];
  for (let at = graph.field(winner, NEXT_MERGED); at !== NO_HYPOTHESIS; at = graph.field(at, NEXT_MERGED))
    losers.push(at);
  return losers;
}

/** `finals` are the complete hypotheses, best first. */
export function* pathsByScore(graph: Hypotheses, finals: readonly number[]): Generator<Path> {
  const { scores } = graph;
  let path: Path = { score: scores[finals[0]], hypotheses: follow(graph, [], finals[0]) };
  yield path;

  heaps ??= createRequire(import.meta.url)('heap-js') as typeof import('heap-js');
  const detours = new heaps.Heap<Detour>((a, b) => b.score - a.score || a.order - b.order);
  const byScore = (a: number, b: number): number => scores[b] - scores[a] || a - b;
  const losersOf = new Map<number, number[]>();
  let order = 0;
  const offer = (base: Path, shared: number, losers: readonly number[], rank: number): void => {
    if (rank >= losers.length) return;
    const score = base.score - scores[base.hypotheses[shared]] + scores[losers[rank]];
    detours.push({ score, order: order++, base, shared, losers, rank });
  };

  // All complete hypotheses are rivals for the last place, whatever their states.
  const lastRivals = finals.flatMap((final) => [final, ...mergedInto(graph, final)]).filter((at) => at !== finals[0]);
  offer(path, 0, lastRivals.sort(byScore), 0);
  for (let settled = 1; ;) {
    for (let shared = settled; shared < path.hypotheses.length; shared++) {
      const winner = path.hypotheses[shared];
      if (!losersOf.has(winner)) losersOf.set(winner, mergedInto(graph, winner).sort(byScore));
      offer(path, shared, losersOf.get(winner) as number[], 0);
    }
    const detour = detours.pop();
    if (!detour) return;
    const { base, shared, losers, rank, score } = detour;
    offer(base, shared, losers, rank + 1);
    path = { score, hypotheses: follow(graph, base.hypotheses.slice(0, shared), losers[rank]) };
    settled = shared + 1;
    yield path;
  }
}
