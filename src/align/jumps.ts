// How far the link of the next word lies from the link of this one, for each class of word that is left.
import { MAX_PIECE_WORDS } from './pieces.js';
import { JUMP_CLASSES } from './side.js';

/** Jumps of this length or more share a bucket. */
const FAR = 9;
/** How many jumps' worth a class borrows from all classes together. */
const POOLED_COUNT = 30;
const BUCKETS = 2 * FAR + 1;
/** A class's weights run from a jump of minus this to a jump of this. */
export const MAX_JUMP = MAX_PIECE_WORDS + 8;
export const JUMP_ROW = 2 * MAX_JUMP + 1;

export const emptyJumpCounts = (): Float64Array => new Float64Array(JUMP_CLASSES * BUCKETS);

export function jumpBucket(jumpClass: number, jump: number): number {
  return jumpClass * BUCKETS + FAR + Math.max(-FAR, Math.min(FAR, jump));
}

/** Pseudo-counts that favour the next word; they alone guide the first round. */
const priorCount = (jump: number): number => 0.5 + 20 / (1 + Math.abs(jump - 1)) ** 2;

/** The part of its bucket's weight that a jump gets. */
const shareOfBucket = (jump: number): number => (Math.abs(jump) < FAR ? 1 : FAR / (jump * jump));

/** Fills `JUMP_CLASSES` rows of `JUMP_ROW` weights, as far as jumps of `longest`. A class leans on all the classes. */
export function fillJumpWeights(counts: Float64Array, longest: number, out: Float32Array): void {
  const pooled = Float64Array.from({ length: BUCKETS }, (_, bucket) => priorCount(bucket - FAR));
  counts.forEach((count, at) => (pooled[at % BUCKETS] += count));
  const total = pooled.reduce((sum, count) => sum + count);
  for (let jump = -longest; jump <= longest; jump++) {
    const backOff = (POOLED_COUNT * pooled[jumpBucket(0, jump)]) / total;
    const share = shareOfBucket(jump);
    for (let jumpClass = 0; jumpClass < JUMP_CLASSES; jumpClass++) {
      out[jumpClass * JUMP_ROW + MAX_JUMP + jump] = (counts[jumpBucket(jumpClass, jump)] + backOff) * share;
    }
  }
}
