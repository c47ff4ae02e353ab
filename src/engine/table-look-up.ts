// The phrase table by words, for options that are made from its entries.
import { wordId, wordOf } from '../core/vocabulary.js';
import { phrasesOf } from '../phrases/open.js';
import { TARGET_GIVEN_SOURCE, type PhrasePair } from '../phrases/phrases.js';
import type { ModelWith } from './model.js';

export interface TableEntry {
  readonly pair: PhrasePair;
  readonly words: readonly string[];
  readonly ids: readonly number[];
  readonly scores: readonly number[];
  /** Of the target, given the source. */
  readonly logProb: number;
}

const idsOf = ({ parts }: ModelWith, source: readonly string[]): number[] =>
  source.map((word) => wordId(parts.words.source, word));

export const isInTable = (model: ModelWith, source: readonly string[]): boolean =>
  phrasesOf(model.parts).translates(idsOf(model, source));

const logProbOf = ({ scores }: PhrasePair): number => scores[Math.min(TARGET_GIVEN_SOURCE, scores.length - 1)];
const meritOf = (pair: PhrasePair): number => 3 * logProbOf(pair) + pair.scores[pair.scores.length - 1];

/** The likeliest translations, best first. */
export function tableEntries(model: ModelWith, source: readonly string[], limit: number): TableEntry[] {
  return phrasesOf(model.parts)
    .pairsOf(idsOf(model, source))
    .toSorted((a, b) => meritOf(b) - meritOf(a))
    .slice(0, limit)
    .map((pair) => ({
      pair,
      ids: pair.words,
      words: pair.words.map((id) => wordOf(model.parts.words.target, id)),
      scores: pair.scores,
      logProb: logProbOf(pair),
    }));
}
