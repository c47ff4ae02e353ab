// The chance of a word given its partner, as a ratio to its chance with no partner in view. Counts of whole words
// back off to stems, those to shorter stems, and those to chance and spelling. A word's own links are left out of
// the counts that judge it, so a rare word cannot collect the links that nothing else wants.
import { MAX_STRIDE, PRIOR_ROW, strideFor, type Lattice, type SideArrays } from './lattice.js';
import { BACK_OFF, LINKS, RARITY, STATISTICS, TOKENS, type LinkCounts } from './link-counts.js';
import { LEVELS, type Side } from './side.js';
import { CERTAIN, SLOTS, slotWeight, slotWord, type Bitext } from './soft-links.js';

// Placeholders, numbers and quotation marks are copied, not translated, so their links need no statistics.

function positionsOf({ tokens, starts }: Side, sentence: number, word: number): number[] {
  const positions: number[] = [];
  for (let at = starts[sentence]; at < starts[sentence + 1]; at++) {
    if (tokens[at] === word) positions.push(at - starts[sentence]);
  }
  return positions;
}

/** Leaves words `i` and `j` no choice but each other. */
function pin({ forward, reverse, rows, columns, source, target }: Lattice, i: number, j: number): void {
  const stride = strideFor(columns);
  for (let row = 0; row < rows; row++) forward[row * stride + j] = reverse[row * stride + j] = 0;
  for (let column = 0; column < columns; column++) forward[i * stride + column] = reverse[i * stride + column] = 0;
  forward[i * stride + j] = reverse[i * stride + j] = 1;
  source.nulls[i] = target.nulls[j] = 0;
}

/** Where both sides have a symbol equally often, changes the emissions so that its copies link in order. */
function pinSymbols({ source, target, lookalike, likeness }: Bitext, sentence: number, lattice: Lattice): void {
  for (let i = 0, token = source.starts[sentence]; i < lattice.rows; i++, token++) {
    if (!source.symbols[source.tokens[token]] || likeness[token] < 1) continue;
    const rows = positionsOf(source, sentence, source.tokens[token]);
    if (rows[0] !== i) continue;
    const columns = positionsOf(target, sentence, lookalike[token]);
    if (rows.length === columns.length) rows.forEach((row, k) => pin(lattice, row, columns[k]));
  }
}

/** The weight of pairs that the counts know nothing of. Above 1, it makes up for links that agreement loses. */
const CHANCE_WEIGHT = 2;
/** What the same spelling adds to that, for a word seen once. */
const LOOKALIKE_WEIGHT = 15;
/** The null word's weight is this times the share of a word's other tokens that have no link. */
const NULL_WEIGHT = 0.7;
const LEAST_UNLINKED = 0.02;
/** That share starts from so many links in so many tokens. */
const PRIOR_LINKS = 1.4;
const PRIOR_TOKENS = 2;

function weighWords(side: Side, sentence: number, statistics: Float32Array, own: Int32Array, out: SideArrays): void {
  const { tokens, starts } = side;
  const { asGiven, asEmitted, nulls } = out;
  for (let k = 0, at = starts[sentence], end = starts[sentence + 1]; at < end; at++, k++) {
    const ownLinks = own[k] * (1 / CERTAIN);
    let rest = 1;
    for (let level = 0; level < LEVELS; level++) {
      const row = (tokens[at] * LEVELS + level) * STATISTICS;
      const share = rest / (statistics[row + LINKS] - ownLinks + statistics[row + BACK_OFF]);
      asGiven[level * MAX_STRIDE + k] = share;
      asEmitted[level * MAX_STRIDE + k] = statistics[row + RARITY];
      rest = share * statistics[row + BACK_OFF];
    }
    asGiven[PRIOR_ROW + k] = rest * CHANCE_WEIGHT;
    const row = tokens[at] * LEVELS * STATISTICS;
    const linked = (statistics[row + LINKS] - ownLinks + PRIOR_LINKS) / (statistics[row + TOKENS] - 1 + PRIOR_TOKENS);
    nulls[k] = NULL_WEIGHT * (linked < 1 - LEAST_UNLINKED ? 1 - linked : LEAST_UNLINKED);
  }
}

export class Emissions {
  /** The weight of the last round's links in this sentence pair, by position, and by target word. */
  private readonly sourceOwn: Int32Array = new Int32Array(MAX_STRIDE);
  private readonly targetOwn: Int32Array = new Int32Array(MAX_STRIDE);
  private readonly ownByWord: Int32Array;

  constructor(
    private readonly bitext: Bitext,
    private readonly counts: LinkCounts,
    private readonly lattice: Lattice,
  ) {
    this.ownByWord = new Int32Array(bitext.target.wordCount);
  }

  /** Fills the lattice's matrices for its current pair, whose gathered counts start at `firstCell`. */
  fill(sentence: number, firstCell: number): void {
    const { lattice, bitext, counts } = this;
    this.sumOwnLinks(sentence);
    weighWords(bitext.source, sentence, counts.source, this.sourceOwn, lattice.source);
    weighWords(bitext.target, sentence, counts.target, this.targetOwn, lattice.target);
    lattice.mixLevels(firstCell);
    this.favourLookalikes(sentence);
    pinSymbols(bitext, sentence, lattice);
  }

  private sumOwnLinks(sentence: number): void {
    const { slots, source, target } = this.bitext;
    const { rows, columns } = this.lattice;
    const { sourceOwn, targetOwn, ownByWord } = this;
    for (let i = 0, first = source.starts[sentence] * SLOTS; i < rows; i++, first += SLOTS) {
      let own = 0;
      for (let at = first; at < first + SLOTS; at++) {
        own += slotWeight(slots[at]);
        ownByWord[slotWord(slots[at])] += slotWeight(slots[at]);
      }
      sourceOwn[i] = own;
    }
    const firstTarget = target.starts[sentence];
    for (let j = 0; j < columns; j++) targetOwn[j] = ownByWord[target.tokens[firstTarget + j]];
    for (let j = 0; j < columns; j++) ownByWord[target.tokens[firstTarget + j]] = 0;
  }

  private favourLookalikes(sentence: number): void {
    const { lookalike, likeness } = this.bitext;
    const { tokens, starts } = this.bitext.target;
    const { forward, reverse, rows, columns, source, target } = this.lattice;
    const stride = strideFor(columns);
    const firstTarget = starts[sentence];
    for (let i = 0, token = this.bitext.source.starts[sentence]; i < rows; i++, token++) {
      if (likeness[token] === 0) continue;
      const bonus = LOOKALIKE_WEIGHT * CERTAIN * likeness[token];
      const alike = lookalike[token];
      for (let j = 0; j < columns; j++) {
        if (tokens[firstTarget + j] !== alike) continue;
        forward[i * stride + j] += bonus * source.asGiven[PRIOR_ROW + i] * target.asEmitted[j];
        reverse[i * stride + j] += bonus * target.asGiven[PRIOR_ROW + j] * source.asEmitted[i];
      }
    }
  }
}
