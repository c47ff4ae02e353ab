// Scoring with the context network, in AssemblyScript. src/neural/ lays out the memory.
// Arguments of type usize are addresses; `bytes` is the size of one vector and a multiple of 64.

export function clear(out: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, f32x4.splat(0));
}

function product(a: usize, b: usize): v128 {
  return f32x4.mul(v128.load(a), v128.load(b));
}

/** The trained network in integers: max(0, source + last + beforeLast) · output. `source` is 16-bit, the rest 8-bit. */
export function scoreWord(source: usize, last: usize, beforeLast: usize, output: usize, width: usize): i32 {
  let sum = i32x4.splat(0);
  for (let at: usize = 0; at < width; at += 8) {
    const history = i16x8.add(v128.load8x8_s(last + at), v128.load8x8_s(beforeLast + at));
    const hidden = i16x8.max_s(i16x8.add(v128.load(source + 2 * at), history), i16x8.splat(0));
    sum = i32x4.add(sum, i32x4.dot_i16x8_s(hidden, v128.load8x8_s(output + at)));
  }
  const pairs = i32x4.add(sum, v128.shuffle<i32>(sum, sum, 2, 3, 0, 1));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}

/** out += scale · row, where `row` is 8-bit. */
export function addRow(out: usize, row: usize, scale: f32, width: usize): void {
  const factor = f32x4.splat(scale);
  for (let at: usize = 0; at < width; at += 4) {
    const values = f32x4.convert_i32x4_s(
      i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(v128.load32_zero(row + at))),
    );
    v128.store(out + 4 * at, f32x4.add(v128.load(out + 4 * at), f32x4.mul(factor, values)));
  }
}

/** out = Σ gate ⊙ input, rounded to 16 bits. `slots` lists the address of each gate's input. */
export function sumSlots(out: usize, gates: usize, slots: usize, gateCount: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    let a = f32x4.splat(0);
    let b = a;
    for (let slot: usize = 0, gate = gates + at; slot < gateCount; slot++, gate += bytes) {
      const input = load<u32>(slots + 4 * slot) + at;
      a = f32x4.add(a, product(gate, input));
      b = f32x4.add(b, product(gate + 16, input + 16));
    }
    const first = i32x4.trunc_sat_f32x4_s(f32x4.nearest(a));
    v128.store(out + at / 2, i16x8.narrow_i32x4_s(first, i32x4.trunc_sat_f32x4_s(f32x4.nearest(b))));
  }
}
