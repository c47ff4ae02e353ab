// A ready-made phrase table, as imported models and those of version 1 have. Source phrases form a trie; each node
// owns a run of pairs. All scores are natural logarithms.
import {
  groupByKey,
  IntList,
  sharedInt32,
  sliceOf,
  toNarrowest,
  toShared,
  withCapacity,
  type WholeNumbers,
} from '../core/arrays.js';
import { PairIndex } from '../core/pair-index.js';
import { NO_PHRASE, ORIENTATIONS, type PhrasePair, type Phrases } from './phrases.js';

export const ROOT = 0;

export interface PhraseTable {
  /** The children of node `n` are at `childStarts[n]` up to `childStarts[n + 1]`, sorted by word. */
  readonly childStarts: Int32Array;
  readonly childWords: WholeNumbers;
  readonly childNodes: Int32Array;
  /** The pairs of node `n` are `pairStarts[n]` up to `pairStarts[n + 1]`. */
  readonly pairStarts: Int32Array;
  /** The target words of pair `p` are at `wordStarts[p]` up to `wordStarts[p + 1]`. */
  readonly wordStarts: Int32Array;
  readonly words: WholeNumbers;
  /** For each target word, a bit for each source word of the phrase that it is linked to. */
  readonly links: WholeNumbers;
  /** In a trained table: p(source|target), lex(source|target), p(target|source), lex(target|source). */
  readonly scoreCount: number;
  readonly scores: Float32Array;
  /** How often the pair was seen, up to 65,535; 0 if that is not known. */
  readonly counts: Uint16Array;
  /** Two rows of `orientationScores` for each pair: towards the phrase before, and the phrase after. */
  readonly orientationRows: WholeNumbers;
  /** Rows of monotone, swap, discontinuous. Rows 0 and 1 serve phrases that have none of their own. */
  readonly orientationScores: Float32Array;
}

function childOf({ childStarts, childWords, childNodes }: PhraseTable, node: number, word: number): number {
  let low = childStarts[node];
  let high = childStarts[node + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (childWords[middle] === word) return childNodes[middle];
    if (childWords[middle] < word) low = middle + 1;
    else high = middle;
  }
  return NO_PHRASE;
}

export class TablePhrases implements Phrases {
  readonly scoreCount: number;
  readonly usualReordering: readonly number[];

  constructor(private readonly table: PhraseTable) {
    this.scoreCount = table.scoreCount;
    this.usualReordering = this.reorderingOf(0, 1);
  }

  keyOf(words: ArrayLike<number>, start: number, end: number): number {
    let node = ROOT;
    for (let at = start; at < end && node !== NO_PHRASE; at++) node = childOf(this.table, node, words[at]);
    return node;
  }

  pairsOf(source: ArrayLike<number>): PhrasePair[] {
    const { pairStarts, wordStarts, words, links, scores, scoreCount, counts, orientationRows } = this.table;
    const node = this.keyOf(source, 0, source.length);
    const pairs: PhrasePair[] = [];
    for (let pair = pairStarts[node]; node !== NO_PHRASE && pair < pairStarts[node + 1]; pair++) {
      pairs.push({
        words: sliceOf(words, wordStarts[pair], wordStarts[pair + 1]),
        links: sliceOf(links, wordStarts[pair], wordStarts[pair + 1]),
        scores: sliceOf(scores, pair * scoreCount, (pair + 1) * scoreCount),
        count: counts[pair],
        reordering: this.reorderingOf(orientationRows[2 * pair], orientationRows[2 * pair + 1]),
        ownShare: 0,
        ownTotal: 0,
      });
    }
    return pairs;
  }

  translates(source: ArrayLike<number>): boolean {
    const node = this.keyOf(source, 0, source.length);
    return node !== NO_PHRASE && this.table.pairStarts[node] < this.table.pairStarts[node + 1];
  }

  *sources(node: number = ROOT, source: number[] = []): Generator<readonly number[]> {
    const { childStarts, childWords, childNodes } = this.table;
    for (let child = childStarts[node]; child < childStarts[node + 1]; child++) {
      source.push(childWords[child]);
      yield source;
      yield* this.sources(childNodes[child], source);
      source.pop();
    }
  }

  countPairs(): number {
    return this.table.counts.length;
  }

  private reorderingOf(before: number, after: number): number[] {
    const { orientationScores } = this.table;
    const scores = sliceOf(orientationScores, before * ORIENTATIONS, (before + 1) * ORIENTATIONS);
    for (let at = after * ORIENTATIONS; at < (after + 1) * ORIENTATIONS; at++) scores.push(orientationScores[at]);
    return scores;
  }
}

/** Gives word sequences ids: the empty one is `ROOT`. */
export class SequenceIndex {
  readonly edges: PairIndex;

  constructor(expected?: number) {
    this.edges = new PairIndex(expected);
  }

  get size(): number {
    return this.edges.size + 1;
  }

  extend(node: number, word: number): number {
    return this.edges.add(node, word) + 1;
  }
}

/** A sequence index as sorted child lists, which is smaller than its hash table. */
export function freezeTrie(index: SequenceIndex): Pick<PhraseTable, 'childStarts' | 'childWords' | 'childNodes'> {
  const edgeCount = index.size - 1;
  const parents = new Int32Array(edgeCount);
  const words = new Int32Array(edgeCount);
  let wordLimit = 0;
  index.edges.forEach((parent, word, edge) => {
    parents[edge] = parent;
    words[edge] = word;
    wordLimit = Math.max(wordLimit, word + 1);
  });
  const byWord = groupByKey(words, wordLimit).order;
  const byParent = groupByKey(
    byWord.map((edge) => parents[edge]),
    index.size,
  );
  const childWords = new Int32Array(edgeCount);
  const childNodes = sharedInt32(edgeCount);
  for (let at = 0; at < edgeCount; at++) {
    const edge = byWord[byParent.order[at]];
    childWords[at] = words[edge];
    childNodes[at] = edge + 1;
  }
  return { childStarts: toShared(byParent.starts), childWords: toNarrowest(childWords), childNodes };
}

/** Collects pairs, which must come in order of their source node. */
export class PhraseTableBuilder {
  private readonly pairStarts: IntList = new IntList();
  private readonly wordStarts: IntList;
  private readonly words: IntList;
  private readonly orientationRows: IntList;
  private readonly orientationScores: number[] = [];
  private links: Uint16Array;
  private scores: Float32Array;
  private counts: Uint16Array;

  constructor(
    private readonly scoreCount: number,
    expectedPairs: number = 256,
  ) {
    this.wordStarts = new IntList(expectedPairs + 1);
    this.words = new IntList(expectedPairs * 4);
    this.orientationRows = new IntList(expectedPairs * 2);
    this.links = new Uint16Array(expectedPairs * 4);
    this.scores = new Float32Array(expectedPairs * scoreCount);
    this.counts = new Uint16Array(expectedPairs);
    this.wordStarts.push(0);
  }

  addOrientationRow(logProbs: readonly number[]): number {
    return this.orientationScores.push(...logProbs) / ORIENTATIONS - 1;
  }

  addWord(word: number, links: number): void {
    this.links = withCapacity(this.links, this.words.length + 1);
    this.links[this.words.length] = links;
    this.words.push(word);
  }

  /** Closes a pair over the words added since the last one. */
  endPair(node: number, scores: ArrayLike<number>, count: number, rowBefore: number, rowAfter: number): void {
    const pair = this.wordStarts.length - 1;
    while (this.pairStarts.length <= node) this.pairStarts.push(pair);
    this.wordStarts.push(this.words.length);
    this.scores = withCapacity(this.scores, (pair + 1) * this.scoreCount);
    for (let k = 0; k < this.scoreCount; k++) this.scores[pair * this.scoreCount + k] = scores[k];
    this.counts = withCapacity(this.counts, pair + 1);
    this.counts[pair] = Math.min(count, 0xffff);
    this.orientationRows.push(rowBefore);
    this.orientationRows.push(rowAfter);
  }

  freeze(trie: ReturnType<typeof freezeTrie>): PhraseTable {
    const pairs = this.wordStarts.length - 1;
    while (this.pairStarts.length < trie.childStarts.length) this.pairStarts.push(pairs);
    return {
      ...trie,
      pairStarts: this.pairStarts.freeze(),
      wordStarts: this.wordStarts.freeze(),
      words: toNarrowest(this.words.view()),
      links: toNarrowest(this.links.subarray(0, this.words.length)),
      scoreCount: this.scoreCount,
      scores: toShared(this.scores, pairs * this.scoreCount),
      counts: toShared(this.counts, pairs),
      orientationRows: toNarrowest(this.orientationRows.view()),
      orientationScores: toShared(Float32Array.from(this.orientationScores)),
    };
  }
}
