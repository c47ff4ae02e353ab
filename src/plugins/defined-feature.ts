// Runs a `FeatureDefinition` in the search as an automaton that is built on demand: states and words get numbers,
// and the user's function is called once for each pair of them.
import { withCapacity } from '../core/arrays.js';
import { PairIndex } from '../core/pair-index.js';
import type { Feature, Step, Tally } from '../decoder/feature.js';
import type { PhraseStore } from '../decoder/phrase-store.js';
import type { Sentence } from '../decoder/sentence.js';
import type { FeatureDefinition, FeatureWord, Link, WordCounts } from './define.js';
import { blaming } from './modules.js';
import { shownText, type TargetWords } from './target-words.js';

const MAX_REMEMBERED = 500_000;
const START = 0;

export function checkedValue(value: unknown): number {
  if (typeof value === 'boolean' || Number.isFinite(value)) return Number(value);
  throw new Error(`it gave ${String(value)} where a finite number was expected`);
}

class Automaton {
  readonly values: number[] = [];
  readonly nextStates: number[] = [];
  private readonly transitions: PairIndex = new PairIndex();
  /** As JSON, so that the user's function gets a copy that it is free to change. */
  private readonly states: string[] = [];
  private readonly stateIds: Map<string, number> = new Map();
  private readonly endValues: (number | undefined)[] = [];
  private readonly what: string;

  constructor(
    private readonly definition: FeatureDefinition<unknown>,
    private readonly counts: WordCounts,
  ) {
    this.what = `the feature "${definition.name}"`;
    blaming(this.what, () => this.idOf(definition.start));
  }

  /** The index of the transition's value and next state. */
  follow(state: number, wordKey: number, words: readonly FeatureWord[]): number {
    const transition = this.transitions.add(state, wordKey);
    if (this.nextStates[transition] === undefined) this.learn(transition, state, words[wordKey]);
    return transition;
  }

  endValue(state: number): number {
    return (this.endValues[state] ??= this.askEnd(state));
  }

  private askEnd(state: number): number {
    return blaming(this.what, () => checkedValue(this.definition.end?.(this.stateOf(state), this.counts) ?? 0));
  }

  private learn(transition: number, state: number, word: FeatureWord): void {
    blaming(this.what, () => {
      const result = this.definition.word?.(word, this.stateOf(state), this.counts) ?? 0;
      const { value = 0, state: next } = typeof result === 'object' ? result : { value: result, state: undefined };
      this.values[transition] = checkedValue(value);
      this.nextStates[transition] = next === undefined ? state : this.idOf(next);
    });
  }

  private stateOf(id: number): unknown {
    return this.states[id] === '' ? undefined : JSON.parse(this.states[id]);
  }

  private idOf(state: unknown): number {
    if (state instanceof Map || state instanceof Set) throw new Error('its state must be a JSON value');
    const json = JSON.stringify(state) ?? '';
    if (!this.stateIds.has(json)) this.stateIds.set(json, this.states.push(json) - 1);
    return this.stateIds.get(json) as number;
  }
}

export class DefinedFeature implements Feature {
  readonly stateWidth: number = 1;
  private automaton: Automaton;
  private readonly words: FeatureWord[] = [];
  private readonly wordKeys: Map<string, number> = new Map();
  /** For each word in the phrase store, its index in `words`. The store's ids for new words do not last. */
  private keys: Int32Array = new Int32Array(1024);
  private source: readonly string[] = [];

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
    private readonly definition: FeatureDefinition<unknown>,
    private readonly target: TargetWords,
    private readonly counts: WordCounts,
  ) {
    this.automaton = new Automaton(definition, counts);
  }

  /** Guesses that the phrase scores as it would at the start of a sentence. */
  estimate(phrase: number, tally: Tally): void {
    const { wordStarts, words, standIns } = this.phrases;
    this.keys = withCapacity(this.keys, wordStarts.items[phrase + 1]);
    for (let at = wordStarts.items[phrase]; at < wordStarts.items[phrase + 1]; at++)
      this.keys[at] = this.keyOf(this.phrases.spell(words.items[at]), standIns.items[at]);
    this.walk(START, phrase, tally);
  }

  beginSentence({ words }: Sentence): void {
    this.source = Object.freeze(words.map(shownText));
    if (this.automaton.values.length > MAX_REMEMBERED) this.automaton = new Automaton(this.definition, this.counts);
  }

  scoreOption(phrase: number, start: number, end: number, tally: Tally): void {
    if (this.definition.phrase) tally.add(this.offset, this.valueOfPair(phrase, start, end));
  }

  extend(states: Int32Array, from: number, to: number, { phrase }: Step, tally: Tally): void {
    states[to] = this.walk(states[from], phrase, tally);
  }

  finish(states: Int32Array, from: number, tally: Tally): void {
    tally.add(this.offset, this.automaton.endValue(states[from]));
  }

  /** Only now is no key in use. */
  forgetPhrases(): void {
    if (this.words.length < MAX_REMEMBERED) return;
    this.words.length = 0;
    this.wordKeys.clear();
    this.automaton = new Automaton(this.definition, this.counts);
  }

  private valueOfPair(phrase: number, start: number, end: number): number {
    const { definition, counts } = this;
    const wordStarts = this.phrases.wordStarts.items;
    const target = Array.from(this.keys.subarray(wordStarts[phrase], wordStarts[phrase + 1]), (key) => this.words[key]);
    const source = this.source.slice(start, end);
    const links = target.flatMap((_, to) => {
      const bits = this.phrases.links.items[wordStarts[phrase] + to];
      return source.flatMap((_word, from): Link[] => ((bits >>> from) & 1 ? [[from, to]] : []));
    });
    return blaming(`the feature "${definition.name}"`, () =>
      checkedValue(definition.phrase?.(source, target, counts, { sentence: this.source, start, links }) ?? 0),
    );
  }

  private keyOf(word: string, standIn: number): number {
    const name = `${standIn} ${word}`;
    if (!this.wordKeys.has(name))
      this.wordKeys.set(name, this.words.push(Object.freeze(this.target.describe(word, standIn))) - 1);
    return this.wordKeys.get(name) as number;
  }

  private walk(from: number, phrase: number, tally: Tally): number {
    const { automaton, keys, words } = this;
    const wordStarts = this.phrases.wordStarts.items;
    let state = from;
    let sum = 0;
    for (let at = wordStarts[phrase]; at < wordStarts[phrase + 1]; at++) {
      const transition = automaton.follow(state, keys[at], words);
      sum += automaton.values[transition];
      state = automaton.nextStates[transition];
    }
    tally.add(this.offset, sum);
    return state;
  }
}
