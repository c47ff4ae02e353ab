// From occurrences to a phrase table. Smoothing is Kneser-Ney with three discounts (Foster, Kuhn and Johnson 2006):
//   p(t|s) = (c(s,t) - D(c(s,t))) / c(s)  +  (the discounts of all pairs of s) / c(s) * (pairs of t) / (all pairs)
import { groupByKey, IntList, type Groups } from '../core/arrays.js';
import { hashPair } from '../core/hash.js';
import { PairIndex } from '../core/pair-index.js';
import { forEachLink, type Bitext } from './bitext.js';
import {
  extractPhrases,
  orientationAfter,
  orientationBefore,
  sourceLengthOf,
  targetLengthOf,
  type ExtractionOptions,
  type Occurrences,
} from './extract.js';
import { lexicalFactors, type LexicalFactors } from './lexical-weights.js';
import { freezeTrie, LINK_BITS, ORIENTATIONS, PhraseTableBuilder, type PhraseTable } from './phrase-table.js';

export const SMOOTHING_NAMES = ['kneser-ney', 'none'] as const;

export interface PhraseOptions extends ExtractionOptions {
  readonly smoothing: (typeof SMOOTHING_NAMES)[number];
  /** Translations kept for each source phrase. */
  readonly tableLimit: number;
}

export const TRAINED_SCORES = 4;
const ORIENTATION_PRIOR = 0.5;
const FALLBACK_DISCOUNTS = [0, 0.5, 1, 1.5];
const CONDENSED_DISCOUNTS = [0, 0.85, 1.25, 1.5];
const NONE = -1;

const weightOf = ({ weights }: Occurrences, occurrence: number): number => (weights ? weights[occurrence] : 1);

/** The distinct pairs of one source phrase. Each has a chain of its occurrences, latest first. */
class SourcePairs {
  readonly heads: IntList = new IntList();
  readonly counts: IntList = new IntList();
  /** By place in the group, the place of the pair's previous occurrence. */
  readonly previous: IntList = new IntList();
  /** The sum of the counts. */
  total: number = 0;
  private readonly pairOfTarget: Int32Array;
  private readonly groups: Groups;
  private groupStart: number = 0;

  constructor(private readonly occurrences: Occurrences) {
    this.groups = groupByKey(occurrences.sourceIds, occurrences.sources.size);
    this.pairOfTarget = new Int32Array(occurrences.targetCount).fill(NONE);
  }

  load(source: number): void {
    const { heads, counts, previous, pairOfTarget } = this;
    for (let pair = 0; pair < heads.length; pair++) pairOfTarget[this.targetOf(pair)] = NONE;
    heads.length = counts.length = previous.length = this.total = 0;
    this.groupStart = this.groups.starts[source];
    for (let place = 0; place < this.groups.starts[source + 1] - this.groupStart; place++) {
      const target = this.occurrences.targetIds[this.occurrenceAt(place)];
      if (pairOfTarget[target] === NONE) {
        pairOfTarget[target] = heads.length;
        heads.push(NONE);
        counts.push(0);
      }
      const pair = pairOfTarget[target];
      previous.push(heads.items[pair]);
      heads.items[pair] = place;
      const weight = weightOf(this.occurrences, this.occurrenceAt(place));
      counts.items[pair] += weight;
      this.total += weight;
    }
  }

  occurrenceAt(place: number): number {
    return this.groups.order[this.groupStart + place];
  }

  targetOf(pair: number): number {
    return this.occurrences.targetIds[this.occurrenceAt(this.heads.items[pair])];
  }
}

/** Chen and Goodman's estimates from the numbers of pairs seen one to four times, indexed by count up to 3. */
function estimateDiscounts(seen: readonly number[]): readonly number[] {
  const y = seen[1] / (seen[1] + 2 * seen[2]);
  const discounts = [0, 1, 2, 3].map((count) => count && count - ((count + 1) * y * seen[count + 1]) / seen[count]);
  return discounts.every((discount, count) => count === 0 || (discount > 0 && discount < count))
    ? discounts
    : FALLBACK_DISCOUNTS;
}

class PhraseScorer {
  private readonly pairs: SourcePairs;
  private readonly factors: LexicalFactors;
  /** For each target token, its first linked source position, and a bit for that and each later link. */
  private readonly firstLink: Int32Array;
  private readonly linkBits: Uint16Array;
  /** Four counts for each target phrase: its occurrences, and its pairs seen once, twice and more often. */
  private readonly targetCounts: Int32Array;
  private readonly builder: PhraseTableBuilder;
  private readonly discounts: readonly number[];
  private readonly rowIds: PairIndex = new PairIndex();
  private readonly scores: Float64Array = new Float64Array(TRAINED_SCORES);
  private readonly orientations: Int32Array = new Int32Array(2 * ORIENTATIONS);
  private distinctPairs: number = 0;
  private sourceDiscount: number = 0;

  constructor(
    private readonly bitext: Bitext,
    private readonly occurrences: Occurrences,
    private readonly options: PhraseOptions,
  ) {
    this.pairs = new SourcePairs(occurrences);
    this.factors = lexicalFactors(bitext);
    this.firstLink = new Int32Array(bitext.target.tokens.length);
    this.linkBits = new Uint16Array(bitext.target.tokens.length);
    forEachLink(bitext, (from, to) => {
      if (this.linkBits[to] === 0) this.firstLink[to] = from;
      if (from - this.firstLink[to] < LINK_BITS) this.linkBits[to] |= 1 << (from - this.firstLink[to]);
    });
    this.targetCounts = new Int32Array(occurrences.targetCount * 4);
    const { seen, kept } = this.countPairs();
    // Condensing drops most pairs that were seen once, and the estimate rests on their number.
    const discounts = options.condense ? CONDENSED_DISCOUNTS : estimateDiscounts(seen);
    this.discounts = options.smoothing === 'none' ? [0, 0, 0, 0] : discounts;
    this.builder = new PhraseTableBuilder(TRAINED_SCORES, kept + 1);
  }

  build(): PhraseTable {
    const { pairs, occurrences, options } = this;
    for (let occurrence = 0; occurrence < occurrences.shapes.length; occurrence++) this.countOrientations(occurrence);
    for (const side of [0, ORIENTATIONS]) this.addOrientationRow(side);
    for (let source = 0; source < occurrences.sources.size; source++) {
      pairs.load(source);
      this.sourceDiscount = 0;
      for (let pair = 0; pair < pairs.counts.length; pair++) {
        this.sourceDiscount += this.discounts[Math.min(pairs.counts.items[pair], 3)];
      }
      if (pairs.counts.length > options.tableLimit) for (const pair of this.bestPairs()) this.addPair(source, pair);
      else for (let pair = 0; pair < pairs.counts.length; pair++) this.addPair(source, pair);
    }
    return this.builder.freeze(freezeTrie(occurrences.sources));
  }

  private countPairs(): { seen: number[]; kept: number } {
    const { pairs, targetCounts } = this;
    const seen = [0, 0, 0, 0, 0, 0];
    let kept = 0;
    for (let source = 0; source < this.occurrences.sources.size; source++) {
      pairs.load(source);
      this.distinctPairs += pairs.counts.length;
      kept += Math.min(pairs.counts.length, this.options.tableLimit);
      for (let pair = 0; pair < pairs.counts.length; pair++) {
        const count = pairs.counts.items[pair];
        const at = pairs.targetOf(pair) * 4;
        targetCounts[at] += count;
        targetCounts[at + Math.min(count, 3)]++;
        seen[Math.min(count, 5)]++;
      }
    }
    return { seen, kept };
  }

  /** Mostly the likeliest translations; the other scores settle the many ties among rare ones. */
  private bestPairs(): number[] {
    const { pairs, scores } = this;
    const merit = Float64Array.from(pairs.heads.view(), (head, pair) => {
      this.scorePair(pair, pairs.occurrenceAt(head));
      return scores[2] + 0.2 * (scores[0] + scores[1] + scores[3]);
    });
    const ranked = Array.from(merit.keys()).sort((a, b) => merit[b] - merit[a] || a - b);
    return ranked.slice(0, this.options.tableLimit);
  }

  private scorePair(pair: number, occurrence: number): void {
    const { pairs, targetCounts, discounts, scores, factors } = this;
    const { shapes, sourcePositions, targetPositions, targetIds } = this.occurrences;
    const count = pairs.counts.items[pair];
    const kept = count - discounts[Math.min(count, 3)];
    const at = targetIds[occurrence] * 4;
    const once = targetCounts[at + 1];
    const twice = targetCounts[at + 2];
    const often = targetCounts[at + 3];
    const targetDiscount = discounts[1] * once + discounts[2] * twice + discounts[3] * often;
    scores[0] = Math.log((kept + (targetDiscount * pairs.counts.length) / this.distinctPairs) / targetCounts[at]);
    scores[1] = sum(factors.source, sourcePositions[occurrence], sourceLengthOf(shapes[occurrence]));
    scores[2] = Math.log((kept + (this.sourceDiscount * (once + twice + often)) / this.distinctPairs) / pairs.total);
    scores[3] = sum(factors.target, targetPositions[occurrence], targetLengthOf(shapes[occurrence]));
  }

  private addPair(source: number, pair: number): void {
    const { pairs, builder } = this;
    const { shapes, targetPositions } = this.occurrences;
    this.orientations.fill(0);
    for (let place = pairs.heads.items[pair]; place !== NONE; place = pairs.previous.items[place]) {
      this.countOrientations(pairs.occurrenceAt(place));
    }
    const occurrence = this.withCommonestLinks(pair);
    for (let word = 0; word < targetLengthOf(shapes[occurrence]); word++) {
      builder.addWord(this.bitext.target.tokens[targetPositions[occurrence] + word], this.linksOf(occurrence, word));
    }
    this.scorePair(pair, occurrence);
    builder.endPair(source, this.scores, pairs.counts.items[pair], this.rowFor(0), this.rowFor(ORIENTATIONS));
  }

  private linksOf(occurrence: number, word: number): number {
    const token = this.occurrences.targetPositions[occurrence] + word;
    return this.linkBits[token] << (this.firstLink[token] - this.occurrences.sourcePositions[occurrence]);
  }

  private withCommonestLinks(pair: number): number {
    const { pairs } = this;
    let best = pairs.occurrenceAt(pairs.heads.items[pair]);
    if (pairs.counts.items[pair] <= 2) return best;
    const votes = new Map<number, number>();
    let mostVotes = 0;
    for (let place = pairs.heads.items[pair]; place !== NONE; place = pairs.previous.items[place]) {
      const occurrence = pairs.occurrenceAt(place);
      let key = 0;
      for (let word = 0; word < targetLengthOf(this.occurrences.shapes[occurrence]); word++) {
        key = hashPair(key + 1, this.linksOf(occurrence, word));
      }
      const count = (votes.get(key) ?? 0) + weightOf(this.occurrences, occurrence);
      votes.set(key, count);
      if (count <= mostVotes) continue;
      best = occurrence;
      mostVotes = count;
    }
    return best;
  }

  private countOrientations(occurrence: number): void {
    const shape = this.occurrences.shapes[occurrence];
    const weight = weightOf(this.occurrences, occurrence);
    this.orientations[orientationBefore(shape)] += weight;
    this.orientations[ORIENTATIONS + orientationAfter(shape)] += weight;
  }

  /** Pairs with the same three counts share a row. */
  private rowFor(side: number): number {
    const { orientations, rowIds } = this;
    const known = rowIds.size;
    // Swaps and jumps are clipped to 16 bits in the key alone.
    const clipped = (Math.min(orientations[side + 1], 0xffff) << 16) | Math.min(orientations[side + 2], 0xffff);
    const id = rowIds.add(orientations[side], clipped);
    if (id === known) this.addOrientationRow(side);
    return id + 2;
  }

  private addOrientationRow(side: number): void {
    const counts = Array.from(
      this.orientations.subarray(side, side + ORIENTATIONS),
      (count) => count + ORIENTATION_PRIOR,
    );
    const total = counts[0] + counts[1] + counts[2];
    this.builder.addOrientationRow(counts.map((count) => Math.log(count / total)));
  }
}

function sum(values: Float32Array, start: number, length: number): number {
  let total = 0;
  for (let at = start; at < start + length; at++) total += values[at];
  return total;
}

export function buildPhraseTable(bitext: Bitext, options: PhraseOptions): PhraseTable {
  return new PhraseScorer(bitext, extractPhrases(bitext, options), options).build();
}
