import type { JointModel } from './joint-model.js';
import type { Language } from './segments.js';

export const SPLITTER_NAMES = ['frequency', 'frequency-geometric', 'frequency-tag', 'frequency-geometric-tag'] as const;
export type SplitterName = (typeof SPLITTER_NAMES)[number];
export const DEFAULT_SPLITTER: SplitterName = 'frequency';

/** Whether the method gains from a word alignment. Every method works without one. */
export const usesAlignment = (method: string = DEFAULT_SPLITTER): boolean => method === 'learned';

/** Plain data: all that splitting and joining need. */
export interface CompoundModel extends Language {
  readonly method: SplitterName;
  readonly joints: JointModel;
  /** For each word of the lexicon, the number of compounds that it heads. */
  readonly headUses: Float32Array;
}
