// Vector arithmetic for the context network, in AssemblyScript. src/neural/ lays out the memory.
// Arguments of type usize are addresses; `bytes` is the size of one vector and a multiple of 64.

function sumLanes(v: v128): f32 {
  const pairs = f32x4.add(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function clear(out: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, f32x4.splat(0));
}

/** out = a + b */
export function add(out: usize, a: usize, b: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, f32x4.add(v128.load(a + at), v128.load(b + at)));
}

/** out += scale · a */
export function addScaled(out: usize, a: usize, scale: f32, bytes: usize): void {
  const factor = f32x4.splat(scale);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(out + at, f32x4.add(v128.load(out + at), f32x4.mul(factor, v128.load(a + at))));
  }
}

function product(a: usize, b: usize): v128 {
  return f32x4.mul(v128.load(a), v128.load(b));
}

function rectify(sum: v128, hidden: usize, mask: usize): v128 {
  const active = f32x4.mul(f32x4.pmax(f32x4.splat(0), sum), v128.load(mask));
  v128.store(hidden, active);
  return f32x4.mul(active, active);
}

/**
 * hidden = max(0, Σ gate ⊙ input) ⊙ mask, where `slots` lists the address of each gate's input.
 * Returns the squared length of `hidden`, and clears `gradient`.
 */
export function activate(
  hidden: usize,
  gradient: usize,
  mask: usize,
  gates: usize,
  slots: usize,
  gateCount: usize,
  bytes: usize,
): f32 {
  let squares = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let slot: usize = 0, gate = gates + at; slot < gateCount; slot++, gate += bytes) {
      const input = load<u32>(slots + 4 * slot) + at;
      a = f32x4.add(a, product(gate, input));
      b = f32x4.add(b, product(gate + 16, input + 16));
      c = f32x4.add(c, product(gate + 32, input + 32));
      d = f32x4.add(d, product(gate + 48, input + 48));
    }
    const first = f32x4.add(rectify(a, hidden + at, mask + at), rectify(b, hidden + at + 16, mask + at + 16));
    const second = f32x4.add(
      rectify(c, hidden + at + 32, mask + at + 32),
      rectify(d, hidden + at + 48, mask + at + 48),
    );
    squares = f32x4.add(squares, f32x4.add(first, second));
  }
  clear(gradient, bytes);
  return sumLanes(squares);
}

function unrectify(gradient: usize, hidden: usize, mask: usize): v128 {
  return f32x4.mul(v128.load(gradient), v128.and(f32x4.gt(v128.load(hidden), f32x4.splat(0)), v128.load(mask)));
}

/** out += slope ⊙ factor */
function addProduct(out: usize, slope: v128, factor: usize): void {
  v128.store(out, f32x4.add(v128.load(out), f32x4.mul(slope, v128.load(factor))));
}

/** Takes a gradient back through `activate`. A gate's gradient lies `gateShift` bytes after it; an input's, `inputShift`. */
export function deactivate(
  hidden: usize,
  gradient: usize,
  mask: usize,
  gates: usize,
  slots: usize,
  gateCount: usize,
  gateShift: usize,
  inputShift: usize,
  bytes: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 64) {
    const a = unrectify(gradient + at, hidden + at, mask + at);
    const b = unrectify(gradient + at + 16, hidden + at + 16, mask + at + 16);
    const c = unrectify(gradient + at + 32, hidden + at + 32, mask + at + 32);
    const d = unrectify(gradient + at + 48, hidden + at + 48, mask + at + 48);
    for (let slot: usize = 0, gate = gates + at; slot < gateCount; slot++, gate += bytes) {
      const input = load<u32>(slots + 4 * slot) + at;
      const ofGate = gate + gateShift;
      const ofInput = input + inputShift;
      addProduct(ofGate, a, input);
      addProduct(ofGate + 16, b, input + 16);
      addProduct(ofGate + 32, c, input + 32);
      addProduct(ofGate + 48, d, input + 48);
      addProduct(ofInput, a, gate);
      addProduct(ofInput + 16, b, gate + 16);
      addProduct(ofInput + 32, c, gate + 32);
      addProduct(ofInput + 48, d, gate + 48);
    }
  }
}

/** hidden · (a + b) */
export function dotWithSum(hidden: usize, a: usize, b: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    sum = f32x4.add(sum, f32x4.mul(v128.load(hidden + at), f32x4.add(v128.load(a + at), v128.load(b + at))));
  }
  return sumLanes(sum);
}

export function squaredLength(a: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) sum = f32x4.add(sum, f32x4.mul(v128.load(a + at), v128.load(a + at)));
  return sumLanes(sum);
}

/** gradient += error · (a + b), then a += stepA · hidden and b += stepB · hidden. */
export function learnOutput(
  gradient: usize,
  hidden: usize,
  a: usize,
  b: usize,
  error: f32,
  stepA: f32,
  stepB: f32,
  bytes: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const first = v128.load(a + at);
    const second = v128.load(b + at);
    const active = v128.load(hidden + at);
    v128.store(
      gradient + at,
      f32x4.add(v128.load(gradient + at), f32x4.mul(f32x4.splat(error), f32x4.add(first, second))),
    );
    v128.store(a + at, f32x4.add(first, f32x4.mul(f32x4.splat(stepA), active)));
    v128.store(b + at, f32x4.add(second, f32x4.mul(f32x4.splat(stepB), active)));
  }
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

/** out = Σ gate ⊙ input, rounded to 16 bits. `slots` is as in `activate`. */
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
