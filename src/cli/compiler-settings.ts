import { setFlagsFromString } from 'node:v8';

const MEASURED_ON_V8 = '11.';

/**
 * Each worker optimises the engine's code anew, on cores that the workers already fill. Optimising only what is very
 * hot, with less inlining, takes a fifth off a run of a few seconds. The flags hold for the whole process, so only
 * commands set them, and they differ between versions of V8.
 */
export function optimiseSparingly(): void {
  if (!process.versions.v8.startsWith(MEASURED_ON_V8)) return;
  for (const flag of [
    '--interrupt-budget=400000',
    '--max-inlined-bytecode-size-cumulative=400',
    '--no-turbo-loop-peeling',
  ])
    setFlagsFromString(flag);
}
