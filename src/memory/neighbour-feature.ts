// Favours the wording of the memory's sentences that are most like the input. A memory mixes projects and
// translators, and the tables average over them all; the neighbours tell which of them this sentence belongs with.
import { withCapacity } from '../core/arrays.js';
import { linkSource, linkTarget } from '../core/corpus.js';
import { ABSENT, PairIndex } from '../core/pair-index.js';
import { SENTENCE_END, SENTENCE_START, vocabularySize } from '../core/vocabulary.js';
import type { Feature, Step, Tally } from '../decoder/feature.js';
import type { PhraseStore } from '../decoder/phrase-store.js';
import type { Sentence } from '../decoder/sentence.js';
import type { Bitext } from '../phrases/bitext.js';
import { NOWHERE, type Neighbour, type Retriever } from './retrieval.js';

/**
 * Three sums over the target words. VOTE: the share of the neighbours, weighted by overlap, that translate the word's
 * source by it. WORD: the overlap of the best neighbour that has the word. BIGRAM: the same, cubed, for the word
 * together with the one before, across phrase boundaries too.
 */
const [VOTE, WORD, BIGRAM] = [0, 1, 2];
export const NEIGHBOUR_WEIGHTS = [0.5, 0.1, 0.7];

/** A vote counts this many times more for each side on which the next word is the input's too. */
const CONTEXT_GAIN = 2.5;
/** Weight of votes for nothing, so that a few distant neighbours decide little. */
const ABSTENTION = 0.2;
const NO_SLOT = 0;

/** The neighbours' target words get small numbers, slots, for each sentence. The state is the last word's. */
export class NeighbourFeature implements Feature {
  readonly stateWidth: number = 1;
  private readonly slotOfWord: Int32Array;
  private readonly wordOfSlot: number[] = [0];
  private readonly wordValues: number[] = [0];
  private readonly bigrams: PairIndex = new PairIndex(256);
  private readonly bigramValues: number[] = [];
  /** For each slot, a row with the votes at each place of the input; and for each place, all its votes. */
  private votes: Float32Array = new Float32Array(4096);
  private turnouts: Float32Array = new Float32Array(128);
  private length: number = 0;

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
    private readonly bitext: Bitext,
    private readonly retriever: Retriever,
  ) {
    this.slotOfWord = new Int32Array(vocabularySize(phrases.vocabulary));
  }

  beginSentence({ ids }: Sentence): void {
    const neighbours = this.retriever.neighboursOf(ids);
    for (const word of this.wordOfSlot) this.slotOfWord[word] = NO_SLOT;
    this.wordOfSlot.length = this.wordValues.length = 1;
    this.bigramValues.length = 0;
    this.bigrams.clear();
    for (const neighbour of neighbours) this.addTarget(neighbour);
    const cells = this.wordOfSlot.length * (this.length = ids.length);
    this.votes = withCapacity(this.votes, cells).fill(0, 0, cells);
    this.turnouts = withCapacity(this.turnouts, ids.length).fill(ABSTENTION, 0, ids.length);
    for (const neighbour of neighbours) this.addVotes(neighbour, ids);
  }

  scoreOption(phrase: number, start: number, _end: number, tally: Tally): void {
    const { phrases, votes, turnouts, offset } = this;
    const end = phrases.wordStarts.items[phrase + 1];
    let [voteSum, wordSum, bigramSum, before] = [0, 0, 0, NO_SLOT];
    for (let at = phrases.wordStarts.items[phrase]; at < end; at++) {
      const slot = this.slotAt(at);
      bigramSum += this.bigramValue(before, slot);
      before = slot;
      if (slot === NO_SLOT) continue;
      wordSum += this.wordValues[slot];
      let best = 0;
      for (let links = phrases.links.items[at], place = start; links !== 0; links >>>= 1, place++) {
        if (links & 1) best = Math.max(best, votes[slot * this.length + place] / turnouts[place]);
      }
      voteSum += best;
    }
    tally.add(offset + VOTE, voteSum);
    tally.add(offset + WORD, wordSum);
    tally.add(offset + BIGRAM, bigramSum);
  }

  start(states: Int32Array, to: number): void {
    states[to] = this.slotOfWord[SENTENCE_START];
  }

  extend(states: Int32Array, from: number, to: number, { phrase }: Step, tally: Tally): void {
    const first = this.phrases.wordStarts.items[phrase];
    const end = this.phrases.wordStarts.items[phrase + 1];
    if (first < end) tally.add(this.offset + BIGRAM, this.bigramValue(states[from], this.slotAt(first)));
    states[to] = first < end ? this.slotAt(end - 1) : states[from];
  }

  finish(states: Int32Array, from: number, tally: Tally): void {
    tally.add(this.offset + BIGRAM, this.bigramValue(states[from], this.slotOfWord[SENTENCE_END]));
  }

  private slotAt(at: number): number {
    const word = this.phrases.words.items[at];
    return word < this.slotOfWord.length ? this.slotOfWord[word] : NO_SLOT;
  }

  private bigramValue(before: number, slot: number): number {
    const bigram = before === NO_SLOT || slot === NO_SLOT ? ABSENT : this.bigrams.find(before, slot);
    return bigram === ABSENT ? 0 : this.bigramValues[bigram];
  }

  private addWord(word: number, overlap: number): number {
    if (this.slotOfWord[word] === NO_SLOT) {
      this.slotOfWord[word] = this.wordOfSlot.push(word) - 1;
      this.wordValues.push(overlap);
    }
    return this.slotOfWord[word];
  }

  /** The best neighbour comes first, so the first value for a word or a bigram is the highest. */
  private addTarget({ sentence, overlap }: Neighbour): void {
    const { tokens, starts } = this.bitext.target;
    const end = starts[sentence + 1];
    let before = this.addWord(SENTENCE_START, overlap);
    for (let at = starts[sentence]; at <= end; at++) {
      const slot = this.addWord(at < end ? tokens[at] : SENTENCE_END, overlap);
      if (this.bigrams.add(before, slot) === this.bigramValues.length)
        this.bigramValues.push(overlap * overlap * overlap);
      before = slot;
    }
  }

  private addVotes({ sentence, overlap }: Neighbour, ids: Int32Array): void {
    const { source, target, alignment } = this.bitext;
    const { firstPlace, nextPlace } = this.retriever;
    const first = source.starts[sentence];
    const last = source.starts[sentence + 1] - 1;
    for (let at = first, linkEnd = alignment.starts[sentence]; at <= last; at++) {
      const linkStart = linkEnd;
      while (linkEnd < alignment.starts[sentence + 1] && linkSource(alignment.links[linkEnd]) === at - first) linkEnd++;
      for (let place = firstPlace[source.tokens[at]]; place !== NOWHERE; place = nextPlace[place]) {
        let weight = overlap * overlap;
        if (place === 0 ? at === first : at > first && ids[place - 1] === source.tokens[at - 1]) weight *= CONTEXT_GAIN;
        if (place === ids.length - 1 ? at === last : at < last && ids[place + 1] === source.tokens[at + 1])
          weight *= CONTEXT_GAIN;
        this.turnouts[place] += weight;
        for (let link = linkStart; link < linkEnd; link++) {
          const word = target.tokens[target.starts[sentence] + linkTarget(alignment.links[link])];
          this.votes[this.slotOfWord[word] * ids.length + place] += weight;
        }
      }
    }
  }
}
