// The distinct translations of one source phrase, counted over an even sample of its occurrences in each corpus.
import { IntList } from '../core/arrays.js';
import { hashPair } from '../core/hash.js';
import type { Bitext } from './bitext.js';
import { PairExtractor } from './extract.js';
import type { PhraseIndex } from './phrase-index.js';
import { ORIENTATIONS } from './phrases.js';
import type { SuffixSearch } from './suffix-array.js';

/** A pair's record. The places are those of the occurrence whose links it takes. Its count in each corpus comes last. */
export const [SOURCE_PLACE, TARGET_PLACE, LENGTH, LINKS_AT] = [0, 1, 2, 3];
const [SLOT, LINKS_LEAD] = [4, 5];
export const ORIENTATION_COUNTS = 6;
export const COUNTS = ORIENTATION_COUNTS + 2 * ORIENTATIONS;

export class PhraseSample {
  readonly records: IntList = new IntList();
  readonly stride: number;
  /** Each pair's run starts at its `LINKS_AT`. */
  readonly links: IntList = new IntList();
  /** By corpus: the sum of the pairs' counts, and how many occurrences each sampled one stands for. */
  readonly totals: Int32Array;
  readonly scales: Float64Array;
  private readonly extractor: PairExtractor;
  private readonly tokens: Int32Array;
  private readonly sampleSize: number;
  /** A hash table of where records start, plus one. */
  private slots: Int32Array = new Int32Array(1024);

  constructor(
    { options, corpora }: PhraseIndex,
    bitext: Bitext,
    private readonly searches: readonly SuffixSearch[],
  ) {
    this.extractor = new PairExtractor(bitext, options);
    this.tokens = bitext.target.tokens;
    this.sampleSize = options.sampleSize;
    this.stride = COUNTS + corpora.length;
    this.totals = new Int32Array(corpora.length);
    this.scales = new Float64Array(corpora.length);
  }

  /** Suffixes are sorted by what follows the phrase, so an even sample has each context in its true share. */
  take(words: ArrayLike<number>, untilFirstPair: boolean = false): void {
    const { records, extractor } = this;
    for (let pair = 0; pair < records.length; pair += this.stride) this.slots[records.items[pair + SLOT]] = 0;
    records.length = this.links.length = 0;
    for (let corpus = this.searches.length - 1; corpus >= 0; corpus--) {
      const search = this.searches[corpus];
      const occurrences = search.find(words, 0, words.length);
      const sampled = Math.min(occurrences, this.sampleSize);
      const scale = (this.scales[corpus] = Math.max(1, occurrences / this.sampleSize));
      this.totals[corpus] = 0;
      for (let step = 0; step < sampled && !(untilFirstPair && records.length > 0); step++) {
        const place = search.places[search.low + Math.floor((step + 0.5) * scale)];
        const found = extractor.extract(place, words.length);
        for (let span = 0; span < found; span++) this.count(place, span, corpus);
        this.totals[corpus] += found;
      }
    }
  }

  private count(sourcePlace: number, span: number, corpus: number): void {
    const { extractor } = this;
    const place = extractor.places[span];
    const length = extractor.lengths[span];
    const pair = this.recordOf(place, length);
    const record = this.records.items;
    record[pair + COUNTS + corpus]++;
    record[pair + ORIENTATION_COUNTS + extractor.before[span]]++;
    record[pair + ORIENTATION_COUNTS + ORIENTATIONS + extractor.after[span]]++;

    // The pair's links are chosen by Boyer and Moore's majority vote.
    const links = this.links.items;
    const linksAt = record[pair + LINKS_AT];
    if (record[pair + LINKS_LEAD] === 0) {
      for (let at = 0; at < length; at++) links[linksAt + at] = extractor.linksAt(place + at);
      record[pair + SOURCE_PLACE] = sourcePlace;
      record[pair + TARGET_PLACE] = place;
    }
    let same = 0;
    while (same < length && links[linksAt + same] === extractor.linksAt(place + same)) same++;
    record[pair + LINKS_LEAD] += same === length ? 1 : -1;
  }

  private recordOf(place: number, length: number): number {
    const { records } = this;
    const slot = this.slotOf(place, length);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    const pair = records.extend(this.stride);
    for (let at = pair; at < records.length; at++) records.items[at] = 0;
    records.items[pair + TARGET_PLACE] = place;
    records.items[pair + LENGTH] = length;
    records.items[pair + LINKS_AT] = this.links.extend(length);
    records.items[pair + SLOT] = slot;
    this.slots[slot] = pair + 1;
    if (2 * records.length > this.slots.length * this.stride) this.grow();
    return pair;
  }

  /** The slot of these target words, or the empty one where they belong. */
  private slotOf(place: number, length: number): number {
    const { tokens, slots } = this;
    const record = this.records.items;
    let hash = length;
    for (let at = place; at < place + length; at++) hash = hashPair(hash, tokens[at]);
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const pair = slots[slot] - 1;
      if (pair < 0) return slot;
      if (record[pair + LENGTH] !== length) continue;
      let same = 0;
      while (same < length && tokens[record[pair + TARGET_PLACE] + same] === tokens[place + same]) same++;
      if (same === length) return slot;
    }
  }

  private grow(): void {
    const record = this.records.items;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let pair = 0; pair < this.records.length; pair += this.stride) {
      record[pair + SLOT] = this.slotOf(record[pair + TARGET_PLACE], record[pair + LENGTH]);
      this.slots[record[pair + SLOT]] = pair + 1;
    }
  }
}
