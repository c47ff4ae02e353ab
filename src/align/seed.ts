// The first guess at the links, which kernels/seed.ts makes stem by stem. This file hands it each token with its target sentence.
import { Addresses, loadKernel } from '../core/kernel.js';
import { MAX_PIECE_WORDS } from './pieces.js';
import { endsClass, LEVELS, STEM_LEVEL } from './side.js';
import { SLOTS, type Bitext, type WordRange } from './soft-links.js';

interface Kernel {
  layOut(words: number, letters: number, stems: number, met: number, places: number, scores: number): void;
  selectWord(word: number, hash: number, lowSignature: number, highSignature: number, letterCount: number): void;
  survey(first: number, end: number): void;
  link(first: number, end: number, ownFrequency: number): void;
  forgetMeetings(): void;
}

/** The kernel's records, in integers: of a target word, a target stem and a source token. */
const [STEM, HASH, SIGNATURE, FIRST_LETTER, END_OF_LETTERS, WORD_FIELDS] = [0, 1, 2, 4, 5, 8];
const [FREQUENCY, STEM_FIELDS] = [1, 2];
const [LOOKALIKE, LIKENESS, POSITION, SOURCE_LENGTH, TARGET_LENGTH, ROW] = [3, 4, 5, 6, 7, 8];
const BYTES = 4;
const LETTER_CODES = 65_536;
/** So many occurrences are in the kernel's memory at a time. */
const WINDOW = 512;

class Seeder {
  private readonly kernel: Kernel;
  private readonly integers: Int32Array;
  private readonly floats: Float32Array;
  /** For each letter, a bit for each of its places in the source word. */
  private readonly places: Int32Array;
  /** The window holds the occurrences from `first` up to `end`. Each has its record here, and its sentence there. */
  private first: number = 0;
  private end: number = 0;
  private readonly records: Int32Array = new Int32Array(WINDOW + 1);
  private readonly rowStarts: Int32Array = new Int32Array(WINDOW);

  constructor(private readonly bitext: Bitext) {
    const { wordCount, frequency, classes } = bitext.target;
    const { letters, offsets, hashes, signatures } = bitext.targetSpellings;
    const room = new Addresses();
    const words = room.take(wordCount * WORD_FIELDS * BYTES);
    const spelled = room.take(letters.byteLength);
    const stems = room.take(frequency.length * STEM_FIELDS * BYTES);
    const met = room.take(frequency.length * BYTES);
    const places = room.take(LETTER_CODES * BYTES);
    const scores = room.take(MAX_PIECE_WORDS * Float64Array.BYTES_PER_ELEMENT);
    this.records[0] = room.take(WINDOW * (ROW + MAX_PIECE_WORDS) * BYTES) / BYTES;
    const { exports, memory } = loadKernel<Kernel>('seed', room.size);
    this.kernel = exports;
    exports.layOut(words, spelled, stems, met, places, scores);
    const integers = (this.integers = new Int32Array(memory.buffer));
    this.floats = new Float32Array(memory.buffer);
    this.places = new Int32Array(memory.buffer, places, LETTER_CODES);
    new Uint16Array(memory.buffer, spelled).set(letters);
    frequency.forEach((count, stem) => (integers[stems / BYTES + stem * STEM_FIELDS + FREQUENCY] = count));
    for (let word = 0, at = words / BYTES; word < wordCount; word++, at += WORD_FIELDS) {
      integers[at + STEM] = classes[word * LEVELS + STEM_LEVEL];
      integers[at + HASH] = hashes[word];
      integers[at + SIGNATURE] = signatures[2 * word];
      integers[at + SIGNATURE + 1] = signatures[2 * word + 1];
      integers[at + FIRST_LETTER] = offsets[word];
      integers[at + END_OF_LETTERS] = offsets[word + 1];
    }
  }

  /** Seeds the tokens of the words from `from` up to `to`, which are one stem. */
  seedStem(from: number, to: number): void {
    const { starts } = this.bitext.occurrences;
    for (let entry = starts[from], end: number; entry < starts[to]; entry = end) {
      end = this.bringIn(entry, starts[to]);
      this.kernel.survey(this.addressOf(entry), this.addressOf(end));
    }
    for (let word = from; word < to; word++) this.link(word);
    this.kernel.forgetMeetings();
  }

  private link(word: number): void {
    const { kernel, places } = this;
    const { source, occurrences } = this.bitext;
    const { letters, offsets, hashes, signatures } = this.bitext.sourceSpellings;
    const [firstLetter, letterCount] = [offsets[word], offsets[word + 1] - offsets[word]];
    for (let at = 0; at < letterCount; at++) places[letters[firstLetter + at]] |= 1 << at;
    kernel.selectWord(word, hashes[word], signatures[2 * word], signatures[2 * word + 1], letterCount);
    const ownFrequency = source.frequency[source.classes[word * LEVELS + STEM_LEVEL]];
    for (let entry = occurrences.starts[word], end: number; entry < occurrences.starts[word + 1]; entry = end) {
      end = this.bringIn(entry, occurrences.starts[word + 1]);
      kernel.link(this.addressOf(entry), this.addressOf(end), ownFrequency);
      this.takeOut(entry, end);
    }
    for (let at = 0; at < letterCount; at++) places[letters[firstLetter + at]] = 0;
  }

  private addressOf(entry: number): number {
    return this.records[entry - this.first] * BYTES;
  }

  /** Makes the window hold the occurrence `entry`, and returns how far towards `wanted` it reaches. */
  private bringIn(entry: number, wanted: number): number {
    if (entry < this.first || entry >= this.end) {
      this.first = entry;
      this.end = Math.min(entry + WINDOW, this.bitext.occurrences.positions.length);
      this.describeTokens();
      this.copySentences();
    }
    return Math.min(wanted, this.end);
  }

  private describeTokens(): void {
    const { integers, records, rowStarts, first, end } = this;
    const { source, target, occurrences } = this.bitext;
    for (let entry = first, record = records[0]; entry < end; entry++) {
      const sentence = occurrences.sentences[entry];
      const length = target.starts[sentence + 1] - (rowStarts[entry - first] = target.starts[sentence]);
      integers[record + POSITION] = occurrences.positions[entry] - source.starts[sentence];
      integers[record + SOURCE_LENGTH] = source.starts[sentence + 1] - source.starts[sentence];
      integers[record + TARGET_LENGTH] = length;
      record = records[entry - first + 1] = record + ROW + length;
    }
  }

  /** The sentences lie all over the corpus. Their two ends are copied first, in a loop whose cache misses overlap. */
  private copySentences(): void {
    const { integers, records, rowStarts } = this;
    const { tokens } = this.bitext.target;
    const count = this.end - this.first;
    for (let k = 0; k < count; k++) {
      const last = records[k + 1] - records[k] - ROW - 1;
      if (last < 0) continue;
      integers[records[k] + ROW] = tokens[rowStarts[k]];
      integers[records[k] + ROW + last] = tokens[rowStarts[k] + last];
    }
    for (let k = 0; k < count; k++) {
      const stop = records[k + 1] - 1;
      for (let to = records[k] + ROW + 1, from = rowStarts[k] + 1; to < stop; to += 2, from += 2) {
        integers[to] = tokens[from];
        integers[to + 1] = tokens[from + 1];
      }
    }
  }

  private takeOut(first: number, end: number): void {
    const { integers, floats, records } = this;
    const { occurrences, slots, lookalike, likeness } = this.bitext;
    for (let entry = first; entry < end; entry++) {
      const record = records[entry - this.first];
      const token = occurrences.positions[entry];
      for (let slot = 0; slot < SLOTS; slot++) slots[token * SLOTS + slot] = integers[record + slot];
      if (floats[record + LIKENESS] === 0) continue;
      lookalike[token] = integers[record + LOOKALIKE];
      likeness[token] = floats[record + LIKENESS];
    }
  }
}

export function seedLinks({ bitext, words }: WordRange): void {
  const seeder = new Seeder(bitext);
  for (let word = words.from, first = word; word < words.to; word++) {
    if (!endsClass(bitext.source, word, STEM_LEVEL)) continue;
    seeder.seedStem(first, word + 1);
    first = word + 1;
  }
}
