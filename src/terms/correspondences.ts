// How borrowed words change their spelling between the two languages: "-tion" → "-sjon", "ph" → "f". The rules are
// counted from the memory's look-alike translations, and applied as a phrase-based model over letters.
import { FIRST_WORD, vocabularySize, wordOf } from '../core/vocabulary.js';
import type { AlignedTexts } from '../engine/prepared-corpus.js';
import { forEachLink } from '../phrases/bitext.js';
import { CHANGED, editMatch } from '../text/edit-distance.js';
import type { WordForms } from './word-forms.js';

/** By source letters, with `^` and `$` for the word's ends: how many pairs of words wrote them in each way. */
export type Correspondences = Readonly<Record<string, Readonly<Record<string, number>>>>;

const BORROWED = /^\p{L}{6,24}$/u;
const LEAST_SIMILARITY = 0.55;
const LONGEST_PIECE = 5;
/** A piece counts as if it had been written in this many more ways, so that a rare one is not trusted. */
const DOUBT = 1.5;
/** Favours long pieces, which know their context. */
const PIECE_COST = 0.5;
const BEAM = 3;

function countPieces(source: string, target: string, rules: Record<string, Record<string, number>>): void {
  const [own, other] = [`^${source}$`, `^${target}$`];
  // A piece runs from one letter that stays to just before another.
  const { places } = editMatch(own, other);
  const cuts = [...places.entries(), [own.length, other.length]].filter(([, place]) => place !== CHANGED);
  cuts.forEach(([start, from], rank) => {
    for (const [end, to] of cuts.slice(rank + 1).filter(([at]) => at - start <= LONGEST_PIECE)) {
      const ways = (rules[own.slice(start, end)] ??= {});
      ways[other.slice(from, to)] = (ways[other.slice(from, to)] ?? 0) + 1;
    }
  });
}

export function learnCorrespondences(
  texts: AlignedTexts,
  source: WordForms,
  target: WordForms,
  base: Correspondences = {},
): Correspondences {
  const size = vocabularySize(texts.target.vocabulary);
  const linked = new Set<number>();
  forEachLink(texts, (from, to) => linked.add(texts.source.tokens[from] * size + texts.target.tokens[to]));
  const rules: Record<string, Record<string, number>> = Object.assign(Object.create(null), structuredClone(base));
  const counted = new Set<string>();
  for (const link of linked) {
    const ids = [Math.floor(link / size), link % size];
    if (ids.some((id) => id < FIRST_WORD)) continue;
    const [own, other] = [wordOf(texts.source.vocabulary, ids[0]), wordOf(texts.target.vocabulary, ids[1])];
    // A word that was copied shows nothing of the language's spelling.
    if (own === other || Math.abs(own.length - other.length) > 3 || !BORROWED.test(own) || !BORROWED.test(other))
      continue;
    if (editMatch(own, other).similarity < LEAST_SIMILARITY) continue;
    const lemmas = [source.of(own).lemma, target.of(other).lemma] as const;
    if (!counted.has(lemmas[0]) && counted.add(lemmas[0])) countPieces(...lemmas, rules);
  }
  return Object.fromEntries(Object.entries(rules).filter(([, ways]) => Object.values(ways).some((count) => count > 1)));
}

/** The likeliest spellings, best first, with chances that sum to 1. */
export function respell(word: string, rules: Correspondences): { lemma: string; chance: number }[] {
  if (!BORROWED.test(word)) return [];
  const own = `^${word}$`;
  const best = Array.from({ length: own.length + 1 }, () => new Map<string, number>());
  best[0].set('', 0);
  const top = (at: number): [string, number][] => [...best[at]].sort((a, b) => b[1] - a[1]).slice(0, BEAM);
  for (let start = 0; start < own.length; start++) {
    for (let end = start + 1; end <= Math.min(own.length, start + LONGEST_PIECE); end++) {
      const piece = own.slice(start, end);
      const ways = Object.entries(Object.hasOwn(rules, piece) ? rules[piece] : end === start + 1 ? { [piece]: 1 } : {});
      const total = ways.reduce((sum, [, count]) => sum + count, DOUBT);
      for (const [written, score] of top(start)) {
        for (const [way, count] of ways) {
          const extended = score + Math.log(count / total) - PIECE_COST;
          if (extended > (best[end].get(written + way) ?? -Infinity)) best[end].set(written + way, extended);
        }
      }
    }
  }
  const found = top(own.length);
  const total = found.reduce((sum, [, score]) => sum + Math.exp(score), 0);
  return found.map(([written, score]) => ({ lemma: written.slice(1, -1), chance: Math.exp(score) / total }));
}
