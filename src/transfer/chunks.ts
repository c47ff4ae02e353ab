// The chunk stage of shallow transfer (Brandt 2011): words are grouped into phrases, each phrase is translated by
// itself, and a pattern may then move it whole. A chunk is a unit whose lemma is its kind, such as "<np>", and whose
// features are those of its head.
import type { SentenceSyntax } from '../grammar/parts.js';
import { makeTag, parseTag } from '../morphology/tags.js';
import type { Unit } from './look-up.js';
import { chunkName, satisfies, type ChunkRule, type Pattern } from './pattern.js';
import { likeliest, totalProbability, type Sense } from './sense.js';
import { mergeWordings, type Wording } from './writer.js';

export interface Chunk {
  readonly kind: string;
  readonly start: number;
  readonly end: number;
  readonly head: number;
}

/** The translations of the words from `start` to `end`. */
export type Translations = (start: number, end: number) => readonly Wording[];

/** A word takes a place in a chunk if it is at least this likely to be what the rule asks for. */
const MIN_FIT = 0.3;
const LONGEST_CHUNK = 8;
const MAX_WORDINGS = 5;
const MIN_WORDING_SHARE = 0.02;
const MAX_HEAD_TAGS = 6;

export const namesChunk = ({ match }: Pattern): boolean =>
  match.some(({ words }) => words.some((word) => /^<.+>$/.test(word)));

/** The noun phrases that the grammar has found, where they are still whole in the arranged sentence. */
export function nounPhrasesOf({ analysis, from }: SentenceSyntax): Chunk[] {
  return analysis.nounPhrases.flatMap(({ start, end, head }) => {
    const shift = from.indexOf(start) - start;
    for (let word = start; word < end; word++) if (from[word + shift] !== word) return [];
    return { kind: 'np', start: start + shift, end: end + shift, head: head + shift };
  });
}

function longestMatch(rule: ChunkRule, senses: readonly (readonly Sense[])[], start: number): Chunk | undefined {
  let best: Chunk | undefined;
  const extend = (step: number, at: number, head: number): void => {
    if (step === rule.match.length) {
      if (at > (best?.end ?? start)) best = { kind: rule.kind, start, end: at, head };
      return;
    }
    const { condition, optional, repeats } = rule.match[step];
    if (optional) extend(step + 1, at, head);
    for (let end = at; end < Math.min(senses.length, start + LONGEST_CHUNK) && (repeats || end === at); end++) {
      if (totalProbability(senses[end].filter((sense) => satisfies(sense, condition))) < MIN_FIT) break;
      extend(step + 1, end + 1, step === rule.head ? end : head);
    }
  };
  extend(0, start, start);
  return best;
}

/** From left to right, the longest match at each place, as in Apertium. Of equals, the earlier rule's. */
export function findChunks(rules: readonly ChunkRule[], senses: readonly (readonly Sense[])[]): Chunk[] {
  const chunks: Chunk[] = [];
  for (let start = 0; start < senses.length; start++) {
    const matches = rules.flatMap((rule) => longestMatch(rule, senses, start) ?? []).sort((a, b) => b.end - a.end);
    if (matches.length > 0) start = chunks[chunks.push(matches[0]) - 1].end - 1;
  }
  return chunks;
}

/** The likeliest ways to cover the chunk with translations of its words and phrases, in their order. */
function wordingsOf({ start, end }: Chunk, translations: Translations): Wording[] {
  const upTo: Wording[][] = [[{ words: [], probability: 1 }]];
  for (let to = start + 1; to <= end; to++) {
    const longer = upTo.flatMap((wordings, from) =>
      translations(start + from, to).flatMap((next) =>
        wordings.map(({ words, probability }) => ({
          words: [...words, ...next.words],
          probability: probability * next.probability,
        })),
      ),
    );
    upTo.push(likeliest(mergeWordings(longer), MAX_WORDINGS, MIN_WORDING_SHARE));
  }
  return upTo[end - start];
}

/** It has no senses if one of its words has no translation. */
export function unitOfChunk(chunk: Chunk, heads: readonly Sense[], translations: Translations): Unit {
  const lemma = chunkName(chunk.kind);
  const shares = new Map<string, number>();
  for (const { tag, probability } of heads) {
    const features = makeTag('X', parseTag(tag).features);
    shares.set(features, (shares.get(features) ?? 0) + probability);
  }
  const tags = likeliest(
    Array.from(shares, ([tag, probability]) => ({ tag, probability })),
    MAX_HEAD_TAGS,
    MIN_WORDING_SHARE,
  );
  const wordings = wordingsOf(chunk, translations);
  const senses = wordings.flatMap(({ words, probability }) =>
    tags.map(({ tag, probability: share }) => ({
      form: lemma,
      lemma,
      tag,
      probability: (probability / Math.max(1, totalProbability(wordings))) * share,
      translation: { words },
    })),
  );
  return { start: chunk.start, end: chunk.end, senses };
}
