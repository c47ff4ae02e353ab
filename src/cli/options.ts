import { InvalidArgumentError, type Command } from 'commander';

const MAX_THREADS = 256;

export interface ComputeOptions {
  readonly threads?: number;
  readonly seed?: number;
  readonly quiet?: boolean;
}

/** A parser for a flag that takes a whole number in a range. */
export function wholeNumber(least: number, most: number = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

export function share(text: string): number {
  if (/^[\d.]+$/.test(text) && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('Expected a number from 0 to 1.');
}

/** Adds the flags that every computing command takes. */
export function withComputeOptions(command: Command): Command {
  return command
    .option('--threads <n>', 'threads to use (default: all cores)', wholeNumber(1, MAX_THREADS))
    .option('--seed <n>', 'seed for random choices (default: 1)', wholeNumber(0))
    .option('--quiet', 'print no progress or warnings');
}
