// Guesses what a form is from its ending and from which of its sister forms occur. A guess is a stem in a paradigm:
//   weight = P(paradigm) · P(slot) · (bonus for each letter that the ending explains) · Π likelihood ratios of the sisters.
import { countOfHash, formHash, type FormCounts } from './form-counts.js';
import { formOf, grammarOf, type Cell, type EndingNode, type Grammar, type Paradigm } from './grammar.js';
import type { MorphologyProfile } from './profile.js';
import { tagOfNonWord, UPOS, type Reading } from './tags.js';

export interface Guess {
  readonly stem: string;
  readonly cell: Cell;
  probability: number;
}

/** About one over the chance of a letter in a stem: what a guess gains for each letter that its ending explains. */
const ENDING_LETTER_GAIN = 12;
/** The same for each letter of an ending that the profile lists for lemmas, up to the gain of a listed lemma. */
const LEMMA_LETTER_GAIN = 5;
const LISTED_LEMMA_GAIN = 100;
const IRREGULAR_WEIGHT = 300;
/** Nouns have the most paradigms, and would otherwise crowd out the rest. */
const NOUN_DISCOUNT = 0.6;
/** The chance that a sister form of a wrong guess occurs all the same. It is higher for short stems. */
const CHANCE_FORM = 0.012;
/** Added to the chance of meeting a true sister form, as even a rare one is evidence when it occurs. */
const MIN_SISTER_CHANCE = 0.08;
/** A sister that is this many times rarer than its slot predicts is probably another word. */
const SUSPICIOUSLY_RARE = 10;
const USES_OF_A_RARE_WORD = 3;
const EVIDENCE_DAMPING = 0.6;
const MIN_STEM = 2;
/** An irregular word also ends compounds and prefixed words, if that leaves this many letters in front. */
const MIN_STEM_BEFORE_IRREGULAR = 3;
const IRREGULAR_HEAD_WEIGHT = 0.5;
/** Guesses below these are left out of a word's tags, and of its readings. */
const NEGLIGIBLE = 0.005;
const HOPELESS = 1e-4;

const lemmaOfGuess = ({ stem, cell }: Guess): string => formOf(stem, cell.paradigm.cells[0]);

export class Guesser {
  readonly grammar: Grammar;
  private readonly priorTotals: Float64Array = new Float64Array(UPOS.length);
  private readonly totals: Float64Array = new Float64Array(UPOS.length);
  /** For the stem in hand, its hash after each change, worked out when first needed. */
  private readonly changedHashes: Int32Array;
  private changedKnown: number = 0;

  constructor(
    profile: MorphologyProfile,
    private readonly counts: FormCounts,
  ) {
    this.grammar = grammarOf(profile);
    this.changedHashes = new Int32Array(this.grammar.changes.size);
  }

  /** The ways to read `word` as an open-class word. Their probabilities sum to 1. */
  guess(word: string): Guess[] {
    const guesses: Guess[] = [];
    const wordHash = formHash(word);
    const count = Math.max(1, countOfHash(this.counts, wordHash));
    this.priorTotals.fill(0);
    this.totals.fill(0);
    let node: EndingNode | undefined = this.grammar.endings;
    for (
      let cut = word.length, bonus = 1;
      node;
      node = node.children.get(word.charCodeAt(--cut)), bonus *= ENDING_LETTER_GAIN
    ) {
      for (const { change, cells } of node.groups) {
        const surface = word.slice(0, cut);
        if (!change) this.addGuesses(surface, cells, bonus, wordHash, count, guesses);
        else for (const stem of change.undo(surface)) this.addGuesses(stem, cells, bonus, wordHash, count, guesses);
      }
      if (cut === 0) break;
    }
    return this.normalise(guesses);
  }

  /** Closed-class readings if the profile lists the word, and otherwise guesses. */
  readings(word: string): readonly Reading[] {
    return this.grammar.closed.get(word) ?? this.openReadings(word);
  }

  /** The same lemma and tag may come more than once, from different paradigms. */
  openReadings(word: string): Reading[] {
    const readings: Reading[] = [];
    for (const guess of this.guess(word)) {
      if (guess.probability < HOPELESS) continue;
      const lemma = lemmaOfGuess(guess);
      for (const { tag, share } of guess.cell.slots) {
        readings.push({ lemma, tag, probability: (guess.probability * share) / guess.cell.share });
      }
    }
    return readings;
  }

  /** Calls `visit` with each tag that the word may have, and a share of probability; a tag may come more than once. */
  forEachTag(word: string, visit: (tag: string, share: number) => void): void {
    const fixed = tagOfNonWord(word);
    const closed = this.grammar.closed.get(word);
    if (fixed !== undefined) visit(fixed, 1);
    else if (closed) for (const { tag, probability } of closed) visit(tag, probability);
    else {
      for (const { cell, probability } of this.guess(word)) {
        if (probability < NEGLIGIBLE) continue;
        for (const { tag, share } of cell.slots) visit(tag, (probability * share) / cell.share);
      }
    }
  }

  private addGuesses(stem: string, cells: Cell[], bonus: number, wordHash: number, count: number, into: Guess[]): void {
    const stemHash = formHash(stem);
    this.changedKnown = 0;
    for (const cell of cells) {
      const { paradigm } = cell;
      const weight = this.lexemeWeight(stem, paradigm);
      if (weight === 0) continue;
      const prior = weight * cell.share * bonus;
      const probability = prior * this.evidence(stem, stemHash, cell, wordHash, count);
      this.priorTotals[paradigm.uposIndex] += prior;
      this.totals[paradigm.uposIndex] += probability;
      into.push({ stem, cell, probability });
    }
  }

  private lexemeWeight(stem: string, paradigm: Paradigm): number {
    const lemmaCell = paradigm.cells[0];
    if (paradigm.irregular) {
      const weight = ENDING_LETTER_GAIN ** -lemmaCell.ending.length;
      if (stem === '') return weight * IRREGULAR_WEIGHT;
      return Math.min(stem.length, lemmaCell.ending.length) < MIN_STEM_BEFORE_IRREGULAR
        ? 0
        : weight * IRREGULAR_HEAD_WEIGHT;
    }
    if (stem.length < MIN_STEM || (paradigm.stem && !paradigm.stem.test(stem))) return 0;
    return (
      (paradigm.upos === 'NOUN' ? NOUN_DISCOUNT : 1) *
      paradigm.weight *
      this.lemmaBonus(stem, lemmaCell.ending, 1 << paradigm.uposIndex)
    );
  }

  /** What the profile's lists of lemmas and their endings say for the lemma `stem + ending`. */
  private lemmaBonus(stem: string, ending: string, uposBit: number): number {
    let bonus = 1;
    let node: EndingNode | undefined = this.grammar.lemmaEndings;
    for (let at = stem.length + ending.length - 1, gain = 1; at >= 0; at--) {
      node = node.children.get(at < stem.length ? stem.charCodeAt(at) : ending.charCodeAt(at - stem.length));
      if (!node) return bonus;
      if (at < stem.length) gain *= LEMMA_LETTER_GAIN;
      if (node.endsLemmas & uposBit && at >= MIN_STEM) bonus = Math.min(gain, LISTED_LEMMA_GAIN);
    }
    return node.isLemma & uposBit ? LISTED_LEMMA_GAIN : bonus;
  }

  /** How much likelier the presence and absence of the sister forms is if the guess is right than if it is wrong. */
  private evidence(stem: string, stemHash: number, own: Cell, wordHash: number, count: number): number {
    const chance = CHANCE_FORM * (stem.length > 3 ? 1 : stem.length === 3 ? 3 : 10);
    // Most words are rare, so one occurrence of a rare form does not show that the others should be common.
    const uses = (count - 1) / own.share + USES_OF_A_RARE_WORD;
    let ratio = 1;
    for (const cell of own.paradigm.cells) {
      if (cell === own) continue;
      const hash = (Math.imul(this.hashAfterChange(stem, stemHash, cell), cell.shift) + cell.hash) | 0;
      if (hash === wordHash) continue;
      const expected = uses * cell.share;
      // Many words never take a rare form, however common they are.
      const seen = Math.min(0.9, 10 * cell.share, expected / (expected + 2));
      const trust = Math.min(1, (SUSPICIOUSLY_RARE * countOfHash(this.counts, hash)) / expected);
      ratio *= trust > 0 ? 1 + (trust * (seen + MIN_SISTER_CHANCE)) / chance : 1 - seen;
    }
    return ratio;
  }

  private hashAfterChange(stem: string, stemHash: number, { change }: Cell): number {
    if (!change) return stemHash;
    if ((this.changedKnown & (1 << change.index)) === 0) {
      this.changedKnown |= 1 << change.index;
      this.changedHashes[change.index] = formHash(change.apply(stem));
    }
    return this.changedHashes[change.index];
  }

  /**
   * Paradigms of one part of speech exclude each other, but a stem may well be both noun and verb. So the sisters
   * count in full within a part of speech, and are damped between them.
   */
  private normalise(guesses: Guess[]): Guess[] {
    const { totals, priorTotals } = this;
    let sum = 0;
    for (let upos = 0; upos < totals.length; upos++) {
      if (totals[upos] === 0) continue;
      const damped = priorTotals[upos] * (totals[upos] / priorTotals[upos]) ** EVIDENCE_DAMPING;
      sum += damped;
      totals[upos] = damped / totals[upos];
    }
    for (const guess of guesses) guess.probability *= totals[guess.cell.paradigm.uposIndex] / sum;
    return guesses;
  }
}
