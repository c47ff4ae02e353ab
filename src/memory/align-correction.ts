// Aligns one new sentence pair. The phrase table links the words that it knows, likeliest first (Melamed's competitive
// linking). What a translator changed is what it does not know, so the gaps that are left are then paired by place.
import { linkSource, linkTarget, packLink } from '../core/corpus.js';
import type { TableEntry } from '../engine/table-look-up.js';
import { INNER_HYPHEN, isModifier, withoutMark } from '../text/marks.js';
import { isLexical } from '../text/token.js';

export interface Side {
  readonly words: readonly string[];
  /** For each word, whether it has a meaning of its own, as an article or a comma has not. */
  readonly isContent: readonly boolean[];
}

type EntriesOf = (word: string) => readonly TableEntry[];

/** The table links an article to all sorts of words, so a function word needs more. */
const [LEAST_LINK, LEAST_FUNCTION_LINK] = [0.01, 0.05];
/** The share of an entry's probability that goes to another form of its word. */
const OTHER_FORM = 0.3;
const MAX_GAP_WORDS = 3;
const FREE = -1;

export function haveOneStem(first: string, second: string): boolean {
  let same = 0;
  while (same < first.length && first[same] === second[same]) same++;
  return (
    same >= 3 && same >= Math.min(first.length, second.length) - 1 && same >= Math.max(first.length, second.length) - 3
  );
}

function scoredLinks(entriesOf: EntriesOf, source: Side, target: Side): { from: number; to: number; score: number }[] {
  const bare = target.words.map(withoutMark);
  return source.words.flatMap((word, from) => {
    const entries = isLexical(word) ? entriesOf(word) : [];
    return bare.flatMap((other, to) => {
      let score = target.words[to] === word ? 1 : entries.length === 0 && haveOneStem(word, other) ? OTHER_FORM : 0;
      for (const { words, logProb } of source.isContent[from] || !target.isContent[to] ? entries : []) {
        const share = Math.exp(logProb) / words.length;
        for (const own of words.map(withoutMark))
          score += own === other ? share : haveOneStem(own, other) ? share * OTHER_FORM : 0;
      }
      const distance = Math.abs((from + 0.5) / source.words.length - (to + 0.5) / bare.length);
      return score >= (source.isContent[from] ? LEAST_LINK : LEAST_FUNCTION_LINK)
        ? [{ from, to, score: score * Math.exp(-2 * distance) }]
        : [];
    });
  });
}

/** The runs of free words that start and end with a content word. */
function gapsOf({ isContent }: Side, partners: Int32Array): number[][] {
  const gaps: number[][] = [];
  for (let start = 0; start < partners.length; start++) {
    if (partners[start] !== FREE || !isContent[start]) continue;
    let last = start;
    for (let at = start; partners[at] === FREE; at++) if (isContent[at]) last = at;
    gaps.push(Array.from({ length: last + 1 - start }, (_, index) => start + index));
    start = last;
  }
  return gaps;
}

/** Packed links, ascending. */
export function alignCorrection(entriesOf: EntriesOf, source: Side, target: Side): number[] {
  const targetOf = new Int32Array(source.words.length).fill(FREE);
  const sourceOf = new Int32Array(target.words.length).fill(FREE);
  const links: number[] = [];
  const scored = scoredLinks(entriesOf, source, target).sort((a, b) => b.score - a.score);
  for (const { from, to } of scored) {
    if (targetOf[from] !== FREE || sourceOf[to] !== FREE) continue;
    [targetOf[from], sourceOf[to]] = [to, from];
    links.push(packLink(from, to));
  }

  const [sourceGaps, targetGaps] = [gapsOf(source, targetOf), gapsOf(target, sourceOf)];
  const isOnlyChoice = sourceGaps.length === 1 && targetGaps.length === 1;
  const isLinked = (partner: number): boolean => partner !== FREE;
  for (const gap of sourceGaps) {
    const before = targetOf.subarray(0, gap[0]).findLast(isLinked) ?? -1;
    const after = targetOf.subarray(gap[0]).find(isLinked) ?? sourceOf.length;
    const anchorsOf = (other: number[]): number =>
      Number(sourceOf.subarray(0, other[0]).findLastIndex(isLinked) === before) +
      Number(after > other[0] && !sourceOf.subarray(other[0], after).some(isLinked));
    const [best] = targetGaps.toSorted((a, b) => anchorsOf(b) - anchorsOf(a));
    if (!best || (!isOnlyChoice && anchorsOf(best) === 0)) continue;
    targetGaps.splice(targetGaps.indexOf(best), 1);
    if (Math.max(gap.length, best.length) > MAX_GAP_WORDS) continue;
    for (const from of gap) for (const to of best) links.push(packLink(from, to));
  }
  const linked = new Set(links.map(linkTarget));
  // One word may become several that stand apart, as "restart" becomes "start … på nytt".
  for (const { from, to } of scored) {
    if (linked.has(to) || !target.isContent[to] || !source.isContent[from]) continue;
    links.push(packLink(from, to));
    linked.add(to);
  }
  // A part of a compound that is still free goes with the part beside it.
  for (const link of [...links]) {
    const [from, to] = [linkSource(link), linkTarget(link)];
    const isJoined = (at: number): boolean => isModifier(target.words[at] ?? '') && target.words[at] !== INNER_HYPHEN;
    for (const other of [isJoined(to - 1) ? to - 1 : to, isJoined(to) ? to + 1 : to]) {
      if (!linked.has(other)) links.push(packLink(from, other));
      linked.add(other);
    }
  }
  return links.sort((a, b) => a - b);
}
