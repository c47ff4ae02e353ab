// A back-off n-gram model as a sorted trie with 8-bit scores, after KenLM's (Heafield 2011): about 4 bytes an n-gram,
// where the hashed layout takes 30. N-grams are numbered shortest first, and then by context and last word. Number 0 is
// the empty one and number `w + 1` the word `w`. A state is the number of the longest context that can change a score.
import { groupByKey, sharedFloat32, sharedInt32, sharedUint8, toNarrowest, type WholeNumbers } from '../core/arrays.js';
import { SENTENCE_START, UNKNOWN } from '../core/vocabulary.js';
import { unigramLinks, type NgramLevel } from './compile.js';
import { EMPTY_CONTEXT, type Scorer } from './language-model.js';

/** Each stands for one of 256 values. Code 0 is exactly 0. */
interface Scores {
  readonly codes: Uint8Array;
  readonly values: Float32Array;
}

export interface CompactModel {
  readonly order: number;
  /** By word id: 1 if the word has a unigram. */
  readonly known: Uint8Array;
  /** The n-grams of `n` words are those from `levelStarts[n]` up to `levelStarts[n + 1]`. */
  readonly levelStarts: readonly number[];
  readonly words: WholeNumbers;
  readonly logProbs: Scores;
  /** This and the rest leave out the longest n-grams. */
  readonly backoffs: Scores;
  /** The extensions of n-gram `g` start at `blockStarts[g >> BLOCK_BITS] + offsets[g]`, and end where the next one's start. */
  readonly blockStarts: Int32Array;
  readonly offsets: WholeNumbers;
}

const BLOCK_BITS = 4;
const CODES = 256;
const ABSENT = -1;

/** Even steps from 0 to the lowest log. An ARPA file's positive back-off weights and log of zero have no place here. */
function quantise(logs: Float32Array): Scores {
  let lowest = 0;
  for (let at = 0; at < logs.length; at++) if (logs[at] < lowest) lowest = logs[at];
  const step = lowest / (CODES - 1) || -1;
  const codes = sharedUint8(logs.length);
  for (let at = 0; at < logs.length; at++) codes[at] = Math.round(Math.min(0, logs[at]) / step);
  const values = sharedFloat32(CODES);
  for (let code = 1; code < CODES; code++) values[code] = code * step;
  return { codes, values };
}

/** The level's n-grams by context and then by word. `ranks` gives the place of each context in its own level. */
function sortLevel(level: NgramLevel, ranks: Int32Array, idCount: number): { order: Int32Array; starts: Int32Array } {
  const byWord = groupByKey(level.word, idCount).order;
  const contexts = new Int32Array(byWord.length);
  for (let at = 0; at < contexts.length; at++) contexts[at] = ranks[level.context[byWord[at]]];
  const { order, starts } = groupByKey(contexts, ranks.length);
  for (let at = 0; at < order.length; at++) order[at] = byWord[order[at]];
  return { order, starts };
}

/** `levels` come from the estimator. */
export function compactLanguageModel(levels: readonly NgramLevel[]): CompactModel {
  const levelStarts = [0, 1];
  for (const { word } of levels) levelStarts.push(levelStarts[levelStarts.length - 1] + word.length);
  const [contextCount, size] = levelStarts.slice(-2);
  const idCount = levels[0].word.length;
  const [words, logProbs] = [new Int32Array(size), new Float32Array(size)];
  const [starts, backoffs] = [new Int32Array(contextCount + 1), new Float32Array(contextCount)];
  let ranks = Int32Array.of(0);
  levels.forEach((level, below) => {
    const first = levelStarts[below + 1];
    const sorted = sortLevel(level, ranks, idCount);
    for (let rank = 0; rank <= ranks.length; rank++) starts[levelStarts[below] + rank] = first + sorted.starts[rank];
    ranks = new Int32Array(sorted.order.length);
    for (let rank = 0; rank < ranks.length; rank++) {
      const ngram = sorted.order[rank];
      ranks[ngram] = rank;
      words[first + rank] = level.word[ngram];
      logProbs[first + rank] = level.logProb[ngram] || 0;
      if (first < contextCount) backoffs[first + rank] = level.backoff[ngram];
    }
  });
  const blockStarts = sharedInt32((contextCount >> BLOCK_BITS) + 1);
  for (let block = 0; block < blockStarts.length; block++) blockStarts[block] = starts[block << BLOCK_BITS];
  const known = sharedUint8(idCount);
  for (let word = 0; word < idCount; word++) known[word] = +!Number.isNaN(levels[0].logProb[word]);
  return {
    order: levels.length,
    known,
    levelStarts,
    words: toNarrowest(words),
    logProbs: quantise(logProbs),
    backoffs: quantise(backoffs),
    blockStarts,
    offsets: toNarrowest(starts.map((start, ngram) => start - blockStarts[ngram >> BLOCK_BITS])),
  };
}

export class CompactScorer implements Scorer {
  readonly startState: number;
  nextState: number = EMPTY_CONTEXT;

  private readonly known: Uint8Array;
  private readonly words: WholeNumbers;
  private readonly logProbs: Scores;
  private readonly backoffs: Scores;
  private readonly blockStarts: Int32Array;
  private readonly offsets: WholeNumbers;
  private readonly contextCount: number;
  /** For each context that has been reached, the one without its first word. Storing these would double the model. */
  private readonly shorter: Int32Array;

  constructor(model: CompactModel) {
    this.known = model.known;
    this.words = model.words;
    this.logProbs = model.logProbs;
    this.backoffs = model.backoffs;
    this.blockStarts = model.blockStarts;
    this.offsets = model.offsets;
    this.contextCount = model.levelStarts[model.order];
    this.shorter = new Int32Array(this.contextCount);
    this.startState = model.order > 1 ? SENTENCE_START + 1 : EMPTY_CONTEXT;
  }

  score(state: number, word: number): number {
    const { shorter, backoffs, logProbs } = this;
    if (word >>> 0 >= this.known.length || this.known[word] === 0) word = UNKNOWN;
    let backoff = 0;
    let ngram = this.extension(state, word);
    for (; ngram === ABSENT; ngram = this.extension((state = shorter[state]), word))
      backoff += backoffs.values[backoffs.codes[state]];

    let next = ngram;
    while (next >= this.contextCount || this.startOf(next) === this.startOf(next + 1)) {
      if (state === EMPTY_CONTEXT) {
        next = EMPTY_CONTEXT;
        break;
      }
      next = this.extension((state = shorter[state]), word);
    }
    this.nextState = next;
    for (; state !== EMPTY_CONTEXT && shorter[next] === EMPTY_CONTEXT; next = shorter[next])
      shorter[next] = this.extension((state = shorter[state]), word);
    return backoff + logProbs.values[logProbs.codes[ngram]];
  }

  startOf(context: number): number {
    return this.blockStarts[context >> BLOCK_BITS] + this.offsets[context];
  }

  extension(context: number, word: number): number {
    if (context === EMPTY_CONTEXT) return word + 1;
    const { words } = this;
    let low = this.startOf(context);
    let high = this.startOf(context + 1);
    while (low < high) {
      const middle = (low + high) >>> 1;
      const found = words[middle];
      if (found === word) return middle;
      if (found < word) low = middle + 1;
      else high = middle;
    }
    return ABSENT;
  }
}

/** The lists of n-grams again, with their rounded scores. */
export function levelsOf(model: CompactModel): NgramLevel[] {
  const { order, known, levelStarts, words } = model;
  const trie = new CompactScorer(model);
  const read = ({ codes, values }: Scores, length: number): Float32Array =>
    Float32Array.from(codes.subarray(levelStarts[length], levelStarts[length + 1]), (code) => values[code]);
  const logProb = read(model.logProbs, 1).map((log, word) => (known[word] ? log : NaN));
  const levels: NgramLevel[] = [{ ...unigramLinks(known.length), logProb, backoff: read(model.backoffs, 1) }];
  for (let length = 2; length <= order; length++) {
    const [below, first, end] = levelStarts.slice(length - 1, length + 2);
    const word = Int32Array.from(words.subarray(first, end));
    const [context, suffix] = [new Int32Array(word.length), new Int32Array(word.length)];
    for (let parent = 0; parent < first - below; parent++) {
      const shorter = levelStarts[length - 2] + levels[length - 2].suffix[parent];
      for (let at = trie.startOf(below + parent) - first; at < trie.startOf(below + parent + 1) - first; at++) {
        context[at] = parent;
        suffix[at] = trie.extension(shorter, word[at]) - below;
      }
    }
    levels.push({
      context,
      word,
      suffix,
      logProb: read(model.logProbs, length),
      backoff: read(model.backoffs, length),
    });
  }
  return levels;
}
