// One unit of input, and the pieces in which it is translated.
import type { Span } from '../decoder/sentence.js';
import type { Language } from '../language/schema.js';
import { closeUpWords, liftTagPairs, type MarkedUpText, type TagPair } from '../text/markup.js';
import { splitSentences } from '../text/sentences.js';
import { caseOf, endsSentence, LOWER } from '../text/surface/sentence-view.js';
import { CLOSE_QUOTE, isLexical, joinTokens, OPEN_QUOTE, type Token } from '../text/token.js';
import { printableSpace, splitTokenized, tokenize } from '../text/tokenizer.js';

export interface Segment extends MarkedUpText {
  /** In NFC. */
  readonly text: string;
  /** The tokens with the paired tags still among them. */
  readonly tagged: readonly Token[];
  /** The places among `tokens` where a paired tag stood. */
  readonly edges: ReadonlySet<number>;
  /** The white space at either end, which the translation keeps. */
  readonly lead: string;
  readonly trail: string;
}

function edgesOfTags(pairs: readonly TagPair[]): number[] {
  return pairs.flatMap(({ start, end, children }) => [start, end, ...edgesOfTags(children)]);
}

/** `knows` tells whether the model has a word, and so whether tags stand inside one or between two. */
export function readSegment(raw: string, tokenized: boolean = false, knows?: (word: string) => boolean): Segment {
  const text = tokenized ? raw : raw.normalize('NFC');
  const tagged = tokenized ? splitTokenized(text) : tokenize(text);
  if (tokenized) return { text, tokens: tagged, tagged, pairs: [], edges: new Set(), lead: '', trail: '' };
  const last = tagged.at(-1);
  const trail = printableSpace(text.slice(last ? last.offset + last.text.length : 0));
  const isWhole = (pieces: readonly string[]): boolean =>
    knows !== undefined && (knows(pieces.join('')) || !pieces.every(knows));
  const { tokens, pairs } = liftTagPairs(closeUpWords(tagged, isWhole));
  return { text, tokens, tagged, pairs, edges: new Set(edgesOfTags(pairs)), lead: tagged[0]?.space ?? '', trail };
}

/** The runs of a piece that pairs of tags stand around, counted from its start. */
export function taggedSpans(pairs: readonly TagPair[], start: number, end: number): Span[] {
  return pairs.flatMap((pair) => {
    if (pair.end <= start || pair.start >= end) return [];
    const own: Span = [Math.max(pair.start, start) - start, Math.min(pair.end, end) - start];
    return [own, ...taggedSpans(pair.children, start, end)];
  });
}

export const hasTagInside = ({ edges }: Segment, start: number, end: number): boolean =>
  edges.size > 0 && [...edges].some((edge) => edge > start && edge < end);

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

function sentenceEnds(tokens: readonly Token[], language: Language): number[] {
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
export function pieceEnds(tokens: readonly Token[], language: Language | undefined): number[] {
  const ends: number[] = [];
  const isLong = language !== undefined && tokens.length >= SPLIT_FROM_TOKENS;
  for (const end of isLong ? sentenceEnds(tokens, language) : [tokens.length]) {
    for (let start = ends.at(-1) ?? 0; end - start > MAX_PIECE_TOKENS;) ends.push((start = cutBefore(tokens, start)));
    ends.push(end);
  }
  return ends;
}

/** A shorter run is more often an abbreviation or a list number. */
const MIN_TOKENS = 3;
const DEPTH_CHANGES = new Map([
  [OPEN_QUOTE, 1],
  ['(', 1],
  [CLOSE_QUOTE, -1],
  [')', -1],
]);

/**
 * The runs of a segment that look like its sentences; none if it is one. A wrong guess costs nothing, since a segment
 * is cut here only where the memory has the run as a segment of its own.
 */
export function sentenceSpans(tokens: readonly Token[]): Span[] {
  const spans: Span[] = [];
  let [start, depth] = [0, 0];
  for (let end = 1; end < tokens.length; end++) {
    const { word } = tokens[end - 1];
    depth = Math.max(0, depth + (DEPTH_CHANGES.get(word) ?? 0));
    if (depth > 0 || !endsSentence(word) || tokens[end].space === '' || caseOf(tokens[end]) === LOWER) continue;
    spans.push([start, end]);
    start = end;
  }
  return start === 0 ? [] : [...spans, [start, tokens.length] as const].filter(([from, to]) => to - from >= MIN_TOKENS);
}
