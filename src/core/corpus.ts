import { allocateShared, IntList, joinArrays, sharedInt32, type ArrayKind, type NumberArray } from './arrays.js';
import { allWords, FIRST_WORD, VocabularyBuilder, vocabularySize, wordOf, type Vocabulary } from './vocabulary.js';

/** Sentence `s` is `tokens[starts[s]]` up to `tokens[starts[s + 1]]`. Sentence boundaries are not stored as tokens. */
export interface Corpus {
  readonly tokens: Int32Array;
  readonly starts: Int32Array;
}

/** A corpus with the vocabulary that its ids refer to. */
export interface Text extends Corpus {
  readonly vocabulary: Vocabulary;
  /** For each token, what the analysis of its sentence says of it, as engine/word-notes.ts packs it. */
  readonly notes?: Int32Array;
}

/** The word links of sentence pair `s` are `links[starts[s]]` up to `links[starts[s + 1]]`, packed and ascending. */
export interface Alignment {
  readonly links: Int32Array;
  readonly starts: Int32Array;
}

export const packLink = (source: number, target: number): number => (source << 16) | target;
export const linkSource = (link: number): number => link >>> 16;
export const linkTarget = (link: number): number => link & 0xffff;

export function sentenceCount(corpus: { readonly starts: Int32Array }): number {
  return corpus.starts.length - 1;
}

export function sentenceOf({ tokens, starts }: Corpus, sentence: number): Int32Array {
  return tokens.subarray(starts[sentence], starts[sentence + 1]);
}

export function linksOf({ links, starts }: Alignment, sentence: number): Int32Array {
  return links.subarray(starts[sentence], starts[sentence + 1]);
}

/** The first `count` sentences, sharing the corpus's memory. */
export function firstSentences<T extends Corpus>(corpus: T, count: number): T {
  const starts = corpus.starts.subarray(0, count + 1);
  return { ...corpus, starts, tokens: corpus.tokens.subarray(0, starts[count]) };
}

/** The same sentences with each id replaced by `mapping[id]`: words to tags, say. */
export function mapCorpus({ tokens, starts }: Corpus, mapping: ArrayLike<number>): Corpus {
  const mapped = sharedInt32(tokens.length);
  for (let i = 0; i < tokens.length; i++) mapped[i] = mapping[tokens[i]];
  return { tokens: mapped, starts };
}

/** How often each id below `idCount` occurs. */
export function countTokens({ tokens }: Corpus, idCount: number): Int32Array {
  const counts = sharedInt32(idCount);
  for (let i = 0; i < tokens.length; i++) counts[tokens[i]]++;
  return counts;
}

export class CorpusBuilder {
  private readonly tokens: IntList = new IntList();
  private readonly starts: IntList = new IntList();

  constructor() {
    this.starts.push(0);
  }

  push(id: number): void {
    this.tokens.push(id);
  }

  endSentence(): void {
    this.starts.push(this.tokens.length);
  }

  addSentence(ids: ArrayLike<number>): void {
    for (let i = 0; i < ids.length; i++) this.tokens.push(ids[i]);
    this.endSentence();
  }

  freeze(): Corpus {
    return { tokens: this.tokens.freeze(), starts: this.starts.freeze() };
  }
}

export class TextBuilder {
  readonly corpus: CorpusBuilder = new CorpusBuilder();

  constructor(readonly vocabulary: VocabularyBuilder = new VocabularyBuilder()) {}

  addSentence(words: readonly string[]): void {
    for (const word of words) this.corpus.push(this.vocabulary.add(word));
    this.corpus.endSentence();
  }

  freeze(): Text {
    return { ...this.corpus.freeze(), vocabulary: this.vocabulary.freeze() };
  }
}

export function textOf(sentences: Iterable<readonly string[]>): Text {
  const builder = new TextBuilder();
  for (const words of sentences) builder.addSentence(words);
  return builder.freeze();
}

/**
 * The chosen rows of any table that is laid out as a corpus is: the items, and where each row starts. If they are its
 * first rows, they share its memory.
 */
export function selectRows<T extends NumberArray>(items: T, starts: Int32Array, rows: Int32Array): [T, Int32Array] {
  if (starts[0] === 0 && rows.every((row, index) => row === index))
    return [items.subarray(0, starts[rows.length]) as T, starts.subarray(0, rows.length + 1)];
  const newStarts = sharedInt32(rows.length + 1);
  rows.forEach((row, index) => (newStarts[index + 1] = newStarts[index] + starts[row + 1] - starts[row]));
  const selected = allocateShared(items.constructor as ArrayKind<T>, newStarts[rows.length]);
  rows.forEach((row, index) => selected.set(items.subarray(starts[row], starts[row + 1]), newStarts[index]));
  return [selected, newStarts];
}

export function selectSentences<T extends Corpus>(corpus: T, sentences: Int32Array): T {
  const [tokens, starts] = selectRows(corpus.tokens, corpus.starts, sentences);
  const { notes } = corpus as Partial<Text>;
  return { ...corpus, tokens, starts, ...(notes && { notes: selectRows(notes, corpus.starts, sentences)[0] }) };
}

export function selectLinks(alignment: Alignment, sentences: Int32Array): Alignment {
  const [links, starts] = selectRows(alignment.links, alignment.starts, sentences);
  return { links, starts };
}

/** The rows of one such table followed by those of another. */
export function joinRows<T extends NumberArray>(
  [items, starts]: readonly [T, Int32Array],
  [moreItems, moreStarts]: readonly [T, Int32Array],
): [T, Int32Array] {
  const shifted = moreStarts.subarray(1).map((start) => start + items.length);
  return [joinArrays(items, moreItems), joinArrays(starts, shifted)];
}

/** The ids of both must mean the same words. */
export function joinCorpora(first: Corpus, second: Corpus): Corpus {
  const [tokens, starts] = joinRows([first.tokens, first.starts], [second.tokens, second.starts]);
  return { tokens, starts };
}

/** The same sentences over a vocabulary that keeps the ids of `known`, and goes on with the text's other words. */
export function overVocabulary<T extends Text>(text: T, known: Vocabulary): T {
  const vocabulary = VocabularyBuilder.extending(known);
  const ids = allWords(text.vocabulary).map((word, id) => (id < FIRST_WORD ? id : vocabulary.add(word)));
  return { ...text, ...mapCorpus(text, ids), vocabulary: vocabulary.freeze() };
}

/** The same sentences over a vocabulary of their own words alone. */
export function overOwnWords(text: Text): Text {
  const vocabulary = new VocabularyBuilder();
  const ids = new Int32Array(vocabularySize(text.vocabulary));
  for (const id of text.tokens) ids[id] ||= vocabulary.add(wordOf(text.vocabulary, id));
  return { ...mapCorpus(text, ids), vocabulary: vocabulary.freeze() };
}

export interface SegmentPair {
  readonly source: string;
  readonly target: string;
}
