// One sentence through the decoder: options, search, merging, writing out.
import { Decoder, type Derivation, type PlacedPhrase } from '../../decoder/decoder.js';
import { flattenWeights, type FeatureSpec, type NamedValues } from '../../decoder/feature.js';
import type { Origin } from '../../decoder/sentence.js';
import type { WrittenToken } from '../../text/markup.js';
import { Compounding } from '../compounding/compounding.js';
import type { Extensions } from '../extensions/extensions.js';
import type { ModelData } from '../model.js';
import { Recall } from '../recall/recall.js';
import { transferFeatures, transferOptionSources } from '../transfer/options.js';
import { draftOf, type DraftWord } from './draft.js';
import { tableFeatures } from './features.js';
import { gatherOffers, type OptionSource } from './option-source.js';
import type { SourceSentence } from './source-sentence.js';
import type { PhraseAlternative, TranslateOptions } from './translation.js';
import { textOfTokens, Writer } from './writer.js';

const ALTERNATIVES_SHOWN = 6;

export interface RenderedPhrase {
  /** Source words. */
  readonly start: number;
  readonly end: number;
  readonly origin: Origin;
  readonly values?: readonly number[];
  readonly alternatives?: PhraseAlternative[];
}

/** One translation of a sentence. It owns its data, so it outlives the search. */
export interface Rendering {
  readonly source: SourceSentence;
  readonly score: number;
  readonly values: readonly number[];
  readonly phrases: readonly RenderedPhrase[];
  /** After merging; `written` has a token for each. */
  readonly draft: readonly DraftWord[];
  readonly written: readonly WrittenToken[];
}

export class SentenceTranslator {
  readonly features: readonly FeatureSpec[];
  readonly compounding: Compounding;
  readonly recall: Recall;
  readonly decoder: Decoder;
  private readonly optionSources: readonly OptionSource[];
  private weightsKey: string = '{}';

  constructor(
    readonly model: ModelData,
    extensions: Extensions,
  ) {
    const { phrases, words, copying } = model.parts;
    this.compounding = new Compounding(model, extensions.merger);
    this.recall = new Recall(model);
    this.optionSources = [
      ...transferOptionSources(model),
      this.recall.additions,
      this.compounding,
      this.recall.constraints,
    ];
    this.features = [
      ...tableFeatures(model),
      ...transferFeatures(model),
      ...this.compounding.features(),
      ...this.recall.features(),
      ...(extensions.features ?? []),
    ];
    const decoderModel = {
      table: phrases,
      targetVocabulary: words.target,
      features: this.features,
      copyStandIn: copying?.standIn,
    };
    this.decoder = new Decoder(decoderModel, flattenWeights(this.features, model.weights));
  }

  /** The search alone. What it returns is valid until the next sentence. */
  decode(source: SourceSentence, options: TranslateOptions): Derivation[] {
    const { settings } = this.model;
    this.useWeights(options.weights ?? {});
    const offer = options.tokenized ? {} : gatherOffers(this.optionSources, source, this.decoder.store);
    const popLimit = options.popLimit ?? settings.popLimit;
    // Someone who asks for a larger search expects the beam to widen with it.
    const beam = settings.beam * Math.max(1, popLimit / settings.popLimit) ** 0.2;
    const limits = { popLimit, beam, distortionLimit: settings.distortionLimit, optionLimit: settings.optionLimit };
    return this.decoder.decode({ ...source, ...offer }, limits, options.nbest);
  }

  /** The words of a derivation of the latest sentence, with its compounds merged. */
  draft(source: SourceSentence, phrases: readonly PlacedPhrase[]): readonly DraftWord[] {
    return this.compounding.merge(source, draftOf(source, phrases, this.decoder.store));
  }

  /** Best first. */
  translate(source: SourceSentence, options: TranslateOptions): Rendering[] {
    const { decoder } = this;
    const writer = new Writer(this.model, source, options.tokenized ?? false);
    return this.decode(source, options).map((derivation) => {
      const draft = this.draft(source, derivation.phrases);
      const phrases = derivation.phrases.map(({ phrase, start, end }, index): RenderedPhrase => {
        const origin = decoder.store.originOf(phrase);
        if (!options.explain) return { start, end, origin };
        const values = decoder.valuesOfPhrase(derivation, index);
        return {
          start,
          end,
          origin,
          values,
          alternatives: this.alternativesFor(source, writer, derivation.phrases, index),
        };
      });
      return {
        source,
        score: derivation.score,
        values: decoder.valuesOf(derivation),
        phrases,
        draft,
        written: writer.write(draft),
      };
    });
  }

  /** Each is written in the place of the phrase at `index`, so that it gets the case that it would have there. */
  private alternativesFor(
    source: SourceSentence,
    writer: Writer,
    phrases: readonly PlacedPhrase[],
    index: number,
  ): PhraseAlternative[] {
    const { start, end } = phrases[index];
    const best = new Map<string, number>();
    for (const { phrase, estimate } of this.decoder.options.ofSpan(start, end)) {
      const draft = this.draft(source, phrases.with(index, { phrase, start, end }));
      const text = textOfTokens(writer.write(draft).filter((_, at) => draft[at].phrase === index)).trim();
      if (text !== '' && !best.has(text)) best.set(text, estimate);
      if (best.size === ALTERNATIVES_SHOWN) break;
    }
    return Array.from(best, ([text, score]) => ({ text, score }));
  }

  private useWeights(overrides: NamedValues): void {
    const key = JSON.stringify(overrides);
    if (key === this.weightsKey) return;
    this.weightsKey = key;
    this.decoder.setWeights(flattenWeights(this.features, { ...this.model.weights, ...overrides }));
  }
}
