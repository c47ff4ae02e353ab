import { withCapacity } from '../core/arrays.js';
import { loadKernel, type KernelMemory } from '../core/kernel.js';
import type { Feature, FeatureSpec, Step, Tally } from '../decoder/feature.js';
import type { PhraseStore } from '../decoder/phrase-store.js';
import type { Sentence } from '../decoder/sentence.js';
import { fillPlaces } from './examples.js';
import { EDGE_ROW, endingRow, NO_ROW, REACH, SENTENCE_GATE, WINDOW, type ContextNetwork } from './network.js';

interface Kernel {
  scoreWord(source: number, last: number, beforeLast: number, output: number, width: number): number;
}

const [LAST, BEFORE_LAST, HISTORY] = [0, 1, 2];
const PAGE_BYTES = 65536;

/** The state is the rows of the last two words. A phrase's later words are scored once for each place it may stand in. */
class ContextFeature implements Feature {
  readonly stateWidth: number = HISTORY;
  private readonly scoreWord: Kernel['scoreWord'];
  private readonly memory: KernelMemory;
  /** The kernel's memory holds `last`, `beforeLast` and `output`, each this long, then the source's sum for each place. */
  private readonly tableBytes: number;
  /** For each word in the store: its row, and the place in its phrase that it is scored at. */
  private rows: Int32Array = new Int32Array(1024);
  private places: Int32Array = new Int32Array(1024);
  private column: Float64Array = new Float64Array(128);
  private readonly window: Float64Array = new Float64Array(WINDOW);

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
    private readonly network: ContextNetwork,
  ) {
    this.tableBytes = network.output.length;
    const { exports, memory } = loadKernel<Kernel>('context-net', 3 * this.tableBytes);
    this.scoreWord = exports.scoreWord;
    this.memory = memory;
    [network.last, network.beforeLast, network.output].forEach((table, index) =>
      new Int8Array(memory.buffer).set(table, index * this.tableBytes),
    );
  }

  estimate(phrase: number): void {
    const { phrases } = this;
    const { targetRows } = this.network;
    const first = phrases.wordStarts.items[phrase];
    const end = phrases.wordStarts.items[phrase + 1];
    const rows = (this.rows = withCapacity(this.rows, end));
    const places = (this.places = withCapacity(this.places, end));
    let linked = 0;
    for (let at = first; at < end; at++) {
      const word = phrases.words.items[at];
      const links = phrases.links.items[at];
      rows[at] = word < targetRows.length ? targetRows[word] : endingRow(phrases.spell(word));
      places[at] = 31 - Math.clz32(links & -links);
      linked |= links;
    }
    if (linked === 0) places[first] = 0;
    fillPlaces(places, first, end);
  }

  beginSentence({ ids, words }: Sentence): void {
    const { window } = this;
    const { width, source, sourceRows, gates } = this.network;
    const missing = 3 * this.tableBytes + 2 * width * ids.length - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    const sums = new Int16Array(this.memory.buffer, 3 * this.tableBytes, width * ids.length);
    const starts = ids.map(
      (id, index) => (id && id < sourceRows.length ? sourceRows[id] : endingRow(words[index])) * width,
    );
    const { length } = ids;
    const column = (this.column = withCapacity(this.column, length + 2 * REACH));
    // One hidden unit at a time, so that the inner loop reads only two short arrays.
    for (let k = 0; k < width; k++) {
      let whole = 0;
      for (let place = 0; place < length; place++) whole += column[REACH + place] = source[starts[place] + k];
      for (let edge = 0; edge < REACH; edge++)
        column[edge] = column[REACH + length + edge] = source[EDGE_ROW * width + k];
      whole *= gates[SENTENCE_GATE * width + k] / Math.sqrt(length);
      for (let slot = 0; slot < WINDOW; slot++) window[slot] = gates[slot * width + k];
      for (let place = 0; place < length; place++) {
        let sum = whole;
        for (let slot = 0; slot < WINDOW; slot++) sum += column[place + slot] * window[slot];
        sums[place * width + k] = Math.floor(sum + 0.5);
      }
    }
  }

  scoreOption(phrase: number, start: number, _end: number, tally: Tally): void {
    const { rows } = this;
    const wordStarts = this.phrases.wordStarts.items;
    for (let at = wordStarts[phrase] + HISTORY; at < wordStarts[phrase + 1]; at++) {
      tally.add(this.offset, this.score(at, start, rows[at - 1], rows[at - 2]));
    }
  }

  estimateOption(phrase: number, start: number, tally: Tally): void {
    tally.add(this.offset, this.scoreOpening(phrase, start, NO_ROW, NO_ROW));
  }

  start(states: Int32Array, to: number): void {
    states[to + LAST] = states[to + BEFORE_LAST] = EDGE_ROW;
  }

  extend(states: Int32Array, from: number, to: number, { phrase, start }: Step, tally: Tally): void {
    const wordStarts = this.phrases.wordStarts.items;
    const end = wordStarts[phrase + 1];
    tally.add(this.offset, this.scoreOpening(phrase, start, states[from + LAST], states[from + BEFORE_LAST]));
    states[to + BEFORE_LAST] = end - wordStarts[phrase] > 1 ? this.rows[end - 2] : states[from + LAST];
    states[to + LAST] = this.rows[end - 1];
  }

  /** The words whose history reaches back before the phrase. */
  private scoreOpening(phrase: number, start: number, last: number, beforeLast: number): number {
    const wordStarts = this.phrases.wordStarts.items;
    const first = wordStarts[phrase];
    const score = this.score(first, start, last, beforeLast);
    return first + 1 < wordStarts[phrase + 1] ? score + this.score(first + 1, start, this.rows[first], last) : score;
  }

  private score(at: number, start: number, last: number, beforeLast: number): number {
    const { tableBytes, network } = this;
    const { width } = network;
    const row = this.rows[at];
    const source = 3 * tableBytes + 2 * width * (start + this.places[at]);
    const product = this.scoreWord(
      source,
      last * width,
      tableBytes + beforeLast * width,
      2 * tableBytes + row * width,
      width,
    );
    return product * network.scale + network.biases[row];
  }
}

export function contextFeature(network: ContextNetwork): FeatureSpec {
  return {
    name: 'context',
    defaultWeights: [0.16],
    create: (offset, phrases) => new ContextFeature(offset, phrases, network),
  };
}
