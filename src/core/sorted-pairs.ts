// A fixed set of pairs of integers, found by binary search. It takes 4 bytes a pair, where a hash table takes 18 to 36.
import { groupByKey, sharedInt32, toShared } from './arrays.js';
import { ABSENT, forEachPair, type PairTable } from './pair-index.js';

/** The pairs that begin with `lowest + row` are `starts[row]` up to `starts[row + 1]`, by their second number. */
export interface SortedPairs {
  readonly lowest: number;
  readonly starts: Int32Array;
  readonly seconds: Int32Array;
}

/** `ids` has, for each pair in its new place, the id that it had in the table. */
export function sortPairs(table: PairTable): { pairs: SortedPairs; ids: Int32Array } {
  let [count, lowest, highest] = [0, 0, 0];
  forEachPair(table, (first) => {
    count++;
    lowest = Math.min(lowest, first);
    highest = Math.max(highest, first);
  });
  const [rows, unsorted] = [new Int32Array(count), new Int32Array(count)];
  forEachPair(table, (first, second, id) => {
    rows[id] = first - lowest;
    unsorted[id] = second;
  });
  const { order: ids, starts } = groupByKey(rows, highest - lowest + 1);
  for (let row = 0; row + 1 < starts.length; row++) {
    if (starts[row + 1] - starts[row] > 1)
      ids.subarray(starts[row], starts[row + 1]).sort((a, b) => unsorted[a] - unsorted[b]);
  }
  const seconds = sharedInt32(count);
  for (let at = 0; at < count; at++) seconds[at] = unsorted[ids[at]];
  return { pairs: { lowest, starts: toShared(starts), seconds }, ids };
}

/** The pair's place, or `ABSENT`. */
export function findSorted({ lowest, starts, seconds }: SortedPairs, first: number, second: number): number {
  const row = first - lowest;
  if (row < 0 || row + 1 >= starts.length) return ABSENT;
  let low = starts[row];
  let high = starts[row + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (seconds[middle] === second) return middle;
    if (seconds[middle] < second) low = middle + 1;
    else high = middle;
  }
  return ABSENT;
}

/** Visits the pairs in the order of their places. */
export function forEachSorted(
  { lowest, starts, seconds }: SortedPairs,
  visit: (first: number, second: number) => void,
): void {
  for (let row = 0; row + 1 < starts.length; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++) visit(lowest + row, seconds[at]);
}
