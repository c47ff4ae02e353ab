// Limited-memory BFGS (Nocedal 1980) with a bisecting line search for the weak Wolfe conditions, which also
// copes with objectives that are not convex or have a kink.

/** Returns the value at `point` and adds the gradient into `gradient`, which arrives zeroed. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

export interface MinimiseOptions {
  /** The most steps to take (default 100). A step usually costs one evaluation. */
  readonly iterations?: number;
  /** Stop once three steps in a row each gain less than this share of the value, or of 1 if larger (default 1e-6). */
  readonly tolerance?: number;
  /** Steps remembered; each holds two vectors (default 8). */
  readonly memory?: number;
}

export interface Minimum {
  readonly point: Float64Array;
  readonly value: number;
}

interface Probe {
  readonly point: Float64Array;
  readonly gradient: Float64Array;
  value: number;
}

interface Step {
  readonly move: Float64Array;
  readonly gradientChange: Float64Array;
  curvature: number;
}

const SUFFICIENT_DECREASE = 1e-4;
const SUFFICIENT_FLATTENING = 0.9;
const MAX_TRIALS = 30;
const SMALL_STEPS_TO_STOP = 3;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** The two-loop recursion. With no history it gives the steepest descent, at unit length. */
function findDirection(history: readonly Step[], gradient: Float64Array, direction: Float64Array): void {
  direction.set(gradient);
  const shares = new Float64Array(history.length);
  for (let k = history.length - 1; k >= 0; k--) {
    shares[k] = dot(history[k].move, direction) / history[k].curvature;
    addScaled(direction, -shares[k], history[k].gradientChange);
  }
  const last = history.at(-1);
  const scale = last
    ? last.curvature / dot(last.gradientChange, last.gradientChange)
    : 1 / Math.sqrt(dot(gradient, gradient));
  for (let i = 0; i < direction.length; i++) direction[i] *= -scale;
  history.forEach(({ move, gradientChange, curvature }, k) => {
    addScaled(direction, -shares[k] - dot(gradientChange, direction) / curvature, move);
  });
}

/** Leaves a lower point along `direction` in `to`, or returns false. */
function searchLine(objective: Objective, from: Probe, direction: Float64Array, to: Probe): boolean {
  const slope = dot(from.gradient, direction);
  if (!(slope < 0)) return false;
  const evaluate = (length: number): void => {
    to.point.set(from.point);
    addScaled(to.point, length, direction);
    to.value = objective(to.point, to.gradient.fill(0));
  };
  let tooShort = 0;
  let tooLong = Infinity;
  for (let trial = 0, length = 1; trial < MAX_TRIALS; trial++) {
    evaluate(length);
    if (!Number.isFinite(to.value) || to.value > from.value + SUFFICIENT_DECREASE * length * slope) tooLong = length;
    else if (dot(to.gradient, direction) < SUFFICIENT_FLATTENING * slope) tooShort = length;
    else return true;
    if (tooLong === Infinity) length *= 4;
    else length = tooShort === 0 ? tooLong / 4 : (tooShort + tooLong) / 2;
  }
  if (tooShort > 0) evaluate(tooShort);
  return tooShort > 0;
}

function remember(history: Step[], memory: number, from: Probe, to: Probe): void {
  const size = from.point.length;
  const recycled = history.length >= memory ? history.shift() : undefined;
  const step = recycled ?? { move: new Float64Array(size), gradientChange: new Float64Array(size), curvature: 0 };
  for (let i = 0; i < size; i++) {
    step.move[i] = to.point[i] - from.point[i];
    step.gradientChange[i] = to.gradient[i] - from.gradient[i];
  }
  step.curvature = dot(step.move, step.gradientChange);
  if (step.curvature > 0) history.push(step);
}

/** A local minimum near `start`, which is left as it is. */
export function minimise(objective: Objective, start: Float64Array, options: MinimiseOptions = {}): Minimum {
  const { iterations = 100, tolerance = 1e-6, memory = 8 } = options;
  const probe = (): Probe => ({ point: new Float64Array(start), gradient: new Float64Array(start.length), value: 0 });
  let current = probe();
  let next = probe();
  current.value = objective(current.point, current.gradient);
  const direction = new Float64Array(start.length);
  const history: Step[] = [];
  for (let iteration = 0, smallSteps = 0; iteration < iterations && smallSteps < SMALL_STEPS_TO_STOP; iteration++) {
    findDirection(history, current.gradient, direction);
    if (!searchLine(objective, current, direction, next)) {
      if (history.length === 0) break;
      // The remembered curvature may be what misleads; steepest descent gets one try.
      history.length = 0;
      continue;
    }
    remember(history, memory, current, next);
    smallSteps = current.value - next.value <= tolerance * Math.max(1, Math.abs(next.value)) ? smallSteps + 1 : 0;
    [current, next] = [next, current];
  }
  return { point: current.point, value: current.value };
}
