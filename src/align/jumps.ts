// How far the link of the next word lies from the link of this one, for each class of word that is left.
import { MAX_PIECE_WORDS } from './pieces.js';
import { JUMP_CLASSES } from './side.js';
import { T } from './tuning.js';

/** Jumps of this length or more share a bucket. */
const FAR = 9;
const BUCKETS = 2 * FAR + 1;
/** A class's weights run from a jump of minus this to a jump of this. */
export const MAX_JUMP = MAX_PIECE_WORDS + 8;
export const JUMP_ROW = 2 * MAX_JUMP + 1;

export const emptyJumpCounts = (): Float64Array => new Float64Array(JUMP_CLASSES * BUCKETS);

export function jumpBucket(jumpClass: number, jump: number): number {
  return jumpClass * BUCKETS + FAR + Math.max(-FAR, Math.min(FAR, jump));
}

/** Fills `JUMP_CLASSES` rows of `JUMP_ROW` weights. A class leans on all classes, and they on a bias to the next word. */
export function fillJumpWeights(counts: Float64Array, out: Float32Array): void {
  const pooled = Float64Array.from(
    { length: BUCKETS },
    (_, bucket) => (20 / (1 + Math.abs(bucket - FAR - 1)) ** T.tension) * 1 + 0.5,
  );
  counts.forEach((count, at) => (pooled[at % BUCKETS] += count));
  const total = pooled.reduce((sum, count) => sum + count);
  const tail = Float64Array.from({ length: MAX_JUMP + 1 }, (_, jump) =>
    jump < FAR ? 1 : (T.tail * 0.25 * FAR * FAR) / (jump * jump),
  );
  for (let jumpClass = 0; jumpClass < JUMP_CLASSES; jumpClass++) {
    for (let jump = -MAX_JUMP; jump <= MAX_JUMP; jump++) {
      const weight = counts[jumpBucket(jumpClass, jump)] + (T.jumpA * pooled[jumpBucket(0, jump)]) / total;
      out[jumpClass * JUMP_ROW + MAX_JUMP + jump] = weight * tail[Math.abs(jump)];
    }
  }
}
