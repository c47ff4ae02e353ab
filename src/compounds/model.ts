import type { Evidence } from './learned/features.js';
import type { SecosModel } from './methods/secos.js';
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
  'secos',
] as const;
export type SplitterName = (typeof SPLITTER_NAMES)[number];
export const DEFAULT_SPLITTER: SplitterName = 'learned';

export interface Part {
  /** As written, with its joint: "arbeids". */
  readonly form: string;
  /** As a free word: "arbeid". */
  readonly base: string;
  /** What the joint adds: "s". It ends in "-" before a hyphen. */
  readonly link: string;
}

/** Plain data: all that splitting and joining need. `method` is the one that it was trained for. */
export interface CompoundModel extends Evidence, ThesisModel {
  readonly method: SplitterName;
  /** Those of the learned splitter, kept here so that a model splits alike under any version of the program. */
  readonly weights: Float32Array;
  /** For each word of the lexicon, the number of different words that follow it after a hyphen. */
  readonly hyphenUses: Uint16Array;
  /** Only if `method` is `secos`. */
  readonly secos?: SecosModel;
  /** The user's own cuts, which stand in place of the method's. */
  readonly given?: readonly (readonly [word: string, parts: readonly Part[]])[];
}

/** These compare parts of speech, so training tags the corpus for them. */
export const usesTags = (method: SplitterName): boolean => /^(pos|hybrid)|-tag$/.test(method);

/** These are Orvedal's, which look every part up in a full dictionary. */
export const usesDictionary = (method: SplitterName): boolean => /^(fewest|pos|4gram|hybrid)/.test(method);

/** What the model lacks for the method to be the published one. */
export function caveatsOf(model: CompoundModel, method: SplitterName = model.method): string[] {
  const caveats: string[] = [];
  if (usesTags(method) && !model.wordClasses)
    caveats.push(`the model was not trained for "${method}", so its only tags are noun and other`);
  if (usesDictionary(method) && !model.lexicon.hasDictionary)
    caveats.push(`"${method}" was designed for a full dictionary, and has only the words of the corpus`);
  return caveats;
}
