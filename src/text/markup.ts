// Paired tags are lifted out before translation, so that they do not break phrases, and put back around
// the words that their content became. Tags without a partner stay in the text as copied tokens.
import { COPIED, isLexical, type Token } from './token.js';
import { tokenize } from './tokenizer.js';

/** A pair of tags around the tokens from `start` up to `end`. */
export interface TagPair {
  readonly open: string;
  readonly close: string;
  readonly start: number;
  readonly end: number;
  readonly children: readonly TagPair[];
}

export interface MarkedUpText {
  readonly tokens: Token[];
  readonly pairs: readonly TagPair[];
}

/** Pairs nested deeper than this stay in the text as tokens. */
const MAX_DEPTH = 32;
/** Of HTML, XML or BBCode. */
const TAG_NAME = /^[<[]\/?([^\s/>=\]]+)/;

/** For each opening tag that is properly closed around some content, the index of its closing tag. */
function findPartners(tokens: readonly Token[]): Map<number, number> {
  const partners = new Map<number, number>();
  const open: { name: string; index: number }[] = [];
  let lastContent = -1;
  tokens.forEach(({ word, text }, index) => {
    const name = word === COPIED.tag && !text.endsWith('/>') ? TAG_NAME.exec(text)?.[1] : undefined;
    if (name === undefined) lastContent = index;
    else if (text[1] !== '/') {
      if (open.length < MAX_DEPTH) open.push({ name, index });
    } else {
      const depth = open.findLastIndex((tag) => tag.name === name);
      if (depth < 0) return;
      if (lastContent > open[depth].index) partners.set(open[depth].index, index);
      open.length = depth;
    }
  });
  return partners;
}

export function liftTagPairs(all: Token[]): MarkedUpText {
  if (!all.some(({ word }) => word === COPIED.tag)) return { tokens: all, pairs: [] };
  const partners = findPartners(all);
  const tokens: Token[] = [];
  let carriedSpace = '';
  const lift = (from: number, to: number): TagPair[] => {
    const pairs: TagPair[] = [];
    for (let index = from; index < to; index++) {
      const token = all[index];
      const closing = partners.get(index);
      carriedSpace ||= token.space;
      if (closing === undefined) {
        tokens.push({ ...token, space: carriedSpace });
        carriedSpace = '';
        continue;
      }
      const start = tokens.length;
      const children = lift(index + 1, closing);
      pairs.push({ open: token.text, close: all[closing].text, start, end: tokens.length, children });
      carriedSpace ||= all[closing].space;
      index = closing;
    }
    return pairs;
  };
  return { pairs: lift(0, all.length), tokens };
}

const ENDS_IN_LETTER = /\p{L}$/u;
const LETTERS = /^\p{L}+$/u;

/**
 * Moves paired tags out of the words that they cut, so that `<b>O</b>pen` becomes `<b>Open</b>`. `isWhole` tells
 * whether two pieces that touch are one word.
 */
export function closeUpWords(all: Token[], isWhole: (pieces: readonly string[]) => boolean): Token[] {
  if (!all.some(({ word, space }, at) => word === COPIED.tag && space === '' && at > 0)) return all;
  const partners = findPartners(all);
  const closing = new Set(partners.values());
  const tokens: Token[] = [];
  for (let start = 0, end = 1; start < all.length; start = end++) {
    const first = all[start];
    const [pieces, tags] = [[first], [] as number[]];
    for (let at = end; isLexical(first.word) && ENDS_IN_LETTER.test(first.text) && all[at]?.space === ''; at++) {
      if (partners.has(at) || closing.has(at)) tags.push(at);
      else if (!LETTERS.test(all[at].text)) break;
      else {
        pieces.push(all[at]);
        end = at + 1;
      }
    }
    if (pieces.length === 1 || !isWhole(pieces.map(({ word }) => word))) {
      tokens.push(...all.slice(start, end));
      continue;
    }
    const inside = tags.filter((at) => at < end);
    const firstClosing = inside.findIndex((at) => closing.has(at));
    const before = inside.slice(0, firstClosing < 0 ? inside.length : firstClosing);
    const text = pieces.map((piece) => piece.text).join('');
    const moved = [
      ...before.map((at) => all[at]),
      { ...first, text, word: text.toLowerCase() },
      ...inside.slice(before.length).map((at) => all[at]),
    ];
    tokens.push(...moved.map((token, at) => ({ ...token, space: at === 0 ? first.space : '' })));
  }
  return tokens;
}

/** A segment's tokens as the models see them: without its paired tags. */
export const untaggedTokens = (segment: string): Token[] => liftTagPairs(tokenize(segment)).tokens;

/** A piece of the translation, with the positions of the source tokens that it came from. */
export interface WrittenToken {
  text: string;
  space: string;
  readonly sources: readonly number[];
}

type Run = readonly [start: number, end: number];

/** The run of free tokens within `range` that best matches the pair's content; empty if none has any of it. */
function bestRun(
  pair: TagPair,
  written: readonly WrittenToken[],
  [from, to]: Run,
  isTaken: (index: number) => boolean,
): Run {
  let best: Run = [from, from];
  let bestGain = 0;
  let runStart = from;
  let gain = 0;
  for (let index = from; index < to; index++) {
    const { sources } = written[index];
    const inside = sources.filter((source) => source >= pair.start && source < pair.end).length;
    if (gain <= 0) [runStart, gain] = [index, 0];
    // A stray word costs less than an own word gains, so that the tags would rather hold too much than too little.
    if (isTaken(index)) gain = 0;
    else if (sources.length > 0) gain += inside > 0 ? inside / sources.length : -0.4;
    if (gain > bestGain) [best, bestGain] = [[runStart, index + 1], gain];
  }
  return best;
}

/** Writes each pair into the tokens' text, once and well nested. `written` must not be empty. */
export function restoreTagPairs(pairs: readonly TagPair[], sourceLength: number, written: WrittenToken[]): void {
  const becomes = Array.from({ length: sourceLength }, (): number[] => []);
  written.forEach(({ sources }, index) => sources.forEach((source) => becomes[source].push(index)));
  // Only the stretch that a pair's words went to is searched, which keeps a long line with many tags linear.
  const reach = ({ start, end }: TagPair, from: number, to: number): Run => {
    let [first, last] = [to, from];
    for (const index of becomes.slice(start, end).flat())
      [first, last] = [Math.min(first, index), Math.max(last, index + 1)];
    return [Math.max(from, first), Math.min(to, last)];
  };
  const place = (siblings: readonly TagPair[], sourceSpan: number, from: number, to: number): void => {
    const taken = new Uint8Array(to - from);
    const homeless: TagPair[] = [];
    for (const pair of siblings) {
      const enclosesAll = pair.end - pair.start === sourceSpan;
      const [start, end] = enclosesAll
        ? [from, to]
        : bestRun(pair, written, reach(pair, from, to), (index) => taken[index - from] === 1);
      if (start === end) {
        homeless.push(pair);
        continue;
      }
      taken.fill(1, start - from, end - from);
      place(pair.children, pair.end - pair.start, start, end);
      written[start].text = pair.open + written[start].text;
      written[end - 1].text += pair.close;
    }
    written[to - 1].text += homeless.map(emptied).join('');
  };
  place(pairs, sourceLength, 0, written.length);
}

function emptied({ open, children, close }: TagPair): string {
  return open + children.map(emptied).join('') + close;
}
