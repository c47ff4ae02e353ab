// Finds the memory's sentences that are most like an input. The posting lists of the input's rarest words nominate
// some; those are then compared with it in full. The work is bounded, whatever the size of the memory.
import { withCapacity } from '../core/arrays.js';
import { sentenceCount } from '../core/corpus.js';
import { UNKNOWN } from '../core/vocabulary.js';
import type { TranslationMemory } from './translation-memory.js';

export interface Neighbour {
  readonly sentence: number;
  /** From 0 to 1: the overlap in words, each weighted by its rarity, and in pairs of adjacent words. */
  readonly overlap: number;
}

const MAX_POSTINGS = 3000;
const NOMINEES = 40;
const NEIGHBOURS = 20;
const BIGRAM_SHARE = 0.35;
/** Nominees are ranked by their shared weight over both lengths and this, which keeps very short ones from winning. */
const LENGTH_SMOOTHING = 4;
export const NOWHERE = -1;

/** One thread's scratch space over a shared memory. */
export class Retriever {
  /** The latest input's places: for each word id its first place, and for each place the next with the same word. */
  readonly firstPlace: Int32Array;
  nextPlace: Int32Array = new Int32Array(128);
  private input: Int32Array = new Int32Array(0);
  private neighbours: readonly Neighbour[] = [];
  private claimedBy: Int32Array = new Int32Array(128);
  private readonly rarities: Float32Array;
  private readonly shared: Float32Array;
  private readonly touched: Int32Array = new Int32Array(MAX_POSTINGS);
  private readonly nominees: Int32Array = new Int32Array(NOMINEES);
  private readonly merits: Float32Array = new Float32Array(NOMINEES);

  constructor(private readonly memory: TranslationMemory) {
    this.firstPlace = new Int32Array(sentenceCount(memory.postings)).fill(NOWHERE);
    this.rarities = new Float32Array(this.firstPlace.length);
    this.shared = new Float32Array(sentenceCount(memory.bitext.source));
  }

  /** The likest first; of equals, the latest. Asking again with the same array costs nothing. */
  neighboursOf(ids: Int32Array): readonly Neighbour[] {
    if (ids === this.input) return this.neighbours;
    this.setInput(ids);
    const count = this.nominate(this.accumulate());
    let weight = 0;
    for (let place = 0; place < ids.length; place++) weight += this.rarityOf(ids[place]);
    const neighbours: Neighbour[] = [];
    for (let rank = 0; rank < count; rank++) {
      const sentence = this.nominees[rank];
      neighbours.push({ sentence, overlap: this.overlapWith(sentence, weight) });
    }
    neighbours.sort((a, b) => b.overlap - a.overlap || b.sentence - a.sentence);
    return (this.neighbours = neighbours.slice(0, NEIGHBOURS));
  }

  private setInput(ids: Int32Array): void {
    const { firstPlace } = this;
    for (let place = 0; place < this.input.length; place++) firstPlace[this.input[place]] = NOWHERE;
    this.input = ids;
    this.nextPlace = withCapacity(this.nextPlace, ids.length);
    this.claimedBy = withCapacity(this.claimedBy, ids.length).fill(NOWHERE, 0, ids.length);
    for (let place = ids.length - 1; place >= 0; place--) {
      if (ids[place] === UNKNOWN) continue;
      this.nextPlace[place] = firstPlace[ids[place]];
      firstPlace[ids[place]] = place;
    }
  }

  private frequencyOf(id: number): number {
    const { starts } = this.memory.postings;
    return starts[id + 1] - starts[id];
  }

  /** The inverse document frequency, worked out on first use. */
  private rarityOf(id: number): number {
    if (this.rarities[id] === 0) this.rarities[id] = Math.log((this.shared.length + 2) / (this.frequencyOf(id) + 1));
    return this.rarities[id];
  }

  /** Sums the weight that each sentence shares with the input, and returns how many sentences were touched. */
  private accumulate(): number {
    const { shared, touched } = this;
    const { tokens, starts } = this.memory.postings;
    const words: number[] = [];
    this.input.forEach((id, place) => this.firstPlace[id] === place && words.push(id));
    words.sort((a, b) => this.frequencyOf(a) - this.frequencyOf(b) || a - b);
    let count = 0;
    let budget = MAX_POSTINGS;
    for (const id of words) {
      const rarity = this.rarityOf(id);
      const end = starts[id + 1];
      // A part of a list would favour its sentences over the rest, so it is used only when there is little else.
      if (end - starts[id] > budget && count >= NOMINEES) break;
      for (let at = Math.max(starts[id], end - budget); at < end; at++, budget--) {
        const sentence = tokens[at];
        if (shared[sentence] === 0) touched[count++] = sentence;
        shared[sentence] += rarity;
      }
    }
    return count;
  }

  /** Keeps the best of the touched sentences in `nominees`, clears the sums, and returns how many were kept. */
  private nominate(touchedCount: number): number {
    const { shared, touched, nominees, merits } = this;
    const { starts } = this.memory.bitext.source;
    const ownLength = this.input.length + LENGTH_SMOOTHING;
    let count = 0;
    const leastLength = this.input.length / 2;
    for (let k = 0; k < touchedCount; k++) {
      const sentence = touched[k];
      const weight = shared[sentence];
      shared[sentence] = 0;
      // Most would lose at any length, which spares looking theirs up.
      if (count === NOMINEES && weight < merits[count - 1] * (ownLength + leastLength)) continue;
      const length = Math.max(starts[sentence + 1] - starts[sentence], leastLength);
      const merit = Math.fround(weight / (ownLength + length));
      if (count === NOMINEES && merit <= merits[count - 1]) continue;
      let rank = count < NOMINEES ? count++ : count - 1;
      for (; rank > 0 && merits[rank - 1] < merit; rank--) {
        merits[rank] = merits[rank - 1];
        nominees[rank] = nominees[rank - 1];
      }
      merits[rank] = merit;
      nominees[rank] = sentence;
    }
    return count;
  }

  /** Dice coefficients. Each word of the input is matched at most once; the ends of a sentence count in its bigrams. */
  private overlapWith(sentence: number, inputWeight: number): number {
    const { input, firstPlace, nextPlace, claimedBy } = this;
    const { tokens, starts } = this.memory.bitext.source;
    const [start, end] = [starts[sentence], starts[sentence + 1]];
    let weight = 0;
    let sharedWeight = 0;
    let bigrams = tokens[end - 1] === input[input.length - 1] ? 1 : 0;
    for (let at = start; at < end; at++) {
      const rarity = this.rarityOf(tokens[at]);
      weight += rarity;
      let chosen = NOWHERE;
      for (let place = firstPlace[tokens[at]]; place !== NOWHERE; place = nextPlace[place]) {
        if (claimedBy[place] === sentence) continue;
        const continues = at === start ? place === 0 : place > 0 && input[place - 1] === tokens[at - 1];
        if (continues || chosen === NOWHERE) chosen = place;
        if (!continues) continue;
        bigrams++;
        break;
      }
      if (chosen === NOWHERE) continue;
      claimedBy[chosen] = sentence;
      sharedWeight += rarity;
    }
    const wordOverlap = (2 * sharedWeight) / (weight + inputWeight);
    return (1 - BIGRAM_SHARE) * wordOverlap + (BIGRAM_SHARE * 2 * bigrams) / (end - start + input.length + 2);
  }
}
