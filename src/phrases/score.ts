// Scores the pairs of a source phrase as they are extracted. In one corpus, with Kneser-Ney's three discounts D
// (Foster, Kuhn and Johnson 2006):
//   p(t|s) = (c(s,t) - D) / Σt' c(s,t')        p(s|t) = (c(s,t) - D) / occurrences(t)
// A later corpus is more the user's own. It halves D, and takes the estimate so far as a prior worth two examples.
import { remember } from '../core/memo.js';
import { UNKNOWN } from '../core/vocabulary.js';
import type { Bitext } from './bitext.js';
import { LEXICAL_STEP } from './lexical-weights.js';
import { reorderingScores, type PairLimits, type PhraseIndex } from './phrase-index.js';
import { LINK_BITS, NO_PHRASE, TRAINED_SCORES, type PhrasePair, type Phrases } from './phrases.js';
import { COUNTS, LENGTH, LINKS_AT, ORIENTATION_COUNTS, PhraseSample, SOURCE_PLACE, TARGET_PLACE } from './sample.js';
import { findStored, storePairs, type StoredPairs } from './stored-pairs.js';
import { SuffixSearch } from './suffix-array.js';

/** By count, up to 3. */
const DISCOUNTS = { 'kneser-ney': [0, 0.85, 1.25, 1.5], none: [0, 0, 0, 0] };
/** Where pairs are too many, the lexical weights settle the many ties among rare ones. */
const LEXICAL_MERIT = 0.2;
/** Several stages ask about the phrases of the sentence in hand, so the pairs of so many sources are kept. */
const LATEST_SOURCES = 200;
/** A source is frequent if it occurs this often in a corpus, and at one in so many of its places. */
const [LEAST_OCCURRENCES, PLACES_PER_OCCURRENCE] = [32, 8000];
/** `countPairs` reads the phrases at about this many places. */
const COUNTED_PLACES = 20_000;
const [OWN_PRIOR, OWN_DISCOUNT] = [2, 0.5];

/** A phrase's key is made of its length and the place of one occurrence. */
const keyAt = (place: number, length: number): number => place * LINK_BITS + length - 1;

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
  private readonly latest: Map<number, readonly PhrasePair[]> = new Map();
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

  keyOf(words: ArrayLike<number>, start: number, end: number): number {
    if (end - start > this.index.options.maxLength) return NO_PHRASE;
    for (const search of this.sourceSearches)
      if (search.find(words, start, end) > 0) return keyAt(search.places[search.low], end - start);
    return NO_PHRASE;
  }

  pairsOf(words: ArrayLike<number>): readonly PhrasePair[] {
    const key = words.length === 0 ? NO_PHRASE : this.keyOf(words, 0, words.length);
    if (key === NO_PHRASE) return [];
    const { frequent } = this.index;
    const find = (): PhrasePair[] => (frequent && findStored(frequent, key)) ?? this.extract(words);
    return remember(this.latest, key, find, LATEST_SOURCES);
  }

  /** A run of `least` suffixes holds one whose rank is a multiple of that, so only those are looked at. */
  storeFrequent(): StoredPairs {
    const sources = new Map<number, Int32Array>();
    for (const search of this.sourceSearches) {
      const least = Math.max(LEAST_OCCURRENCES, Math.ceil(search.places.length / PLACES_PER_OCCURRENCE));
      for (const [words] of this.phrasesAt(search, least))
        if (search.find(words, 0, words.length) >= least) sources.set(this.keyOf(words, 0, words.length), words);
    }
    return storePairs([...sources].sort(([a], [b]) => a - b).map(([key, words]) => [key, this.extract(words)]));
  }

  translates(words: ArrayLike<number>): boolean {
    if (words.length === 0 || words.length > this.index.options.maxLength) return false;
    this.sample.take(words, true);
    return this.sample.records.length > 0;
  }

  *sources(): Generator<readonly number[]> {
    for (const words of this.firstOccurrences(1)) yield Array.from(words);
  }

  countPairs(): number {
    const step = Math.ceil(this.bitext.source.tokens.length / COUNTED_PLACES);
    let count = 0;
    for (const words of this.firstOccurrences(step)) {
      this.sample.take(words);
      count +=
        step * Math.min(this.limitsFor(words.length).tableLimit, this.sample.records.length / this.sample.stride);
    }
    return count;
  }

  /** The phrases that begin one of every `step` suffixes, and where they stand. */
  private *phrasesAt(search: SuffixSearch, step: number): Generator<[words: Int32Array, place: number]> {
    const { tokens } = this.bitext.source;
    for (let rank = 0; rank < search.places.length; rank += step) {
      const place = search.places[rank];
      for (let length = 1; length <= this.index.options.maxLength; length++) {
        if (search.wordAt(rank, length - 1) < UNKNOWN) break;
        yield [tokens.subarray(place, place + length), place];
      }
    }
  }

  /** Each phrase whose key is made from one of every `step` suffixes. */
  private *firstOccurrences(step: number): Generator<Int32Array> {
    for (const search of this.sourceSearches) {
      for (const [words, place] of this.phrasesAt(search, step))
        if (this.keyOf(words, 0, words.length) === keyAt(place, words.length)) yield words;
    }
  }

  private limitsFor(sourceLength: number): PairLimits {
    const { options } = this.index;
    return sourceLength > 1 ? (options.longer ?? options) : options;
  }

  private extract(words: ArrayLike<number>): PhrasePair[] {
    this.sample.take(words);
    const pairs: PhrasePair[] = [];
    for (const pair of this.bestOfSample(words.length)) pairs.push(this.describe(pair, words.length));
    return pairs;
  }

  /** Best first; of equals, the one that was met first. */
  private bestOfSample(sourceLength: number): number[] {
    const { lexical } = this.index;
    const { tableLimit, tableMargin = Infinity } = this.limitsFor(sourceLength);
    const { records, stride, totals } = this.sample;
    const record = records.items;
    const best: number[] = [];
    const merits: number[] = [];
    for (let pair = 0; pair < records.length; pair += stride) {
      const source = lexicalWeight(lexical.source, record[pair + SOURCE_PLACE], sourceLength);
      const target = lexicalWeight(lexical.target, record[pair + TARGET_PLACE], record[pair + LENGTH]);
      const merit = this.logProbability(pair, totals) + LEXICAL_MERIT * (source + target);
      let rank = best.length;
      if (rank === tableLimit && merit <= merits[--rank]) continue;
      for (; rank > 0 && merits[rank - 1] < merit; rank--) {
        merits[rank] = merits[rank - 1];
        best[rank] = best[rank - 1];
      }
      merits[rank] = merit;
      best[rank] = pair;
    }
    while (best.length > 0 && merits[best.length - 1] < merits[0] - tableMargin) best.pop();
    return best;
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

  /** Its numbers are rounded as they would be if it were stored. */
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
        Math.fround(this.logProbability(pair, targetTotals)),
        lexicalWeight(lexical.source, record[pair + SOURCE_PLACE], sourceLength),
        Math.fround(this.logProbability(pair, sample.totals)),
        lexicalWeight(lexical.target, place, length),
      ],
      count,
      reordering: reorderingScores(record, pair + ORIENTATION_COUNTS),
      ownShare: ownTotal && Math.fround(record[pair + COUNTS + own] / ownTotal),
      ownTotal,
    };
  }
}
