// How often words and pairs of words are joined in a split corpus. Words are kept without their marks.
import { IntList, sharedInt32 } from '../../core/arrays.js';
import type { Text } from '../../core/corpus.js';
import { PairIndex, type PairTable } from '../../core/pair-index.js';
import { allWords, FIRST_WORD, VocabularyBuilder, type Vocabulary } from '../../core/vocabulary.js';
import { INNER_HYPHEN, isModifier, withoutMark } from '../../text/marks.js';
import { isLexical } from '../../text/token.js';

/** A word's uses: as a modifier, before a hyphen, before a space and a word, otherwise; and after a modifier or hyphen. */
export const [AS_MODIFIER, BEFORE_HYPHEN, BEFORE_WORD, BEFORE_BREAK, AS_HEAD, USES] = [0, 1, 2, 3, 4, 5];
/** A pair's uses. */
export const [PAIR_JOINED, PAIR_APART, PAIR_USES] = [0, 1, 2];

export interface MergeCounts {
  readonly vocabulary: Vocabulary;
  readonly uses: Int32Array;
  /** The tag of each word where it stands free; 0 if it never does. */
  readonly tags: Int32Array;
  /** Neighbours, with or without a hyphen between them. */
  readonly pairs: PairTable;
  readonly pairUses: Int32Array;
}

export const bareWord = (word: string): string => (word === INNER_HYPHEN ? word : withoutMark(word));

/** `tags` has the tag of each word id of `text`. */
export function countJoins(text: Text, tags: ArrayLike<number>): MergeCounts {
  const words = allWords(text.vocabulary);
  const vocabulary = new VocabularyBuilder();
  const bare = Int32Array.from(words, (word, id) => (id < FIRST_WORD ? id : vocabulary.add(bareWord(word))));
  const [marked, lexical] = [isModifier, isLexical].map((test) => Uint8Array.from(words, (word) => +test(word)));
  const hyphen = words.indexOf(INNER_HYPHEN);
  const uses = sharedInt32(vocabulary.size * USES);
  const freeTags = sharedInt32(vocabulary.size);
  const pairs = new PairIndex();
  const pairUses = new IntList();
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
      if (!hasNext || id === hyphen) continue;
      const row = pairs.add(bare[id], bare[tokens[nextAt]]) * PAIR_USES;
      while (pairUses.length < row + PAIR_USES) pairUses.push(0);
      pairUses.items[row + (use === BEFORE_WORD ? PAIR_APART : PAIR_JOINED)]++;
    }
  }
  return { vocabulary: vocabulary.freeze(), uses, tags: freeTags, pairs: pairs.freeze(), pairUses: pairUses.freeze() };
}
