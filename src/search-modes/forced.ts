// Forced decoding: the best derivation that gives a reference, or why there is none. One more feature follows the
// reference word by word, and makes any step away from it far worse than all else.
import { splitWord } from '../compounds/split-text.js';
import { Splitter } from '../compounds/splitter.js';
import { nameValues, type Feature, type Step, type Tally } from '../decoder/feature.js';
import type { PhraseStore } from '../decoder/phrase-store.js';
import type { Origin } from '../decoder/sentence.js';
import type { Component } from '../engine/component.js';
import { readSegment } from '../engine/segment.js';
import { COMPONENTS, type ModelData } from '../pipeline/components.js';
import { Engine } from '../pipeline/engine.js';
import { ownCompoundRules } from '../plugins/component.js';
import { displayWord } from '../text/marks.js';
import { untaggedTokens } from '../text/markup.js';

const NAME = 'strayed';
const STRAYED = -1;
const COST_OF_STRAYING = 1000;
const WIDE_SEARCH = { popLimit: 2000, beam: 60, optionLimit: 200 };
const MOST_WORDS = 100;

export type Forced = { readonly source: string; readonly reference: string } & (
  | {
      readonly reached: true;
      readonly score: number;
      readonly features: Record<string, number[]>;
      readonly phrases: { source: string; target: string; origin: Origin }[];
    }
  | { readonly reached: false; readonly reason: string }
);

/** Its state is how many words of the reference have been written. */
class FollowsReference implements Feature {
  readonly stateWidth: number = 1;
  private reference: readonly string[] = [];
  /** The places in the reference that some option could fill, and the source words that such an option translates. */
  private readonly offered: Set<number> = new Set();
  private readonly usable: Set<string> = new Set();
  private source: readonly string[] = [];

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
  ) {}

  follow(reference: readonly string[]): void {
    this.reference = reference;
    this.offered.clear();
    this.usable.clear();
  }

  beginSentence({ words }: { words: readonly string[] }): void {
    this.source = words;
  }

  /** Options that fit nowhere go to the end of their lists. */
  estimateOption(phrase: number, start: number, tally: Tally): void {
    const words = this.phrases.wordsOf(phrase);
    const places = [...this.reference.keys()].filter((at) => this.fits(words, at));
    if (places.length === 0) return tally.add(this.offset, 1);
    for (const place of places) words.forEach((_, at) => this.offered.add(place + at));
    const { items } = this.phrases.sourceStarts;
    for (const word of this.source.slice(start, start + items[phrase + 1] - items[phrase])) this.usable.add(word);
  }

  extend(states: Int32Array, from: number, to: number, { phrase }: Step, tally: Tally): void {
    const words = this.phrases.wordsOf(phrase);
    const fits = states[from] !== STRAYED && this.fits(words, states[from]);
    states[to] = fits ? states[from] + words.length : STRAYED;
    if (!fits) tally.add(this.offset, 1);
  }

  finish(states: Int32Array, from: number, tally: Tally): void {
    if (states[from] !== this.reference.length) tally.add(this.offset, 1);
  }

  reasonForFailure(distortionLimit: number): string {
    const listed = (words: readonly string[]): string =>
      [...new Set(words)].map((word) => `"${displayWord(word)}"`).join(', ');
    const missing = this.reference.filter((_, at) => !this.offered.has(at));
    if (missing.length > 0) return `no phrase that fits the reference gives ${listed(missing)}`;
    const unused = this.source.filter((word) => !this.usable.has(word));
    if (unused.length > 0) return `no translation of ${listed(unused)} is in the reference`;
    return `phrases give every word, but no sequence of them within the distortion limit of ${distortionLimit} was found`;
  }

  private fits(words: readonly string[], place: number): boolean {
    return words.every((word, at) => word === this.reference[place + at]);
  }
}

export async function openForcedDecoder(
  model: ModelData,
  plugins: readonly string[] = [],
): Promise<(source: string, reference: string) => Forced> {
  let follower: FollowsReference;
  const create = (offset: number, phrases: PhraseStore): Feature => (follower = new FollowsReference(offset, phrases));
  const component: Component = {
    name: NAME,
    open: () => ({ features: [{ name: NAME, defaultWeights: [-COST_OF_STRAYING], create }] }),
  };
  const settings = { ...model.settings, ...WIDE_SEARCH };
  const { reader, sentences } = await Engine.open({ ...model, settings }, plugins, [...COMPONENTS, component]);
  const compounds = model.parts.targetCompounds;
  const splitter =
    compounds && ((await ownCompoundRules.splitter(compounds, model.to, settings, plugins)) ?? new Splitter(compounds));

  return (source, reference) => {
    const failure = (reason: string): Forced => ({ source, reference, reached: false, reason });
    const { tokens } = readSegment(source, false, reader.knows);
    const words = untaggedTokens(reference).flatMap(({ word }) =>
      splitter ? splitWord(word, splitter, 'marked-modifiers') : word,
    );
    if (tokens.length === 0 || words.length === 0) return failure('one side is empty');
    if (Math.max(tokens.length, words.length) > MOST_WORDS) return failure(`one side has over ${MOST_WORDS} words`);
    follower.follow(words);
    const found = sentences.arrange(reader.read(tokens)).flatMap((arranged): Forced[] => {
      const [{ derivation, score, values }] = sentences.draft(arranged, {}).drafts;
      const { [NAME]: strayed, ...features } = nameValues(sentences.features, values);
      const { store } = sentences.decoder;
      const phrases = derivation.phrases.map(({ phrase, start, end }) => ({
        source: arranged.words.slice(start, end).map(displayWord).join(' '),
        target: store.wordsOf(phrase).map(displayWord).join(' '),
        origin: store.originOf(phrase),
      }));
      return strayed[0] > 0 ? [] : [{ source, reference, reached: true, score, features, phrases }];
    });
    const scoreOf = (forced: Forced): number => (forced.reached ? forced.score : -Infinity);
    return (
      found.sort((a, b) => scoreOf(b) - scoreOf(a))[0] ?? failure(follower.reasonForFailure(settings.distortionLimit))
    );
  };
}
