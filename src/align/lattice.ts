// One thread's WebAssembly memory, and the calls into kernels/align.ts.
import { loadKernel } from '../core/kernel.js';
import { JUMP_ROW, MAX_JUMP } from './jumps.js';
import { MAX_PIECE_WORDS } from './pieces.js';
import { JUMP_CLASSES, LEVELS, START_CLASS, type Side } from './side.js';

interface Kernel {
  gather(...numbers: number[]): void;
  mixLevels(...numbers: number[]): void;
  transpose(...numbers: number[]): void;
  forwardBackward(...numbers: number[]): void;
  listCells(...numbers: number[]): number;
}

/** A row's length for `words` states and the start state, in whole vectors. */
export const strideFor = (words: number): number => (words + 4) & ~3;
export const MAX_STRIDE = strideFor(MAX_PIECE_WORDS);
/** Where the weights of the prior start, after those of the levels. */
export const PRIOR_ROW = LEVELS * MAX_STRIDE;
/** A cell below this in both directions is of no interest to training or decoding. */
const LEAST_POSTERIOR = 0.15;

const BYTES = 4;
const MATRIX_BYTES = MAX_STRIDE * MAX_STRIDE * BYTES;
const WEIGHTS = PRIOR_ROW + MAX_STRIDE;
const SIDE_FLOATS = 2 * WEIGHTS + MAX_STRIDE + JUMP_CLASSES * strideFor(JUMP_ROW);

// Addresses in the kernel's memory.
const FORWARD = 0;
const REVERSE = FORWARD + MATRIX_BYTES;
const TRANSPOSED = REVERSE + MATRIX_BYTES;
const LIKELY_CELLS = TRANSPOSED + MATRIX_BYTES;
const JUMP_ROWS = LIKELY_CELLS + MATRIX_BYTES;
const SCRATCH = JUMP_ROWS + MAX_STRIDE * BYTES;
const SOURCE_SIDE = SCRATCH + 4 * MATRIX_BYTES;
const TARGET_SIDE = SOURCE_SIDE + SIDE_FLOATS * BYTES;
const COUNTS = TARGET_SIDE + SIDE_FLOATS * BYTES;
// Offsets in a side, whose weights as the given word come first.
const AS_EMITTED = WEIGHTS * BYTES;
const NULLS = AS_EMITTED + WEIGHTS * BYTES;
const JUMP_WEIGHTS = NULLS + MAX_STRIDE * BYTES;

/** What the kernel reads of the words of one side. */
export interface SideArrays {
  /** Each has `MAX_STRIDE` floats for each level, then for the prior, which only the given word has. */
  readonly asGiven: Float32Array;
  readonly asEmitted: Float32Array;
  readonly nulls: Float32Array;
  readonly jumpWeights: Float32Array;
}

function sideAt(buffer: ArrayBuffer, address: number): SideArrays {
  return {
    asGiven: new Float32Array(buffer, address, WEIGHTS),
    asEmitted: new Float32Array(buffer, address + AS_EMITTED, WEIGHTS),
    nulls: new Float32Array(buffer, address + NULLS, MAX_STRIDE),
    jumpWeights: new Float32Array(buffer, address + JUMP_WEIGHTS, JUMP_CLASSES * JUMP_ROW),
  };
}

export class Lattice {
  /** The current pair's numbers of source and target words. */
  rows: number = 0;
  columns: number = 0;
  /** The gathered link counts of a block of pairs. */
  readonly counts: Int32Array;
  /** What they are gathered from: a weight for each target class, and the classes of the block's target sentences. */
  readonly spread: Int32Array;
  readonly columnClasses: Int32Array;
  readonly source: SideArrays;
  readonly target: SideArrays;
  /** Emissions, then posteriors, with the source given (`forward`) or emitted. Both have a row for each source word. */
  readonly forward: Float32Array;
  readonly reverse: Float32Array;
  /** After `infer`, the packed links that either direction finds at all likely, ascending. */
  readonly likely: Int32Array;
  likelyCount: number = 0;
  private readonly jumpRows: Int32Array;
  private readonly kernel: Kernel;
  private readonly classesAt: number;
  private readonly spreadAt: number;

  /** `capacity` is the number of word pairs in the largest block. */
  constructor(
    readonly capacity: number,
    classCount: number,
  ) {
    const blockBytes = capacity * LEVELS * BYTES;
    this.classesAt = COUNTS + blockBytes;
    this.spreadAt = this.classesAt + blockBytes;
    const { exports, memory } = loadKernel<Kernel>('align', this.spreadAt + classCount * BYTES);
    const { buffer } = memory;
    this.kernel = exports;
    this.forward = new Float32Array(buffer, FORWARD, MATRIX_BYTES / BYTES);
    this.reverse = new Float32Array(buffer, REVERSE, MATRIX_BYTES / BYTES);
    this.likely = new Int32Array(buffer, LIKELY_CELLS, MATRIX_BYTES / BYTES);
    this.jumpRows = new Int32Array(buffer, JUMP_ROWS, MAX_STRIDE);
    this.source = sideAt(buffer, SOURCE_SIDE);
    this.target = sideAt(buffer, TARGET_SIDE);
    this.counts = new Int32Array(buffer, COUNTS, capacity * LEVELS);
    this.columnClasses = new Int32Array(buffer, this.classesAt, capacity * LEVELS);
    this.spread = new Int32Array(buffer, this.spreadAt, classCount);
  }

  /** Copies to `counts`, from `cell` on, what `spread` has for so many of `columnClasses`. */
  gather(cell: number, firstClass: number, count: number): void {
    this.kernel.gather(COUNTS + cell * BYTES, this.spreadAt, this.classesAt + firstClass * BYTES, count);
  }

  /** Fills both matrices with emissions, for the pair whose counts start at `firstCell`. */
  mixLevels(firstCell: number): void {
    const { kernel, rows, columns } = this;
    const counts = COUNTS + firstCell * LEVELS * BYTES;
    const stride = strideFor(columns);
    kernel.mixLevels(FORWARD, stride, counts, rows, columns, SOURCE_SIDE, TARGET_SIDE + AS_EMITTED, MAX_STRIDE);
    kernel.mixLevels(REVERSE, stride, counts, rows, columns, SOURCE_SIDE + AS_EMITTED, TARGET_SIDE, MAX_STRIDE);
  }

  /** Turns both matrices of emissions into posteriors. */
  infer(source: Side, target: Side, sentence: number): void {
    const { kernel, rows, columns } = this;
    const stride = strideFor(columns);
    kernel.transpose(TRANSPOSED, strideFor(rows), FORWARD, stride, rows, columns);
    this.pointAtJumps(source, sentence, SOURCE_SIDE);
    kernel.forwardBackward(TRANSPOSED, TARGET_SIDE + NULLS, JUMP_ROWS, columns, rows, strideFor(rows), SCRATCH);
    kernel.transpose(FORWARD, stride, TRANSPOSED, strideFor(rows), columns, rows);
    this.pointAtJumps(target, sentence, TARGET_SIDE);
    kernel.forwardBackward(REVERSE, SOURCE_SIDE + NULLS, JUMP_ROWS, rows, columns, stride, SCRATCH);
    this.likelyCount = kernel.listCells(LIKELY_CELLS, FORWARD, REVERSE, stride, rows, columns, LEAST_POSTERIOR);
  }

  private pointAtJumps({ tokens, starts, jumpClassOf }: Side, sentence: number, side: number): void {
    const { jumpRows } = this;
    const first = starts[sentence];
    const states = starts[sentence + 1] - first;
    const stay = side + JUMP_WEIGHTS + MAX_JUMP * BYTES;
    for (let k = 0; k < states; k++) jumpRows[k] = stay + (jumpClassOf[tokens[first + k]] * JUMP_ROW - k) * BYTES;
    jumpRows[states] = stay + (START_CLASS * JUMP_ROW + 1) * BYTES;
  }
}
