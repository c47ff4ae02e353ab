// Arithmetic on the columns of one sentence's candidates, for src/tune/. Arguments are byte addresses.
// A column is `height` 32-bit floats, a multiple of eight, and the columns follow one another.

/** Sets `out` to the sum of the columns, each times its 32-bit factor. */
export function combine(columns: usize, count: usize, height: usize, factors: usize, out: usize): void {
  const bytes = height << 2;
  memory.fill(out, 0, bytes);
  let column: usize = 0;
  for (; column + 4 <= count; column += 4) {
    const from = columns + column * bytes;
    const factor = factors + (column << 2);
    const a = v128.load32_splat(factor);
    const b = v128.load32_splat(factor, 4);
    const c = v128.load32_splat(factor, 8);
    const d = v128.load32_splat(factor, 12);
    for (let at: usize = 0; at < bytes; at += 16) {
      const cell = from + at;
      const first = f32x4.add(f32x4.mul(a, v128.load(cell)), f32x4.mul(b, v128.load(cell + bytes)));
      const second = f32x4.add(f32x4.mul(c, v128.load(cell + 2 * bytes)), f32x4.mul(d, v128.load(cell + 3 * bytes)));
      v128.store(out + at, f32x4.add(v128.load(out + at), f32x4.add(first, second)));
    }
  }
  for (; column < count; column++) {
    const from = columns + column * bytes;
    const factor = v128.load32_splat(factors + (column << 2));
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(out + at, f32x4.add(v128.load(out + at), f32x4.mul(factor, v128.load(from + at))));
    }
  }
}

function sumOfLanes(lanes: v128): f32 {
  const low = f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1);
  return low + (f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3));
}

/** Adds each column's dot product with `vector` to its 64-bit entry in `sums`. */
export function project(columns: usize, count: usize, height: usize, vector: usize, sums: usize): void {
  const bytes = height << 2;
  for (let column: usize = 0; column < count; column++) {
    const from = columns + column * bytes;
    let even = f32x4.splat(0);
    let odd = even;
    for (let at: usize = 0; at < bytes; at += 32) {
      even = f32x4.add(even, f32x4.mul(v128.load(from + at), v128.load(vector + at)));
      odd = f32x4.add(odd, f32x4.mul(v128.load(from + at, 16), v128.load(vector + at, 16)));
    }
    const entry = sums + (column << 3);
    store<f64>(entry, load<f64>(entry) + <f64>sumOfLanes(f32x4.add(even, odd)));
  }
}

/** Turns the first `rows` values, which are base-2 logarithms, into probabilities, and the rest into zeros. */
export function softmax(values: usize, rows: usize, height: usize): void {
  const end = values + (height << 2);
  for (let at = values + (rows << 2); at < end; at += 4) store<f32>(at, -Infinity);
  let peaks = v128.load(values);
  for (let at = values; at < end; at += 16) peaks = f32x4.pmax(peaks, v128.load(at));
  peaks = f32x4.pmax(peaks, v128.shuffle<f32>(peaks, peaks, 2, 3, 0, 1));
  peaks = f32x4.pmax(peaks, v128.shuffle<f32>(peaks, peaks, 1, 0, 3, 2));
  // Anything this far below the peak counts as zero, which keeps slow denormal numbers out.
  const floor = f32x4.splat(-40);
  let sums = f32x4.splat(0);
  for (let at = values; at < end; at += 16) {
    const exponent = f32x4.pmax(floor, f32x4.sub(v128.load(at), peaks));
    const whole = f32x4.nearest(exponent);
    // Taylor's series for the fraction; the whole part goes straight into the float's exponent bits.
    const x = f32x4.mul(f32x4.sub(exponent, whole), f32x4.splat(Mathf.LN2));
    let power = f32x4.add(f32x4.splat(1.0 / 120), f32x4.mul(x, f32x4.splat(1.0 / 720)));
    power = f32x4.add(f32x4.splat(1.0 / 24), f32x4.mul(x, power));
    power = f32x4.add(f32x4.splat(1.0 / 6), f32x4.mul(x, power));
    power = f32x4.add(f32x4.splat(0.5), f32x4.mul(x, power));
    power = f32x4.add(f32x4.splat(1), f32x4.mul(x, power));
    power = f32x4.add(f32x4.splat(1), f32x4.mul(x, power));
    power = i32x4.add(power, i32x4.shl(i32x4.trunc_sat_f32x4_s(whole), 23));
    power = v128.and(power, f32x4.gt(exponent, floor));
    v128.store(at, power);
    sums = f32x4.add(sums, power);
  }
  const share = f32x4.splat(1 / sumOfLanes(sums));
  for (let at = values; at < end; at += 16) v128.store(at, f32x4.mul(share, v128.load(at)));
}

/** Replaces each gain by its probability times its distance from the expected gain. */
export function weighDeviations(gains: usize, probabilities: usize, height: usize): void {
  const bytes = height << 2;
  let sums = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    sums = f32x4.add(sums, f32x4.mul(v128.load(gains + at), v128.load(probabilities + at)));
  }
  const mean = f32x4.splat(sumOfLanes(sums));
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(gains + at, f32x4.mul(f32x4.sub(v128.load(gains + at), mean), v128.load(probabilities + at)));
  }
}
