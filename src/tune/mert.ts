// Minimum error rate training (Och 2003): exact line searches along each axis and along random directions
// (Cer et al. 2008), from the given weights and from random points around them.
import { Random } from '../core/random.js';
import { addScaled } from '../learn/lbfgs.js';
import { CandidateTable } from './candidate-table.js';
import { searchLine } from './line-search.js';
import { unitLength, type Problem } from './problem.js';

const CLIMBS = 4;
const RANDOM_DIRECTIONS = 8;
const MAX_SWEEPS = 5;
/** A sweep over all directions that gains fewer BLEU points than this ends a climb. */
const LEAST_SWEEP_GAIN = 0.05;

export interface Climb {
  readonly problem: Problem;
  readonly from: Float64Array;
  readonly seed: number;
}

export interface Summit {
  readonly direction: Float64Array;
  readonly bleu: number;
}

function randomDirection(dimensions: number, random: Random): Float64Array {
  return unitLength(Float64Array.from({ length: dimensions }, () => random.between(-1, 1)));
}

/** The first climb is from the start itself, and each later one from further away. */
export function planClimbs(problem: Problem, seed: number): Climb[] {
  const random = new Random(seed);
  return Array.from({ length: CLIMBS }, (_, index) => {
    const from = problem.start.slice();
    addScaled(from, index / CLIMBS, randomDirection(problem.dimensions, random));
    return { problem, from: unitLength(from), seed: random.below(2 ** 31) };
  });
}

class Climber {
  summit: Summit;
  /** The scores at the summit. */
  private readonly intercepts: Float32Array;

  constructor(
    private readonly table: CandidateTable,
    from: Float64Array,
  ) {
    this.summit = { direction: from, bleu: table.bleuAt(from) };
    this.intercepts = table.scores.slice();
  }

  followAxis(axis: number): void {
    const { table } = this;
    for (let sentence = 0; sentence < table.sentences; sentence++) {
      const column = table.columnAt(sentence, axis);
      table.scores.set(table.cells.subarray(column, column + table.counts[sentence]), table.starts[sentence]);
    }
    this.move(Float64Array.from({ length: table.dimensions }, (_, k) => (k === axis ? 1 : 0)));
  }

  follow(line: Float64Array): void {
    this.table.setWeights(line, 1, 0);
    for (let sentence = 0; sentence < this.table.sentences; sentence++) this.table.computeScores(sentence);
    this.move(line);
  }

  /** The table's scores must be the slopes along `line`. */
  private move(line: Float64Array): void {
    const { table, summit } = this;
    const { step, bleu: promised } = searchLine(table, this.intercepts, table.scores);
    if (promised <= summit.bleu) return;
    const point = summit.direction.slice();
    addScaled(point, step, line);
    // Going back to length one changes the balance with the weights that are held, so the gain is checked.
    const direction = unitLength(point);
    const bleu = table.bleuAt(direction);
    if (bleu <= summit.bleu) return;
    this.summit = { direction, bleu };
    this.intercepts.set(table.scores);
  }
}

export function climb({ problem, from, seed }: Climb): Summit {
  const random = new Random(seed);
  const climber = new Climber(new CandidateTable(problem), from);
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    const before = climber.summit.bleu;
    for (const axis of random.permutation(problem.dimensions)) climber.followAxis(axis);
    for (let k = 0; k < RANDOM_DIRECTIONS; k++) climber.follow(randomDirection(problem.dimensions, random));
    if (climber.summit.bleu - before < LEAST_SWEEP_GAIN) break;
  }
  return climber.summit;
}
