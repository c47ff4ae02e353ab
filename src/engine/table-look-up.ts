// The phrase table by words, for options that are made from its entries.
import { wordId, wordOf } from '../core/vocabulary.js';
import { findSource, NO_NODE } from '../phrases/phrase-table.js';
import type { ModelWith } from './model.js';

export interface TableEntry {
  readonly pair: number;
  readonly words: readonly string[];
  readonly ids: readonly number[];
  readonly scores: readonly number[];
  /** Of the target, given the source. */
  readonly logProb: number;
}

const FORWARD_SCORE = 2;

/** The range of the table's pairs for these source words. */
function pairsOf({ parts }: ModelWith, source: readonly string[]): [first: number, end: number] {
  const node = findSource(
    parts.phrases,
    source.map((word) => wordId(parts.words.source, word)),
  );
  return node === NO_NODE ? [0, 0] : [parts.phrases.pairStarts[node], parts.phrases.pairStarts[node + 1]];
}

export function isInTable(model: ModelWith, source: readonly string[]): boolean {
  const [first, end] = pairsOf(model, source);
  return end > first;
}

/** The likeliest translations, best first. */
export function tableEntries(model: ModelWith, source: readonly string[], limit: number): TableEntry[] {
  const { scores, scoreCount, wordStarts, words } = model.parts.phrases;
  const [first, end] = pairsOf(model, source);
  const logProbOf = (pair: number): number => scores[pair * scoreCount + Math.min(FORWARD_SCORE, scoreCount - 1)];
  const meritOf = (pair: number): number => 3 * logProbOf(pair) + scores[(pair + 1) * scoreCount - 1];
  return Array.from({ length: end - first }, (_, index) => first + index)
    .sort((a, b) => meritOf(b) - meritOf(a))
    .slice(0, limit)
    .map((pair) => {
      const ids = Array.from(words.subarray(wordStarts[pair], wordStarts[pair + 1]));
      return {
        pair,
        ids,
        words: ids.map((id) => wordOf(model.parts.words.target, id)),
        scores: Array.from(scores.subarray(pair * scoreCount, (pair + 1) * scoreCount)),
        logProb: logProbOf(pair),
      };
    });
}
