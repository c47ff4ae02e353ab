// One step of gradient descent for the context network, on one sentence pair, in AssemblyScript.
// src/neural/gradient-descent.ts lays out the memory and draws what is random. Arguments of type usize are addresses.

/** Of a vector of 64 floats. The one at address 0 stays zero, and stands for a row that a word does not have. */
const BYTES: usize = 256;
const CACHE_LINE: usize = 64;
const NOISE_WORDS: f32 = 4;
const OUTPUT_RATE: f32 = 0.5;

/** A word's record, in bytes: its dropout mask, its counts of draws, the two rows of each output, and each gate's input. */
const MASK: usize = 0;
const RIGHT_DRAWS: usize = 4;
const OUTPUT_COUNT: usize = 8;
const OUTPUTS: usize = 12;
const SLOTS: usize = 52;

let gates: usize = 0;
let gateCount: usize = 0;
let inputs: usize = 0;
let slopeShift: usize = 0;
let hidden: usize = 0;
let scalars: usize = 0;
/** Keeps the compiler from dropping the loads of `fetch`. */
export let fetched: i32 = 0;

/**
 * The gradient of a gate, an input or the hidden layer lies `shift` bytes after it. At `scalarsAt` each vector has two
 * floats: the sum of its squared gradients so far, and its bias.
 */
export function layOut(
  gatesAt: usize,
  count: usize,
  inputsAt: usize,
  hiddenAt: usize,
  shift: usize,
  scalarsAt: usize,
): void {
  gates = gatesAt;
  gateCount = count;
  inputs = inputsAt;
  hidden = hiddenAt;
  slopeShift = shift;
  scalars = scalarsAt;
}

function scalarsOf(vector: usize): usize {
  return scalars + (vector / BYTES) * 8;
}

function sumLanes(v: v128): f32 {
  const pairs = f32x4.add(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

function product(a: usize, b: usize): v128 {
  return f32x4.mul(v128.load(a), v128.load(b));
}

function dot(a: usize, b: usize): f32 {
  let first = f32x4.splat(0);
  let second = first;
  for (let at: usize = 0; at < BYTES; at += 64) {
    first = f32x4.add(first, f32x4.add(product(a + at, b + at), product(a + at + 16, b + at + 16)));
    second = f32x4.add(second, f32x4.add(product(a + at + 32, b + at + 32), product(a + at + 48, b + at + 48)));
  }
  return sumLanes(f32x4.add(first, second));
}

/** out += factor ⊙ a, for four floats. */
function addProduct(out: usize, factor: v128, a: usize): void {
  v128.store(out, f32x4.add(v128.load(out), f32x4.mul(factor, v128.load(a))));
}

/** out += scale · a */
function addScaled(out: usize, a: usize, scale: f32): void {
  const factor = f32x4.splat(scale);
  for (let at: usize = 0; at < BYTES; at += 64) {
    addProduct(out + at, factor, a + at);
    addProduct(out + at + 16, factor, a + at + 16);
    addProduct(out + at + 32, factor, a + at + 32);
    addProduct(out + at + 48, factor, a + at + 48);
  }
}

/** To five digits. The library's own keeps a table in the memory, which here is all the caller's. */
function exp(x: f32): f32 {
  const power = Mathf.min(Mathf.max(x, -60), 60) * Mathf.LOG2E;
  const whole = nearest<f32>(power);
  const rest = (power - whole) * Mathf.LN2;
  const series: f32 = 1 + rest * (1 + rest * (0.5 + rest * (0.16666667 + rest * (0.04166667 + rest * 0.00833333))));
  return series * reinterpret<f32>((i32(whole) + 127) << 23);
}

/** AdaGrad by row. */
function stepFor(vector: usize, squaredGradient: f32): f32 {
  if (vector === 0) return 0;
  const sum = load<f32>(scalarsOf(vector)) + squaredGradient;
  store<f32>(scalarsOf(vector), sum);
  return 1 / Mathf.sqrt(sum);
}

/** Brings the listed vectors into the processor's cache. Loads that need not wait for each other overlap. */
function fetch(list: usize, count: usize): void {
  let bits = 0;
  for (let end = list + 4 * count; list < end; list += 4) {
    const vector = load<usize>(list);
    for (let at: usize = 0; at < BYTES; at += CACHE_LINE) bits ^= load<i32>(vector + at);
  }
  fetched ^= bits;
}

function rectify(sum: v128, at: usize, mask: usize): void {
  v128.store(hidden + at, f32x4.mul(f32x4.pmax(f32x4.splat(0), sum), v128.load(mask + at)));
  v128.store(hidden + slopeShift + at, f32x4.splat(0));
}

/** hidden = max(0, Σ gate ⊙ input) ⊙ mask. Its gradient is cleared. */
function activate(slots: usize, mask: usize): void {
  const end = slots + 4 * gateCount;
  for (let at: usize = 0; at < BYTES; at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let slot = slots, gate = gates + at; slot < end; slot += 4, gate += BYTES) {
      const input = load<usize>(slot) + at;
      a = f32x4.add(a, product(gate, input));
      b = f32x4.add(b, product(gate + 16, input + 16));
      c = f32x4.add(c, product(gate + 32, input + 32));
      d = f32x4.add(d, product(gate + 48, input + 48));
    }
    rectify(a, at, mask);
    rectify(b, at + 16, mask);
    rectify(c, at + 32, mask);
    rectify(d, at + 48, mask);
  }
}

function unrectify(at: usize, mask: usize): v128 {
  const isActive = f32x4.gt(v128.load(hidden + at), f32x4.splat(0));
  return f32x4.mul(v128.load(hidden + slopeShift + at), v128.and(isActive, v128.load(mask + at)));
}

/** Takes the hidden layer's gradient back through `activate`. */
function deactivate(slots: usize, mask: usize): void {
  const end = slots + 4 * gateCount;
  const shift = slopeShift;
  for (let at: usize = 0; at < BYTES; at += 64) {
    const a = unrectify(at, mask);
    const b = unrectify(at + 16, mask);
    const c = unrectify(at + 32, mask);
    const d = unrectify(at + 48, mask);
    for (let slot = slots, gate = gates + at; slot < end; slot += 4, gate += BYTES) {
      const input = load<usize>(slot) + at;
      addProduct(gate + shift, a, input);
      addProduct(gate + shift + 16, b, input + 16);
      addProduct(gate + shift + 32, c, input + 32);
      addProduct(gate + shift + 48, d, input + 48);
      addProduct(input + shift, a, gate);
      addProduct(input + shift + 16, b, gate + 16);
      addProduct(input + shift + 32, c, gate + 32);
      addProduct(input + shift + 48, d, gate + 48);
    }
  }
}

/** For a word, of the rows `own` and `ending`, that came up `asTruth` times as right and `draws` times in all. */
function learnOutput(own: usize, ending: usize, asTruth: f32, draws: f32, squaredHidden: f32, pace: f32): void {
  const biases = load<f32>(scalarsOf(own), 4) + load<f32>(scalarsOf(ending), 4);
  const score = dot(hidden, own) + dot(hidden, ending) + biases;
  const error = asTruth - draws / (1 + NOISE_WORDS * exp(-score));
  const squared = error * error * squaredHidden;
  const ownStep = OUTPUT_RATE * pace * error * stepFor(own, squared);
  const endingStep = OUTPUT_RATE * pace * error * stepFor(ending, squared);
  const layer = hidden;
  const slope = hidden + slopeShift;
  const errors = f32x4.splat(error);
  const ownSteps = f32x4.splat(ownStep);
  const endingSteps = f32x4.splat(endingStep);
  for (let at: usize = 0; at < BYTES; at += 16) {
    const first = v128.load(own + at);
    const second = v128.load(ending + at);
    const active = v128.load(layer + at);
    v128.store(slope + at, f32x4.add(v128.load(slope + at), f32x4.mul(errors, f32x4.add(first, second))));
    v128.store(own + at, f32x4.add(first, f32x4.mul(ownSteps, active)));
    v128.store(ending + at, f32x4.add(second, f32x4.mul(endingSteps, active)));
  }
  store<f32>(scalarsOf(own), load<f32>(scalarsOf(own), 4) + ownStep, 4);
  store<f32>(scalarsOf(ending), load<f32>(scalarsOf(ending), 4) + endingStep, 4);
}

/** The outputs learn at once. The last is the right word, and those before it are noise. */
function learnWord(record: usize, pace: f32): void {
  const mask = load<usize>(record + MASK);
  activate(record + SLOTS, mask);
  const squared = dot(hidden, hidden) + 1;
  const last = record + OUTPUTS + 8 * (load<usize>(record + OUTPUT_COUNT) - 1);
  for (let at = record + OUTPUTS; at < last; at += 8)
    learnOutput(load<usize>(at), load<usize>(at, 4), 0, 1, squared, pace);
  learnOutput(load<usize>(last), load<usize>(last, 4), 1, 1 + f32(load<i32>(record + RIGHT_DRAWS)), squared, pace);
  deactivate(record + SLOTS, mask);
}

/**
 * Each input is the sum of the two rows that `parts` lists for it. The first input is then the whole source: the
 * `sourceLength` inputs after it, summed and divided by the root of their number. `words` are the target's records.
 */
export function learnSentence(
  parts: usize,
  inputCount: usize,
  sourceLength: usize,
  words: usize,
  wordCount: usize,
  pace: f32,
): void {
  const recordBytes = SLOTS + 4 * gateCount;
  const end = words + wordCount * recordBytes;
  fetch(parts, 2 * inputCount);
  for (let record = words; record < end; record += recordBytes)
    fetch(record + OUTPUTS, 2 * load<usize>(record + OUTPUT_COUNT));

  for (let index: usize = 0, input = inputs; index < inputCount; index++, input += BYTES) {
    const first = load<usize>(parts + 8 * index);
    const second = load<usize>(parts + 8 * index, 4);
    for (let at: usize = 0; at < BYTES; at += 16)
      v128.store(input + at, f32x4.add(v128.load(first + at), v128.load(second + at)));
  }
  const share: f32 = 1 / Mathf.sqrt(f32(sourceLength));
  for (let index: usize = 1; index <= sourceLength; index++) addScaled(inputs, inputs + index * BYTES, share);
  memory.fill(inputs + slopeShift, 0, inputCount * BYTES);
  memory.fill(gates + slopeShift, 0, gateCount * BYTES);

  for (let record = words; record < end; record += recordBytes) learnWord(record, pace);

  const slopes = inputs + slopeShift;
  for (let index: usize = 1; index <= sourceLength; index++) addScaled(slopes + index * BYTES, slopes, share);
  for (let index: usize = 0, slope = slopes; index < inputCount; index++, slope += BYTES) {
    const squared = dot(slope, slope);
    for (let part = parts + 8 * index, stop = part + 8; part < stop; part += 4) {
      const row = load<usize>(part);
      if (row !== 0) addScaled(row, slope, pace * stepFor(row, squared));
    }
  }
  for (let gate = gates, stop = gates + gateCount * BYTES; gate < stop; gate += BYTES)
    addScaled(gate, gate + slopeShift, pace * stepFor(gate, dot(gate + slopeShift, gate + slopeShift)));
}
