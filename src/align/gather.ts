// Looks up the link counts of every word pair in a block of sentences, without hashing. The block is walked by source
// word, so each sparse row is spread over a dense array once, after which a look-up is one read.
import { groupByKey } from '../core/arrays.js';
import type { Lattice } from './lattice.js';
import type { CountRows, LinkCounts } from './link-counts.js';
import { LEVELS } from './side.js';
import { SLOTS, slotWeight, slotWord, type Bitext, type Range } from './soft-links.js';

/** For each source token of the block, in the order of `groupByKey`: these integers. */
const FIELDS = 4;
const TOKEN = 0;
const FIRST_CELL = 1;
/** Where its target sentence's classes lie in the lattice, level after level, and how many they are. */
const FIRST_CLASS = 2;
const CLASS_COUNT = 3;

class Gatherer {
  /** The weight of each target class in the rows of the current source word. It is left as it was found, all zeros. */
  private readonly spread: Int32Array;
  private readonly wordStarts: Int32Array;
  private readonly records: Int32Array;

  constructor(
    private readonly bitext: Bitext,
    { from, to }: Range,
    private readonly lattice: Lattice,
  ) {
    const { source, target } = bitext;
    const { columnClasses } = lattice;
    const words = source.tokens.subarray(source.starts[from], source.starts[to]);
    this.spread = lattice.spread;
    this.wordStarts = groupByKey(words, source.wordCount).starts;
    const next = this.wordStarts.slice();
    const records = (this.records = new Int32Array(words.length * FIELDS));
    for (let sentence = from, cell = 0, firstClass = 0; sentence < to; sentence++) {
      if (source.starts[sentence] === source.starts[sentence + 1]) continue;
      const columns = target.starts[sentence + 1] - target.starts[sentence];
      for (let token = source.starts[sentence]; token < source.starts[sentence + 1]; token++) {
        const record = next[source.tokens[token]]++ * FIELDS;
        records[record + TOKEN] = token;
        records[record + FIRST_CELL] = cell;
        records[record + FIRST_CLASS] = firstClass;
        records[record + CLASS_COUNT] = columns * LEVELS;
        cell += columns * LEVELS;
      }
      for (let column = 0; column < columns; column++) {
        const classesAt = target.tokens[target.starts[sentence] + column] * LEVELS;
        for (let level = 0; level < LEVELS; level++)
          columnClasses[firstClass + level * columns + column] = target.classes[classesAt + level];
      }
      firstClass += columns * LEVELS;
    }
  }

  gather(part: CountRows): void {
    const { wordStarts } = this;
    const { classes } = this.bitext.source;
    const current = new Int32Array(LEVELS).fill(-1);
    for (let word = part.words.from; word < part.words.to; word++) {
      if (wordStarts[word] === wordStarts[word + 1]) continue;
      for (let level = 0; level < LEVELS; level++) {
        const id = classes[word * LEVELS + level];
        if (id === current[level]) continue;
        if (current[level] >= 0) this.spreadRow(part, current[level], 0);
        this.spreadRow(part, (current[level] = id), 1);
      }
      this.copyRows(wordStarts[word] * FIELDS, wordStarts[word + 1] * FIELDS);
    }
    for (const id of current) if (id >= 0) this.spreadRow(part, id, 0);
  }

  private spreadRow({ firstClass, bounds, entries }: CountRows, id: number, factor: number): void {
    const { spread } = this;
    const row = 2 * (id - firstClass);
    for (let at = bounds[row], end = bounds[row + 1]; at < end; at += 2) spread[entries[at]] = entries[at + 1] * factor;
  }

  /** Fills the rows of one word's tokens. The links that the word has in a sentence do not count in that sentence. */
  private copyRows(firstRecord: number, endRecord: number): void {
    const { records, lattice } = this;
    for (let first = firstRecord, end = first; first < endRecord; first = end) {
      const firstClass = records[first + FIRST_CLASS];
      for (; end < endRecord && records[end + FIRST_CLASS] === firstClass; end += FIELDS) {
        this.addLinks(records[end + TOKEN], -1);
      }
      for (let record = first; record < end; record += FIELDS)
        lattice.gather(records[record + FIRST_CELL], firstClass, records[record + CLASS_COUNT]);
      for (let record = first; record < end; record += FIELDS) this.addLinks(records[record + TOKEN], 1);
    }
  }

  private addLinks(token: number, sign: number): void {
    const { spread } = this;
    const { slots } = this.bitext;
    const { classes } = this.bitext.target;
    for (let at = token * SLOTS, stop = at + SLOTS; at < stop && slots[at] !== 0; at++) {
      const first = slotWord(slots[at]) * LEVELS;
      const weight = sign * slotWeight(slots[at]);
      for (let level = 0; level < LEVELS; level++) spread[classes[first + level]] += weight;
    }
  }
}

/** Writes, for each source token in turn and each level, the link weight it shares with each word of its target sentence. */
export function gatherCounts(bitext: Bitext, counts: LinkCounts, sentences: Range, lattice: Lattice): void {
  const gatherer = new Gatherer(bitext, sentences, lattice);
  for (const part of counts.parts) gatherer.gather(part);
}
