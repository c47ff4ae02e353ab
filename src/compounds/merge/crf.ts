// A linear-chain conditional random field over hashed binary features, trained by AdaGrad.
// A chain is a run of gaps between words. The gaps just outside it stay open, so it starts and ends in `APART`.
import { IntList, sharedFloat32 } from '../../core/arrays.js';
import { slotCountFor } from '../../core/hash.js';
import { Random } from '../../core/random.js';
import { rounded, unrounded, type Weights } from '../../learn/weights.js';

/** What becomes of a gap: it stays, closes, closes with another joint on the word before it, or takes a hyphen. */
export const APART = 0;
export const CLOSED = 1;
export const LINKED = 2;
export const HYPHENATED = 3;
const LABELS = 4;

const LEARNING_RATE = 0.08;
/** With little or nothing learned, gaps stay open. */
export const APART_HEAD_START = 3;
const MAX_ROWS = 2 ** 17;
/** A chain whose labels are all this well predicted is not worth an update, in this epoch or the next. */
const SETTLED = 0.99;

/** A feature's weights for all labels stand together, in the row that its hash selects. */
export interface Crf extends Weights {
  /** From each label to each label. */
  readonly transitions: Float32Array;
}

export class Chains {
  readonly features: IntList = new IntList();
  /** Gap `g` has the features from `gapStarts[g]` up to `gapStarts[g + 1]`; `chainStarts` groups the gaps likewise. */
  readonly gapStarts: IntList = new IntList();
  readonly chainStarts: IntList = new IntList();
  readonly labels: IntList = new IntList();
  /** What `CLOSED` scores at each gap before any feature counts. */
  readonly headStarts: IntList = new IntList();

  constructor() {
    this.clear();
  }

  clear(): void {
    for (const list of [this.features, this.gapStarts, this.chainStarts, this.labels, this.headStarts]) list.length = 0;
    this.gapStarts.push(0);
    this.chainStarts.push(0);
  }

  /** Closes a gap over the features pushed since the last one. */
  endGap(label: number, headStart: number): void {
    this.gapStarts.push(this.features.length);
    this.labels.push(label);
    this.headStarts.push(headStart);
  }

  endChain(): void {
    this.chainStarts.push(this.labels.length);
  }
}

/** Scales one gap's values to sum to 1. */
function normalise(values: Float64Array, at: number): void {
  let sum = 0;
  for (let label = 0; label < LABELS; label++) sum += values[at + label];
  for (let label = 0; label < LABELS; label++) values[at + label] /= sum;
}

/** Forward-backward over one chain at a time. Its arrays hold `LABELS` values for each gap. */
export class Lattice {
  /** The probability of each label at each gap of the latest chain. */
  marginals: Float64Array = new Float64Array(0);
  private emissions: Float64Array = this.marginals;
  private forward: Float64Array = this.marginals;
  private backward: Float64Array = this.marginals;
  private readonly moves: Float64Array = new Float64Array(LABELS * LABELS);

  constructor(private readonly crf: Crf) {
    this.readTransitions();
  }

  readTransitions(): void {
    for (let move = 0; move < this.moves.length; move++) this.moves[move] = Math.exp(this.crf.transitions[move]);
  }

  /** Fills `marginals` and returns the number of gaps. */
  run(chains: Chains, chain: number): number {
    const first = chains.chainStarts.items[chain];
    const length = chains.chainStarts.items[chain + 1] - first;
    if (length * LABELS > this.marginals.length) this.grow(2 * length * LABELS);
    const { emissions, forward, backward, marginals, moves } = this;
    for (let gap = 0, at = 0; gap < length; gap++, at += LABELS) {
      this.emit(chains, first + gap, at);
      for (let to = 0; to < LABELS; to++) {
        let sum = gap === 0 ? moves[APART * LABELS + to] : 0;
        for (let from = 0; gap > 0 && from < LABELS; from++)
          sum += forward[at - LABELS + from] * moves[from * LABELS + to];
        forward[at + to] = sum * emissions[at + to];
      }
      normalise(forward, at);
    }
    for (let gap = length - 1, at = gap * LABELS; gap >= 0; gap--, at -= LABELS) {
      for (let from = 0; from < LABELS; from++) {
        let sum = gap === length - 1 ? moves[from * LABELS + APART] : 0;
        for (let to = 0; gap < length - 1 && to < LABELS; to++)
          sum += moves[from * LABELS + to] * emissions[at + LABELS + to] * backward[at + LABELS + to];
        backward[at + from] = sum;
        marginals[at + from] = forward[at + from] * sum;
      }
      normalise(backward, at);
      normalise(marginals, at);
    }
    return length;
  }

  /** Joins where all the ways of joining together are likelier than not, and then in the likeliest way. */
  labelAt(gap: number): number {
    const { marginals } = this;
    const at = gap * LABELS;
    if (marginals[at + APART] >= 0.5) return APART;
    let best = CLOSED;
    for (let label = LINKED; label < LABELS; label++) if (marginals[at + label] > marginals[at + best]) best = label;
    return best;
  }

  /** Adds to `counts` how often each transition is expected in the latest chain. */
  expectTransitions(length: number, counts: Float64Array): void {
    const { forward, marginals, moves } = this;
    for (let label = 0; label < LABELS; label++) {
      counts[APART * LABELS + label] += marginals[label];
      counts[label * LABELS + APART] += marginals[(length - 1) * LABELS + label];
    }
    for (let at = LABELS; at < length * LABELS; at += LABELS) {
      for (let to = 0; to < LABELS; to++) {
        const scale = marginals[at + to] > 0 ? marginals[at + to] / this.arriving(at, to) : 0;
        for (let from = 0; from < LABELS; from++)
          counts[from * LABELS + to] += scale * forward[at - LABELS + from] * moves[from * LABELS + to];
      }
    }
  }

  private grow(size: number): void {
    [this.marginals, this.emissions, this.forward, this.backward] = [0, 1, 2, 3].map(() => new Float64Array(size));
  }

  private arriving(at: number, to: number): number {
    let sum = 0;
    for (let from = 0; from < LABELS; from++) sum += this.forward[at - LABELS + from] * this.moves[from * LABELS + to];
    return sum;
  }

  private emit(chains: Chains, gap: number, at: number): void {
    const { weights, step = 1 } = this.crf;
    const mask = weights.length / LABELS - 1;
    const features = chains.features.items;
    let apart = APART_HEAD_START;
    let closed = chains.headStarts.items[gap];
    let linked = 0;
    let hyphenated = 0;
    for (let k = chains.gapStarts.items[gap], end = chains.gapStarts.items[gap + 1]; k < end; k++) {
      const row = (features[k] & mask) * LABELS;
      apart += step * weights[row + APART];
      closed += step * weights[row + CLOSED];
      linked += step * weights[row + LINKED];
      hyphenated += step * weights[row + HYPHENATED];
    }
    const highest = Math.max(apart, closed, linked, hyphenated);
    this.emissions[at + APART] = Math.exp(apart - highest);
    this.emissions[at + CLOSED] = Math.exp(closed - highest);
    this.emissions[at + LINKED] = Math.exp(linked - highest);
    this.emissions[at + HYPHENATED] = Math.exp(hyphenated - highest);
  }
}

function startingCrf(chains: Chains, start: Crf | undefined): Crf & { weights: Float32Array } {
  const rows = Math.min(MAX_ROWS, slotCountFor(chains.features.length + 1024));
  const weights = start ? unrounded(start) : sharedFloat32(rows * LABELS);
  const crf = { weights, transitions: sharedFloat32(LABELS * LABELS) };
  crf.transitions.set(start?.transitions ?? []);
  return crf;
}

/** Moves the weights of one gap's features against `gradient`, which has a value for each label from `at` on. */
function updateGap(
  weights: Float32Array,
  squares: Float32Array,
  chains: Chains,
  gap: number,
  gradient: Float64Array,
  at: number,
): void {
  const features = chains.features.items;
  const mask = squares.length - 1;
  const apart = gradient[at + APART];
  const closed = gradient[at + CLOSED];
  const linked = gradient[at + LINKED];
  const hyphenated = gradient[at + HYPHENATED];
  const square = gradient[at + chains.labels.items[gap]] ** 2;
  for (let k = chains.gapStarts.items[gap], end = chains.gapStarts.items[gap + 1]; k < end; k++) {
    const row = features[k] & mask;
    const rate = LEARNING_RATE / Math.sqrt((squares[row] += square));
    weights[row * LABELS + APART] -= rate * apart;
    weights[row * LABELS + CLOSED] -= rate * closed;
    weights[row * LABELS + LINKED] -= rate * linked;
    weights[row * LABELS + HYPHENATED] -= rate * hyphenated;
  }
}

/** Learning goes on from `start`, if it is given. The order of the chains is shuffled, always in the same way. */
export function trainCrf(chains: Chains, epochs: number, start?: Crf): Crf {
  const crf = startingCrf(chains, start);
  const { weights, transitions } = crf;
  const lattice = new Lattice(crf);
  const squares = new Float32Array(weights.length / LABELS).fill(0.1);
  const transitionSquares = new Float64Array(transitions.length).fill(1);
  const slopes = new Float64Array(transitions.length);
  const labels = chains.labels.items;
  const resting = new Uint8Array(chains.chainStarts.length - 1);

  const learn = (chain: number): boolean => {
    const first = chains.chainStarts.items[chain];
    const length = lattice.run(chains, chain);
    const { marginals } = lattice;
    let settled = true;
    for (let gap = 0; gap < length; gap++) settled &&= marginals[gap * LABELS + labels[first + gap]] > SETTLED;
    if (settled) return false;
    lattice.expectTransitions(length, slopes.fill(0));
    let before = APART;
    for (let gap = 0; gap < length; gap++) {
      const truth = labels[first + gap];
      slopes[before * LABELS + truth]--;
      marginals[gap * LABELS + truth]--;
      updateGap(weights, squares, chains, first + gap, marginals, gap * LABELS);
      before = truth;
    }
    slopes[before * LABELS + APART]--;
    for (let move = 0; move < transitions.length; move++)
      transitions[move] -= (LEARNING_RATE * slopes[move]) / Math.sqrt((transitionSquares[move] += slopes[move] ** 2));
    lattice.readTransitions();
    return true;
  };

  const random = new Random(1);
  for (let epoch = 0; epoch < epochs; epoch++) {
    const order = random.permutation(resting.length);
    for (let step = 0; step < order.length; step++) {
      const chain = order[step];
      resting[chain] = resting[chain] ? 0 : +!learn(chain);
    }
  }
  return { ...rounded(weights), transitions };
}
