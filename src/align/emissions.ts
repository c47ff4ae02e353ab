// The chance of a word given its partner, as a ratio to its chance with no partner in view. Counts of whole words
// back off to stems, those to shorter stems, and those to chance and spelling. A token's own links are left out of
// the counts that judge it, so a rare word cannot collect the links that nothing else wants.
import { groupByKey } from '../core/arrays.js';
import { MAX_STRIDE, strideFor, type Lattice, type SideArrays } from './lattice.js';
import type { LinkCounts, Totals } from './link-counts.js';
import { LEVELS, type Side } from './side.js';
import { CERTAIN, slotPosition, SLOTS, slotWeight, type Bitext, type Range } from './soft-links.js';
import { T } from './tuning.js';

export class Emissions {
  private readonly sourceOwn: Float64Array = new Float64Array(MAX_STRIDE);
  private readonly targetOwn: Float64Array = new Float64Array(MAX_STRIDE);
  private readonly sourceTotals: Totals[];
  private readonly targetTotals: Totals[];
  private readonly alpha = [T.a0, T.a1, T.a2];
  private readonly disc = [T.d0, T.d1, T.d2];

  constructor(
    private readonly bitext: Bitext,
    private readonly counts: readonly LinkCounts[],
    private readonly lattice: Lattice,
  ) {
    this.sourceTotals = counts.map((level) => level.source);
    this.targetTotals = counts.map((level) => level.target);
  }

  /**
   * Writes the count of every word pair in the sentences to the lattice, sentence after sentence. Going through them
   * by source word lets each sparse row be spread out once, after which a look-up is one array read.
   */
  gather({ from, to }: Range): void {
    const { source, target } = this.bitext;
    const firstToken = source.starts[from];
    const firstTarget = target.starts[from];
    const words = source.tokens.subarray(firstToken, source.starts[to]);
    const sentenceOf = new Int32Array(words.length);
    const cellOf = new Int32Array(words.length);
    for (let sentence = from, token = 0, cell = 0; sentence < to; sentence++) {
      for (; token < source.starts[sentence + 1] - firstToken; token++) {
        sentenceOf[token] = sentence;
        cellOf[token] = cell;
        cell += target.starts[sentence + 1] - target.starts[sentence];
      }
    }
    const { order, starts: wordStarts } = groupByKey(words, source.wordCount);
    const others = new Int32Array(target.starts[to] - firstTarget);
    const cells = this.lattice.counts;
    const targetStarts = target.starts;
    for (let level = 0; level < LEVELS; level++) {
      const { starts, targetClasses, weights } = this.counts[level];
      const { firstWord } = source.levels[level];
      const { classOf, frequency } = target.levels[level];
      for (let at = 0; at < others.length; at++) others[at] = classOf[target.tokens[firstTarget + at]];
      const spread = new Float32Array(frequency.length);
      const plane = level * this.lattice.planeSize;
      for (let row = 0; row + 1 < firstWord.length; row++) {
        const first = wordStarts[firstWord[row]];
        const end = wordStarts[firstWord[row + 1]];
        if (first === end) continue;
        for (let at = starts[row]; at < starts[row + 1]; at++) spread[targetClasses[at]] = weights[at] / CERTAIN;
        for (let entry = first; entry < end; entry++) {
          const token = order[entry];
          const stop = targetStarts[sentenceOf[token] + 1] - firstTarget;
          let cell = plane + cellOf[token];
          for (let at = targetStarts[sentenceOf[token]] - firstTarget; at < stop; at++)
            cells[cell++] = spread[others[at]];
        }
        for (let at = starts[row]; at < starts[row + 1]; at++) spread[targetClasses[at]] = 0;
      }
    }
  }

  /** Fills the lattice's matrices for one gathered sentence pair. */
  fill(sentence: number, firstCell: number): void {
    const { lattice } = this;
    const { source, target } = this.bitext;
    const rows = source.starts[sentence + 1] - source.starts[sentence];
    const columns = target.starts[sentence + 1] - target.starts[sentence];
    this.leaveOwnLinksOut(source.starts[sentence], firstCell, rows, columns);
    this.weighWords(source, sentence, this.sourceTotals, this.sourceOwn, lattice.source);
    this.weighWords(target, sentence, this.targetTotals, this.targetOwn, lattice.target);
    lattice.mixLevels(firstCell, rows, columns);
    this.favourLookalikes(sentence, rows, columns);
  }

  private leaveOwnLinksOut(firstToken: number, firstCell: number, rows: number, columns: number): void {
    const { slots } = this.bitext;
    const { counts, planeSize } = this.lattice;
    for (let j = 0; j < columns; j++) this.targetOwn[j] = 0;
    for (let i = 0; i < rows; i++) {
      let own = 0;
      const firstSlot = (firstToken + i) * SLOTS;
      for (let at = firstSlot; at < firstSlot + SLOTS && slots[at] !== 0; at++) {
        const j = slotPosition(slots[at]);
        const weight = slotWeight(slots[at]) / CERTAIN;
        own += weight;
        this.targetOwn[j] += weight;
        for (let level = 0; level < LEVELS; level++) counts[level * planeSize + firstCell + i * columns + j] -= weight;
      }
      this.sourceOwn[i] = own;
    }
  }

  private weighWords(
    side: Side,
    sentence: number,
    totals: readonly Totals[],
    own: Float64Array,
    out: SideArrays,
  ): void {
    const { tokens, starts, levels } = side;
    const { asGiven, asEmitted, nulls } = out;
    for (let k = 0, at = starts[sentence]; at < starts[sentence + 1]; at++, k++) {
      let rest = 1;
      let linked = 0.7;
      for (let level = 0; level < LEVELS; level++) {
        const id = levels[level].classOf[tokens[at]];
        const links = Math.max(0, totals[level].links[id] - own[k]);
        const backOff = this.alpha[level] + this.disc[level] * totals[level].partners[id];
        const share = rest / (links + backOff);
        asGiven[level * MAX_STRIDE + k] = share;
        asEmitted[level * MAX_STRIDE + k] = tokens.length / (levels[level].frequency[id] - T.simLoo);
        rest = share * backOff;
        if (level === 0) linked = (links + T.nulA * linked) / (levels[level].frequency[id] - 1 + T.nulA);
      }
      asGiven[LEVELS * MAX_STRIDE + k] = rest * T.base + 1e-6;
      asEmitted[LEVELS * MAX_STRIDE + k] = 1;
      nulls[k] = T.nul * Math.max(0.02, 1 - linked) ** T.nulPow;
    }
  }

  private favourLookalikes(sentence: number, rows: number, columns: number): void {
    const { source, target, lookalike, likeness } = this.bitext;
    const { forward, reverse } = this.lattice;
    const stride = strideFor(columns);
    for (let i = 0; i < rows; i++) {
      const token = source.starts[sentence] + i;
      if (likeness[token] === 0) continue;
      for (let j = 0; j < columns; j++) {
        if (target.tokens[target.starts[sentence] + j] !== lookalike[token]) continue;
        const bonus = T.sim * likeness[token];
        const s = this.lattice.source,
          t = this.lattice.target;
        forward[i * stride + j] += bonus * s.asGiven[LEVELS * MAX_STRIDE + i] * t.asEmitted[j] * 0.1;
        reverse[i * stride + j] += bonus * t.asGiven[LEVELS * MAX_STRIDE + j] * s.asEmitted[i] * 0.1;
      }
    }
  }
}
