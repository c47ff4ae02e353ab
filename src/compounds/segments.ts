// The ways in which a word can be made of known words.
import { UNKNOWN, wordId } from '../core/vocabulary.js';
import { FUNCTION_WORD, PARTICLE, PREFIX, SUFFIX, type Lexicon } from './lexicon.js';
import type { CompoundProfile } from './profile.js';
import { isVowel, lettersClash, PLAIN_JOINT, stemJoint, undoJoint } from './spelling.js';
import { findWord } from './word-filter.js';

export const SHORTEST_PART = 3;
const MOST_PARTS = 5;
/** Bounds the search in strings such as "ababab…", where nearly every cut gives known words. */
const MOST_STEPS = 200;

/** One part of a word. Two neighbours overlap by a letter where three equal consonants are written as two. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  /** The free form in the lexicon, or `UNKNOWN`. */
  readonly id: number;
  readonly joint: number;
}

/** A word's segments from left to right. Fewer than two means that it stays whole. */
export type Cut = readonly Segment[];
export const WHOLE: Cut = [];

export interface Language {
  readonly profile: CompoundProfile;
  readonly lexicon: Lexicon;
}

/** Whether a modifier that ends in a double consonant may have lent its last letter to the part at `start`. */
export function mayOverlap(profile: CompoundProfile, word: string, start: number): boolean {
  return profile.reducesTripleConsonants && word[start] === word[start - 1] && !isVowel(word[start]);
}

/** Whether cutting at `start` gives parts that would be joined otherwise: with a consonant less, or with a hyphen. */
export function breaksSpelling(profile: CompoundProfile, word: string, start: number): boolean {
  if (lettersClash(profile, word[start - 1], word[start])) return true;
  return mayOverlap(profile, word, start) && word[start] === word[start - 2];
}

/** Every reading of the letters from `start` to `end` as a known word and a joint. */
export function readModifier({ profile, lexicon }: Language, word: string, start: number, end: number): Segment[] {
  const readings: Segment[] = [];
  const { joints, stems } = profile;
  const last = word.charCodeAt(end - 1);
  for (let joint = 0; joint < joints.length; joint++) {
    const { add, drop, vowel, doubles } = joints[joint];
    if (add !== '' && add.charCodeAt(add.length - 1) !== last) continue;
    const kept = end - add.length - (doubles ? 1 : 0);
    let id = kept > start && !vowel ? findWord(lexicon, word, start, kept, drop) : UNKNOWN;
    if (id === UNKNOWN && !vowel) continue;
    const base = joint === PLAIN_JOINT ? word : undoJoint(profile, joint, word.slice(start, end));
    if (base === undefined) continue;
    id ||= wordId(lexicon.vocabulary, base);
    if (id !== UNKNOWN) readings.push({ start, end, id, joint });
  }
  for (const stem of stems) {
    if (stem[1].length !== end - start || !word.startsWith(stem[1], start)) continue;
    readings.push({ start, end, id: wordId(lexicon.vocabulary, stem[0]), joint: stemJoint(profile) });
  }
  return readings;
}

export function baseLength({ vocabulary }: Lexicon, id: number): number {
  return vocabulary.offsets[id + 1] - vocabulary.offsets[id];
}

/** Every cut into known words of three letters or more, none of them a function word or an affix. */
export function guardedCuts(language: Language, word: string): Cut[] {
  const { profile, lexicon } = language;
  const { traits } = lexicon;
  const cuts: Cut[] = [];
  let steps = 0;
  const extend = (rest: Cut): void => {
    const next = rest[0].start;
    if (next === 0) cuts.push(rest);
    if (next === 0 || rest.length === MOST_PARTS || ++steps > MOST_STEPS || breaksSpelling(profile, word, next)) return;
    for (let end = next; end <= next + Number(mayOverlap(profile, word, next)); end++) {
      for (let start = 0; start <= end - SHORTEST_PART; start += start === 0 ? SHORTEST_PART : 1) {
        if (traits[findWord(lexicon, word, start, end)] & (FUNCTION_WORD | PREFIX | PARTICLE)) continue;
        for (const modifier of readModifier(language, word, start, end)) {
          const barred = FUNCTION_WORD | PREFIX | PARTICLE | (start > 0 ? SUFFIX : 0);
          if (!(traits[modifier.id] & barred) && baseLength(lexicon, modifier.id) >= SHORTEST_PART)
            extend([modifier, ...rest]);
        }
      }
    }
  };
  for (let start = SHORTEST_PART; start <= word.length - SHORTEST_PART; start++) {
    const id = findWord(lexicon, word, start, word.length);
    if (id === UNKNOWN || traits[id] & (FUNCTION_WORD | PREFIX | PARTICLE | SUFFIX)) continue;
    extend([{ start, end: word.length, id, joint: PLAIN_JOINT }]);
  }
  return cuts;
}

/** The item with the highest score; of equals, the first. */
export function bestOf<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  let best: T | undefined;
  let bestScore = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (value > bestScore) [best, bestScore] = [item, value];
  }
  return best;
}
