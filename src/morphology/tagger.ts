// Tagging in two steps: a linear-chain CRF picks the parts of speech, and then, left to right, a classifier picks a
// full tag among those of each part of speech. A full tag scores the sum of its feature values' scores.
import { IntList } from '../core/arrays.js';
import { ABSENT, findPair, type PairTable } from '../core/pair-index.js';
import { isSymbol } from '../text/marks.js';
import type { FormCounts } from './form-counts.js';
import { Guesser } from './guesser.js';
import type { MorphologyProfile } from './profile.js';
import {
  addContextFeatures,
  addTagFeatures,
  describeWord,
  plainWord,
  shapesOf,
  type WordType,
} from './tagger-features.js';
import { tagOfNonWord, UPOS, uposOf } from './tags.js';

/** A row of `width` weights for each (feature, group) in `rows`. */
export interface WeightTable {
  readonly rows: PairTable;
  readonly width: number;
  readonly weights: Float32Array;
}

export interface TagSet {
  readonly names: readonly string[];
  /** For each part of speech, its full tags. */
  readonly byUpos: readonly (readonly number[])[];
  /** For each full tag, the columns of its feature values. */
  readonly columns: readonly (readonly number[])[];
}

export interface TaggerModel {
  readonly tagSet: TagSet;
  /** One group, and a column for each part of speech. */
  readonly parts: WeightTable;
  /** Indexed by previous · number of parts of speech + next. */
  readonly transitions: Float32Array;
  /** A group for each part of speech. */
  readonly values: WeightTable;
}

interface CachedWord extends WordType {
  /** What the word's own features add up to: for the parts of speech, and for the values of each. */
  readonly partScores: Float32Array;
  readonly valueScores: (Float32Array | undefined)[];
}

const PARTS = UPOS.length;
/** A part of speech that scores this far below a word's best is not searched. */
const BEAM = 7;
const MAX_CACHED_WORDS = 200_000;

function addRows(
  table: WeightTable,
  group: number,
  features: ArrayLike<number>,
  count: number,
  into: Float32Array,
): void {
  const { rows, width, weights } = table;
  for (let i = 0; i < count; i++) {
    const row = findPair(rows, features[i], group);
    if (row === ABSENT) continue;
    for (let column = 0, at = row * width; column < width; column++) into[column] += weights[at++];
  }
}

export function tagScore(columns: readonly number[], scores: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < columns.length; i++) sum += scores[columns[i]];
  return sum;
}

export class Tagger {
  private readonly guesser: Guesser;
  private readonly tagIds: ReadonlyMap<string | undefined, number>;
  private readonly partOfTag: readonly number[];
  private readonly cache: Map<string, CachedWord> = new Map();
  private readonly features: IntList = new IntList();
  private readonly partScores: Float32Array = new Float32Array(PARTS);
  private readonly valueScores: Float32Array;
  private best: Float32Array = new Float32Array(0);
  private back: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly model: TaggerModel,
    profile: MorphologyProfile,
    counts: FormCounts,
  ) {
    this.guesser = new Guesser(profile, counts);
    this.tagIds = new Map(model.tagSet.names.map((name, id) => [name, id]));
    this.partOfTag = model.tagSet.names.map((name) => UPOS.indexOf(uposOf(name)));
    this.valueScores = new Float32Array(model.values.width);
  }

  /** A full tag for each word of a sentence, as written or in engine words. Tags in `given` are kept, which saves time. */
  tag(words: readonly string[], given: readonly (string | undefined)[] = []): string[] {
    const types = words.map((word) => this.typeOf(word));
    const shapes = shapesOf(words);
    const known = words.map((_, at) => this.tagIds.get(given[at]));
    const parts = this.chooseParts(types, shapes, known);
    const tags: number[] = [];
    for (let at = 0; at < words.length; at++) tags.push(known[at] ?? this.chooseTag(types, shapes, parts, tags, at));
    return tags.map((tag, at) => (isSymbol(words[at]) && tagOfNonWord(words[at])) || this.model.tagSet.names[tag]);
  }

  private typeOf(word: string): CachedWord {
    let cached = this.cache.get(word);
    if (cached) return cached;
    const { identity, suffix, classes, guess, features } = describeWord(plainWord(word), this.guesser);
    cached = { identity, suffix, classes, guess, features, partScores: new Float32Array(PARTS), valueScores: [] };
    addRows(this.model.parts, 0, features, features.length, cached.partScores);
    if (this.cache.size === MAX_CACHED_WORDS) this.cache.clear();
    this.cache.set(word, cached);
    return cached;
  }

  /** The Viterbi path. */
  private chooseParts(
    types: readonly CachedWord[],
    shapes: readonly number[],
    known: readonly (number | undefined)[],
  ): number[] {
    if (this.best.length < types.length * PARTS) {
      this.best = new Float32Array(2 * types.length * PARTS);
      this.back = new Uint8Array(this.best.length);
    }
    const { best, back, features, partScores } = this;
    const { transitions, tagSet } = this.model;
    let alive: number[] = [];
    for (let at = 0; at < types.length; at++) {
      const tag = known[at];
      if (tag === undefined) {
        partScores.set(types[at].partScores);
        features.length = 0;
        addContextFeatures(types, shapes, at, true, features);
        addRows(this.model.parts, 0, features.items, features.length, partScores);
      } else partScores.fill(-Infinity)[this.partOfTag[tag]] = 0;
      let top = -Infinity;
      for (let part = 0; part < PARTS; part++) {
        if (tagSet.byUpos[part].length === 0) partScores[part] = -Infinity;
        else top = Math.max(top, partScores[part]);
      }
      const next: number[] = [];
      for (let part = 0; part < PARTS; part++) {
        if (partScores[part] < top - BEAM) continue;
        let reach = at === 0 ? 0 : -Infinity;
        for (const previous of alive) {
          const score = best[(at - 1) * PARTS + previous] + transitions[previous * PARTS + part];
          if (score <= reach) continue;
          reach = score;
          back[at * PARTS + part] = previous;
        }
        best[at * PARTS + part] = reach + partScores[part] - top;
        next.push(part);
      }
      alive = next;
    }
    const lastRow = (types.length - 1) * PARTS;
    let part = alive.sort((a, b) => best[lastRow + b] - best[lastRow + a])[0];
    const parts = new Array<number>(types.length);
    for (let at = types.length - 1; at >= 0; part = back[at-- * PARTS + part]) parts[at] = part;
    return parts;
  }

  private chooseTag(
    types: readonly CachedWord[],
    shapes: number[],
    parts: number[],
    tags: number[],
    at: number,
  ): number {
    const { tagSet, values } = this.model;
    const { features, valueScores } = this;
    const [part, type] = [parts[at], types[at]];
    const candidates = tagSet.byUpos[part];
    if (candidates.length === 1) return candidates[0];
    let own = type.valueScores[part];
    if (!own) {
      own = type.valueScores[part] = new Float32Array(values.width);
      addRows(values, part, type.features, type.features.length, own);
    }
    valueScores.set(own);
    features.length = 0;
    addContextFeatures(types, shapes, at, true, features);
    addTagFeatures(tags, parts, at, features);
    addRows(values, part, features.items, features.length, valueScores);
    let winner = candidates[0];
    let top = -Infinity;
    for (const tag of candidates) {
      const score = tagScore(tagSet.columns[tag], valueScores);
      if (score <= top) continue;
      winner = tag;
      top = score;
    }
    return winner;
  }
}
