// Trains one network by noise-contrastive estimation (Gutmann and Hyvärinen 2010), with AdaGrad by row and dropout.
import { toShared } from '../core/arrays.js';
import { sentenceCount } from '../core/corpus.js';
import { loadKernel } from '../core/kernel.js';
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

export const NOISE_WORDS = 4;
/** This share of the noise is any word at all, so that words which never translate the source word score low. */
const ANY_WORD_SHARE = 0.15;
const INPUT_RATE = 1;
const OUTPUT_RATE = 0.5;
const HIDDEN_DROPOUT = 0.15;
/** How often a word is left with only its ending, and how often the history is hidden, as it is at a phrase's start. */
const WORD_DROPOUT = 0.1;
const HISTORY_DROPOUT = 0.08;
const INITIAL_SPREAD = 0.03;
const MASKS = 64;
const MAX_INPUTS = 1024;

type Layer = [hidden: number, gradient: number, mask: number, gates: number, slots: number, gateCount: number];

export interface Kernel {
  clear(out: number, bytes: number): void;
  add(out: number, a: number, b: number, bytes: number): void;
  addScaled(out: number, a: number, scale: number, bytes: number): void;
  activate(...args: [...Layer, bytes: number]): number;
  deactivate(...args: [...Layer, gateShift: number, inputShift: number, bytes: number]): void;
  dotWithSum(hidden: number, a: number, b: number, bytes: number): number;
  squaredLength(a: number, bytes: number): number;
  learnOutput(
    gradient: number,
    hidden: number,
    a: number,
    b: number,
    error: number,
    stepA: number,
    stepB: number,
    bytes: number,
  ): void;
}

export interface TrainerInput {
  readonly examples: Examples;
  readonly sourceRows: WordRows;
  readonly targetRows: WordRows;
  readonly width: number;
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

type Region =
  | 'source'
  | 'history'
  | 'output'
  | 'gates'
  | 'masks'
  | 'slots'
  | 'hidden'
  | 'slope'
  | 'gateSlopes'
  | 'inputs'
  | 'inputSlopes';
type Layout = Readonly<Record<Region | 'size', number>>;

/** Everything lies in one array of vectors; these are indices into it. */
function layOut(sourceRows: number, targetRows: number, gates: number): Layout {
  let size = 0;
  const take = (vectors: number): number => (size += vectors) - vectors;
  return {
    source: take(sourceRows),
    history: take(targetRows),
    output: take(targetRows),
    gates: take(gates),
    masks: take(MASKS),
    hidden: take(1),
    slope: take(1),
    slots: take(1),
    gateSlopes: take(gates),
    /** The vectors of one sentence pair: the whole source, its edge, its words and notes, two edges and the target. */
    inputs: take(MAX_INPUTS),
    inputSlopes: take(MAX_INPUTS),
    size,
  };
}

/** The log-likelihood's slope by the score of a word that came up `asTruth` times as right and `asNoise` times as noise. */
export function contrastSlope(score: number, asTruth: number, asNoise: number): number {
  const truthful = 1 / (1 + NOISE_WORDS * Math.exp(-score));
  return asTruth - (asTruth + asNoise) * truthful;
}

class Trainer {
  private readonly at: Layout;
  private readonly bytes: number;
  private readonly gates: number;
  private readonly kernel: Kernel;
  private readonly floats: Float32Array;
  private readonly random: Random;
  /** By vector, the sum of its squared gradients so far. */
  private readonly learned: Float32Array;
  private readonly biases: Float32Array;
  /** For each input of the sentence pair, the two vectors that it is the sum of. */
  private readonly parts: Int32Array = new Int32Array(2 * MAX_INPUTS);
  /** For each gate, the address of its input. */
  private readonly slotInputs: Int32Array;
  private inputCount: number = 0;
  private pace: number = 1;

  constructor(private readonly input: TrainerInput) {
    const { sourceRows, targetRows, width, seed } = input;
    const hasNotes = input.examples.source.notes !== undefined;
    this.gates = gateCount(hasNotes);
    const at = (this.at = layOut(sourceRows.rowCount + (hasNotes ? NOTE_ROWS : 0), targetRows.rowCount, this.gates));
    this.bytes = width * Float32Array.BYTES_PER_ELEMENT;
    const { exports, memory } = loadKernel<Kernel>('context-net', at.size * this.bytes);
    this.kernel = exports;
    const floats = (this.floats = new Float32Array(memory.buffer));
    this.slotInputs = new Int32Array(memory.buffer, at.slots * this.bytes, this.gates);
    const random = (this.random = new Random(seed));
    this.learned = new Float32Array(at.size).fill(1);
    this.biases = new Float32Array(targetRows.rowCount);
    for (let i = 0; i < at.gates * width; i++) floats[i] = random.between(-INITIAL_SPREAD, INITIAL_SPREAD);
    for (const table of [at.source, at.history, at.output]) exports.clear((table + NO_ROW) * this.bytes, this.bytes);
    for (let i = at.gates * width; i < at.masks * width; i++) floats[i] = random.between(-1, 1);
    for (let i = at.masks * width; i < at.hidden * width; i++)
      floats[i] = random.next() < HIDDEN_DROPOUT ? 0 : 1 / (1 - HIDDEN_DROPOUT);
  }

  train(): TrainedVectors {
    const { examples, epochs, width } = this.input;
    const count = sentenceCount(examples.source);
    const steps = Math.round(count * epochs);
    let order: Int32Array = new Int32Array(0);
    for (let step = 0; step < steps; step++) {
      if (step % count === 0) order = this.random.permutation(count);
      this.pace = Math.min(1, 2 * (1 - step / steps));
      this.learnSentence(order[step % count]);
    }
    const { at } = this;
    const table = (from: number, to: number): Float32Array => toShared(this.floats.subarray(from * width, to * width));
    return {
      source: table(at.source, at.history),
      history: table(at.history, at.output),
      output: table(at.output, at.gates),
      gates: table(at.gates, at.masks),
      biases: this.biases,
    };
  }

  private learnSentence(sentence: number): void {
    const { kernel, at, bytes, slotInputs, random } = this;
    const { examples, sourceRows, targetRows } = this.input;
    const { source, target, places } = examples;
    const [sourceStart, targetStart] = [source.starts[sentence], target.starts[sentence]];
    const sourceLength = source.starts[sentence + 1] - sourceStart;
    const targetLength = target.starts[sentence + 1] - targetStart;
    if (targetLength === 0 || places[targetStart] < 0 || 2 * sourceLength + targetLength > MAX_INPUTS - 4) return;
    this.inputCount = 0;
    const whole = this.addInput(at.source, NO_ROW, NO_ROW);
    const sourceEdge = this.addInput(at.source, EDGE_ROW, NO_ROW);
    const firstSource = this.inputCount;
    const share = 1 / Math.sqrt(sourceLength);
    for (let i = 0; i < sourceLength; i++) {
      const input = this.addWord(at.source, sourceRows, source.tokens[sourceStart + i]);
      kernel.addScaled((at.inputs + whole) * bytes, (at.inputs + input) * bytes, share, bytes);
    }
    const firstNote = this.inputCount;
    const notes = source.notes?.subarray(sourceStart, sourceStart + sourceLength);
    for (const note of notes ?? [])
      this.addInput(at.source + sourceRows.rowCount, kindOfNote(note), NOTE_VALUES + settingOfNote(note));
    const hiddenHistory = this.addInput(at.history, NO_ROW, NO_ROW);
    const targetEdge = this.addInput(at.history, EDGE_ROW, NO_ROW);
    for (let i = 0; i + 1 < targetLength; i++) this.addWord(at.history, targetRows, target.tokens[targetStart + i]);
    kernel.clear(at.inputSlopes * bytes, this.inputCount * bytes);
    kernel.clear(at.gateSlopes * bytes, this.gates * bytes);

    const inputs = at.inputs * bytes;
    const layout = {
      addresses: slotInputs,
      inputs,
      bytes,
      length: sourceLength,
      edge: sourceEdge,
      firstWord: firstSource,
      firstNote,
    };
    slotInputs[SENTENCE_GATE] = inputs + whole * bytes;
    for (let i = 0; i < targetLength; i++) {
      const place = places[targetStart + i];
      fillSourceSlots(layout, place, notes?.[place]);
      const draw = random.next();
      slotInputs[LAST_GATE] = inputs + (draw < HISTORY_DROPOUT ? hiddenHistory : targetEdge + i) * bytes;
      slotInputs[BEFORE_LAST_GATE] =
        inputs + (draw < 2 * HISTORY_DROPOUT ? hiddenHistory : targetEdge + Math.max(0, i - 1)) * bytes;
      this.learnWord(target.tokens[targetStart + i], source.tokens[sourceStart + place]);
    }

    for (let i = 0; i < sourceLength; i++) {
      kernel.addScaled((at.inputSlopes + firstSource + i) * bytes, (at.inputSlopes + whole) * bytes, share, bytes);
    }
    for (let input = 0; input < this.inputCount; input++) {
      const squared = kernel.squaredLength((at.inputSlopes + input) * bytes, bytes);
      for (let part = 2 * input; part < 2 * input + 2; part++) {
        if (this.parts[part] >= 0)
          kernel.addScaled(
            this.parts[part] * bytes,
            (at.inputSlopes + input) * bytes,
            INPUT_RATE * this.stepFor(this.parts[part], squared),
            bytes,
          );
      }
    }
    for (let gate = 0; gate < this.gates; gate++) {
      const slope = (at.gateSlopes + gate) * bytes;
      kernel.addScaled(
        (at.gates + gate) * bytes,
        slope,
        INPUT_RATE * this.stepFor(at.gates + gate, kernel.squaredLength(slope, bytes)),
        bytes,
      );
    }
  }

  private addWord(table: number, rows: WordRows, word: number): number {
    return this.addInput(table, this.random.next() < WORD_DROPOUT ? NO_ROW : rows.own[word], rows.ending[word]);
  }

  private addInput(table: number, first: number, second: number): number {
    const { bytes, inputCount: input } = this;
    this.parts[2 * input] = first === NO_ROW ? -1 : table + first;
    this.parts[2 * input + 1] = second === NO_ROW ? -1 : table + second;
    this.kernel.add((this.at.inputs + input) * bytes, (table + first) * bytes, (table + second) * bytes, bytes);
    return this.inputCount++;
  }

  private stepFor(vector: number, squaredGradient: number): number {
    return this.pace / Math.sqrt((this.learned[vector] += squaredGradient));
  }

  private learnWord(word: number, sourceWord: number): void {
    const { kernel, at, bytes, random } = this;
    const { target, translations } = this.input.examples;
    const hidden = at.hidden * bytes;
    const mask = (at.masks + random.below(MASKS)) * bytes;
    const slope = at.slope * bytes;
    const gates = at.gates * bytes;
    const slots = at.slots * bytes;
    const squared = kernel.activate(hidden, slope, mask, gates, slots, this.gates, bytes) + 1;
    const first = translations.starts[sourceWord];
    const choices = translations.starts[sourceWord + 1] - first;
    let rightDraws = 0;
    for (let draw = 0; draw < NOISE_WORDS; draw++) {
      const noise =
        random.next() < ANY_WORD_SHARE
          ? target.tokens[random.below(target.tokens.length)]
          : translations.tokens[first + random.below(choices)];
      if (noise === word) rightDraws++;
      else this.learnOutput(noise, 0, 1, squared);
    }
    this.learnOutput(word, 1, rightDraws, squared);
    const gateShift = (at.gateSlopes - at.gates) * bytes;
    kernel.deactivate(hidden, slope, mask, gates, slots, this.gates, gateShift, MAX_INPUTS * bytes, bytes);
  }

  private learnOutput(word: number, asTruth: number, asNoise: number, squaredHidden: number): void {
    const { kernel, at, bytes, biases } = this;
    const own = this.input.targetRows.own[word];
    const ending = this.input.targetRows.ending[word];
    const hidden = at.hidden * bytes;
    const ownVector = (at.output + own) * bytes;
    const endingVector = (at.output + ending) * bytes;
    const score = kernel.dotWithSum(hidden, ownVector, endingVector, bytes) + biases[own] + biases[ending];
    const error = contrastSlope(score, asTruth, asNoise);
    const squared = error * error * squaredHidden;
    const ownStep = own === NO_ROW ? 0 : OUTPUT_RATE * error * this.stepFor(at.output + own, squared);
    const endingStep = OUTPUT_RATE * error * this.stepFor(at.output + ending, squared);
    kernel.learnOutput(at.slope * bytes, hidden, ownVector, endingVector, error, ownStep, endingStep, bytes);
    biases[own] += ownStep;
    biases[ending] += endingStep;
  }
}

export function trainVectors(input: TrainerInput): TrainedVectors {
  return new Trainer(input).train();
}
