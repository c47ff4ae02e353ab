export interface Progress {
  advance(steps?: number): void;
  finish(): void;
}

/** Where long work says how it is going. Stages never write to the terminal themselves. */
export interface Reporter {
  /** Starts a piece of work of `total` steps, or of unknown length. */
  begin(label: string, total?: number): Progress;
  note(message: string): void;
  warn(message: string): void;
}

const ignore = (): void => {};

export const silentReporter: Reporter = {
  begin: () => ({ advance: ignore, finish: ignore }),
  note: ignore,
  warn: ignore,
};
