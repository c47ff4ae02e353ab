import { Decoder, type Derivation, type PlacedPhrase } from '../decoder/decoder.js';
import { flattenWeights, type FeatureSpec, type NamedValues } from '../decoder/feature.js';
import type { ExtraOption, Sentence } from '../decoder/sentence.js';
import { alternativeOf, inSameRole, settingOf } from '../engine/alternatives.js';
import { taggedWords } from '../engine/arrangement.js';
import type { Contributions, Rescorer } from '../engine/component.js';
import { draftOf, type DraftWord } from '../engine/draft.js';
import type { ModelWith } from '../engine/model.js';
import { EXACT_MATCH, Writer, type RenderedPhrase, type Rendering } from '../engine/rendering.js';
import type { SourceReader, SourceSentence } from '../engine/source-sentence.js';
import type { PhraseAlternative, SearchOptions, TranslateOptions } from '../engine/translation.js';
import { phrasesOf } from '../phrases/open.js';

// The stages of one sentence, in order: arrange, analyse, gather options, search, rescore, revise, write, polish.

const ALTERNATIVES_SHOWN = 6;

/** A translation in the model's words. It refers to the decoder's memory, and so is valid until the next sentence. */
interface Draft {
  readonly source: SourceSentence;
  readonly derivation: Derivation;
  readonly score: number;
  readonly values: number[];
  /** As the search chose them. */
  readonly words: readonly DraftWord[];
}

const bestOf = <Scored extends { score: number }>(all: Scored[], { nbest = 1 }: TranslateOptions): Scored[] =>
  all.sort((a, b) => b.score - a.score).slice(0, nbest);

export class SentenceTranslator {
  readonly features: readonly FeatureSpec[];
  readonly decoder: Decoder;
  private readonly rescorers: readonly Rescorer[];
  private weights: Float64Array;
  private weightsKey: string = '{}';

  constructor(
    private readonly model: ModelWith,
    private readonly components: readonly Contributions[],
    private readonly reader: SourceReader,
  ) {
    const { words, copying } = model.parts;
    this.rescorers = components.flatMap(({ rescorers = [] }) => rescorers);
    this.features = [
      ...components.flatMap(({ features = [] }) => features),
      EXACT_MATCH,
      // The search leaves their values at zero.
      ...this.rescorers.map(({ name, defaultWeights, fixed }) => ({ name, defaultWeights, fixed, create: () => ({}) })),
    ];
    this.weights = flattenWeights(this.features, model.weights);
    const { features } = this;
    this.decoder = new Decoder(
      { table: phrasesOf(model.parts), targetVocabulary: words.target, features, copyStandIn: copying?.standIn },
      this.weights,
    );
  }

  /** Best first. */
  translate(read: SourceSentence, options: SearchOptions): Rendering[] {
    return bestOf(
      this.arrange(read).flatMap((source) => this.render(source, options)),
      options,
    );
  }

  /** The sentence in each word order that is to be searched, the likeliest first. */
  arrange(read: SourceSentence): SourceSentence[] {
    const { components, reader } = this;
    const arranger = components.findLast(({ arrange }) => arrange);
    if (!arranger?.arrange) return [read];
    const together = [...taggedWords(read), ...components.flatMap((other) => other.keepsTogether?.(read) ?? [])];
    const names = components.flatMap((other) => other.namesIn?.(read) ?? []);
    return arranger.arrange(read, together, names).map((arrangement) => reader.rearranged(read, arrangement));
  }

  /** The drafts of all its word orders, for tuning. Their derivations are spent. */
  candidates(read: SourceSentence, options: TranslateOptions): Draft[] {
    return bestOf(
      this.arrange(read).flatMap((source) => this.draft(source, options).drafts),
      options,
    );
  }

  private render(arranged: SourceSentence, options: SearchOptions): Rendering[] {
    const { source, drafts } = this.draft(arranged, options);
    const writer = new Writer(this.model, source, options.tokenized ?? false);
    return drafts.map(({ derivation, score, values, words: chosen }) => {
      const draft = this.revise(source, chosen);
      const phrases = this.phrasesOf(source, derivation, options.explain ? writer : undefined);
      const rendering: Rendering = {
        source,
        match: 'none',
        score,
        values,
        phrases,
        chosen,
        draft,
        written: writer.write(draft),
      };
      return this.components.reduceRight((polished, component) => component.polish?.(polished) ?? polished, rendering);
    });
  }

  /** The stages of one word order up to rescoring. Tokenised input goes straight to the search. */
  draft(read: SourceSentence, options: SearchOptions): { source: SourceSentence; drafts: Draft[] } {
    this.useWeights(options.weights ?? {});
    const source = options.tokenized ? read : this.withOptions(this.analyse({ ...read, avoid: options.avoid }));
    const wanted = options.nbest ?? 1;
    const drafts = this.search(source, Math.max(wanted, ...this.rescorers.map(({ depth }) => depth)), options);
    return { source, drafts: this.rescore(source, drafts).slice(0, wanted) };
  }

  revise(source: SourceSentence, chosen: readonly DraftWord[], forTuning: boolean = false): readonly DraftWord[] {
    let draft = chosen;
    for (const component of this.components)
      if (component.revise && !(forTuning && component.revisesLittle)) draft = component.revise(source, draft);
    return draft;
  }

  /** The options that components make from the table's and from `offered`. */
  derive(source: Sentence, offered: readonly ExtraOption[]): ExtraOption[] {
    return this.components.flatMap((component) => component.derive?.(source, offered) ?? []);
  }

  private analyse(read: SourceSentence): SourceSentence {
    const source = { ...read };
    for (const component of this.components) Object.assign(source, component.analyse?.(source));
    return source;
  }

  private withOptions(source: SourceSentence): SourceSentence {
    const offered: ExtraOption[] = [];
    for (const component of this.components) offered.push(...(component.offer?.(source, offered) ?? []));
    const extras = offered.concat(this.derive(source, offered));
    const filters = this.components.flatMap((component) => component.admits?.(source, this.decoder.store) ?? []);
    if (filters.length <= 1) return { ...source, extras, admits: filters[0] };
    return { ...source, extras, admits: (phrase, start, end) => filters.every((admits) => admits(phrase, start, end)) };
  }

  private search(source: SourceSentence, count: number, options: TranslateOptions): Draft[] {
    const { decoder } = this;
    const { settings } = this.model;
    const popLimit = options.popLimit ?? settings.popLimit;
    // Someone who asks for a larger search expects the beam to widen with it.
    const beam = settings.beam * Math.max(1, popLimit / settings.popLimit) ** 0.2;
    const limits = { popLimit, beam, distortionLimit: settings.distortionLimit, optionLimit: settings.optionLimit };
    return decoder.decode(source, limits, count).map((derivation) => ({
      source,
      derivation,
      score: derivation.score,
      values: decoder.valuesOf(derivation),
      words: draftOf(source, derivation.phrases, decoder.store),
    }));
  }

  private rescore(source: SourceSentence, drafts: Draft[]): Draft[] {
    if (this.rescorers.length === 0) return drafts;
    const words = drafts.map((draft) => draft.words);
    const scored = this.rescorers.map((rescorer) => rescorer.score(source, words));
    const rescored = drafts.map((draft, rank) => {
      const own = scored.flatMap((values) => values[rank]);
      const offset = draft.values.length - own.length;
      const score = own.reduce((sum, value, index) => sum + value * this.weights[offset + index], draft.score);
      return { ...draft, score, values: [...draft.values.slice(0, offset), ...own] };
    });
    return rescored.sort((a, b) => b.score - a.score);
  }

  /** With a `writer`, each phrase is explained. */
  private phrasesOf(source: SourceSentence, derivation: Derivation, writer: Writer | undefined): RenderedPhrase[] {
    const { decoder } = this;
    return derivation.phrases.map(({ phrase, start, end }, index) => {
      const origin = decoder.store.originOf(phrase);
      if (!writer) return { start, end, origin };
      const alternatives = this.alternativesFor(source, writer, derivation.phrases, index);
      return { start, end, origin, values: decoder.valuesOfPhrase(derivation, index), alternatives };
    });
  }

  /** Each is written in the place of the phrase at `index`, so that it gets the case and joints that it would have there. */
  private alternativesFor(
    source: SourceSentence,
    writer: Writer,
    phrases: readonly PlacedPhrase[],
    index: number,
  ): PhraseAlternative[] {
    const { start, end } = phrases[index];
    const { store, options } = this.decoder;
    const original = this.revise(source, draftOf(source, phrases, store));
    const setting = settingOf(original, index, writer);
    const best = new Map<string, PhraseAlternative>();
    for (const { phrase, estimate } of options.ofSpan(start, end)) {
      const replaced = draftOf(source, phrases.with(index, { phrase, start, end }), store);
      const draft = inSameRole(replaced, original, index, this.components);
      const other = settingOf(this.revise(source, draft), index, writer);
      if (other.own !== '' && !best.has(other.own)) best.set(other.own, alternativeOf(setting, other, estimate));
      if (best.size === ALTERNATIVES_SHOWN) break;
    }
    return [...best.values()];
  }

  private useWeights(overrides: NamedValues): void {
    const key = JSON.stringify(overrides);
    if (key === this.weightsKey) return;
    this.weightsKey = key;
    this.weights = flattenWeights(this.features, { ...this.model.weights, ...overrides });
    this.decoder.setWeights(this.weights);
  }
}
