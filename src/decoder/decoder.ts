import { hashPair } from '../core/hash.js';
import { UNKNOWN, type Vocabulary } from '../core/vocabulary.js';
import type { Phrases } from '../phrases/phrases.js';
import { FeatureSet } from './feature-set.js';
import type { FeatureSpec } from './feature.js';
import { END, OPTION, SPAN } from './hypotheses.js';
import { pathsByScore, type Path } from './nbest.js';
import { Options } from './options.js';
import { PhraseStore } from './phrase-store.js';
import { Search, type SearchLimits } from './search.js';
import type { Sentence } from './sentence.js';

export interface DecoderLimits extends SearchLimits {
  /** Phrase-table options kept for each span. */
  readonly optionLimit: number;
}

export interface DecoderModel {
  readonly table: Phrases;
  readonly targetVocabulary: Vocabulary;
  readonly features: readonly FeatureSpec[];
  /** The word id whose tags and class a copied word takes. */
  readonly copyStandIn?: number;
}

/** A phrase in the decoder's store, translating the source words from `start` up to `end`. */
export interface PlacedPhrase {
  readonly phrase: number;
  readonly start: number;
  readonly end: number;
}

/** One translation. It refers to the decoder's memory, and so is valid until the next sentence is decoded. */
export interface Derivation extends Path {
  /** In target order. */
  readonly phrases: readonly PlacedPhrase[];
}

/** Many paths spell the same words. This many are looked at for each distinct translation that is asked for. */
const PATHS_PER_TRANSLATION = 8;

/** One thread's decoder over a shared model. */
export class Decoder {
  readonly store: PhraseStore;
  readonly options: Options;
  private readonly features: FeatureSet;
  private readonly search: Search;
  private readonly stepValues: Map<number, number[]> = new Map();
  /** Plain arrays are much cheaper to make than typed ones. This one starts as fractions, so that it holds doubles. */
  private readonly zeros: number[];

  constructor(model: DecoderModel, weights: Float64Array) {
    this.store = new PhraseStore(model.table, model.targetVocabulary);
    this.features = new FeatureSet(model.features, this.store);
    this.options = new Options(this.store, this.features, model.copyStandIn ?? UNKNOWN);
    this.search = new Search(this.features, this.options);
    this.zeros = Array.from(weights, () => 0.5).fill(0);
    this.setWeights(weights);
  }

  get valueCount(): number {
    return this.zeros.length;
  }

  setWeights(weights: Float64Array): void {
    this.features.tally.weights.set(weights);
    this.options.forgetScores();
    this.search.estimateJumps();
  }

  /** Up to `count` translations with different words, best first. The sentence must not be empty. */
  decode(sentence: Sentence, limits: DecoderLimits, count: number = 1): Derivation[] {
    this.options.collect(sentence, limits.optionLimit, limits.beam);
    this.stepValues.clear();
    let finals = this.search.run(sentence, limits);
    // Word order rules and forced options together can strand every hypothesis in the beam; monotone search cannot be.
    if (finals.length === 0) finals = this.search.run(sentence, { ...limits, distortionLimit: 0 });
    if (finals.length === 0) throw new Error('the options leave no way through the sentence');
    const derivations: Derivation[] = [];
    const spelled = new Set<number>();
    let pathsLeft = count * PATHS_PER_TRANSLATION;
    for (const path of pathsByScore(this.search.hypotheses, finals)) {
      const known = spelled.size;
      if (spelled.add(this.hashOfWords(path)).size > known) derivations.push(this.derivationOf(path));
      if (derivations.length === count || --pathsLeft === 0) break;
    }
    return derivations;
  }

  /** The unweighted feature values of a translation of the latest sentence. */
  valuesOf({ hypotheses }: Derivation): number[] {
    const total = this.zeros.slice();
    for (let k = 0; k < hypotheses.length; k++) {
      const values = this.stepValues.get(hypotheses[k]) ?? this.replay(hypotheses[k]);
      for (let index = 0; index < total.length; index++) total[index] += values[index];
    }
    return total;
  }

  /** What one phrase of the translation adds to its feature values. */
  valuesOfPhrase({ hypotheses }: Derivation, index: number): number[] {
    return this.replay(hypotheses[hypotheses.length - 1 - index]);
  }

  private replay(hypothesis: number): number[] {
    const { features } = this;
    const { phrase, start, end } = this.placed(hypothesis);
    const values = (features.tally.values = this.zeros.slice());
    features.scorePhrase(phrase);
    features.scoreOption(phrase, start, end);
    this.search.scoreStep(hypothesis);
    features.tally.values = undefined;
    this.stepValues.set(hypothesis, values);
    return values;
  }

  private placed(hypothesis: number): PlacedPhrase {
    const graph = this.search.hypotheses;
    return {
      phrase: this.options.phrases.items[graph.field(hypothesis, OPTION)],
      start: this.options.spanBegins.items[graph.field(hypothesis, SPAN)],
      end: graph.field(hypothesis, END),
    };
  }

  private derivationOf({ score, hypotheses }: Path): Derivation {
    return { score, hypotheses, phrases: hypotheses.map((hypothesis) => this.placed(hypothesis)).reverse() };
  }

  private hashOfWords({ hypotheses }: Path): number {
    const wordStarts = this.store.wordStarts.items;
    const words = this.store.words.items;
    let hash = 1;
    for (let k = 0; k < hypotheses.length; k++) {
      const phrase = this.options.phrases.items[this.search.hypotheses.field(hypotheses[k], OPTION)];
      for (let at = wordStarts[phrase + 1] - 1; at >= wordStarts[phrase]; at--) hash = hashPair(hash, words[at]);
    }
    return hash;
  }
}
