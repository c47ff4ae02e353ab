import { sentenceCount } from '../core/corpus.js';
import { NO_PAIRS, type Bitext } from './bitext.js';
import type { PhraseIndex } from './phrase-index.js';
import { TablePhrases, type PhraseTable } from './phrase-table.js';
import type { Phrases } from './phrases.js';
import { ExtractedPhrases } from './score.js';

export interface PhraseParts {
  /** A ready-made table, or an index of the memory. */
  readonly phrases: PhraseTable | PhraseIndex;
  readonly memory?: {
    readonly bitext: Bitext;
    /** Where there are several corpora: the sentence at which each one after the first starts. */
    readonly laterStarts?: readonly number[];
  };
}

/** The first sentence of each corpus, the most general first, and then the end of the last. */
export const corpusStarts = ({ memory }: Pick<PhraseParts, 'memory'>): number[] =>
  memory ? [0, ...(memory.laterStarts ?? []), sentenceCount(memory.bitext.source)] : [0];

const opened: WeakMap<object, Phrases> = new WeakMap();

/** This thread's view of the model's phrases. */
export function phrasesOf({ phrases, memory }: PhraseParts): Phrases {
  let view = opened.get(phrases);
  if (view) return view;
  view = 'corpora' in phrases ? new ExtractedPhrases(phrases, memory?.bitext ?? NO_PAIRS) : new TablePhrases(phrases);
  opened.set(phrases, view);
  return view;
}
