// From the tokens of one sentence to the words that the decoder sees.
import { Memo } from '../core/memo.js';
import { UNKNOWN, wordId, type Vocabulary } from '../core/vocabulary.js';
import type { Finding } from '../core/warning.js';
import type { Sentence, Span } from '../decoder/sentence.js';
import { escapeMoses } from '../text/moses-words.js';
import { Negation } from '../text/negation.js';
import { CLOSE_QUOTE, keepsItsOrder, OPEN_QUOTE, type Token } from '../text/token.js';
import { arrangedTokens, changesWords, type Arrangement, type Placed } from './arrangement.js';
import type { ModelWith } from './model.js';
import { tableEntries } from './table-look-up.js';

export interface SourceSentence extends Sentence, Placed {
  /** What was wrong with its earlier translations, if this is a further search. */
  readonly avoid?: readonly Finding[];
}

/** Cuts a word into the model's words. */
export type Split = (word: string) => string[];

const WALLS = new Set([OPEN_QUOTE, CLOSE_QUOTE, ...'()[],;:.!?']);

/** Tells whether a tag stands between a word and the next, given the token that each word was written in. */
const crossesTag =
  (tagged: readonly Span[], places: readonly number[]) =>
  (word: number): boolean =>
    tagged.some((span) => isWithin(span, places[word]) !== isWithin(span, places[word + 1]));

const isWithin = ([start, end]: Span, token: number): boolean => token >= start && token < end;

export class SourceReader {
  private readonly vocabulary: Vocabulary;
  private readonly negation: Negation;
  private readonly contractions: Memo<string[]> = new Memo((word) => this.readContraction(word));

  constructor(
    private readonly model: ModelWith,
    private readonly split?: Split,
  ) {
    this.vocabulary = model.parts.words.source;
    this.negation = new Negation(model.parts.languages.source);
  }

  readonly knows = (word: string): boolean => wordId(this.vocabulary, word) !== UNKNOWN;

  /** Takes the tokens' words as they are. */
  readTokenized(tokens: readonly Token[]): SourceSentence {
    const words = tokens.map(({ word }) => word);
    return { tokens, words, ids: this.idsOf(words), tokenOfWord: words.map((_, index) => index) };
  }

  read(tokens: readonly Token[], tagged: readonly Span[] = []): SourceSentence {
    const words: string[] = [];
    const tokenOfWord: number[] = [];
    tokens.forEach((token, index) => {
      for (const word of this.wordsOf(token)) {
        words.push(word);
        tokenOfWord.push(index);
      }
    });
    return { ...this.forSearch(tokens, words, tokenOfWord, crossesTag(tagged, tokenOfWord)), tagged };
  }

  rearranged(source: SourceSentence, arrangement: Arrangement): SourceSentence {
    const { words, from, fields } = arrangement;
    if (!changesWords(source, arrangement)) return { ...source, ...fields };
    const places = from.map((word) => source.tokenOfWord[word]);
    const tokens = arrangedTokens(source, arrangement);
    const sentence = this.forSearch(tokens, words, [...words.keys()], crossesTag(source.tagged ?? [], places));
    return { ...sentence, asWritten: { tokens: source.tokens, places }, ...fields };
  }

  private forSearch(
    tokens: readonly Token[],
    words: readonly string[],
    tokenOfWord: readonly number[],
    tagFollows: (word: number) => boolean,
  ): SourceSentence {
    const ordered = new Uint8Array(words.length);
    const walls = new Int32Array(words.length + 1);
    tokenOfWord.forEach((token, index) => {
      ordered[index] = +keepsItsOrder(tokens[token]);
      walls[index + 1] = walls[index] + +WALLS.has(words[index]) + +(index + 1 < words.length && tagFollows(index));
    });
    return { tokens, words, ids: this.idsOf(words), tokenOfWord, ordered, walls };
  }

  private wordsOf({ word, text }: Token): string[] {
    if (this.model.settings.words === 'moses') {
      const spellings = [text, text.toLowerCase()].map(escapeMoses);
      return [spellings.find((spelling) => wordId(this.vocabulary, spelling)) ?? spellings[0]];
    }
    if (this.negation.spelledOut(word)) return this.contractions.get(word);
    return this.split?.(word) ?? [word];
  }

  /** Training spells contractions out. A model of version 1 has them whole, and may know one better than its parts. */
  private readContraction(word: string): string[] {
    const parts = [...(this.negation.spelledOut(word) ?? [])];
    const [whole, apart] = [[word], parts].map((words) => tableEntries(this.model, words, Infinity).length);
    return whole > 0 && whole >= apart ? [word] : parts;
  }

  idsOf(words: readonly string[]): Int32Array {
    const ids = new Int32Array(words.length);
    for (let index = 0; index < words.length; index++) ids[index] = wordId(this.vocabulary, words[index]);
    return ids;
  }
}
