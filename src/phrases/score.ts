// Scores the pairs of a source phrase as they are extracted. In one corpus, with Kneser-Ney's three discounts D
// (Foster, Kuhn and Johnson 2006):
//   p(t|s) = (c(s,t) - D) / Σt' c(s,t')        p(s|t) = (c(s,t) - D) / occurrences(t)
// A later corpus is more the user's own. It halves D, and takes the estimate so far as a prior worth two examples.
import { UNKNOWN } from '../core/vocabulary.js';
import type { Bitext } from './bitext.js';
import { LEXICAL_STEP, reorderingScores, type PhraseIndex } from './phrase-index.js';
import { LINK_BITS, NO_PHRASE, TRAINED_SCORES, type PhrasePair, type Phrases } from './phrases.js';
import { COUNTS, LENGTH, LINKS_AT, ORIENTATION_COUNTS, PhraseSample, SOURCE_PLACE, TARGET_PLACE } from './sample.js';
import { SuffixSearch } from './suffix-array.js';

/** By count, up to 3. */
const DISCOUNTS = { 'kneser-ney': [0, 0.85, 1.25, 1.5], none: [0, 0, 0, 0] };
/** Where pairs are too many, the lexical weights settle the many ties among rare ones. */
const LEXICAL_MERIT = 0.2;
/** The pairs of so many sources with this many examples are kept, since extracting them costs most. */
const [MOST_KEPT, FREQUENT] = [500, 64];
/** `countPairs` reads the phrases at about this many places. */
const COUNTED_PLACES = 20_000;
const [OWN_PRIOR, OWN_DISCOUNT] = [2, 0.5];

function lexicalWeight(steps: Uint8Array, place: number, length: number): number {
  let sum = 0;
  for (let at = place; at < place + length; at++) sum += steps[at];
  return -sum * LEXICAL_STEP;
}

export class ExtractedPhrases implements Phrases {
  readonly scoreCount: number = TRAINED_SCORES;
  readonly usualReordering: readonly number[];
  private readonly sourceSearches: readonly SuffixSearch[];
  private readonly targetSearches: readonly SuffixSearch[];
  private readonly sample: PhraseSample;
  private readonly discounts: readonly number[];
  private readonly frequent: Map<number, readonly PhrasePair[]> = new Map();
  /** By corpus, how often the pair in hand's target occurs. */
  private readonly targetTotals: Float64Array;

  constructor(
    private readonly index: PhraseIndex,
    private readonly bitext: Bitext,
  ) {
    this.usualReordering = index.usualReordering;
    this.sourceSearches = index.corpora.map(({ source }) => new SuffixSearch(source, bitext.source.tokens));
    this.targetSearches = index.corpora.map(({ target }) => new SuffixSearch(target, bitext.target.tokens));
    this.sample = new PhraseSample(index, bitext, this.sourceSearches);
    this.discounts = DISCOUNTS[index.options.smoothing];
    this.targetTotals = new Float64Array(index.corpora.length);
  }

  /** Made of the phrase's length and the place of one occurrence. */
  keyOf(words: ArrayLike<number>, start: number, end: number): number {
    if (end - start > this.index.options.maxLength) return NO_PHRASE;
    for (const search of this.sourceSearches)
      if (search.find(words, start, end) > 0) return search.places[search.low] * LINK_BITS + end - start - 1;
    return NO_PHRASE;
  }

  pairsOf(words: ArrayLike<number>): readonly PhrasePair[] {
    const key = words.length === 0 ? NO_PHRASE : this.keyOf(words, 0, words.length);
    const known = key === NO_PHRASE ? [] : this.frequent.get(key);
    if (known) return known;
    const { sample } = this;
    sample.take(words);
    let records: number[] = [];
    for (let pair = 0; pair < sample.records.length; pair += sample.stride) records.push(pair);
    if (records.length > 1) records = this.bestOf(records, words.length);
    const pairs = records.map((pair) => this.describe(pair, words.length));
    if (sample.totals.some((total) => total >= FREQUENT)) {
      if (this.frequent.size >= MOST_KEPT) this.frequent.clear();
      this.frequent.set(key, pairs);
    }
    return pairs;
  }

  translates(words: ArrayLike<number>): boolean {
    if (words.length === 0 || words.length > this.index.options.maxLength) return false;
    this.sample.take(words, true);
    return this.sample.records.length > 0;
  }

  *sources(): Generator<readonly number[]> {
    for (const [place, length] of this.firstOccurrences(1))
      yield Array.from(this.bitext.source.tokens.subarray(place, place + length));
  }

  countPairs(): number {
    const { tokens } = this.bitext.source;
    const step = Math.ceil(tokens.length / COUNTED_PLACES);
    let count = 0;
    for (const [place, length] of this.firstOccurrences(step)) {
      this.sample.take(tokens.subarray(place, place + length));
      count += step * Math.min(this.index.options.tableLimit, this.sample.records.length / this.sample.stride);
    }
    return count;
  }

  /** Each phrase whose key is made from one of every `step` suffixes. */
  private *firstOccurrences(step: number): Generator<[place: number, length: number]> {
    const { tokens } = this.bitext.source;
    for (const search of this.sourceSearches) {
      for (let rank = 0; rank < search.places.length; rank += step) {
        const place = search.places[rank];
        for (let length = 1; length <= this.index.options.maxLength; length++) {
          if (search.wordAt(rank, length - 1) < UNKNOWN) break;
          if (this.keyOf(tokens, place, place + length) === place * LINK_BITS + length - 1) yield [place, length];
        }
      }
    }
  }

  private bestOf(pairs: readonly number[], sourceLength: number): number[] {
    const { lexical, options } = this.index;
    const { records, stride, totals } = this.sample;
    const record = records.items;
    const merits = pairs.map((pair) => {
      const source = lexicalWeight(lexical.source, record[pair + SOURCE_PLACE], sourceLength);
      const target = lexicalWeight(lexical.target, record[pair + TARGET_PLACE], record[pair + LENGTH]);
      return this.logProbability(pair, totals) + LEXICAL_MERIT * (source + target);
    });
    const floor = merits.reduce((best, merit) => Math.max(best, merit)) - (options.tableMargin ?? Infinity);
    return pairs
      .filter((pair) => merits[pair / stride] >= floor)
      .sort((a, b) => merits[b / stride] - merits[a / stride])
      .slice(0, options.tableLimit);
  }

  /** The pair's share of `totals`, which are by corpus, and count sampled occurrences. */
  private logProbability(pair: number, totals: ArrayLike<number>): number {
    const record = this.sample.records.items;
    let probability = 0;
    let isFirst = true;
    for (let corpus = 0; corpus < totals.length; corpus++) {
      if (totals[corpus] === 0) continue;
      const count = record[pair + COUNTS + corpus];
      const discount = this.discounts[Math.min(count, 3)] * (corpus > 0 ? OWN_DISCOUNT : 1);
      const prior = isFirst ? 0 : OWN_PRIOR;
      probability = (count - discount + prior * probability) / (Math.max(count, totals[corpus]) + prior);
      isFirst = false;
    }
    return Math.log(probability);
  }

  private describe(pair: number, sourceLength: number): PhrasePair {
    const { sample, targetTotals, targetSearches } = this;
    const { lexical } = this.index;
    const { tokens } = this.bitext.target;
    const record = sample.records.items;
    const place = record[pair + TARGET_PLACE];
    const length = record[pair + LENGTH];
    // Arrays that grow take several times the room.
    const words = new Array<number>(length);
    const links = new Array<number>(length);
    for (let at = 0; at < length; at++) {
      words[at] = tokens[place + at];
      links[at] = sample.links.items[record[pair + LINKS_AT] + at];
    }
    let count = 0;
    for (let corpus = 0; corpus < targetSearches.length; corpus++) {
      targetTotals[corpus] = targetSearches[corpus].find(words, 0, length) / sample.scales[corpus];
      count += record[pair + COUNTS + corpus];
    }
    // In a stack, the latest corpus that has the source speaks for the user.
    const own = sample.totals.findLastIndex((total) => total > 0);
    const ownTotal = own > 0 ? sample.totals[own] : 0;
    return {
      words,
      links,
      scores: [
        this.logProbability(pair, targetTotals),
        lexicalWeight(lexical.source, record[pair + SOURCE_PLACE], sourceLength),
        this.logProbability(pair, sample.totals),
        lexicalWeight(lexical.target, place, length),
      ],
      count,
      reordering: reorderingScores(record, pair + ORIENTATION_COUNTS),
      ownShare: ownTotal && record[pair + COUNTS + own] / ownTotal,
      ownTotal,
    };
  }
}
