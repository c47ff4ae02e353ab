import type { Evidence } from './learned/features.js';
import type { ThesisModel } from './methods/thesis.js';

export const SPLITTER_NAMES = [
  'learned',
  'frequency',
  'frequency-geometric',
  'frequency-tag',
  'frequency-geometric-tag',
  'fewest-parts',
  'pos',
  '4gram-lowest',
  '4gram-highest',

  'hybrid',
  'hybrid-highest',
] as const;
export type SplitterName = (typeof SPLITTER_NAMES)[number];
export const DEFAULT_SPLITTER: SplitterName = 'learned';

/** Plain data: all that splitting and joining need. It serves every method; `method` is the one it was asked for. */
export interface CompoundModel extends Evidence, ThesisModel {
  readonly method: SplitterName;
  /** Those of the learned splitter, kept here so that a model splits alike under any version of the program. */
  readonly weights: Float32Array;
  /** For each word of the lexicon, the number of different words that follow it after a hyphen. */
  readonly hyphenUses: Uint16Array;
  /** For each word of the lexicon, 1 if it is a noun by its tag or by its behaviour. */
  readonly nouns: Uint8Array;
}
