// The phrases that one decoder has met, from the table or elsewhere, in one layout. Features keep what they
// work out for a phrase in arrays of their own, under its index here.
import { IntList, withCapacity } from '../core/arrays.js';
import { PairIndex } from '../core/pair-index.js';
import { UNKNOWN, vocabularySize, wordId, wordOf, type Vocabulary } from '../core/vocabulary.js';
import { ORIENTATIONS, type PhrasePair, type Phrases } from '../phrases/phrases.js';
import { ORIGINS, type ExtraPhrase, type Origin } from './sentence.js';

export class PhraseStore {
  /** The target words of phrase `p` are at `wordStarts[p]` up to `wordStarts[p + 1]`. */
  readonly wordStarts: IntList = new IntList();
  /** Words that the vocabulary lacks get ids past its end. */
  readonly words: IntList = new IntList();
  /** Each word itself if the vocabulary has it, or else the word whose tags and class it takes. */
  readonly standIns: IntList = new IntList();
  readonly links: IntList = new IntList();
  /** The source words likewise. */
  readonly sourceStarts: IntList = new IntList();
  readonly sourceWords: IntList = new IntList();
  /** These three are those of the table's pair that the phrase is, or is like; otherwise 0. */
  readonly counts: IntList = new IntList();
  readonly ownTotals: IntList = new IntList();
  ownShares: Float32Array = new Float32Array(256);
  /** Two rows of `orientationScores` for each phrase: towards the phrase before, and the phrase after. */
  readonly orientationRows: IntList = new IntList();
  /** Equal scores share a row, so that hypotheses which end in them can be merged. */
  orientationScores: Float32Array = new Float32Array(1024);
  /** Indices into `ORIGINS`. */
  readonly origins: IntList = new IntList();
  scores: Float32Array = new Float32Array(1024);
  private readonly vocabularySize: number;
  /** A row is found by the bits of its three scores: the first two, then the last. */
  private readonly rowInHand: Float32Array = new Float32Array(ORIENTATIONS);
  private readonly rowBits: Int32Array = new Int32Array(this.rowInHand.buffer);
  private readonly rowOpenings: PairIndex = new PairIndex();
  private readonly rowIds: PairIndex = new PairIndex();
  private readonly newIds: Map<string, number> = new Map();
  private spellings: Map<number, string> = new Map();

  constructor(
    readonly table: Phrases,
    readonly vocabulary: Vocabulary,
  ) {
    this.vocabularySize = vocabularySize(vocabulary);
    this.clear();
  }

  get size(): number {
    return this.origins.length;
  }

  clear(): void {
    for (const list of Object.values(this)) if (list instanceof IntList) list.length = 0;
    this.wordStarts.push(0);
    this.sourceStarts.push(0);
    this.rowOpenings.clear();
    this.rowIds.clear();
    this.newIds.clear();
    this.spellings = new Map();
  }

  addPair(pair: PhrasePair, source: Int32Array): number {
    const { words, links, scores } = pair;
    for (let at = 0; at < words.length; at++) this.addWord(words[at], words[at], links[at]);
    const phrase = this.endPhrase(source, pair, 0);
    for (let k = 0; k < scores.length; k++) this.scores[phrase * scores.length + k] = scores[k];
    return phrase;
  }

  addExtra({ words, links, origin, scores, standIns, like }: ExtraPhrase, source: Int32Array): number {
    words.forEach((word, index) => {
      const known = wordId(this.vocabulary, word);
      this.addWord(known || this.newId(word), known || (standIns?.[index] ?? UNKNOWN), links[index]);
    });
    const phrase = this.endPhrase(source, like, ORIGINS.indexOf(origin));
    const { scoreCount } = this.table;
    for (let k = 0; k < scoreCount; k++) this.scores[phrase * scoreCount + k] = scores?.[k] ?? 0;
    return phrase;
  }

  spell(word: number): string {
    let spelling = this.spellings.get(word);
    if (spelling === undefined) this.spellings.set(word, (spelling = wordOf(this.vocabulary, word)));
    return spelling;
  }

  lengthOf(phrase: number): number {
    return this.wordStarts.items[phrase + 1] - this.wordStarts.items[phrase];
  }

  wordsOf(phrase: number): string[] {
    const words: string[] = [];
    const starts = this.wordStarts.items;
    for (let at = starts[phrase]; at < starts[phrase + 1]; at++) words.push(this.spell(this.words.items[at]));
    return words;
  }

  originOf(phrase: number): Origin {
    return ORIGINS[this.origins.items[phrase]];
  }

  private newId(word: string): number {
    let id = this.newIds.get(word);
    if (id === undefined) {
      id = this.vocabularySize + this.newIds.size;
      this.newIds.set(word, id);
      this.spellings.set(id, word);
    }
    return id;
  }

  private addWord(word: number, standIn: number, links: number): void {
    this.words.push(word);
    this.standIns.push(standIn);
    this.links.push(links);
  }

  private rowOf(logs: readonly number[], from: number): number {
    const { rowInHand, rowBits } = this;
    for (let at = 0; at < ORIENTATIONS; at++) rowInHand[at] = logs[from + at];
    const row = this.rowIds.add(this.rowOpenings.add(rowBits[0], rowBits[1]), rowBits[2]);
    this.orientationScores = withCapacity(this.orientationScores, (row + 1) * ORIENTATIONS);
    for (let at = 0; at < ORIENTATIONS; at++) this.orientationScores[row * ORIENTATIONS + at] = rowInHand[at];
    return row;
  }

  private endPhrase(source: Int32Array, pair: PhrasePair | undefined, origin: number): number {
    for (let at = 0; at < source.length; at++) this.sourceWords.push(source[at]);
    this.wordStarts.push(this.words.length);
    this.sourceStarts.push(this.sourceWords.length);
    this.counts.push(pair?.count ?? 0);
    this.ownTotals.push(pair?.ownTotal ?? 0);
    this.ownShares = withCapacity(this.ownShares, this.size + 1);
    this.ownShares[this.size] = pair?.ownShare ?? 0;
    const reordering = pair?.reordering ?? this.table.usualReordering;
    this.orientationRows.push(this.rowOf(reordering, 0));
    this.orientationRows.push(this.rowOf(reordering, ORIENTATIONS));
    this.origins.push(origin);
    this.scores = withCapacity(this.scores, this.size * this.table.scoreCount);
    return this.size - 1;
  }
}
