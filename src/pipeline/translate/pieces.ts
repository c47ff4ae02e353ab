import { splitSentences } from '../../text/sentences.js';
import { endsSentence } from '../../text/surface/sentence-view.js';
import { CLOSE_QUOTE, isLexical, joinTokens, OPEN_QUOTE, type Token } from '../../text/token.js';

/** The search graph of a piece is kept whole, so its length bounds the memory that a line can take. */
const MAX_PIECE_TOKENS = 120;
/** A segment shorter than this is translated at once, as the memory's own segments of several sentences are. */
const SPLIT_FROM_TOKENS = 50;

/** The best place to cut in the second half of a full piece: after a clause, or else between words. */
function cutBefore(tokens: readonly Token[], start: number): number {
  let best = start + MAX_PIECE_TOKENS;
  let bestMerit = 0;
  let quoted = false;
  for (let at = start + 1; at <= start + MAX_PIECE_TOKENS; at++) {
    const { word } = tokens[at - 1];
    if (word === OPEN_QUOTE || word === CLOSE_QUOTE) quoted = word === OPEN_QUOTE;
    if (at - start < MAX_PIECE_TOKENS / 2 || tokens[at].space === '') continue;
    const merit = quoted ? 1 : endsSentence(word) ? 4 : isLexical(word) ? 2 : 3;
    if (merit >= bestMerit) [best, bestMerit] = [at, merit];
  }
  return best;
}

function sentenceEnds(tokens: readonly Token[], language: string): number[] {
  const ends: number[] = [];
  let [token, tokenEnd, sentenceEnd] = [0, -tokens[0].space.length, 0];
  for (const sentence of splitSentences(joinTokens(tokens), language)) {
    sentenceEnd += sentence.length;
    let quoted = false;
    for (; token < tokens.length && tokenEnd + tokens[token].space.length < sentenceEnd; token++) {
      tokenEnd += tokens[token].space.length + tokens[token].text.length;
    }
    for (const { word } of tokens.slice(ends.at(-1) ?? 0, token))
      if (word === OPEN_QUOTE || word === CLOSE_QUOTE) quoted = word === OPEN_QUOTE;
    if (token > (ends.at(-1) ?? 0) && (!quoted || token - (ends.at(-1) ?? 0) > MAX_PIECE_TOKENS)) ends.push(token);
  }
  return ends.at(-1) === tokens.length ? ends : [...ends, tokens.length];
}

/** Where each piece of a segment ends. Without a language, only length cuts it. */
export function pieceEnds(tokens: readonly Token[], language: string | undefined): number[] {
  const ends: number[] = [];
  const isLong = language !== undefined && tokens.length >= SPLIT_FROM_TOKENS;
  for (const end of isLong ? sentenceEnds(tokens, language) : [tokens.length]) {
    for (let start = ends.at(-1) ?? 0; end - start > MAX_PIECE_TOKENS;) ends.push((start = cutBefore(tokens, start)));
    ends.push(end);
  }
  return ends;
}
