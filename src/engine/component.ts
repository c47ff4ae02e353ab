// The contract of a capability. A component declares its settings and stored parts, trains them, and says what it adds
// to each stage of translation. The pipeline calls every hook in the order of its list, unless the hook says otherwise.
import type { z } from 'zod';
import type { SegmentPair } from '../core/corpus.js';
import type { Finding } from '../core/warning.js';
import type { FeatureSpec, NamedValues } from '../decoder/feature.js';
import { PhraseStore } from '../decoder/phrase-store.js';
import type { ExtraOption, Sentence, Span } from '../decoder/sentence.js';
import type { Arrangement } from './arrangement.js';
import type { TermEntry } from '../formats/termbase/entry.js';
import type { DraftWord } from './draft.js';
import type { DataSummary, ModelWith, PartFormats } from './model.js';
import type { ModelTexts, PreparedCorpus, RawCorpus, TrainingCorpus } from './prepared-corpus.js';
import type { ExactMatch, ExactQuery, Rendering } from './rendering.js';
import { SourceReader, type SourceSentence, type Split } from './source-sentence.js';
import type { Training } from './training.js';
import type { Candidate, Translation } from './translation.js';

/** `Reads` are the parts of earlier components that it uses. */
export interface Component<Parts = unknown, Settings = unknown, Reads = unknown> {
  readonly name: string;
  readonly parts?: PartFormats;
  readonly settings?: {
    readonly defaults: Settings;
    /** What `fast` changes, unless the user sets it too. */
    readonly fast?: Partial<Settings>;
    /** What a user may give. The library is handed in, since loading it would slow down every start. */
    schema(zod: typeof z): Readonly<Record<string, z.ZodType>>;
  };
  /** May import its code, which then stays out of translation. */
  trainer?(): Trainer<Parts, Settings> | Promise<Trainer<Parts, Settings>>;
  /** Called once on each thread. `plugins` are the paths of the user's own modules. */
  open(model: ModelWith<Parts & Reads, Settings>, plugins: readonly string[]): Contributions | Promise<Contributions>;
}

/** The stages of training, in order. Each returns the parts that it has learned. */
export interface Trainer<Parts = unknown, Settings = unknown> {
  /** Whether `rewrite` has anything to do, and so whether the texts must be aligned again after it. */
  rewrites?(training: Training<Settings>): boolean;
  /**
   * Changes the model's words before the final alignment. It may look at `corpus.guide`, aligned quickly. Over a base,
   * it must change them as the base's were changed. All start at once, and `earlier` gives the texts when the
   * components before this one are done with them.
   */
  rewrite?(
    earlier: Promise<ModelTexts>,
    corpus: RawCorpus<Parts>,
    training: Training<Settings>,
  ): Promise<ModelTexts & { readonly parts: Partial<Parts> }>;
  /**
   * Runs beside the other components' `train`. `earlier` was built from nearly the same corpus, and may lend the parts
   * that a few more pairs would hardly change.
   */
  train?(
    corpus: TrainingCorpus<Parts>,
    training: Training<Settings>,
    earlier?: Partial<Parts>,
  ): Partial<Parts> | Promise<Partial<Parts>>;
  /** Its parts hold the pairs themselves, so they get the held-out ones even where large tables are not built again. */
  readonly holdsPairs?: boolean;
  /** Weights to start from, in place of the features' defaults. */
  startWeights?(data: DataSummary): NamedValues;
  /** Learns from what the untuned model translates. */
  trainOnOutput?(model: ModelWith<Parts, Settings>, corpus: PreparedCorpus, sketch: Sketch): Promise<Partial<Parts>>;
  /** Learns from the tuned model's translations of the dev set. */
  calibrate?(translations: readonly Translation[], references: readonly string[]): Partial<Parts>;
}

/** Translates sentences of model words into model words: quickly, word by word, and with no revision. */
export type Sketch = (sentences: readonly string[][]) => Promise<string[][]>;

/** The stages of translation, in order. */
export interface Contributions {
  /** Cuts a source word into the model's words. The last component that has this decides. */
  readonly split?: Split;
  /** A stored translation of the whole sentence, which spares it the search. The first one found stands. */
  recall?(query: ExactQuery, accepts: (text: string) => boolean): ExactMatch | undefined;
  /** Whether a stored translation may stand. */
  accepts?(source: SourceSentence, text: string): boolean;
  /** Runs of words that every arrangement must keep together. */
  keepsTogether?(source: SourceSentence): readonly Span[];
  /** The places of words that are names here, whatever they mean elsewhere: "Mark", "May". */
  namesIn?(source: SourceSentence): readonly number[];
  /** The word orders to search, as training saw its sentences. All later stages get the sentence as it is arranged. */
  arrange?(source: SourceSentence, together: readonly Span[], names: readonly number[]): readonly Arrangement[];
  /** Notes on the sentence. They become fields of it, for later components and stages to read. */
  analyse?(source: SourceSentence): object | undefined;
  /** Options beside the phrase table's. `earlier` holds what the components before this one offered. */
  offer?(source: SourceSentence, earlier: readonly ExtraOption[]): readonly ExtraOption[];
  /** Options made from the table's and from all that were offered. */
  derive?(source: Sentence, offered: readonly ExtraOption[]): readonly ExtraOption[];
  /** A filter on the options, if this sentence needs one. */
  admits?(source: SourceSentence, store: PhraseStore): Sentence['admits'];
  readonly features?: readonly FeatureSpec[];
  readonly rescorers?: readonly Rescorer[];
  /** Changes the chosen words: joins them, inflects them. */
  revise?(source: SourceSentence, draft: readonly DraftWord[]): readonly DraftWord[];
  /** Its revisions do not bear on the best weights, so tuning, which has many drafts to revise, does without them. */
  readonly revisesLittle?: boolean;
  /** A free word as the first part of a compound with `head`, for a user who puts it there. */
  modifierOf?(word: string, head: string): string | undefined;
  /** Changes the written text. This runs from the end of the list, so that an earlier component has the last word. */
  polish?(rendering: Rendering): Rendering;
  /** What is wrong with a translation of the sentence, which is given as it was read. */
  check?(read: SourceSentence, rendering: Rendering): readonly Finding[];
  /** Adds to what the user is told of a candidate, which is made of these sentences. */
  describe?(candidate: Candidate, renderings: readonly Rendering[]): Partial<Candidate>;
  /** The same for the best candidate alone. */
  assess?(translation: Translation, renderings: readonly Rendering[]): Partial<Translation>;
  /** Replaces what the user taught before. */
  teach?(lessons: Lessons, openUntaught: () => Promise<Untaught>): void | Promise<void>;
}

/** A feature of whole translations, tuned with the rest. */
export interface Rescorer extends Omit<FeatureSpec, 'create'> {
  /** How many of the search's best translations it chooses among. */
  readonly depth: number;
  /** The values of each draft, one for each weight. */
  score(source: SourceSentence, drafts: readonly (readonly DraftWord[])[]): readonly (readonly number[])[];
}

/** What the user tells a model beside its training data. In both lists, a later entry wins over an earlier one. */
export interface Lessons {
  /** One with `usedAs` holds only where its word is used so. */
  readonly terms: readonly (TermEntry & { readonly usedAs?: 'verb' | 'other' })[];
  /** One that `isFormer` is what a sentence to be translated was in the last release. */
  readonly corrections: readonly (SegmentPair & { readonly isFormer?: boolean })[];
}

/** A second engine over the same model, which follows no lessons and no glossary. */
export interface Untaught {
  readonly reader: SourceReader;
  /** The sentence in the word order that is searched first. */
  arrange(source: SourceSentence): SourceSentence;
  translate(source: SourceSentence): string;
}
