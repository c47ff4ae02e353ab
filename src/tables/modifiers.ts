// How the word models see a compound's modifier: "fil+ navn" (marked), "fil navn" (unmarked, as in Stymne and
// Cancedda 2011, where only the tag tells), or "fil + navn" (a joint token). The phrases keep the mark in every case.
import { sharedInt32, startingWith } from '../core/arrays.js';
import { CorpusBuilder, type Corpus } from '../core/corpus.js';
import { allWords, FIRST_WORD, wordId, type Vocabulary } from '../core/vocabulary.js';
import type { Respelled } from '../lm/ngram-model.js';
import { INNER_HYPHEN, isModifier, withoutMark } from '../text/marks.js';

export const MODIFIER_STYLES = ['marked', 'unmarked', 'joint'] as const;
export type ModifierStyle = (typeof MODIFIER_STYLES)[number];

type Spelling = Pick<Respelled, 'units' | 'followers'>;

/** The words' units come after it, so that a vocabulary can grow. */
const JOINT = FIRST_WORD;

export function spellModifiers(vocabulary: Vocabulary, style: ModifierStyle, base?: Spelling): Spelling {
  const words = allWords(vocabulary);
  const [units, followers] = [sharedInt32(words.length), sharedInt32(words.length)];
  words.forEach((word, id) => {
    const isBound = isModifier(word) && word !== INNER_HYPHEN;
    units[id] = id < FIRST_WORD ? id : 1 + ((isBound && wordId(vocabulary, withoutMark(word))) || id);
    if (isBound && style === 'joint') followers[id] = JOINT;
  });
  return { units: base ? startingWith(base.units, units) : units, followers };
}

export function respell({ tokens, starts }: Corpus, { units, followers }: Spelling): Corpus {
  const corpus = new CorpusBuilder();
  for (let sentence = 0; sentence + 1 < starts.length; sentence++) {
    for (const word of tokens.subarray(starts[sentence], starts[sentence + 1])) {
      corpus.push(units[word]);
      if (followers[word]) corpus.push(followers[word]);
    }
    corpus.endSentence();
  }
  return corpus.freeze();
}
