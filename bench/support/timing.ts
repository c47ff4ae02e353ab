// Wall-clock time of whole processes. Peak memory and CPU time come from GNU time, where it is installed.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './data.js';

const GNU_TIME = ['time', 'gtime'].find((program) =>
  /GNU/.test(spawnSync(program, ['--version']).stdout?.toString() ?? ''),
);
const LOG_TAIL_CHARACTERS = 2000;
const scratch = scratchFolder();

export interface Step {
  /** The program and its arguments. No shell sees them. */
  readonly command: readonly string[];
  /** Files for standard input and output. Without them there is no input, and output is dropped. */
  readonly stdin?: string;
  readonly stdout?: string;
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
}

export interface Timing {
  readonly seconds: number;
  readonly cpuSeconds?: number;
  /** The peak resident memory of the largest process. */
  readonly peakMegabytes?: number;
}

/** Runs a step once. If it fails, the error holds the end of what it wrote to standard error. */
export function runStep({ command, stdin, stdout, cwd, env }: Step): Timing {
  const [usage, log] = [join(scratch, 'usage'), join(scratch, 'log')];
  const [program, ...args] = GNU_TIME ? [GNU_TIME, '-f', '%M %U %S', '-o', usage, ...command] : command;
  const stdio = [
    stdin ? openSync(stdin, 'r') : 'ignore',
    stdout ? openSync(stdout, 'w') : 'ignore',
    openSync(log, 'w'),
  ] as const;
  const started = performance.now();
  const { status, signal, error } = spawnSync(program, args, {
    stdio: [...stdio],
    cwd,
    env: { ...process.env, ...env },
  });
  const seconds = (performance.now() - started) / 1000;
  for (const stream of stdio) if (stream !== 'ignore') closeSync(stream);
  if (status !== 0) {
    const tail = readFileSync(log, 'utf8').slice(-LOG_TAIL_CHARACTERS);
    throw new Error(`${command.join(' ')} failed (${error?.message ?? signal ?? `exit ${status}`})\n${tail}`);
  }
  if (!GNU_TIME) return { seconds };
  const [kilobytes, user, system] = readFileSync(usage, 'utf8').split(' ').map(Number);
  return { seconds, cpuSeconds: user + system, peakMegabytes: Math.round(kilobytes / 1024) };
}

/** The cost of doing these one after another. */
export function totalTiming(timings: readonly Timing[]): Timing {
  const sum = (key: keyof Timing): number => timings.reduce((total, timing) => total + (timing[key] ?? 0), 0);
  if (!GNU_TIME) return { seconds: sum('seconds') };
  const peakMegabytes = Math.max(...timings.map((timing) => timing.peakMegabytes ?? 0));
  return { seconds: sum('seconds'), cpuSeconds: sum('cpuSeconds'), peakMegabytes };
}

/** The run of median length: the slower of two. */
export const medianTiming = <Run extends Timing>(runs: readonly Run[]): Run =>
  runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];

/** Runs the steps in order, `runs` times over, and returns the median run. */
export const timeSteps = (steps: readonly Step[], runs: number): Timing =>
  medianTiming(Array.from({ length: runs }, () => totalTiming(steps.map(runStep))));
