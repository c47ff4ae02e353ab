// How the commands that compute on threads set V8 up.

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

/**
 * On a large machine V8 lets each thread's garbage grow to several times its live data. These are the percentages that it
 * may add. Training needs the most memory, and so is held tighter, which would cost translation a tenth of its time.
 */
const GARBAGE_PERCENT: ReadonlyMap<string, number> = new Map(Object.entries({ train: 25, translate: 70, terms: 70 }));
const SMALL_NURSERY = '--max-semi-space-size=8';

/** The flags hold for the whole process, so only commands set them, and they differ between versions of V8. */
export async function suitV8To(command: string): Promise<void> {
  const percent = GARBAGE_PERCENT.get(command);
  if (percent === undefined || !process.versions.v8.startsWith(MEASURED_ON_V8)) return;
  const { setFlagsFromString } = await import('node:v8');
  for (const flag of [...SPARING_COMPILER, SMALL_NURSERY, `--heap-growing-percent=${percent}`])
    setFlagsFromString(flag);
}
