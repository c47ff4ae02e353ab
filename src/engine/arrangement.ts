// A source sentence in another word order. It has tokens of its own, so the stages after it need not know of the change;
// only writing goes back to the sentence as it was written, for its case, spacing and tags.
import type { Span } from '../decoder/sentence.js';
import { CAPITALISED, caseOf, endsSentence } from '../text/surface/sentence-view.js';
import { isLexical, type Token } from '../text/token.js';

export interface Arrangement {
  readonly words: readonly string[];
  /** For each word, the given word that it is, stands for, or was added to. */
  readonly from: readonly number[];
  /** Fields for the arranged sentence, as `analyse` adds them. */
  readonly fields?: object;
}

interface AsWritten {
  readonly tokens: readonly Token[];
  /** For each token of the arranged sentence, its place among these. */
  readonly places: readonly number[];
}

/** How the words of a sentence stand to its tokens. */
export interface Placed {
  readonly tokens: readonly Token[];
  readonly words: readonly string[];
  /** For each word, the token that it is, or is a part of. */
  readonly tokenOfWord: readonly number[];
  /** The runs of tokens that pairs of tags stood around. */
  readonly tagged?: readonly Span[];
  /** If the tokens have been put in another order. */
  readonly asWritten?: AsWritten;
}

export const tokensAsWritten = ({ asWritten, tokens }: Placed): readonly Token[] => asWritten?.tokens ?? tokens;
export const placeAsWritten = ({ asWritten }: Placed, token: number): number => asWritten?.places[token] ?? token;

export const changesWords = ({ words }: Placed, { words: arranged, from }: Arrangement): boolean =>
  arranged.length !== words.length || arranged.some((word, at) => word !== words[at] || from[at] !== at);

/** The run of words that a run of tokens became. */
export const wordsOfTokens = ({ tokenOfWord }: Placed, [start, end]: Span): Span => [
  tokenOfWord.indexOf(start),
  tokenOfWord.lastIndexOf(end - 1) + 1,
];

/** The runs of words inside pairs of tags. */
export const taggedWords = (source: Placed): Span[] => (source.tagged ?? []).map((span) => wordsOfTokens(source, span));

/** A token for each word. One that opened a sentence loses its capital when it moves, or it would pass for a name. */
export function arrangedTokens({ tokens, words, tokenOfWord }: Placed, arrangement: Arrangement): Token[] {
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
