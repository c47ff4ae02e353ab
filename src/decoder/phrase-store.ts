// The phrases that one decoder has met, from the table or elsewhere, in one layout. Features keep what they
// work out for a phrase in arrays of their own, under its index here.
import { IntList, withCapacity } from '../core/arrays.js';
import { UNKNOWN, vocabularySize, wordId, wordOf, type Vocabulary } from '../core/vocabulary.js';
import type { PhraseTable } from '../phrases/phrase-table.js';
import { ORIGINS, type ExtraPhrase, type Origin } from './sentence.js';

export const NO_PAIR = -1;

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
  /** The pair in the table that the phrase is, or is like; otherwise `NO_PAIR`. */
  readonly pairs: IntList = new IntList();
  /** Indices into `ORIGINS`. */
  readonly origins: IntList = new IntList();
  scores: Float32Array = new Float32Array(1024);
  private readonly vocabularySize: number;
  private readonly newIds: Map<string, number> = new Map();
  private spellings: Map<number, string> = new Map();

  constructor(
    readonly table: PhraseTable,
    readonly vocabulary: Vocabulary,
  ) {
    this.vocabularySize = vocabularySize(vocabulary);
    this.clear();
  }

  get size(): number {
    return this.pairs.length;
  }

  clear(): void {
    const { wordStarts, words, standIns, links, sourceStarts, sourceWords, pairs, origins } = this;
    for (const list of [wordStarts, words, standIns, links, sourceStarts, sourceWords, pairs, origins]) list.length = 0;
    wordStarts.push(0);
    sourceStarts.push(0);
    this.newIds.clear();
    this.spellings = new Map();
  }

  addPair(pair: number, source: Int32Array): number {
    const { wordStarts, words, links, scores, scoreCount } = this.table;
    for (let at = wordStarts[pair]; at < wordStarts[pair + 1]; at++) this.addWord(words[at], words[at], links[at]);
    const phrase = this.endPhrase(source, pair, 0);
    for (let k = 0; k < scoreCount; k++) this.scores[phrase * scoreCount + k] = scores[pair * scoreCount + k];
    return phrase;
  }

  addExtra({ words, links, origin, scores, standIns, like }: ExtraPhrase, source: Int32Array): number {
    words.forEach((word, index) => {
      const known = wordId(this.vocabulary, word);
      this.addWord(known || this.newId(word), known || (standIns?.[index] ?? UNKNOWN), links[index]);
    });
    const phrase = this.endPhrase(source, like ?? NO_PAIR, ORIGINS.indexOf(origin));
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

  private endPhrase(source: Int32Array, pair: number, origin: number): number {
    for (let at = 0; at < source.length; at++) this.sourceWords.push(source[at]);
    this.wordStarts.push(this.words.length);
    this.sourceStarts.push(this.sourceWords.length);
    this.pairs.push(pair);
    this.origins.push(origin);
    this.scores = withCapacity(this.scores, this.size * this.table.scoreCount);
    return this.size - 1;
  }
}
