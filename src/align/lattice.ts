// One thread's WebAssembly memory, and the calls into kernels/align.ts. Offsets count floats.
import { loadKernel } from '../core/kernel.js';
import { fillJumpWeights, JUMP_ROW, MAX_JUMP } from './jumps.js';
import { MAX_PIECE_WORDS } from './pieces.js';
import { JUMP_CLASSES, LEVELS, START_CLASS, type Side } from './side.js';

type KernelFunction = (...numbers: number[]) => void;
type Kernel = Record<'mixLevels' | 'transpose' | 'forwardBackward', KernelFunction>;

const FLOAT_BYTES = 4;
/** A row's length for `words` states and the start state, in whole vectors. */
export const strideFor = (words: number): number => (words + 4) & ~3;
export const MAX_STRIDE = strideFor(MAX_PIECE_WORDS);
const MATRIX = MAX_STRIDE * MAX_STRIDE;

/** What the kernel reads of the words of one side. */
export interface SideArrays {
  /** Each has `MAX_STRIDE` floats for each level, then for the prior. */
  readonly asGiven: Float32Array;
  readonly asEmitted: Float32Array;
  readonly nulls: Float32Array;
  readonly jumpWeights: Float32Array;
}

export class Lattice {
  /** The link counts of many sentence pairs: a plane for each level. */
  readonly counts: Float32Array;
  readonly source: SideArrays;
  readonly target: SideArrays;
  /** Emissions, then posteriors, with the source given (`forward`) or emitted. Both have a row for each source word. */
  readonly forward: Float32Array;
  readonly reverse: Float32Array;
  private readonly transposed: Float32Array;
  private readonly jumpRows: Int32Array;
  private readonly scratch: Float32Array;
  private readonly kernel: Kernel;

  constructor(readonly planeSize: number) {
    const weights = (LEVELS + 1) * MAX_STRIDE;
    const jumps = JUMP_CLASSES * JUMP_ROW;
    const floats = 8 * MATRIX + 2 * (3 * weights + jumps) + LEVELS * planeSize;
    const { exports, memory } = loadKernel<Kernel>('align', floats * FLOAT_BYTES);
    this.kernel = exports;
    let used = 0;
    const take = (length: number): Float32Array => {
      used += (length + 3) & ~3;
      return new Float32Array(memory.buffer, (used - ((length + 3) & ~3)) * FLOAT_BYTES, length);
    };
    const takeSide = (): SideArrays => ({
      asGiven: take(weights),
      asEmitted: take(weights),
      nulls: take(MAX_STRIDE),
      jumpWeights: take(jumps),
    });
    this.source = takeSide();
    this.target = takeSide();
    this.forward = take(MATRIX);
    this.reverse = take(MATRIX);
    this.transposed = take(MATRIX);
    this.jumpRows = new Int32Array(memory.buffer, take(MAX_STRIDE).byteOffset, MAX_STRIDE);
    this.scratch = take(4 * MATRIX + 4 * MAX_STRIDE);
    this.counts = take(LEVELS * planeSize);
  }

  setJumps(overSource: Float64Array, overTarget: Float64Array): void {
    fillJumpWeights(overSource, this.source.jumpWeights);
    fillJumpWeights(overTarget, this.target.jumpWeights);
  }

  /** Fills both matrices with emissions, for the pair whose counts start at `firstCell`. */
  mixLevels(firstCell: number, rows: number, columns: number): void {
    this.mix(this.forward, firstCell, rows, columns, this.source.asGiven, this.target.asEmitted);
    this.mix(this.reverse, firstCell, rows, columns, this.source.asEmitted, this.target.asGiven);
  }

  /** Turns both matrices of emissions into posteriors. */
  infer(source: Side, target: Side, sentence: number): void {
    const { kernel } = this;
    const rows = source.starts[sentence + 1] - source.starts[sentence];
    const columns = target.starts[sentence + 1] - target.starts[sentence];
    const [forward, transposed] = [this.forward.byteOffset, this.transposed.byteOffset];
    kernel.transpose(transposed, strideFor(rows), forward, strideFor(columns), rows, columns);
    this.pointAtJumps(source, sentence, this.source);
    this.forwardBackward(this.transposed, this.target, columns, rows);
    kernel.transpose(forward, strideFor(columns), transposed, strideFor(rows), columns, rows);
    this.pointAtJumps(target, sentence, this.target);
    this.forwardBackward(this.reverse, this.source, rows, columns);
  }

  private mix(
    out: Float32Array,
    firstCell: number,
    rows: number,
    columns: number,
    ofRows: Float32Array,
    ofColumns: Float32Array,
  ): void {
    const counts = this.counts.byteOffset + firstCell * FLOAT_BYTES;
    this.kernel.mixLevels(
      out.byteOffset,
      strideFor(columns),
      counts,
      this.planeSize,
      rows,
      columns,
      ofRows.byteOffset,
      ofColumns.byteOffset,
      MAX_STRIDE,
    );
  }

  private pointAtJumps({ tokens, starts, jumpClassOf }: Side, sentence: number, { jumpWeights }: SideArrays): void {
    const first = starts[sentence];
    const states = starts[sentence + 1] - first;
    const stay = jumpWeights.byteOffset + MAX_JUMP * FLOAT_BYTES;
    for (let k = 0; k < states; k++)
      this.jumpRows[k] = stay + (jumpClassOf[tokens[first + k]] * JUMP_ROW - k) * FLOAT_BYTES;
    this.jumpRows[states] = stay + (START_CLASS * JUMP_ROW + 1) * FLOAT_BYTES;
  }

  private forwardBackward(matrix: Float32Array, { nulls }: SideArrays, steps: number, states: number): void {
    this.kernel.forwardBackward(
      matrix.byteOffset,
      nulls.byteOffset,
      this.jumpRows.byteOffset,
      steps,
      states,
      strideFor(states),
      this.scratch.byteOffset,
    );
  }
}
