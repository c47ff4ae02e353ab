export interface BenchSettings {
  /** The folder of peers' checkouts (see peers.ts). Without it, Fuge is measured alone. */
  readonly peers?: string;
  /** Built checkouts of other versions of Fuge, to time beside this one. */
  readonly builds: readonly string[];
  /** Where trained models are kept. One that is there already is used again, except to time training. */
  readonly models: string;
  /** The median of this many runs counts. */
  readonly runs: number;
}

export const THREADS = 2;
export const fixed = (value: number | undefined, digits: number = 2): string | undefined => value?.toFixed(digits);
