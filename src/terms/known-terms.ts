// The user's own translations: the glossary, corrections, and whole segments of the memory.
import { sentenceOf } from '../core/corpus.js';
import { stringAt } from '../core/string-list.js';
import type { TranslationMemory } from '../memory/translation-memory.js';
import type { SegmentPair } from '../pipeline/train/training.js';
import { tokenize } from '../text/tokenizer.js';
import { INNER_HYPHEN } from '../text/marks.js';
import { joinTokens, type Token } from '../text/token.js';

export const keyOf = (tokens: readonly Token[]): string =>
  joinTokens(
    tokens.map((token) => ({ ...token, space: token.space && token.word !== INNER_HYPHEN ? ' ' : '' })),
  ).toLowerCase();

/** By the source in lower case. A later entry wins. */
export function indexPairs(pairs: readonly SegmentPair[]): Map<string, string> {
  return new Map(pairs.map(({ source, target }) => [keyOf(tokenize(source)), target]));
}

export interface Remembered {
  readonly text: string;
  readonly sentence: number;
  /** Its share of the term's translations. */
  readonly share: number;
}

/** What a label may end with, and a term does not. */
const CLOSING = /\s*(?::|…|\.\.\.)$/;

/** The translations of the segments that are this term and nothing more, most frequent first. */
export function remembered(memory: TranslationMemory, ids: Int32Array, key: string): Remembered[] {
  const lists = Array.from(ids, (id) => sentenceOf(memory.postings, id));
  const { starts } = memory.bitext.source;
  const bare = (text: string): string => (CLOSING.test(key) ? text : text.replace(CLOSING, '')).trim();
  const found = new Map<string, { text: string; sentence: number; share: number }>();
  let total = 0;
  for (const sentence of lists.reduce((best, list) => (list.length < best.length ? list : best))) {
    const extra = starts[sentence + 1] - starts[sentence] - ids.length;
    if (extra < 0 || extra > 1 || !ids.every((id, at) => memory.bitext.source.tokens[starts[sentence] + at] === id))
      continue;
    if (keyOf(tokenize(bare(stringAt(memory.sources, sentence)))) !== key) continue;
    const text = bare(stringAt(memory.targets, sentence));
    const entry = found.get(text.toLowerCase()) ?? { text, sentence, share: 0 };
    found.set(text.toLowerCase(), entry);
    entry.share++;
    total++;
  }
  return [...found.values()]
    .map((entry) => ({ ...entry, share: entry.share / total }))
    .sort((a, b) => b.share - a.share);
}
