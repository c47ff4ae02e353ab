// How each word of the corpus tends to be aligned.
import { sharedFloat32, sharedUint8 } from '../core/arrays.js';
import type { Text } from '../core/corpus.js';
import { vocabularySize, wordId } from '../core/vocabulary.js';
import { listOf, type Language, type Languages } from '../language/language.js';
import { forEachLink, type Bitext } from './bitext.js';

/** By word id. */
export interface WordHabits {
  /** The log probability that the word has no link. */
  readonly unlinked: Float32Array;
  readonly negates: Uint8Array;
}

export interface LinkHabits {
  readonly source: WordHabits;
  readonly target: WordHabits;
}

/** A word starts as if it had been seen this often, unlinked at this rate. */
const [PRIOR_SIGHTINGS, PRIOR_RATE] = [4, 0.05];

function habitsOf({ tokens, vocabulary }: Text, linked: Uint8Array, language: Language): WordHabits {
  const size = vocabularySize(vocabulary);
  const [seen, alone] = [new Int32Array(size), new Int32Array(size)];
  for (let at = 0; at < tokens.length; at++) {
    seen[tokens[at]]++;
    alone[tokens[at]] += 1 - linked[at];
  }
  const [unlinked, negates] = [sharedFloat32(size), sharedUint8(size)];
  for (let id = 0; id < size; id++)
    unlinked[id] = Math.log((alone[id] + PRIOR_SIGHTINGS * PRIOR_RATE) / (seen[id] + PRIOR_SIGHTINGS));
  for (const id of listOf(language.negations).map((word) => wordId(vocabulary, word))) negates[id] = +(id > 0);
  return { unlinked, negates };
}

export function linkHabits(bitext: Bitext & { source: Text; target: Text }, languages: Languages): LinkHabits {
  const [source, target] = [bitext.source, bitext.target].map(({ tokens }) => new Uint8Array(tokens.length));
  forEachLink(bitext, (sourceToken, targetToken) => (source[sourceToken] = target[targetToken] = 1));
  return {
    source: habitsOf(bitext.source, source, languages.source),
    target: habitsOf(bitext.target, target, languages.target),
  };
}
