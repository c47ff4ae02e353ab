// The translation model: how much link weight each pair of classes holds, at one level of stemming.
import { IntList, sharedFloat32, sharedInt32 } from '../core/arrays.js';
import { CERTAIN, slotPosition, SLOTS, slotWeight, type Bitext } from './soft-links.js';

/** For each class of one side: its links in all, and about how many different partners they have. */
export interface Totals {
  readonly links: Float32Array;
  readonly partners: Float32Array;
}

/** The row of source class `c` is the entries `starts[c]` up to `starts[c + 1]`. */
export interface LinkCounts {
  readonly starts: Int32Array;
  readonly targetClasses: Int32Array;
  readonly weights: Int32Array;
  readonly source: Totals;
  readonly target: Totals;
}

export function countLinks({ bitext, level }: { readonly bitext: Bitext; readonly level: number }): LinkCounts {
  const { occurrences, slots } = bitext;
  const { tokens, starts: targetStarts } = bitext.target;
  const { firstWord } = bitext.source.levels[level];
  const { classOf, frequency } = bitext.target.levels[level];
  const rows = firstWord.length - 1;
  const starts = sharedInt32(rows + 1);
  const source = { links: sharedFloat32(rows), partners: sharedFloat32(rows) };
  const target = { links: sharedFloat32(frequency.length), partners: sharedFloat32(frequency.length) };
  const targetClasses = new IntList();
  const weights = new IntList();
  const sums = new Float64Array(frequency.length);
  for (let row = 0; row < rows; row++) {
    for (
      let entry = occurrences.starts[firstWord[row]], end = occurrences.starts[firstWord[row + 1]];
      entry < end;
      entry++
    ) {
      const first = targetStarts[occurrences.sentences[entry]];
      const firstSlot = occurrences.positions[entry] * SLOTS;
      for (let at = firstSlot; at < firstSlot + SLOTS && slots[at] !== 0; at++) {
        const other = classOf[tokens[first + slotPosition(slots[at])]];
        if (sums[other] === 0) targetClasses.push(other);
        sums[other] += slotWeight(slots[at]);
      }
    }
    starts[row + 1] = targetClasses.length;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const other = targetClasses.items[at];
      const count = sums[other] / CERTAIN;
      weights.push(Math.min(sums[other], 2 ** 31 - 1));
      source.links[row] += count;
      target.links[other] += count;
      source.partners[row] += Math.min(1, count);
      target.partners[other] += Math.min(1, count);
      sums[other] = 0;
    }
  }
  return { starts, targetClasses: targetClasses.freeze(), weights: weights.freeze(), source, target };
}
