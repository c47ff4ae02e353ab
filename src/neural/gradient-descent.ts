// Trains one network by noise-contrastive estimation (Gutmann and Hyvärinen 2010), with AdaGrad by row and dropout.
// This file draws the examples, and kernels/context-training.ts learns from them.
import { toShared } from '../core/arrays.js';
import { sentenceCount } from '../core/corpus.js';
import { Addresses, loadKernel } from '../core/kernel.js';
import { Random } from '../core/random.js';
import { kindOfNote, NOTE_VALUES, settingOfNote } from '../engine/word-notes.js';
import type { Examples } from './examples.js';
import {
  BEFORE_LAST_GATE,
  EDGE_ROW,
  fillSourceSlots,
  gateCount,
  LAST_GATE,
  NO_ROW,
  NOTE_ROWS,
  SENTENCE_GATE,
  type WordRows,
} from './network.js';

/** The kernel has the same two numbers. */
export const [WIDTH, NOISE_WORDS] = [64, 4];
const BYTES = 256;
/** This share of the noise is any word at all, so that words which never translate the source word score low. */
const ANY_WORD_SHARE = 0.15;
const HIDDEN_DROPOUT = 0.15;
/** How often a word is left with only its ending, and how often the history is hidden, as it is at a phrase's start. */
const WORD_DROPOUT = 0.1;
const HISTORY_DROPOUT = 0.08;
const INITIAL_SPREAD = 0.03;
const MASKS = 64;
const MAX_INPUTS = 1024;
/** The record of a target word, as the kernel reads it. */
const [MASK, RIGHT_DRAWS, OUTPUT_COUNT, OUTPUTS, SLOTS] = [0, 1, 2, 3, 13];

export interface Kernel {
  layOut(gates: number, gateCount: number, inputs: number, hidden: number, slopeShift: number, scalars: number): void;
  learnSentence(parts: number, inputs: number, sourceLength: number, words: number, count: number, pace: number): void;
}

export interface TrainerInput {
  readonly examples: Examples;
  readonly sourceRows: WordRows;
  readonly targetRows: WordRows;
  /** Passes over the corpus; a large one gets a fraction of one. */
  readonly epochs: number;
  readonly seed: number;
}

export interface TrainedVectors {
  readonly source: Float32Array;
  readonly history: Float32Array;
  readonly output: Float32Array;
  readonly gates: Float32Array;
  readonly biases: Float32Array;
}

type Region = 'source' | 'history' | 'output' | 'masks' | 'gates' | 'inputs' | 'hidden' | 'slopes' | 'scalars';
type Layout = Readonly<Record<Region | 'parts' | 'words' | 'size', number>>;

/** Addresses in the kernel's memory. */
function layOut(sourceRows: number, targetRows: number, gates: number): Layout {
  const room = new Addresses();
  return {
    source: room.take(sourceRows * BYTES),
    history: room.take(targetRows * BYTES),
    output: room.take(targetRows * BYTES),
    masks: room.take(MASKS * BYTES),
    gates: room.take(gates * BYTES),
    /** The vectors of one sentence pair: the whole source, its words, edge and notes, two edges and the target. */
    inputs: room.take(MAX_INPUTS * BYTES),
    hidden: room.take(BYTES),
    slopes: room.take((gates + MAX_INPUTS + 1) * BYTES),
    scalars: room.take(8 * (room.size / BYTES)),
    parts: room.take(8 * MAX_INPUTS),
    words: room.take(4 * (SLOTS + gates) * MAX_INPUTS),
    size: room.size,
  };
}

/** Every table's `NO_ROW` is the zeros at address 0. */
const addressOf = (table: number, row: number): number => (row === NO_ROW ? 0 : table + row * BYTES);

class Trainer {
  private readonly at: Layout;
  private readonly gates: number;
  private readonly kernel: Kernel;
  private readonly floats: Float32Array;
  private readonly random: Random;
  /** For each input of the sentence pair, the two vectors that it is the sum of; and the target words' records. */
  private readonly parts: Int32Array;
  private readonly words: Int32Array;
  private readonly noise: Int32Array = new Int32Array(NOISE_WORDS * MAX_INPUTS);
  private inputCount: number = 0;

  constructor(private readonly input: TrainerInput) {
    const { sourceRows, targetRows, seed } = input;
    const hasNotes = input.examples.source.notes !== undefined;
    this.gates = gateCount(hasNotes);
    const at = (this.at = layOut(sourceRows.rowCount + (hasNotes ? NOTE_ROWS : 0), targetRows.rowCount, this.gates));
    const { exports, memory } = loadKernel<Kernel>('context-training', at.size);
    this.kernel = exports;
    exports.layOut(at.gates, this.gates, at.inputs, at.hidden, at.slopes - at.gates, at.scalars);
    const floats = (this.floats = new Float32Array(memory.buffer));
    this.parts = new Int32Array(memory.buffer, at.parts);
    this.words = new Int32Array(memory.buffer, at.words);
    const random = (this.random = new Random(seed));
    for (let i = WIDTH; i < at.masks / 4; i++) floats[i] = random.between(-INITIAL_SPREAD, INITIAL_SPREAD);
    for (const table of [at.history, at.output]) floats.fill(0, table / 4, table / 4 + WIDTH);
    for (let i = at.masks / 4; i < at.gates / 4; i++)
      floats[i] = random.next() < HIDDEN_DROPOUT ? 0 : 1 / (1 - HIDDEN_DROPOUT);
    for (let i = at.gates / 4; i < at.inputs / 4; i++) floats[i] = random.between(-1, 1);
    for (let i = at.scalars / 4; i < at.parts / 4; i += 2) floats[i] = 1;
  }

  train(): TrainedVectors {
    const { examples, epochs, targetRows } = this.input;
    const count = sentenceCount(examples.source);
    const steps = Math.round(count * epochs);
    let order: Int32Array = new Int32Array(0);
    for (let step = 0; step < steps; step++) {
      if (step % count === 0) order = this.random.permutation(count);
      this.learnSentence(order[step % count], Math.min(1, 2 * (1 - step / steps)));
    }
    const { at, floats } = this;
    const table = (from: number, to: number): Float32Array => toShared(floats.subarray(from / 4, to / 4));
    const firstBias = at.scalars / 4 + 2 * (at.output / BYTES) + 1;
    return {
      source: table(at.source, at.history),
      history: table(at.history, at.output),
      output: table(at.output, at.masks),
      gates: table(at.gates, at.inputs),
      biases: Float32Array.from({ length: targetRows.rowCount }, (_, row) => floats[firstBias + 2 * row]),
    };
  }

  private learnSentence(sentence: number, pace: number): void {
    const { at, words, random } = this;
    const { examples, sourceRows, targetRows } = this.input;
    const { source, target, places } = examples;
    const sourceStart = source.starts[sentence];
    const targetStart = target.starts[sentence];
    const length = source.starts[sentence + 1] - sourceStart;
    const targetLength = target.starts[sentence + 1] - targetStart;
    if (targetLength === 0 || places[targetStart] < 0 || 2 * length + targetLength > MAX_INPUTS - 4) return;
    this.inputCount = 0;
    const whole = this.addInput(at.source, NO_ROW, NO_ROW);
    const firstWord = this.inputCount;
    for (let i = 0; i < length; i++) this.addWord(at.source, sourceRows, source.tokens[sourceStart + i]);
    const edge = this.addInput(at.source, EDGE_ROW, NO_ROW);
    const firstNote = this.inputCount;
    const { notes } = source;
    for (let i = sourceStart, rows = sourceRows.rowCount; notes && i < sourceStart + length; i++)
      this.addInput(at.source, rows + kindOfNote(notes[i]), rows + NOTE_VALUES + settingOfNote(notes[i]));
    const hiddenHistory = this.addInput(at.history, NO_ROW, NO_ROW);
    const targetEdge = this.addInput(at.history, EDGE_ROW, NO_ROW);
    for (let i = 0; i + 1 < targetLength; i++) this.addWord(at.history, targetRows, target.tokens[targetStart + i]);
    this.drawNoise(sourceStart, targetStart, targetLength);

    const layout = { addresses: words, inputs: at.inputs, bytes: BYTES, length, edge, firstWord, firstNote };
    for (let i = 0, record = 0; i < targetLength; i++, record += SLOTS + this.gates) {
      const place = places[targetStart + i];
      const slots = record + SLOTS;
      fillSourceSlots(layout, slots, place, notes?.[sourceStart + place]);
      const draw = random.next();
      words[slots + SENTENCE_GATE] = at.inputs + whole * BYTES;
      words[slots + LAST_GATE] = at.inputs + (draw < HISTORY_DROPOUT ? hiddenHistory : targetEdge + i) * BYTES;
      words[slots + BEFORE_LAST_GATE] =
        at.inputs + (draw < 2 * HISTORY_DROPOUT ? hiddenHistory : targetEdge + Math.max(0, i - 1)) * BYTES;
      words[record + MASK] = at.masks + random.below(MASKS) * BYTES;
      this.listOutputs(record, target.tokens[targetStart + i], i * NOISE_WORDS);
    }
    this.kernel.learnSentence(at.parts, this.inputCount, length, at.words, targetLength, pace);
  }

  private addWord(table: number, rows: WordRows, word: number): void {
    this.addInput(table, this.random.next() < WORD_DROPOUT ? NO_ROW : rows.own[word], rows.ending[word]);
  }

  private addInput(table: number, first: number, second: number): number {
    this.parts[2 * this.inputCount] = addressOf(table, first);
    this.parts[2 * this.inputCount + 1] = addressOf(table, second);
    return this.inputCount++;
  }

  /** For the whole sentence at once, so that the reads from all over the corpus overlap. */
  private drawNoise(sourceStart: number, targetStart: number, targetLength: number): void {
    const { random, noise } = this;
    const { source, target, places, translations } = this.input.examples;
    for (let i = 0; i < targetLength; i++) {
      const sourceWord = source.tokens[sourceStart + places[targetStart + i]];
      const first = translations.starts[sourceWord];
      const choices = translations.starts[sourceWord + 1] - first;
      for (let draw = i * NOISE_WORDS; draw < (i + 1) * NOISE_WORDS; draw++) {
        noise[draw] =
          random.next() < ANY_WORD_SHARE
            ? target.tokens[random.below(target.tokens.length)]
            : translations.tokens[first + random.below(choices)];
      }
    }
  }

  /** The noise words that are not the right one, and then that. */
  private listOutputs(record: number, word: number, firstDraw: number): void {
    const { words, noise } = this;
    const { own, ending } = this.input.targetRows;
    let count = 0;
    for (let draw = 0; draw <= NOISE_WORDS; draw++) {
      const output = draw < NOISE_WORDS ? noise[firstDraw + draw] : word;
      words[record + OUTPUTS + 2 * count] = addressOf(this.at.output, own[output]);
      words[record + OUTPUTS + 2 * count + 1] = addressOf(this.at.output, ending[output]);
      count += +(output !== word);
    }
    words[record + OUTPUT_COUNT] = count + 1;
    words[record + RIGHT_DRAWS] = NOISE_WORDS - count;
  }
}

export function trainVectors(input: TrainerInput): TrainedVectors {
  return new Trainer(input).train();
}
