// Counts n-grams without hashing. The text's positions are kept grouped by the n-gram that starts at them;
// splitting each group by the word that comes next gives the n-grams that are one word longer.
import { groupByKey } from '../core/arrays.js';
import { sentenceCount, type Corpus } from '../core/corpus.js';
import type { Progress } from '../core/reporter.js';
import { FIRST_WORD, SENTENCE_END, SENTENCE_START, UNKNOWN } from '../core/vocabulary.js';
import { unigramLinks, type NgramLinks } from './compile.js';

/** N-grams with the same context are adjacent. */
export interface CountedLevel extends NgramLinks {
  readonly count: Int32Array;
}

/** The sentences one after another, each between `<s>` and `</s>`. */
export function withBoundaries(corpus: Corpus, idCount: number): Int32Array {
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
    const { order, starts } = groupByKey(text, idCount);
    const count = new Int32Array(idCount);
    let largest = 0;
    for (let id = 0; id < idCount; id++) {
      count[id] = starts[id + 1] - starts[id];
      largest = Math.max(largest, count[id]);
    }
    this.unigrams = { ...unigramLinks(idCount), count };
    this.positions = order;
    this.ngramAt = text;
    this.latest = new Int32Array(idCount);
    this.groupPositions = new Int32Array(largest);
    this.groupNgrams = new Int32Array(largest);
    this.cursors = new Int32Array(idCount);
  }

  /** The level above `shorter`, which must be the latest one and have n-grams of `length` words. */
  extend(shorter: CountedLevel, length: number, isLast: boolean): CountedLevel {
    const { text, positions, ngramAt, latest, groupPositions, groupNgrams, cursors } = this;
    // Room for the worst case costs nothing: pages that are never written take no memory.
    const [context, word, suffix, count] = [0, 1, 2, 3].map(() => new Int32Array(text.length));
    latest.fill(-1);
    let size = 0;
    let read = 0;
    let written = 0;
    for (let group = 0; group < shorter.count.length; group++) {
      const members = shorter.count[group];
      const from = read;
      read += members;
      if (shorter.word[group] === SENTENCE_END) continue;
      const first = size;
      for (let i = 0; i < members; i++) {
        const position = positions[from + i];
        const next = text[position + length];
        let ngram = latest[next];
        if (ngram < first) {
          ngram = latest[next] = size++;
          context[ngram] = group;
          word[ngram] = next;
          suffix[ngram] = ngramAt[position + 1];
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
    if (!isLast) this.labelPositions(count.subarray(0, size));
    return {
      context: context.subarray(0, size),
      word: word.subarray(0, size),
      suffix: suffix.subarray(0, size),
      count: count.subarray(0, size),
    };
  }

  private labelPositions(count: Int32Array): void {
    if (this.ngramAt === this.text) this.ngramAt = new Int32Array(this.text.length);
    const { positions, ngramAt } = this;
    for (let ngram = 0, at = 0; ngram < count.length; ngram++) {
      for (const end = at + count[ngram]; at < end; at++) ngramAt[positions[at]] = ngram;
    }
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
