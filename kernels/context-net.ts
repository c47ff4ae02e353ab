// Vector arithmetic for the context network, in AssemblyScript. src/decoder/context/ lays out the memory.
// Arguments of type usize are addresses; `bytes` is the size of one vector and a multiple of 16.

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

/** out += a ⊙ b */
export function addProduct(out: usize, a: usize, b: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(out + at, f32x4.add(v128.load(out + at), f32x4.mul(v128.load(a + at), v128.load(b + at))));
  }
}

/** hidden = max(0, hidden) ⊙ mask */
export function rectify(hidden: usize, mask: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(hidden + at, f32x4.mul(f32x4.pmax(f32x4.splat(0), v128.load(hidden + at)), v128.load(mask + at)));
  }
}

/** Takes a gradient back through `rectify`. */
export function unrectify(gradient: usize, hidden: usize, mask: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const open = v128.and(f32x4.gt(v128.load(hidden + at), f32x4.splat(0)), v128.load(mask + at));
    v128.store(gradient + at, f32x4.mul(v128.load(gradient + at), open));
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

/** Takes a gradient back through `gate ⊙ input`, adding to the gradients of both. */
export function learnGated(
  gradient: usize,
  gate: usize,
  input: usize,
  gateGradient: usize,
  inputGradient: usize,
  bytes: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const slope = v128.load(gradient + at);
    v128.store(gateGradient + at, f32x4.add(v128.load(gateGradient + at), f32x4.mul(slope, v128.load(input + at))));
    v128.store(inputGradient + at, f32x4.add(v128.load(inputGradient + at), f32x4.mul(slope, v128.load(gate + at))));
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
