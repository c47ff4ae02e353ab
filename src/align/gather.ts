// Looks up the link counts of every word pair in a block of sentences, without hashing. The block is walked by source
// word, so each sparse row is spread over a dense array once, after which a look-up is one read.
import { groupByKey } from '../core/arrays.js';
import type { CountRows, LinkCounts } from './link-counts.js';
import { LEVELS } from './side.js';
import { SLOTS, slotWeight, slotWord, type Bitext, type Range } from './soft-links.js';

/** For each source token of the block, in the order of `groupByKey`: these integers. */
const FIELDS = 4;
const TOKEN = 0;
const FIRST_CELL = 1;
const FIRST_COLUMN = 2;
const COLUMNS = 3;

class Gatherer {
  /** The weight of each target class in the rows of the current source word. */
  private readonly spread: Int32Array;
  private readonly wordStarts: Int32Array;
  private readonly records: Int32Array;
  /** The classes of the block's target tokens. */
  private readonly columnClasses: Int32Array;

  constructor(
    private readonly bitext: Bitext,
    { from, to }: Range,
    private readonly cells: Int32Array,
  ) {
    const { source, target } = bitext;
    const words = source.tokens.subarray(source.starts[from], source.starts[to]);
    this.spread = new Int32Array(target.frequency.length);
    this.wordStarts = groupByKey(words, source.wordCount).starts;
    const next = this.wordStarts.slice();
    const records = (this.records = new Int32Array(words.length * FIELDS));
    for (let sentence = from, cell = 0; sentence < to; sentence++) {
      const columns = target.starts[sentence + 1] - target.starts[sentence];
      for (let token = source.starts[sentence]; token < source.starts[sentence + 1]; token++) {
        const record = next[source.tokens[token]]++ * FIELDS;
        records[record + TOKEN] = token;
        records[record + FIRST_CELL] = cell;
        records[record + FIRST_COLUMN] = target.starts[sentence] - target.starts[from];
        records[record + COLUMNS] = columns;
        cell += columns * LEVELS;
      }
    }
    const others = target.tokens.subarray(target.starts[from], target.starts[to]);
    const classes = (this.columnClasses = new Int32Array(others.length * LEVELS));
    for (let at = 0; at < others.length; at++) {
      for (let level = 0; level < LEVELS; level++)
        classes[at * LEVELS + level] = target.classes[others[at] * LEVELS + level];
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
    const { records, spread, cells, columnClasses } = this;
    for (let first = firstRecord, end = first; first < endRecord; first = end) {
      const firstColumn = records[first + FIRST_COLUMN];
      for (; end < endRecord && records[end + FIRST_COLUMN] === firstColumn; end += FIELDS) {
        this.addLinks(records[end + TOKEN], -1);
      }
      for (let record = first; record < end; record += FIELDS) {
        const columns = records[record + COLUMNS];
        let at = firstColumn * LEVELS;
        for (let cell = records[record + FIRST_CELL], stop = cell + columns; cell < stop; cell++, at += LEVELS) {
          cells[cell] = spread[columnClasses[at]];
          cells[cell + columns] = spread[columnClasses[at + 1]];
          cells[cell + 2 * columns] = spread[columnClasses[at + 2]];
        }
      }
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
export function gatherCounts(bitext: Bitext, counts: LinkCounts, sentences: Range, cells: Int32Array): void {
  const gatherer = new Gatherer(bitext, sentences, cells);
  for (const part of counts.parts) gatherer.gather(part);
}
