// The translation options of one sentence, grouped into spans and sorted best first, with the future costs.
import { IntList, withCapacity } from '../core/arrays.js';
import { NO_PHRASE } from '../phrases/phrases.js';
import type { FeatureSet } from './feature-set.js';
import type { PhraseStore } from './phrase-store.js';
import type { ExtraOption, ExtraPhrase, Sentence } from './sentence.js';

/** Past this many phrases the store is emptied between sentences, so memory does not grow with the input. */
const MAX_CACHED_PHRASES = 150_000;
/** No hole in a hypothesis's coverage is wider than this, so no distortion limit can be. */
export const MAX_DISTORTION = 30;
const HOLE_STRIDE = MAX_DISTORTION + 1;

/** The phrases of one source, from `first` up to `end` in the store, and the weighing that they were scored under. */
interface Run {
  readonly first: number;
  readonly end: number;
  weighing: number;
}

const NO_RUN: Run = { first: 0, end: 0, weighing: 0 };

export class Options {
  /** The spans that start at word `w` are `spanStarts[w]` up to `spanStarts[w + 1]`, shortest first. */
  readonly spanStarts: IntList = new IntList();
  readonly spanBegins: IntList = new IntList();
  readonly spanEnds: IntList = new IntList();
  /** The options of span `s` are `optionStarts[s]` up to `optionStarts[s + 1]`. */
  readonly optionStarts: IntList = new IntList();
  readonly phrases: IntList = new IntList();
  /** The weighted score that does not depend on the hypothesis, and that with a guess at the rest. */
  scores: Float64Array = new Float64Array(256);
  estimates: Float64Array = new Float64Array(256);
  /** The best estimate for the words from each position to the end. */
  tailEstimates: Float64Array = new Float64Array(64);
  private holeEstimates: Float64Array = new Float64Array(64 * HOLE_STRIDE);
  private phraseScores: Float64Array = new Float64Array(1024);
  private phraseGuesses: Float64Array = new Float64Array(1024);
  /** The phrases of each source, best first out of context: offered in that order, they need little sorting. */
  private ranked: Int32Array = new Int32Array(1024);
  /** By the key of a source phrase, its run in the store. */
  private readonly runs: Map<number, Run> = new Map();
  /** Counts the changes of weights. */
  private weighing: number = 0;
  private extraPhrases: WeakMap<ExtraPhrase, { phrase: number; source: string }> = new WeakMap();
  private limit: number = 0;
  private beam: number = 0;

  constructor(
    private readonly store: PhraseStore,
    private readonly features: FeatureSet,
    /** The word id whose tags and class a copied word takes. */
    private readonly copyStandIn: number,
  ) {}

  /** Call when the weights have changed. The table's phrases are kept, and scored again when they are next met. */
  forgetScores(): void {
    this.weighing++;
    this.extraPhrases = new WeakMap();
  }

  private forgetPhrases(): void {
    this.store.clear();
    this.features.forgetPhrases();
    this.runs.clear();
    this.extraPhrases = new WeakMap();
  }

  /** The best estimate for `length` words from `start`, up to `MAX_DISTORTION` of them. */
  holeEstimate(start: number, length: number): number {
    return this.holeEstimates[start * HOLE_STRIDE + length];
  }

  /** The options for exactly these words, best first. */
  *ofSpan(start: number, end: number): Generator<{ phrase: number; estimate: number }> {
    for (let span = this.spanStarts.items[start]; span < this.spanStarts.items[start + 1]; span++) {
      if (this.spanEnds.items[span] !== end) continue;
      for (let option = this.optionStarts.items[span]; option < this.optionStarts.items[span + 1]; option++) {
        yield { phrase: this.phrases.items[option], estimate: this.estimates[option] };
      }
    }
  }

  collect(sentence: Sentence, limit: number, beam: number): void {
    if (this.store.size > MAX_CACHED_PHRASES) this.forgetPhrases();
    this.limit = limit;
    this.beam = beam;
    this.features.beginSentence(sentence);
    for (const list of [this.spanStarts, this.spanBegins, this.spanEnds, this.optionStarts, this.phrases])
      list.length = 0;
    this.optionStarts.push(0);
    const extras = [...(sentence.extras ?? [])].sort((a, b) => b.start - a.start || b.end - a.end);
    for (let start = 0; start < sentence.ids.length; start++) {
      this.spanStarts.push(this.spanEnds.length);
      this.collectFrom(sentence, start, extras);
    }
    this.spanStarts.push(this.spanEnds.length);
    this.estimateFuture(sentence.ids.length);
  }

  /** `extras` is in reverse order, and loses those that start here. */
  private collectFrom(sentence: Sentence, start: number, extras: ExtraOption[]): void {
    const { table } = this.store;
    for (let end = start + 1, key = 0; end <= sentence.ids.length; end++) {
      if (key !== NO_PHRASE) key = table.keyOf(sentence.ids, start, end);
      if (key === NO_PHRASE && end > start + 1 && extras.at(-1)?.start !== start) return;
      const run = key === NO_PHRASE ? NO_RUN : this.scoredRun(key, sentence.ids, start, end);
      this.offerRun(sentence, run.first, run.end, start, end);
      while (extras.at(-1)?.start === start && extras.at(-1)?.end === end) {
        this.offer(sentence, this.phraseOfExtra(extras.pop() as ExtraOption, sentence), start, end, false);
      }
      if (end === start + 1 && run.first === run.end && !this.spanHasOptions()) {
        const phrase = {
          words: [sentence.words[start]],
          links: [1],
          origin: 'copied',
          standIns: [this.copyStandIn],
        } as const;
        this.offer(sentence, this.phraseOfExtra({ start, end, phrase }, sentence), start, end, false);
      }
      if (!this.spanHasOptions()) continue;
      this.spanBegins.push(start);
      this.spanEnds.push(end);
      this.optionStarts.push(this.phrases.length);
    }
  }

  /** A phrase that trails the best admitted one by a whole beam out of context is not worth scoring in context. */
  private offerRun(sentence: Sentence, first: number, last: number, start: number, end: number): void {
    for (let at = first, floor = -Infinity; at < last; at++) {
      const phrase = this.ranked[at];
      const estimate = this.phraseScores[phrase] + this.phraseGuesses[phrase];
      if (estimate < floor) return;
      this.offer(sentence, phrase, start, end, true);
      if (floor === -Infinity && this.spanHasOptions()) floor = estimate - this.beam;
    }
  }

  private spanHasOptions(): boolean {
    return this.phrases.length > this.optionStarts.items[this.optionStarts.length - 1];
  }

  private scoredRun(key: number, ids: Int32Array, start: number, end: number): Run {
    const run = this.runs.get(key) ?? this.addRun(key, ids.subarray(start, end));
    if (run.weighing === this.weighing) return run;
    for (let phrase = run.first; phrase < run.end; phrase++) this.scorePhrase(phrase);
    this.rank(run.first, run.end);
    run.weighing = this.weighing;
    return run;
  }

  private addRun(key: number, source: Int32Array): Run {
    const { store } = this;
    const first = store.size;
    for (const pair of store.table.pairsOf(source)) store.addPair(pair, source);
    const run = { first, end: store.size, weighing: -1 };
    this.runs.set(key, run);
    return run;
  }

  private rank(first: number, end: number): void {
    const { phraseScores, phraseGuesses } = this;
    const ranked = (this.ranked = withCapacity(this.ranked, end));
    for (let phrase = first; phrase < end; phrase++) {
      const estimate = phraseScores[phrase] + phraseGuesses[phrase];
      let at = phrase;
      for (; at > first && phraseScores[ranked[at - 1]] + phraseGuesses[ranked[at - 1]] < estimate; at--)
        ranked[at] = ranked[at - 1];
      ranked[at] = phrase;
    }
  }

  private phraseOfExtra({ start, end, phrase: extra }: ExtraOption, sentence: Sentence): number {
    const source = end === start + 1 ? sentence.words[start] : sentence.words.slice(start, end).join(' ');
    const known = this.extraPhrases.get(extra);
    if (known?.source === source) return known.phrase;
    const phrase = this.store.addExtra(extra, sentence.ids.subarray(start, end));
    this.extraPhrases.set(extra, { phrase, source });
    this.scorePhrase(phrase);
    return phrase;
  }

  private scorePhrase(phrase: number): void {
    if (phrase >= this.phraseScores.length) {
      this.phraseScores = withCapacity(this.phraseScores, phrase + 1);
      this.phraseGuesses = withCapacity(this.phraseGuesses, phrase + 1);
    }
    this.phraseGuesses[phrase] = this.features.estimate(phrase);
    this.phraseScores[phrase] = this.features.scorePhrase(phrase);
  }

  /** Inserts the option into the open span. The limit counts only against the table's options, which come first. */
  private offer(sentence: Sentence, phrase: number, start: number, end: number, limited: boolean): void {
    if (sentence.admits && !sentence.admits(phrase, start, end)) return;
    const score = this.phraseScores[phrase] + this.features.scoreOption(phrase, start, end);
    const estimate = score + this.phraseGuesses[phrase] + this.features.estimateOption(phrase, start);
    const first = this.optionStarts.items[this.optionStarts.length - 1];
    if (!limited || this.phrases.length - first < this.limit) {
      this.phrases.push(phrase);
      if (this.phrases.length > this.scores.length) {
        this.scores = withCapacity(this.scores, this.phrases.length);
        this.estimates = withCapacity(this.estimates, this.phrases.length);
      }
    } else if (estimate <= this.estimates[this.phrases.length - 1]) return;
    const { scores, estimates } = this;
    const phrases = this.phrases.items;
    let at = this.phrases.length - 1;
    for (; at > first && estimates[at - 1] < estimate; at--) {
      phrases[at] = phrases[at - 1];
      scores[at] = scores[at - 1];
      estimates[at] = estimates[at - 1];
    }
    phrases[at] = phrase;
    scores[at] = score;
    estimates[at] = estimate;
  }

  private estimateFuture(length: number): void {
    const tails = (this.tailEstimates = withCapacity(this.tailEstimates, length + 1));
    const holes = (this.holeEstimates = withCapacity(this.holeEstimates, (length + 1) * HOLE_STRIDE));
    tails.fill(-Infinity, 0, length)[length] = 0;
    holes.fill(-Infinity, 0, (length + 1) * HOLE_STRIDE)[length * HOLE_STRIDE] = 0;
    for (let start = length - 1; start >= 0; start--) {
      holes[start * HOLE_STRIDE] = 0;
      for (let span = this.spanStarts.items[start]; span < this.spanStarts.items[start + 1]; span++) {
        const end = this.spanEnds.items[span];
        const best = this.estimates[this.optionStarts.items[span]];
        tails[start] = Math.max(tails[start], best + tails[end]);
        for (let width = end - start; width <= MAX_DISTORTION && start + width <= length; width++) {
          const at = start * HOLE_STRIDE + width;
          holes[at] = Math.max(holes[at], best + holes[end * HOLE_STRIDE + width - (end - start)]);
        }
      }
    }
  }
}
