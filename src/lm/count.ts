// Counts n-grams without hashing. The text's positions are kept grouped by the n-gram that starts at them;
// splitting each group by the word that comes next gives the n-grams that are one word longer.
import { countTokens, sentenceCount, type Corpus } from '../core/corpus.js';
import type { Progress } from '../core/reporter.js';
import { FIRST_WORD, SENTENCE_END, SENTENCE_START, UNKNOWN } from '../core/vocabulary.js';
import { unigramLinks, type NgramLinks } from './compile.js';

/** N-grams with the same context are adjacent. */
export interface CountedLevel extends NgramLinks {
  readonly count: Int32Array;
}

/** The sentences one after another, each between `<s>` and `</s>`. */
function withBoundaries(corpus: Corpus, idCount: number): Int32Array {
  const { tokens, starts } = corpus;
  const sentences = sentenceCount(corpus);
  const text = new Int32Array(starts[sentences] - starts[0] + 2 * sentences);
  let at = 0;
  for (let sentence = 0; sentence < sentences; sentence++) {
    text[at++] = SENTENCE_START;
    for (let i = starts[sentence]; i < starts[sentence + 1]; i++) {
      const id = tokens[i];
      if (id >= idCount || (id < FIRST_WORD && id !== UNKNOWN)) throw new RangeError(`${id} is not the id of a word`);
      text[at++] = id;
    }
    text[at++] = SENTENCE_END;
  }
  return text;
}

// Each pass is a function with one loop: the compiler then optimises it once, not again at every later loop.

function runningTotals(counts: Int32Array): Int32Array {
  const totals = new Int32Array(counts.length);
  for (let i = 1; i < counts.length; i++) totals[i] = totals[i - 1] + counts[i - 1];
  return totals;
}

function positionsByWord(text: Int32Array, cursors: Int32Array): Int32Array {
  const positions = new Int32Array(text.length);
  for (let at = 0; at < text.length; at++) positions[cursors[text[at]]++] = at;
  return positions;
}

/** On its own, a loop like this has many cache misses under way at once. */
function lookUp(values: Int32Array, indices: Int32Array, shift: number, into: Int32Array): void {
  for (let i = 0; i < into.length; i++) into[i] = values[indices[i] + shift];
}

function label(ngramAt: Int32Array, positions: Int32Array, count: Int32Array): void {
  for (let ngram = 0, at = 0; ngram < count.length; ngram++) {
    for (const end = at + count[ngram]; at < end; at++) ngramAt[positions[at]] = ngram;
  }
}

function allocateLevel(size: number): CountedLevel {
  const column = (): Int32Array => new Int32Array(size);
  return { context: column(), word: column(), suffix: column(), count: column() };
}

function truncateLevel({ context, word, suffix, count }: CountedLevel, size: number): CountedLevel {
  const cut = (column: Int32Array): Int32Array => column.subarray(0, size);
  return { context: cut(context), word: cut(word), suffix: cut(suffix), count: cut(count) };
}

class NgramCounter {
  readonly unigrams: CountedLevel;
  /** Where the n-grams of the latest level start: first all occurrences of n-gram 0, then of n-gram 1, and so on. */
  private readonly positions: Int32Array;
  /** By position, the n-gram of the latest level that starts there. */
  private ngramAt: Int32Array;
  /** By word, the latest n-gram of the level under construction that ends in it. */
  private readonly latest: Int32Array;
  /** Scratch for one group: its positions, the longer n-gram at each, and where each of those goes. */
  private readonly groupPositions: Int32Array;
  private readonly groupNgrams: Int32Array;
  private readonly cursors: Int32Array;

  constructor(
    private readonly text: Int32Array,
    idCount: number,
  ) {
    const { context, word, suffix } = unigramLinks(idCount);
    const count = countTokens({ tokens: text, starts: Int32Array.of(0, text.length) }, idCount);
    const largest = count.reduce((a, b) => Math.max(a, b));
    this.unigrams = { context, word, suffix, count };
    this.cursors = runningTotals(count);
    this.positions = positionsByWord(text, this.cursors);
    this.ngramAt = text;
    this.latest = new Int32Array(idCount);
    this.groupPositions = new Int32Array(largest);
    this.groupNgrams = new Int32Array(largest);
  }

  /** The level above `shorter`, which must be the latest one and have n-grams of `length` words. */
  extend(shorter: CountedLevel, length: number, isLast: boolean): CountedLevel {
    const { text } = this;
    // Room for the worst case costs nothing: pages that are never written take no memory.
    const room = allocateLevel(text.length);
    this.latest.fill(-1);
    const level = truncateLevel(room, this.splitGroups(shorter, room, length, isLast));
    lookUp(this.ngramAt, level.suffix, 1, level.suffix);
    if (isLast) return level;
    if (this.ngramAt === text) this.ngramAt = new Int32Array(text.length);
    label(this.ngramAt, this.positions, level.count);
    return level;
  }

  /** Fills `level` and returns its size. In place of its suffix, each n-gram gets a position where it starts. */
  private splitGroups(shorter: CountedLevel, level: CountedLevel, length: number, isLast: boolean): number {
    const { text, positions, latest, groupPositions, groupNgrams, cursors } = this;
    const { context, word, suffix, count } = level;
    const { word: lastWords, count: groupSizes } = shorter;
    let size = 0;
    for (let group = 0, read = 0, written = 0; group < groupSizes.length; read += groupSizes[group++]) {
      if (lastWords[group] === SENTENCE_END) continue;
      const members = groupSizes[group];
      const first = size;
      for (let i = 0; i < members; i++) {
        const position = positions[read + i];
        const next = text[position + length];
        let ngram = latest[next];
        if (ngram < first) {
          ngram = latest[next] = size++;
          context[ngram] = group;
          word[ngram] = next;
          suffix[ngram] = position;
        }
        count[ngram]++;
        groupPositions[i] = position;
        groupNgrams[i] = ngram - first;
      }
      if (isLast) continue;
      for (let ngram = first; ngram < size; ngram++) {
        cursors[ngram - first] = written;
        written += count[ngram];
      }
      for (let i = 0; i < members; i++) positions[cursors[groupNgrams[i]]++] = groupPositions[i];
    }
    return size;
  }
}

/** One level for each length from 1 to `order`, and a step of progress for each. */
export function countNgrams(corpus: Corpus, idCount: number, order: number, progress: Progress): CountedLevel[] {
  const counter = new NgramCounter(withBoundaries(corpus, idCount), idCount);
  const levels = [counter.unigrams];
  progress.advance();
  for (let length = 1; length < order; length++) {
    levels.push(counter.extend(levels[length - 1], length, length + 1 === order));
    progress.advance();
  }
  return levels;
}
