// The parts of a near match's translation that still hold for the input: those of the words that did not change.
import { linkSource, linkTarget } from '../core/corpus.js';
import { MAX_PHRASE_WORDS, type ExtraOption, type Origin, type Span } from '../decoder/sentence.js';
import { copiedKind } from '../text/token.js';
import { CHANGED } from '../text/edit-distance.js';

/** A sentence pair as model words, with packed links. */
export interface AlignedPair {
  readonly source: readonly string[];
  readonly target: readonly string[];
  readonly links: ArrayLike<number> & Iterable<number>;
}

const symbolsOf = (words: readonly string[], [start, end]: Span): string =>
  words.slice(start, end).filter(copiedKind).join();

/** The target words that translate these source words and no others, if there is such a span. */
export function targetSpanOf(pair: AlignedPair, [start, end]: Span): Span | undefined {
  let [from, to] = [pair.target.length, 0];
  for (const link of pair.links) {
    if (linkSource(link) < start || linkSource(link) >= end) continue;
    from = Math.min(from, linkTarget(link));
    to = Math.max(to, linkTarget(link) + 1);
  }
  if (from >= to) return undefined;
  for (const link of pair.links) {
    const isInside = linkTarget(link) >= from && linkTarget(link) < to;
    if (isInside && (linkSource(link) < start || linkSource(link) >= end)) return undefined;
  }
  return symbolsOf(pair.source, [start, end]) === symbolsOf(pair.target, [from, to]) ? [from, to] : undefined;
}

/** With the unlinked words on the chosen sides, which belong to the match's wording as much as the linked ones. */
function widened({ target, links }: AlignedPair, [from, to]: Span, left: boolean, right: boolean): Span {
  const linked = new Set(Array.from(links, linkTarget));
  const isFree = (at: number): boolean => at >= 0 && at < target.length && !linked.has(at) && !copiedKind(target[at]);
  while (left && isFree(from - 1)) from--;
  while (right && isFree(to)) to++;
  return [from, to];
}

function optionOf(pair: AlignedPair, source: Span, [from, to]: Span, shift: number, origin: Origin): ExtraOption {
  const links = new Array<number>(to - from).fill(0);
  for (const link of pair.links) {
    const at = linkTarget(link);
    if (at >= from && at < to) links[at - from] |= 1 << (linkSource(link) - source[0]);
  }
  return {
    start: source[0] + shift,
    end: source[1] + shift,
    phrase: { words: pair.target.slice(from, to), links, origin },
  };
}

/** `places` tells where the pair's source has each word of the input. Stretches of fewer than `least` words are left out. */
export function stretchesOf(pair: AlignedPair, places: Int32Array, least: number, origin: Origin): ExtraOption[] {
  const options: ExtraOption[] = [];
  for (let start = 0; start < places.length; start++) {
    const first = places[start];
    if (first === CHANGED) continue;
    let length = 1;
    while (length < MAX_PHRASE_WORDS && places[start + length] === first + length) length++;
    for (; length >= least; length--) {
      const source: Span = [first, first + length];
      const tight = targetSpanOf(pair, source);
      if (!tight) continue;
      const end = start + length;
      const opens = start === 0 && first === 0;
      const goesOn = end === places.length ? source[1] === pair.source.length : places[end] === source[1];
      const spans = [widened(pair, tight, opens, goesOn), widened(pair, tight, true, true)];
      if (String(spans[0]) === String(spans[1])) spans.pop();
      for (const span of spans) options.push(optionOf(pair, source, span, start - first, origin));
      start = end - 1;
      break;
    }
  }
  return options;
}
