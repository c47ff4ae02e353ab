// The arithmetic of one sentence pair for the alignment HMM, in AssemblyScript. src/align/lattice.ts lays out the
// memory. Arguments of type usize are addresses of 32-bit floats; strides count floats and are multiples of 4.

const LEVELS = 3;

function at(base: usize, index: i32): usize {
  return base + ((<usize>index) << 2);
}

function sumLanes(v: v128): f32 {
  const pairs = f32x4.add(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** out[k] = table[indices[k]], for `count` integers. */
export function gather(out: usize, table: usize, indices: usize, count: i32): void {
  for (let k = 0; k < count; k++) store<i32>(at(out, k), load<i32>(at(table, load<i32>(at(indices, k)))));
}

/**
 * out[i][j] = Σ level: rowWeights[level][i] · counts[i][level][j] · columnWeights[level][j], plus the row's and
 * the column's weight at one more level. `counts` holds integers, unpadded; the weights have `weightStride` floats a level.
 */
export function mixLevels(
  out: usize,
  stride: i32,
  counts: usize,
  rows: i32,
  columns: i32,
  rowWeights: usize,
  columnWeights: usize,
  weightStride: i32,
): void {
  for (let i = 0; i < rows; i++) {
    const prior = v128.load32_splat(at(rowWeights, LEVELS * weightStride + i));
    for (let j = 0; j < columns; j += 4) {
      let sum = prior;
      for (let level = 0; level < LEVELS; level++) {
        const count = f32x4.convert_i32x4_s(v128.load(at(counts, (i * LEVELS + level) * columns + j)));
        const weight = f32x4.mul(
          v128.load32_splat(at(rowWeights, level * weightStride + i)),
          v128.load(at(columnWeights, level * weightStride + j)),
        );
        sum = f32x4.add(sum, f32x4.mul(count, weight));
      }
      v128.store(at(out, i * stride + j), f32x4.add(sum, v128.load(at(columnWeights, LEVELS * weightStride + j))));
    }
  }
}

/** Writes `(i << 16) | j`, ascending, for each cell where either matrix exceeds `least`, and returns their number. */
export function listCells(out: usize, a: usize, b: usize, stride: i32, rows: i32, columns: i32, least: f32): i32 {
  const bar = f32x4.splat(least);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    for (let first = 0; first < columns; first += 32) {
      const width = min(32, columns - first);
      let bits = 0;
      for (let j = 0; j < width; j += 4) {
        const cell = i * stride + first + j;
        bits |= i32x4.bitmask(f32x4.gt(f32x4.pmax(v128.load(at(a, cell)), v128.load(at(b, cell))), bar)) << j;
      }
      for (bits &= -1 >>> (32 - width); bits !== 0; bits &= bits - 1) {
        store<i32>(at(out, count++), (i << 16) | (first + ctz(bits)));
      }
    }
  }
  return count;
}

/** Works in tiles of 4 by 4, so it also moves the padding. */
export function transpose(out: usize, outStride: i32, from: usize, stride: i32, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i += 4) {
    for (let j = 0; j < columns; j += 4) {
      const a = v128.load(at(from, i * stride + j));
      const b = v128.load(at(from, (i + 1) * stride + j));
      const c = v128.load(at(from, (i + 2) * stride + j));
      const d = v128.load(at(from, (i + 3) * stride + j));
      const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
      const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
      const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
      const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
      v128.store(at(out, j * outStride + i), v128.shuffle<f32>(abLow, cdLow, 0, 1, 4, 5));
      v128.store(at(out, (j + 1) * outStride + i), v128.shuffle<f32>(abLow, cdLow, 2, 3, 6, 7));
      v128.store(at(out, (j + 2) * outStride + i), v128.shuffle<f32>(abHigh, cdHigh, 0, 1, 4, 5));
      v128.store(at(out, (j + 3) * outStride + i), v128.shuffle<f32>(abHigh, cdHigh, 2, 3, 6, 7));
    }
  }
}

function clearTail(row: usize, from: i32, stride: i32): void {
  for (let i = from; i < stride; i++) store<f32>(at(row, i), 0);
}

function scale(out: usize, from: usize, factor: f32, stride: i32): void {
  const factors = f32x4.splat(factor);
  for (let i = 0; i < stride; i += 4) v128.store(at(out, i), f32x4.mul(v128.load(at(from, i)), factors));
}

function dot(a: usize, b: usize, stride: i32): f32 {
  let sum = f32x4.splat(0);
  for (let i = 0; i < stride; i += 4) sum = f32x4.add(sum, f32x4.mul(v128.load(at(a, i)), v128.load(at(b, i))));
  return sumLanes(sum);
}

/** out = vector · matrix, for a square matrix. Sixteen columns at a time share each load from the vector. */
function multiply(out: usize, vector: usize, matrix: usize, stride: i32): void {
  const rowBytes = (<usize>stride) << 2;
  const end = vector + rowBytes;
  let i = 0;
  for (; i + 16 <= stride; i += 16) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let row = at(matrix, i), k = vector; k < end; k += 4, row += rowBytes) {
      const factor = v128.load32_splat(k);
      a = f32x4.add(a, f32x4.mul(factor, v128.load(row)));
      b = f32x4.add(b, f32x4.mul(factor, v128.load(row, 16)));
      c = f32x4.add(c, f32x4.mul(factor, v128.load(row, 32)));
      d = f32x4.add(d, f32x4.mul(factor, v128.load(row, 48)));
    }
    v128.store(at(out, i), a);
    v128.store(at(out, i), b, 16);
    v128.store(at(out, i), c, 32);
    v128.store(at(out, i), d, 48);
  }
  for (; i < stride; i += 4) {
    let sum = f32x4.splat(0);
    for (let row = at(matrix, i), k = vector; k < end; k += 16, row += rowBytes << 2) {
      const first = f32x4.mul(v128.load32_splat(k), v128.load(row));
      const second = f32x4.mul(v128.load32_splat(k, 4), v128.load(row + rowBytes));
      const third = f32x4.mul(v128.load32_splat(k, 8), v128.load(row + 2 * rowBytes));
      const fourth = f32x4.mul(v128.load32_splat(k, 12), v128.load(row + 3 * rowBytes));
      sum = f32x4.add(sum, f32x4.add(f32x4.add(first, second), f32x4.add(third, fourth)));
    }
    v128.store(at(out, i), sum);
  }
}

/** Row k is the chance of each next state after state k; `ends[k]` is that of leaving the sentence. */
function fillTransitions(matrix: usize, ends: usize, jumpRows: usize, states: i32, stride: i32): void {
  for (let k = 0; k <= states; k++) {
    const weights = <usize>load<u32>(at(jumpRows, k));
    const row = at(matrix, k * stride);
    let sums = f32x4.splat(0);
    let positions = i32x4(0, 1, 2, 3);
    for (let i = 0; i < stride; i += 4) {
      const inside = v128.and(v128.load(at(weights, i)), i32x4.lt_s(positions, i32x4.splat(states)));
      v128.store(at(row, i), inside);
      sums = f32x4.add(sums, inside);
      positions = i32x4.add(positions, i32x4.splat(4));
    }
    const end = load<f32>(at(weights, states));
    const share = <f32>1 / (sumLanes(sums) + end);
    scale(row, row, share, stride);
    store<f32>(at(ends, k), end * share);
  }
  for (let k = states + 1; k < stride; k++) scale(at(matrix, k * stride), matrix, 0, stride);
  clearTail(ends, states + 1, stride);
}

/**
 * Forward-backward: replaces emissions[step][state] by its posterior. State number `states` is the start of the
 * sentence. A step may go to the null word instead, with weight nulls[step], and then keeps its position.
 * `jumpRows[k]` is the address of the weights for going from state k to states 0, 1, ...
 */
export function forwardBackward(
  emissions: usize,
  nulls: usize,
  jumpRows: usize,
  steps: i32,
  states: i32,
  stride: i32,
  scratch: usize,
): void {
  const forth = scratch;
  const back = at(forth, stride * stride);
  const beta = at(back, stride * stride);
  const weighted = at(beta, stride);
  const moved = at(weighted, stride);
  // Row t of `reached` is the position before step t; row t of `linked` is the part of row t + 1 that is not null.
  const reached = at(moved, stride);
  const linked = at(reached, (steps + 1) * stride);
  fillTransitions(forth, beta, jumpRows, states, stride);
  transpose(back, stride, forth, stride, stride, stride);

  scale(reached, forth, 0, stride);
  store<f32>(at(reached, states), 1);
  for (let step = 0; step < steps; step++) {
    const offset = step * stride;
    const before = at(reached, offset);
    const after = at(before, stride);
    const skip = v128.load32_splat(at(nulls, step));
    clearTail(at(emissions, offset), states, stride);
    multiply(moved, before, forth, stride);
    let sums = f32x4.splat(0);
    for (let i = 0; i < stride; i += 4) {
      const link = f32x4.mul(v128.load(at(moved, i)), v128.load(at(emissions, offset + i)));
      const both = f32x4.add(link, f32x4.mul(skip, v128.load(at(before, i))));
      v128.store(at(linked, offset + i), link);
      v128.store(at(after, i), both);
      sums = f32x4.add(sums, both);
    }
    const share = <f32>1 / sumLanes(sums);
    scale(after, after, share, stride);
    scale(at(linked, offset), at(linked, offset), share, stride);
  }

  for (let step = steps - 1; step >= 0; step--) {
    const offset = step * stride;
    scale(beta, beta, <f32>1 / dot(beta, at(reached, offset + stride), stride), stride);
    for (let i = 0; i < stride; i += 4) {
      const future = v128.load(at(beta, i));
      v128.store(at(weighted, i), f32x4.mul(future, v128.load(at(emissions, offset + i))));
      v128.store(at(emissions, offset + i), f32x4.mul(future, v128.load(at(linked, offset + i))));
    }
    const skip = v128.load32_splat(at(nulls, step));
    multiply(moved, weighted, back, stride);
    for (let i = 0; i < stride; i += 4) {
      v128.store(at(beta, i), f32x4.add(v128.load(at(moved, i)), f32x4.mul(skip, v128.load(at(beta, i)))));
    }
  }
}
