// What the word alignment says of each corpus word. A word that answers to two foreign words is a compound, and the
// cut is right if its parts, where they stand alone, answer to those same words.
import { sharedFloat32, sharedInt32 } from '../core/arrays.js';
import { countTokens, linkSource, linkTarget, type Alignment, type Text } from '../core/corpus.js';
import { hashText } from '../core/hash.js';
import { PairIndex } from '../core/pair-index.js';
import { allWords, UNKNOWN, wordId } from '../core/vocabulary.js';
import { isPlainWord, lexiconIds, type Lexicon } from './lexicon.js';

const KEPT = 4;
const STEM_LETTERS = 4;
const SHORTEST_CONTENT_WORD = 3;
const LEAST_SHARE = 0.12;
/** Aligners often link a rare compound to only one of its foreign words, so the words beside that one count too. */
const NEIGHBOUR_WEIGHT = 0.3;
const SHORTEST_WITH_NEIGHBOURS = 7;

export interface ParallelText {
  /** Where only some of the text's sentences are aligned: those, over the same vocabulary. */
  readonly own?: Text;
  readonly other: Text;
  /** A link's source is in `other`. */
  readonly alignment: Alignment;
}

/** Indexed by lexicon id; the arrays end after the last word of the parallel text. */
export interface Translations {
  /** For each word, `KEPT` hashed stems of foreign words, likeliest first; 0 where there are fewer. */
  readonly stems: Int32Array;
  /** The share of the word's occurrences that are linked to two content words or more. */
  readonly manyLinks: Float32Array;
  /** The share in which the word stands unchanged in the other sentence, as names and commands do. */
  readonly copied: Float32Array;
}

const stemOf = (word: string, start: number, end: number): number =>
  hashText(word, start, Math.min(end, start + STEM_LETTERS)) | 1;

function keepLikeliest(pairs: PairIndex, weights: readonly number[], occurrences: Int32Array): Int32Array {
  const stems = sharedInt32(occurrences.length * KEPT);
  const kept = new Float64Array(stems.length);
  pairs.forEach((id, stem, pair) => {
    const weight = weights[pair];
    let at = (id + 1) * KEPT - 1;
    if (weight < LEAST_SHARE * occurrences[id] || weight <= kept[at]) return;
    for (; at > id * KEPT && kept[at - 1] < weight; at--) [kept[at], stems[at]] = [kept[at - 1], stems[at - 1]];
    [kept[at], stems[at]] = [weight, stem];
  });
  return stems;
}

export function collectTranslations(
  whole: Text,
  { own: text = whole, other, alignment }: ParallelText,
  lexicon: Lexicon,
): Translations {
  const words = allWords(text.vocabulary);
  const ids = lexiconIds(lexicon, text);
  const twins = words.map((word) => wordId(other.vocabulary, word));
  const foreignStems = allWords(other.vocabulary).map((word) =>
    word.length >= SHORTEST_CONTENT_WORD && isPlainWord(word) ? stemOf(word, 0, word.length) : 0,
  );
  const size = ids.reduce((most, id) => Math.max(most, id), 0) + 1;
  const occurrences = new Int32Array(size);
  countTokens(text, words.length).forEach((count, word) => (occurrences[ids[word]] += count));
  const [manyLinks, copied] = [sharedFloat32(size), sharedFloat32(size)];
  const pairs = new PairIndex(size * KEPT);
  const weights: number[] = [];
  const note = (id: number, foreign: number, weight: number): void => {
    if (foreignStems[foreign] === 0) return;
    const pair = pairs.add(id, foreignStems[foreign]);
    weights[pair] = (weights[pair] ?? 0) + weight;
  };

  const contentLinks = new Uint16Array(text.tokens.length);
  for (let sentence = 0; sentence + 1 < alignment.starts.length; sentence++) {
    for (let link = alignment.starts[sentence]; link < alignment.starts[sentence + 1]; link++) {
      const at = text.starts[sentence] + linkTarget(alignment.links[link]);
      const from = other.starts[sentence] + linkSource(alignment.links[link]);
      const word = text.tokens[at];
      const id = ids[word];
      if (id === UNKNOWN) continue;
      note(id, other.tokens[from], 1);
      if (other.tokens[from] === twins[word]) copied[id] += 1 / occurrences[id];
      if (foreignStems[other.tokens[from]] !== 0 && ++contentLinks[at] === 2) manyLinks[id] += 1 / occurrences[id];
      if (words[word].length < SHORTEST_WITH_NEIGHBOURS) continue;
      if (from > other.starts[sentence]) note(id, other.tokens[from - 1], NEIGHBOUR_WEIGHT);
      if (from + 1 < other.starts[sentence + 1]) note(id, other.tokens[from + 1], NEIGHBOUR_WEIGHT);
    }
  }
  return { stems: keepLikeliest(pairs, weights, occurrences), manyLinks, copied };
}

/** What `base` has of a word stands. */
export function joinTranslations(base: Translations, own: Translations): Translations {
  const size = Math.max(base.copied.length, own.copied.length);
  const joined = { stems: sharedInt32(size * KEPT), manyLinks: sharedFloat32(size), copied: sharedFloat32(size) };
  for (let id = 0; id < size; id++) {
    const { stems, manyLinks, copied } = isTranslated(own, id) && !isTranslated(base, id) ? own : base;
    joined.stems.set(stems.subarray(id * KEPT, (id + 1) * KEPT), id * KEPT);
    joined.manyLinks[id] = manyLinks[id] ?? 0;
    joined.copied[id] = copied[id] ?? 0;
  }
  return joined;
}

export function isTranslated({ stems }: Translations, id: number): boolean {
  return id * KEPT < stems.length && stems[id * KEPT] !== 0;
}

/** A bit for each of the foreign words of `whole` that is a translation of `part` too. */
export function sharedTranslations({ stems }: Translations, whole: number, part: number): number {
  let bits = 0;
  for (let at = part * KEPT; at < (part + 1) * KEPT && at < stems.length && stems[at] !== 0; at++) {
    for (let i = 0; i < KEPT; i++) if (stems[whole * KEPT + i] === stems[at]) bits |= 1 << i;
  }
  return bits;
}

/** A bit for each of the foreign words of `whole` that begins like the letters from `start` to `end`. */
export function cognates({ stems }: Translations, whole: number, word: string, start: number, end: number): number {
  const stem = stemOf(word, start, end);
  let bits = 0;
  for (let i = 0; i < KEPT; i++) if (stems[whole * KEPT + i] === stem) bits |= 1 << i;
  return bits;
}
