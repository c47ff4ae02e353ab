// What the systems do about compounds, measured against the references.
import type { CompoundModel } from '../compounds/model.js';
import { isPlainWord } from '../compounds/lexicon.js';
import { Splitter } from '../compounds/splitter.js';
import { wordId } from '../core/vocabulary.js';
import { untaggedTokens } from '../text/markup.js';
import type { TestTranslation } from './tasks.js';

/** A modifier may lose its last letter to a joint, and gain up to two. */
const JOINT = { lost: 1, longest: 3 };
const SHORTEST_PART = 3;

export interface CompoundCounts {
  /** Closed compounds in the output; those that the training text has; the others. */
  produced: number;
  attested: number;
  novel: number;
  /** Those that the sentence's reference has too: of all, and of the new ones. */
  matched: number;
  novelMatched: number;
  inReference: number;
  stranded: number;
  /** Gaps between output words that were closed, that the reference closes, and both. */
  joinsMade: number;
  joinsWanted: number;
  joinsRight: number;
}

/** Says whether a word is a compound, and whether the training text has it. */
export interface Judge {
  isCompound(word: string): boolean;
  isAttested(word: string): boolean;
}

/** One splitter judges every system, so those that split otherwise, or not at all, are counted alike. */
export function judgeOf(model: CompoundModel): Judge {
  const splitter = new Splitter(model);
  const known = new Map<string, boolean>();
  return {
    isCompound(word) {
      if (!known.has(word)) known.set(word, isPlainWord(word) && splitter.split(word).length > 1);
      return known.get(word) === true;
    },
    isAttested: (word) => model.lexicon.counts[wordId(model.lexicon.vocabulary, word)] > 0,
  };
}

const wordsOf = (text: string): string[] => untaggedTokens(text).map(({ word }) => word);

/** Whether the reference has the two words joined or apart; undefined if it has neither, or both. */
function joinedInReference(left: string, right: string, reference: readonly string[]): boolean | undefined {
  const stem = left.slice(0, Math.max(SHORTEST_PART, left.length - JOINT.lost));
  const joined = reference.some((word) => {
    const start = word.indexOf(stem);
    if (start < 0) return false;
    const head = word.indexOf(right, start + stem.length);
    return head >= 0 && head - start - stem.length <= JOINT.longest;
  });
  const apart = reference.some(
    (word, at) => word.startsWith(stem) && word.length - stem.length <= JOINT.longest && reference[at + 1] === right,
  );
  return joined === apart ? undefined : joined;
}

/** The reference heuristic of Stymne and Cancedda (2011). Gaps on which the reference is silent are left out. */
function countJoins(
  words: readonly string[],
  merged: TestTranslation['merged'],
  reference: readonly string[],
  counts: CompoundCounts,
): void {
  const countGap = (left: string, right: string, closed: boolean): void => {
    if (![left, right].every((word) => word.length >= SHORTEST_PART && isPlainWord(word))) return;
    const wanted = joinedInReference(left, right, reference);
    if (wanted === undefined) return;
    counts.joinsMade += +closed;
    counts.joinsWanted += +wanted;
    counts.joinsRight += +(closed && wanted);
  };
  const partsOf = new Map(
    merged.map((parts) => [parts.join('').toLowerCase(), parts.map((part) => part.toLowerCase())]),
  );
  let before = '';
  for (const word of words) {
    (partsOf.get(word) ?? [word]).forEach((part, at) => {
      countGap(before, part, at > 0);
      before = part;
    });
  }
}

export function compoundCounter(
  references: readonly string[],
  judge: Judge,
): (translations: readonly TestTranslation[]) => CompoundCounts {
  const referenceWords = references.map(wordsOf);
  return (translations) => {
    const counts: CompoundCounts = {
      ...{ produced: 0, attested: 0, novel: 0, matched: 0, novelMatched: 0, inReference: 0, stranded: 0 },
      ...{ joinsMade: 0, joinsWanted: 0, joinsRight: 0 },
    };
    translations.forEach(({ text, merged, stranded }, sentence) => {
      const words = wordsOf(text);
      const unmatched = referenceWords[sentence].filter(judge.isCompound);
      counts.inReference += unmatched.length;
      counts.stranded += stranded;
      for (const word of words.filter(judge.isCompound)) {
        const isAttested = judge.isAttested(word);
        counts.produced++;
        counts[isAttested ? 'attested' : 'novel']++;
        if (!unmatched.includes(word)) continue;
        unmatched.splice(unmatched.indexOf(word), 1);
        counts.matched++;
        counts.novelMatched += +!isAttested;
      }
      countJoins(words, merged, referenceWords[sentence], counts);
    });
    return counts;
  };
}
