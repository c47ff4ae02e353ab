// Precision and recall of joins, as in Stymne and Cancedda (2011), section 5.2.

/** How far the length of a part may change with its joint. */
const LONGEST_JOINT = 3;

export interface JoinCounts {
  /** Gaps that were closed, that should have been, and both. */
  made: number;
  wanted: number;
  right: number;
}

const wordsOf = (line: string): string[] => line.normalize('NFC').toLowerCase().split(/\s+/).filter(Boolean);

function sharedStart(part: string, word: string, from: number): number {
  let length = 0;
  while (length < part.length && part[length] === word[from + length]) length++;
  return length;
}

/** The ways to read `word` as the parts from `first` on: the index after the last part of each. */
function readings(parts: readonly string[], first: number, word: string): number[] {
  const ends: number[] = [];
  let starts = new Set([0]);
  for (let at = first; at < parts.length && starts.size > 0; at++) {
    const part = parts[at];
    const next = new Set<number>();
    for (const start of starts) {
      if (word.slice(start) === part || (at === first && word === `${part}-`)) ends.push(at + 1);
      const shared = sharedStart(part, word, start);
      if (shared === 0 || shared < part.length - LONGEST_JOINT) continue;
      const last = Math.min(start + part.length + LONGEST_JOINT, word.length - 1);
      for (let end = start + Math.max(1, shared - 1); end <= last; end++) next.add(end);
    }
    starts = next;
  }
  return ends;
}

/** The gaps of `apart` that are closed in `joined`, each by the word after it; undefined if the words differ. */
export function joinsOf(apart: string, joined: string): Set<number> | undefined {
  const parts = wordsOf(apart);
  // For each word, the parts at which it can end, each with the part at which it then starts.
  const steps: Map<number, number>[] = [];
  for (const word of wordsOf(joined)) {
    const step = new Map<number, number>();
    for (const first of steps.at(-1)?.keys() ?? [0])
      for (const end of readings(parts, first, word)) step.set(end, first);
    steps.push(step);
  }
  const joins = new Set<number>();
  let end = parts.length;
  for (const step of steps.reverse()) {
    const first = step.get(end);
    if (first === undefined) return undefined;
    while (--end > first) joins.add(end);
  }
  return end === 0 ? joins : undefined;
}

export function addJoins(counts: JoinCounts, made: ReadonlySet<number>, wanted: ReadonlySet<number>): void {
  counts.made += made.size;
  counts.wanted += wanted.size;
  for (const gap of made) counts.right += +wanted.has(gap);
}

/** A share with nothing to count is 1. */
export function joinScores({ made, wanted, right }: JoinCounts): { precision: number; recall: number; f1: number } {
  const share = (some: number, all: number): number => (all === 0 ? 1 : some / all);
  return { precision: share(right, made), recall: share(right, wanted), f1: share(2 * right, made + wanted) };
}
