// How often words and pairs of words are joined in a split corpus. Words are kept without their marks.
import { IntList, sharedInt32, toNarrowest, type WholeNumbers } from '../../core/arrays.js';
import type { Text } from '../../core/corpus.js';
import { PairIndex, type PairTable } from '../../core/pair-index.js';
import { forEachSorted, sortPairs, type SortedPairs } from '../../core/sorted-pairs.js';
import { allWords, FIRST_WORD, VocabularyBuilder, wordId, type Vocabulary } from '../../core/vocabulary.js';
import { INNER_HYPHEN, isModifier, withoutMark } from '../../text/marks.js';
import { copiedKind, isLexical } from '../../text/token.js';
import { FUNCTION_WORD, guessLemma, inflectionsOf, lemmaOf } from '../lexicon.js';
import type { CompoundModel } from '../model.js';

/** A word's uses: as a modifier, before a hyphen, before a space and a word, otherwise; and after a modifier or hyphen. */
export const AS_MODIFIER = 0;
export const BEFORE_HYPHEN = 1;
export const BEFORE_WORD = 2;
const BEFORE_BREAK = 3;
export const AS_HEAD = 4;
export const USES = 5;
/** A pair's uses. */
export const [PAIR_JOINED, PAIR_APART, PAIR_USES] = [0, 1, 2];

export interface MergeCounts {
  readonly vocabulary: Vocabulary;
  readonly uses: Int32Array;
  /** The tag of each word where it stands free; 0 if it never does. */
  readonly tags: Int32Array;
  /** Neighbours, with or without a hyphen between them, unless the first is a function word. */
  readonly pairs: SortedPairs;
  readonly pairUses: WholeNumbers;
}

/** Version 1 stored these two as they are given. */
export function sortedUses(table: PairTable, uses: Int32Array): Pick<MergeCounts, 'pairs' | 'pairUses'> {
  const { pairs, ids } = sortPairs(table);
  const pairUses = uses.map((_, at) => uses[ids[Math.floor(at / PAIR_USES)] * PAIR_USES + (at % PAIR_USES)]);
  return { pairs, pairUses: toNarrowest(pairUses) };
}

export const bareWord = (word: string): string => (word === INNER_HYPHEN ? word : withoutMark(word));

/** In place of a pair's first word: any word. */
export const ANY_WORD = -1;

/** In place of a pair's second word: it and all its inflections. Always negative; the word need not be known. */
export function familyOf({ lexicon, profile }: CompoundModel, word: string): number {
  const id = wordId(lexicon.vocabulary, word) || guessLemma(lexicon, word, 0, inflectionsOf(profile, word));
  return -1 - lemmaOf(lexicon, id);
}

export const isFunctionWord = ({ lexicon }: CompoundModel, word: string): boolean =>
  (lexicon.traits[wordId(lexicon.vocabulary, word)] & FUNCTION_WORD) !== 0;

/** `tags` has the tag of each word id of `text`. The counts are added to those of `base`. */
export function countJoins(text: Text, tags: ArrayLike<number>, model: CompoundModel, base?: MergeCounts): MergeCounts {
  const words = allWords(text.vocabulary);
  const vocabulary = base ? VocabularyBuilder.extending(base.vocabulary) : new VocabularyBuilder();
  const bare = Int32Array.from(words, (word, id) => (id < FIRST_WORD ? id : vocabulary.add(bareWord(word))));
  const [marked, lexical] = [isModifier, isLexical].map((test) => Uint8Array.from(words, (word) => +test(word)));
  const hyphen = words.indexOf(INNER_HYPHEN);
  const uses = sharedInt32(vocabulary.size * USES);
  const freeTags = sharedInt32(vocabulary.size);
  const pairs = new PairIndex(base?.pairs.seconds.length);
  const pairUses = new IntList();
  if (base) {
    uses.set(base.uses);
    freeTags.set(base.tags);
    forEachSorted(base.pairs, (first, second) => pairs.add(first, second));
    pairUses.extend(base.pairUses.length);
    pairUses.items.set(base.pairUses);
  }
  const count = (first: number, second: number, use: number): void => {
    const row = pairs.add(first, second) * PAIR_USES;
    while (pairUses.length < row + PAIR_USES) pairUses.push(0);
    pairUses.items[row + use]++;
  };
  const families = Int32Array.from(vocabulary.words, (word) => familyOf(model, word));
  const leads = Uint8Array.from(
    words,
    (word) => +(copiedKind(word) > 0 || (isLexical(word) && !isFunctionWord(model, word))),
  );
  const { tokens, starts } = text;
  for (let sentence = 0; sentence + 1 < starts.length; sentence++) {
    const end = starts[sentence + 1];
    for (let at = starts[sentence]; at < end; at++) {
      const id = tokens[at];
      const nextAt = at + 1 < end && tokens[at + 1] === hyphen ? at + 2 : at + 1;
      const hasNext = nextAt < end && lexical[tokens[nextAt]] === 1;
      const use = marked[id] ? AS_MODIFIER : nextAt > at + 1 ? BEFORE_HYPHEN : hasNext ? BEFORE_WORD : BEFORE_BREAK;
      uses[bare[id] * USES + use]++;
      if (at > starts[sentence] && marked[tokens[at - 1]]) uses[bare[id] * USES + AS_HEAD]++;
      if (!marked[id]) freeTags[bare[id]] = tags[id];
      if (!hasNext || !leads[id]) continue;
      const next = bare[tokens[nextAt]];
      const pairUse = use === BEFORE_WORD ? PAIR_APART : PAIR_JOINED;
      count(bare[id], next, pairUse);
      count(bare[id], families[next], pairUse);
      count(ANY_WORD, families[next], pairUse);
    }
  }
  return { vocabulary: vocabulary.freeze(), uses, tags: freeTags, ...sortedUses(pairs.freeze(), pairUses.view()) };
}
