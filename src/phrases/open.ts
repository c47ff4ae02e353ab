import type { Bitext } from './bitext.js';
import type { PhraseIndex } from './phrase-index.js';
import { TablePhrases, type PhraseTable } from './phrase-table.js';
import type { Phrases } from './phrases.js';
import { ExtractedPhrases } from './score.js';

export interface PhraseParts {
  /** A ready-made table, or an index of the memory. */
  readonly phrases: PhraseTable | PhraseIndex;
  readonly memory?: { readonly bitext: Bitext };
}

const NO_ROWS = { tokens: new Int32Array(0), links: new Int32Array(0), starts: new Int32Array(1) };
/** That of a model that was built from a dictionary alone. */
const NO_PAIRS: Bitext = { source: NO_ROWS, target: NO_ROWS, alignment: NO_ROWS };

const opened: WeakMap<object, Phrases> = new WeakMap();

/** This thread's view of the model's phrases. */
export function phrasesOf({ phrases, memory }: PhraseParts): Phrases {
  let view = opened.get(phrases);
  if (view) return view;
  view = 'corpora' in phrases ? new ExtractedPhrases(phrases, memory?.bitext ?? NO_PAIRS) : new TablePhrases(phrases);
  opened.set(phrases, view);
  return view;
}
