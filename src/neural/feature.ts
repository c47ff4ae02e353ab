import { withCapacity } from '../core/arrays.js';
import { loadKernel, type KernelMemory } from '../core/kernel.js';
import type { Feature, FeatureSpec, Step, Tally } from '../decoder/feature.js';
import type { PhraseStore } from '../decoder/phrase-store.js';
import type { Sentence } from '../decoder/sentence.js';
import { kindOfNote, NOTE_VALUES, settingOfNote } from '../engine/word-notes.js';
import { fillPlaces } from './examples.js';
import {
  EDGE_ROW,
  endingRow,
  fillSourceSlots,
  FIRST_NOTE_GATE,
  NO_ROW,
  NOTE_ROWS,
  SENTENCE_GATE,
  type ContextNetwork,
} from './network.js';

interface Kernel {
  clear(out: number, bytes: number): void;
  addRow(out: number, row: number, scale: number, width: number): void;
  sumSlots(out: number, gates: number, slots: number, gateCount: number, bytes: number): void;
  scoreWord(source: number, last: number, beforeLast: number, output: number, width: number): number;
}

const [LAST, BEFORE_LAST, HISTORY] = [0, 1, 2];
/** A sentence's input vectors: these three, then one for each word and one for each note. */
const [NOTHING, EDGE, WHOLE, FIXED_INPUTS] = [0, 1, 2, 3];
const PAGE_BYTES = 65536;

/** The state is the rows of the last two words. A phrase's later words are scored once for each place it may stand in. */
class ContextFeature implements Feature {
  readonly stateWidth: number = HISTORY;
  private readonly kernel: Kernel;
  private readonly scoreWord: Kernel['scoreWord'];
  private readonly memory: KernelMemory;
  /** The kernel's memory holds `last`, `beforeLast` and `output`, each this long, and then what these addresses name. */
  private readonly tableBytes: number;
  private readonly sourceTable: number;
  private readonly gates: number;
  /** The source's sum for each place, and after those the room to work them out. */
  private readonly sums: number;
  private readonly gateCount: number;
  /** For each word in the store: its row, and the place in its phrase that it is scored at. */
  private rows: Int32Array = new Int32Array(1024);
  private places: Int32Array = new Int32Array(1024);

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
    private readonly network: ContextNetwork,
  ) {
    const { last, beforeLast, output, source, gates, width } = network;
    this.tableBytes = output.length;
    this.sourceTable = 3 * this.tableBytes;
    this.gates = this.sourceTable + source.length;
    this.sums = this.gates + gates.byteLength;
    this.gateCount = gates.length / width;
    ({ exports: this.kernel, memory: this.memory } = loadKernel<Kernel>('context-net', this.sums));
    this.scoreWord = this.kernel.scoreWord;
    const { buffer } = this.memory;
    [last, beforeLast, output, source].forEach((table, index) =>
      new Int8Array(buffer).set(table, index * this.tableBytes),
    );
    new Float32Array(buffer, this.gates).set(gates);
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

  /** Sums the source's slots for each place. */
  beginSentence({ ids, words, notes }: Sentence): void {
    const { kernel, gateCount } = this;
    const { width, source, sourceRows } = this.network;
    const { length } = ids;
    const bytes = Float32Array.BYTES_PER_ELEMENT * width;
    const [slots, inputs] = [this.sums + 2 * width * length, this.sums + 2 * width * length + bytes];
    const [firstWord, firstNote] = [FIXED_INPUTS, FIXED_INPUTS + length];
    const missing = inputs + (firstNote + length) * bytes - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    const addRow = (input: number, row: number, scale: number): void =>
      kernel.addRow(inputs + input * bytes, this.sourceTable + row * width, scale, width);

    kernel.clear(inputs, (firstNote + length) * bytes);
    addRow(EDGE, EDGE_ROW, 1);
    const hasNotes = gateCount > FIRST_NOTE_GATE;
    const firstNoteRow = source.length / width - NOTE_ROWS;
    for (let place = 0; place < length; place++) {
      const id = ids[place];
      const row = id && id < sourceRows.length ? sourceRows[id] : endingRow(words[place]);
      addRow(firstWord + place, row, 1);
      addRow(WHOLE, row, 1 / Math.sqrt(length));
      if (!hasNotes || !notes) continue;
      addRow(firstNote + place, firstNoteRow + kindOfNote(notes[place]), 1);
      addRow(firstNote + place, firstNoteRow + NOTE_VALUES + settingOfNote(notes[place]), 1);
    }

    const addresses = new Int32Array(this.memory.buffer, slots, gateCount).fill(inputs + NOTHING * bytes);
    addresses[SENTENCE_GATE] = inputs + WHOLE * bytes;
    const layout = { addresses, inputs, bytes, length, edge: EDGE, firstWord, firstNote };
    for (let place = 0; place < length; place++) {
      fillSourceSlots(layout, 0, place, hasNotes ? (notes?.[place] ?? 0) : undefined);
      kernel.sumSlots(this.sums + 2 * width * place, this.gates, slots, gateCount, bytes);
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
    const source = this.sums + 2 * width * (start + this.places[at]);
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
