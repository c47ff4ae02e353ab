// From the posteriors of one sentence pair to links.
import type { IntList } from '../core/arrays.js';
import { linkSource, linkTarget, packLink } from '../core/corpus.js';
import { MAX_STRIDE, strideFor, type Lattice } from './lattice.js';
import { LEVELS, STEM_LEVEL, type Side } from './side.js';
import type { Bitext } from './soft-links.js';
import { UNLINKED, type Partners } from './symmetrize.js';

/** Below this posterior a word has no partner. */
const LEAST_PARTNER = 0.3;
/** The directions agree on a link if the product of their posteriors exceeds this. */
const LEAST_AGREEMENT = 0.0625;
/** The bar for joining a neighbour's link: its usual height, its least, and what moves it. */
const USUAL_BAR = 0.5;
const LEAST_BAR = 0.1;
const BAR_PER_LOG_FREQUENCY = 0.1;
const BAR_PER_LETTER = 0.05;
const MOST_LETTERS = 6;

/** Each word's likeliest partner, in the direction that emits the word. */
export class BestPartners implements Partners {
  readonly ofSource: Int16Array = new Int16Array(MAX_STRIDE);
  readonly ofTarget: Int16Array = new Int16Array(MAX_STRIDE);

  find({ forward, reverse, rows, columns, likely, likelyCount }: Lattice): void {
    const { ofSource, ofTarget } = this;
    const stride = strideFor(columns);
    for (let i = 0; i < rows; i++) ofSource[i] = UNLINKED;
    for (let j = 0; j < columns; j++) ofTarget[j] = UNLINKED;
    for (let k = 0; k < likelyCount; k++) {
      const i = linkSource(likely[k]);
      const j = linkTarget(likely[k]);
      const cell = i * stride + j;
      if (reverse[cell] > (ofSource[i] === UNLINKED ? LEAST_PARTNER : reverse[i * stride + ofSource[i]]))
        ofSource[i] = j;
      if (forward[cell] > (ofTarget[j] === UNLINKED ? LEAST_PARTNER : forward[ofTarget[j] * stride + j]))
        ofTarget[j] = i;
    }
  }
}

/** The posterior that the word at token `at` needs to share its neighbour's partner: more, the commoner it is. */
function barFor({ tokens, classes, frequency }: Side, at: number): number {
  const perThousand = (1000 * frequency[classes[tokens[at] * LEVELS + STEM_LEVEL]]) / tokens.length;
  return USUAL_BAR + BAR_PER_LOG_FREQUENCY * Math.log(perThousand + 0.3);
}

/**
 * Keeps the links on which the directions agree. A word left over then joins the link beside it if its own direction
 * says so, the more readily if the partner is a longer word than the neighbour, as a compound is.
 */
export class PosteriorDecoder {
  private readonly sourceLinked: Uint8Array = new Uint8Array(MAX_STRIDE);
  private readonly targetLinked: Uint8Array = new Uint8Array(MAX_STRIDE);

  constructor(
    private readonly bitext: Bitext,
    private readonly lattice: Lattice,
  ) {}

  /** Appends the links of the lattice's current pair to `out`, ascending. */
  decode(sentence: number, out: IntList): void {
    const { forward, reverse, rows, columns, likely, likelyCount } = this.lattice;
    const first = out.length;
    this.sourceLinked.fill(0, 0, rows);
    this.targetLinked.fill(0, 0, columns);
    for (let k = 0; k < likelyCount; k++) {
      const cell = linkSource(likely[k]) * strideFor(columns) + linkTarget(likely[k]);
      if (forward[cell] * reverse[cell] > LEAST_AGREEMENT) this.add(linkSource(likely[k]), linkTarget(likely[k]), out);
    }
    const agreed = out.length;
    for (let at = first; at < out.length; at++) this.grow(sentence, out.items[at], out);
    if (out.length > agreed) out.items.subarray(first, out.length).sort();
  }

  private add(i: number, j: number, out: IntList): void {
    out.push(packLink(i, j));
    this.sourceLinked[i] = this.targetLinked[j] = 1;
  }

  private grow(sentence: number, link: number, out: IntList): void {
    const { source, target } = this.bitext;
    const { forward, reverse, rows, columns } = this.lattice;
    const i = linkSource(link);
    const j = linkTarget(link);
    const stride = strideFor(columns);
    const sourceToken = source.starts[sentence] + i;
    const targetToken = target.starts[sentence] + j;
    const longerBy = target.lengths[target.tokens[targetToken]] - source.lengths[source.tokens[sourceToken]];
    const lean = BAR_PER_LETTER * Math.max(-MOST_LETTERS, Math.min(MOST_LETTERS, longerBy));
    for (let step = -1; step <= 1; step += 2) {
      if (i + step >= 0 && i + step < rows && !this.sourceLinked[i + step]) {
        const bar = Math.max(LEAST_BAR, barFor(source, sourceToken + step) - lean);
        if (reverse[(i + step) * stride + j] > bar) this.add(i + step, j, out);
      }
      if (j + step >= 0 && j + step < columns && !this.targetLinked[j + step]) {
        const bar = Math.max(LEAST_BAR, barFor(target, targetToken + step) + lean);
        if (forward[i * stride + j + step] > bar) this.add(i, j + step, out);
      }
    }
  }
}
