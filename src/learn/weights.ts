import { allocateShared, sharedFloat32 } from '../core/arrays.js';

/** The weights of a linear model, in units of `step`: exact while it learns, and then rounded to 8 bits. */
export interface Weights {
  readonly weights: Float32Array | Int8Array;
  /** Absent where they are exact. */
  readonly step?: number;
}

const LARGEST = 127;

export function rounded(exact: Float32Array): Weights {
  let largest = 0;
  for (let at = 0; at < exact.length; at++) largest = Math.max(largest, Math.abs(exact[at]));
  const step = largest / LARGEST || 1;
  const weights = allocateShared<Int8Array>(Int8Array, exact.length);
  for (let at = 0; at < exact.length; at++) weights[at] = Math.round(exact[at] / step);
  return { weights, step };
}

/** A copy to go on learning from. */
export function unrounded({ weights, step = 1 }: Weights): Float32Array {
  const exact = sharedFloat32(weights.length);
  for (let at = 0; at < weights.length; at++) exact[at] = weights[at] * step;
  return exact;
}
