// The edit count of TER (Snover et al. 2006), in which moving a run of words costs one. The least count is too hard
// to find, so the metric is defined by a greedy search. Its limits and tie-breaks here are those of sacreBLEU.

const MAX_RUN = 10;
const MAX_SHIFT_DISTANCE = 50;
const MAX_TRIALS = 1000;
const BAND_RADIUS = 25;
const UNREACHABLE = 1 << 29;

interface Alignment {
  /** For each reference word, how many hypothesis words the path has used once it is past that word. */
  readonly after: Int32Array;
  readonly hypothesisMatched: Uint8Array;
  readonly referenceMatched: Uint8Array;
}

interface Shift {
  readonly words: Int32Array;
  readonly distance: number;
  readonly start: number;
  readonly length: number;
  readonly target: number;
}

/** A Levenshtein table with a row for each hypothesis word, kept only in a band around the diagonal. */
class BandedTable {
  private readonly lows: Int32Array;
  private readonly starts: Int32Array;
  private readonly costs: Int32Array;

  constructor(
    private readonly rows: number,
    private readonly reference: Int32Array,
  ) {
    const columns = reference.length + 1;
    const slope = reference.length / rows;
    const radius = slope / 2 > BAND_RADIUS ? Math.ceil(slope / 2 + BAND_RADIUS) : BAND_RADIUS;
    this.lows = new Int32Array(rows + 1);
    this.starts = new Int32Array(rows + 2);
    for (let row = 0; row <= rows; row++) {
      const middle = Math.floor(row * slope);
      const high = row === 0 || row === rows ? columns : Math.min(columns, middle + radius);
      this.lows[row] = Math.max(0, middle - radius);
      this.starts[row + 1] = this.starts[row] + high - this.lows[row];
    }
    this.costs = new Int32Array(this.starts[rows + 1]);
    for (let column = 0; column < columns; column++) this.costs[column] = column;
  }

  /** The edit distance of `words`. The rows for its first `known` words must be filled already. */
  fill(words: Int32Array, known: number): number {
    const { reference, lows, starts, costs } = this;
    for (let row = known + 1; row <= this.rows; row++) {
      const word = words[row - 1];
      let column = lows[row];
      let diagonal = this.cost(row - 1, column - 1);
      let left = UNREACHABLE;
      for (let at = starts[row]; at < starts[row + 1]; at++, column++) {
        const above = this.cost(row - 1, column);
        const same = column > 0 && reference[column - 1] === word;
        costs[at] = left = Math.min(same ? diagonal : diagonal + 1, above + 1, left + 1);
        diagonal = above;
      }
    }
    return costs[costs.length - 1];
  }

  /** Walks the cheapest path back. Of equal steps it takes a pairing first, then dropping a hypothesis word. */
  align(words: Int32Array): Alignment {
    const { reference } = this;
    const after = new Int32Array(reference.length);
    const hypothesisMatched = new Uint8Array(words.length);
    const referenceMatched = new Uint8Array(reference.length);
    for (let row = words.length, column = reference.length; row > 0 && column > 0;) {
      const cost = this.cost(row, column);
      const same = words[row - 1] === reference[column - 1] ? 1 : 0;
      if (cost === this.cost(row - 1, column - 1) + 1 - same) {
        after[--column] = row--;
        hypothesisMatched[row] = referenceMatched[column] = same;
      } else if (cost === this.cost(row - 1, column) + 1) row--;
      else after[--column] = row;
    }
    return { after, hypothesisMatched, referenceMatched };
  }

  private cost(row: number, column: number): number {
    const at = this.starts[row] + column - this.lows[row];
    return at >= this.starts[row] && at < this.starts[row + 1] ? this.costs[at] : UNREACHABLE;
  }
}

/** `words` with a run moved to stand before the word at `target`, or to start there if the run reaches that far. */
function shifted(words: Int32Array, start: number, length: number, target: number): Int32Array {
  const to = Math.min(target > start + length ? target - length : target, words.length - length);
  const result = words.slice();
  if (to < start) result.copyWithin(to + length, to, start);
  else result.copyWithin(start, start + length, to + length);
  for (let k = 0; k < length; k++) result[to + k] = words[start + k];
  return result;
}

function outranks(a: Shift, b: Shift): boolean {
  return (a.distance - b.distance || b.length - a.length || a.start - b.start || a.target - b.target) < 0;
}

/** Each run that also stands in the reference and is wrong in both places, with each place it might go. */
function* possibleShifts(words: Int32Array, reference: Int32Array, alignment: Alignment): Generator<number[]> {
  const { after, hypothesisMatched, referenceMatched } = alignment;
  for (let start = 0; start < words.length; start++) {
    const lastHome = Math.min(reference.length - 1, start + MAX_SHIFT_DISTANCE);
    for (let home = Math.max(0, start - MAX_SHIFT_DISTANCE); home <= lastHome; home++) {
      const longest = Math.min(MAX_RUN, words.length - start, reference.length - home);
      let rightHere = 1;
      let rightAtHome = 1;
      for (let length = 1; length <= longest && words[start + length - 1] === reference[home + length - 1]; length++) {
        rightHere &= hypothesisMatched[start + length - 1];
        rightAtHome &= referenceMatched[home + length - 1];
        if (rightHere || rightAtHome || (after[home] > start && after[home] <= start + length)) continue;
        for (let column = home - 1, previous = -1; column < home + length; column++) {
          const target = column < 0 ? 0 : after[column];
          if (target !== previous) yield [start, length, target];
          previous = target;
        }
      }
    }
  }
}

export function editsWithShifts(hypothesis: Int32Array, reference: Int32Array): number {
  if (hypothesis.length === 0 || reference.length === 0) return hypothesis.length + reference.length;
  const table = new BandedTable(hypothesis.length, reference);
  let words = hypothesis;
  for (let shifts = 0, trials = 0; ; shifts++) {
    const distance = table.fill(words, 0);
    let best: Shift | undefined;
    // The rows up to here hold the unshifted words.
    let untouched = words.length;
    for (const [start, length, target] of possibleShifts(words, reference, table.align(words))) {
      if (++trials >= MAX_TRIALS) return shifts + distance;
      const moved = shifted(words, start, length, target);
      const unmoved = Math.min(start, target);
      const shift = { words: moved, distance: table.fill(moved, Math.min(untouched, unmoved)), start, length, target };
      untouched = unmoved;
      if (!best || outranks(shift, best)) best = shift;
    }
    if (!best || best.distance >= distance) return shifts + distance;
    words = best.words;
  }
}
