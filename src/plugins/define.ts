// The public interface of users' modules. docs/experiments.md has examples.

/** A target word before merging, in lower case. */
export interface TaggedWord {
  /** A modifier includes its joint: "arbeids". */
  readonly text: string;
  /** `N-p` is a modifier, `N` a possible head, and `X` anything else. */
  readonly tag: 'N-p' | 'N' | 'X';
}

export interface FeatureWord extends TaggedWord {
  /** Part of speech and inflection, as in `NOUN|Definite=Def|Number=Sing`. */
  readonly fullTag: string;
}

/** Counts in the target side of the training data. All are 0 in a model that does not split its target. */
export interface WordCounts {
  /** Of the form, free or as a part of a compound. */
  frequency(text: string): number;
  /** Of the two as neighbouring parts of one word. */
  joined(left: string, right: string): number;
  /** Of the two as neighbouring words. */
  apart(left: string, right: string): number;
}

/**
 * A score whose weight is tuned with all the others. Its value for a translation is the sum of what its functions
 * return. Their results are remembered, so they must depend on their arguments alone.
 */
export interface FeatureDefinition<State = undefined> {
  readonly name: string;
  /** Where tuning starts from. Default: 0.1. */
  readonly weight?: number;
  /**
   * The state before the first word: any JSON value. Only translations with equal states are merged in the search,
   * so keep no more in it than later values depend on.
   */
  readonly start?: State;
  /** Sees each target word in turn, across phrase boundaries. A missing value is 0; a missing state stays as it was. */
  word?(word: FeatureWord, state: State, counts: WordCounts): number | { value?: number; state?: State };
  /** Sees the state after the last word. */
  end?(state: State, counts: WordCounts): number;
  /** Sees each phrase pair, in each place where it fits. */
  phrase?(source: readonly string[], target: readonly FeatureWord[], counts: WordCounts, place: PhrasePlace): number;
}

/** A source word and a target word, by their positions from 0. */
export type Link = readonly [source: number, target: number];

export interface PhrasePlace {
  /** The whole source sentence, in the order in which it is searched. */
  readonly sentence: readonly string[];
  /** Where the phrase starts in it. */
  readonly start: number;
  /** Within the phrase pair. */
  readonly links: readonly Link[];
}

/** A sentence and a translation of it, in lower case and with compounds split. */
export interface AlignedPair {
  readonly source: readonly string[];
  readonly target: readonly { readonly text: string; readonly isModifier: boolean }[];
  readonly links: readonly Link[];
}

/** A score of whole translations, which chooses among the search's best. Its weight is tuned with all the others. */
export interface RescorerDefinition<Part = undefined> {
  readonly name: string;
  /** Where tuning starts from. Default: 0.1. */
  readonly weight?: number;
  /** How many translations it chooses among, up to 1,000. Default: 20. */
  readonly depth?: number;
  /** Learns from the training pairs. The result, any JSON value, is stored in the model. */
  train?(pairs: Iterable<AlignedPair>): Part | Promise<Part>;
  score(translation: AlignedPair, part: Part): number;
}

export interface SplitterContext {
  readonly language: string;
  /** How often the training data has this whole word. */
  frequency(word: string): number;
  /** The parts that the method of the setting `splitter` gives. */
  builtIn(word: string): string[];
}

export interface SplitterDefinition {
  readonly name: string;
  /** Cuts a lower-case word into parts, each with its joint: `["arbeids", "dag"]`. One part or none keeps it whole. */
  split(word: string, context: SplitterContext): readonly string[];
}

export interface MergerDefinition {
  readonly name: string;
  /** For each word of a sentence but the last, whether to join the next one to it. */
  merge(words: readonly TaggedWord[], counts: WordCounts): readonly boolean[];
}

export interface Definitions {
  feature: FeatureDefinition<unknown>;
  rescorer: RescorerDefinition<unknown>;
  splitter: SplitterDefinition;
  merger: MergerDefinition;
}

/** The mark is a plain string, since a module may have imported another copy of this package. */
export type Defined<Definition> = Definition & { readonly fuge: keyof Definitions };

/** Export the result from a module, and name the module with `--plugin`. */
export function defineFeature<State = undefined>(feature: FeatureDefinition<State>): Defined<FeatureDefinition<State>> {
  return { ...feature, fuge: 'feature' };
}

/** Export the result from a module, and name the module with `--plugin`. */
export function defineRescorer<Part = undefined>(
  rescorer: RescorerDefinition<Part>,
): Defined<RescorerDefinition<Part>> {
  return { ...rescorer, fuge: 'rescorer' };
}

/** Export the result from a module, and name the module with `--plugin`. */
export function defineSplitter(splitter: SplitterDefinition): Defined<SplitterDefinition> {
  return { ...splitter, fuge: 'splitter' };
}

/** Export the result from a module, and name the module with `--plugin`. */
export function defineMerger(merger: MergerDefinition): Defined<MergerDefinition> {
  return { ...merger, fuge: 'merger' };
}
