// A source sentence in another word order. It has tokens of its own, so the stages after it need not know of the change;
// only writing goes back to the sentence as it was written, for its case, spacing and tags.
import type { Span } from '../decoder/sentence.js';
import { CAPITALISED, caseOf, endsSentence } from '../text/surface/sentence-view.js';
import { isLexical, type Token } from '../text/token.js';
import type { SourceSentence } from './source-sentence.js';

export interface Arrangement {
  readonly words: readonly string[];
  /** For each word, the given word that it is, stands for, or was added to. */
  readonly from: readonly number[];
  /** Fields for the arranged sentence, as `analyse` adds them. */
  readonly fields?: object;
}

export interface AsWritten {
  readonly tokens: readonly Token[];
  /** For each token of the arranged sentence, its place among these. */
  readonly places: readonly number[];
}

export const tokensAsWritten = ({ asWritten, tokens }: SourceSentence): readonly Token[] => asWritten?.tokens ?? tokens;
export const placeAsWritten = ({ asWritten }: SourceSentence, token: number): number =>
  asWritten?.places[token] ?? token;

export const changesWords = ({ words }: SourceSentence, { words: arranged, from }: Arrangement): boolean =>
  arranged.length !== words.length || arranged.some((word, at) => word !== words[at] || from[at] !== at);

/** The runs of words inside pairs of tags. */
export const taggedWords = ({ tagged = [], tokenOfWord }: SourceSentence): Span[] =>
  tagged.map(([start, end]) => [tokenOfWord.indexOf(start), tokenOfWord.lastIndexOf(end - 1) + 1]);

/** A token for each word. One that opened a sentence loses its capital when it moves, or it would pass for a name. */
export function arrangedTokens({ tokens, words, tokenOfWord }: SourceSentence, arrangement: Arrangement): Token[] {
  return arrangement.words.map((word, at) => {
    const from = arrangement.from[at];
    const token = tokens[tokenOfWord[from]];
    if (word !== token.word) return { text: word, word, offset: token.offset, space: isLexical(word) ? ' ' : '' };
    if (at > 0 ? arrangement.from[at - 1] === from - 1 : from === 0) return token;
    const opened = from === 0 || endsSentence(words[from - 1]) || words[from - 1] === ':';
    const text = opened && caseOf(token) === CAPITALISED ? word : token.text;
    return { ...token, text, space: opened ? ' ' : token.space };
  });
}
