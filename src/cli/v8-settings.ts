import { setFlagsFromString } from 'node:v8';

const MEASURED_ON_V8 = '11.';

/**
 * Each worker optimises the engine's code anew, on cores that the workers already fill. Optimising only what is very
 * hot, with less inlining, takes a fifth off a run of a few seconds.
 */
const SPARING_COMPILER = [
  '--interrupt-budget=400000',
  '--max-inlined-bytecode-size-cumulative=400',
  '--no-turbo-loop-peeling',
];

/** On a large machine V8 lets each thread's garbage grow to several times its live data. This costs 1% of the time. */
const SMALL_HEAPS = ['--heap-growing-percent=25', '--max-semi-space-size=8'];

/** The flags hold for the whole process, so only commands set them, and they differ between versions of V8. */
export function suitV8ToShortRuns(): void {
  if (!process.versions.v8.startsWith(MEASURED_ON_V8)) return;
  for (const flag of [...SPARING_COMPILER, ...SMALL_HEAPS]) setFlagsFromString(flag);
}
