// The counts behind a class bigram model, kept up to date as words change class. With f(n) = n log n, the model's
// log likelihood is, but for a constant, the sum of f over pairs of classes less twice its sum over classes
// (the exchange algorithm of Kneser and Ney; Martin, Liermann and Ney 1998).
import { groupByKey } from '../core/arrays.js';
import type { CountedLevel } from './count.js';

const TABULATED = 1 << 15;
/** How many tokens' worth of trust a class puts in the overall shares of its neighbours. */
const SMOOTHING = 20;
let table: Float64Array | undefined;

function nLogN(values: Float64Array, n: number): number {
  return n < TABULATED ? values[n] : n * Math.log(n);
}

/** The classes from `first` up to `end`. */
export interface ClassRange {
  readonly first: number;
  readonly end: number;
}

/** What stands on one side of words and classes. */
class Side {
  /** `pairs[neighbour * size + own]` is how often class `neighbour` stands on this side of class `own`. */
  readonly pairs: Int32Array;
  /** f(n + 1) - f(n) for each of `pairs`: most words meet most of their neighbours once. */
  readonly unitGains: Float32Array;
  /** The word in hand: how often it meets each class, and a list of the classes that it meets. */
  readonly meetings: Int32Array;
  readonly met: Int32Array;
  metCount: number = 0;
  private readonly starts: Int32Array;
  private readonly neighbours: Int32Array;
  private readonly counts: Int32Array;

  constructor(
    words: Int32Array,
    neighbours: Int32Array,
    counts: Int32Array,
    idCount: number,
    private readonly size: number,
    private readonly f: Float64Array,
  ) {
    const { order, starts } = groupByKey(words, idCount);
    this.starts = starts;
    this.neighbours = order.map((bigram) => neighbours[bigram]);
    this.counts = order.map((bigram) => counts[bigram]);
    this.pairs = new Int32Array(size * size);
    this.unitGains = new Float32Array(size * size);
    this.meetings = new Int32Array(size);
    this.met = new Int32Array(size);
  }

  /** Takes `word` in hand. Returns how often it stands next to itself, which `meetings` leaves out. */
  gather(word: number, classOf: Int32Array): number {
    const { meetings, met, neighbours, counts } = this;
    for (let i = 0; i < this.metCount; i++) meetings[met[i]] = 0;
    let metCount = 0;
    let repeats = 0;
    for (let i = this.starts[word], end = this.starts[word + 1]; i < end; i++) {
      if (neighbours[i] === word) {
        repeats = counts[i];
        continue;
      }
      const neighbour = classOf[neighbours[i]];
      if (meetings[neighbour] === 0) met[metCount++] = neighbour;
      meetings[neighbour] += counts[i];
    }
    this.metCount = metCount;
    return repeats;
  }

  change(neighbour: number, own: number, amount: number): void {
    const cell = neighbour * this.size + own;
    const count = (this.pairs[cell] += amount);
    this.unitGains[cell] = nLogN(this.f, count + 1) - nLogN(this.f, count);
  }

  addGains(gains: Float64Array, first: number, end: number): void {
    const { pairs, unitGains, f } = this;
    for (let i = 0; i < this.metCount; i++) {
      const row = this.met[i] * this.size;
      const times = this.meetings[this.met[i]];
      if (times === 1) {
        for (let own = first; own < end; own++) gains[own] += unitGains[row + own];
      } else {
        for (let own = first; own < end; own++) {
          const count = pairs[row + own];
          gains[own] += nLogN(f, count + times) - nLogN(f, count);
        }
      }
    }
  }

  /** Laid out like `pairs`: the log probability of the neighbour given the class, smoothed towards its share. */
  logProbs(totals: Int32Array): Float32Array {
    const { size } = this;
    const all = totals.reduce((sum, total) => sum + total + 1, 0);
    return new Float32Array(this.pairs).map((count, cell) => {
      const share = (totals[Math.floor(cell / size)] + 1) / all;
      return Math.log((count + SMOOTHING * share) / (totals[cell % size] + SMOOTHING));
    });
  }

  addLogProbs(scores: Float64Array, logProbs: Float32Array, { first, end }: ClassRange): void {
    for (let i = 0; i < this.metCount; i++) {
      const row = this.met[i] * this.size;
      const times = this.meetings[this.met[i]];
      for (let own = first; own < end; own++) scores[own] += times * logProbs[row + own];
    }
  }
}

export function bestClass(scores: Float64Array, { first, end }: ClassRange): number {
  let best = first;
  for (let own = first + 1; own < end; own++) if (scores[own] > scores[best]) best = own;
  return best;
}

export class ClassBigrams {
  /** Table cells visited so far: a measure of time that is the same on every machine. */
  work: number = 0;
  private readonly f: Float64Array = (table ??= new Float64Array(TABULATED).map((_, n) => n && n * Math.log(n)));
  private readonly left: Side;
  private readonly right: Side;
  private readonly totals: Int32Array;
  private readonly gains: Float64Array;
  private repeats: number = 0;

  /** `classOf` holds classes below `size`, and is updated in place. */
  constructor(
    private readonly wordCounts: Int32Array,
    { context, word, count }: CountedLevel,
    private readonly classOf: Int32Array,
    private readonly size: number,
  ) {
    this.left = new Side(word, context, count, classOf.length, size, this.f);
    this.right = new Side(context, word, count, classOf.length, size, this.f);
    this.totals = new Int32Array(size);
    this.gains = new Float64Array(size);
    for (let i = 0; i < count.length; i++) this.changePair(classOf[context[i]], classOf[word[i]], count[i]);
    for (let id = 0; id < classOf.length; id++) this.totals[classOf[id]] += wordCounts[id];
  }

  /** Moves a word to the class in `range` where the text is likeliest. Returns whether that is a new one. */
  exchange(word: number, range: ClassRange): boolean {
    const { f, gains, left, right, totals } = this;
    const { first, end } = range;
    const previous = this.classOf[word];
    const count = this.wordCounts[word];
    this.gather(word);
    this.book(word, -1);
    for (let own = first; own < end; own++) {
      gains[own] = 2 * (nLogN(f, totals[own]) - nLogN(f, totals[own] + count));
      if (this.repeats > 0 || (left.meetings[own] > 0 && right.meetings[own] > 0)) gains[own] += this.overlapGain(own);
    }
    left.addGains(gains, first, end);
    right.addGains(gains, first, end);
    this.work += (left.metCount + right.metCount) * (end - first);
    this.classOf[word] = bestClass(gains, range);
    this.book(word, 1);
    return this.classOf[word] !== previous;
  }

  /** A function that adds, to each class's score, the log probability of a word's neighbours around that class. */
  contextScorer(): (word: number, range: ClassRange, scores: Float64Array) => void {
    const leftLogProbs = this.left.logProbs(this.totals);
    const rightLogProbs = this.right.logProbs(this.totals);
    return (word, range, scores) => {
      this.gather(word);
      this.left.addLogProbs(scores, leftLogProbs, range);
      this.right.addLogProbs(scores, rightLogProbs, range);
    };
  }

  /** Both sides count towards the cell where a class follows itself, and f is not linear: this is the difference. */
  private overlapGain(own: number): number {
    const { f, left, right } = this;
    const inner = left.pairs[own * this.size + own];
    const withLeft = inner + left.meetings[own];
    const withRight = inner + right.meetings[own];
    const withAll = withLeft + right.meetings[own] + this.repeats;
    return nLogN(f, withAll) - nLogN(f, withLeft) - nLogN(f, withRight) + nLogN(f, inner);
  }

  private gather(word: number): void {
    this.repeats = this.left.gather(word, this.classOf);
    this.right.gather(word, this.classOf);
  }

  /** Adds the counts of the word in hand to its class, or with a `sign` of -1 takes them out. */
  private book(word: number, sign: number): void {
    const { left, right } = this;
    const own = this.classOf[word];
    for (let i = 0; i < left.metCount; i++) this.changePair(left.met[i], own, sign * left.meetings[left.met[i]]);
    for (let i = 0; i < right.metCount; i++) this.changePair(own, right.met[i], sign * right.meetings[right.met[i]]);
    this.changePair(own, own, sign * this.repeats);
    this.totals[own] += sign * this.wordCounts[word];
  }

  private changePair(first: number, second: number, amount: number): void {
    this.left.change(first, second, amount);
    this.right.change(second, first, amount);
  }
}
