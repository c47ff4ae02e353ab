// Fairness. A request is cut into small jobs and has only a few of them in line at a time, so a newcomer waits for
// a few jobs of each other request and never for a whole one.
import type { Limits } from './limits.js';
import { HttpError } from './reply.js';

/** Lets `slots` jobs run at once, first come first served. */
export class Turns {
  private readonly waiting: (() => void)[] = [];

  constructor(private slots: number) {}

  /** A job whose client has left by its turn is skipped. */
  async take<T>(signal: AbortSignal, job: () => Promise<T>): Promise<T> {
    if (this.slots > 0) this.slots--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      signal.throwIfAborted();
      return await job();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.slots++;
    }
  }
}

/** Maps in order, `width` items at a time, and starts no more after a failure. */
export async function mapFewAtATime<Item, Result>(
  items: readonly Item[],
  width: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results = new Array<Result>(items.length);
  let next = 0;
  const lane = async (): Promise<void> => {
    try {
      for (let at: number; (at = next++) < items.length;) results[at] = await work(items[at]);
    } finally {
      next = items.length;
    }
  };
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, lane));
  return results;
}

export interface Admitted {
  hold(bytes: number): void;
  leave(): void;
}

/** Counts the requests in progress and their bodies, and refuses those that do not fit. */
export class Admission {
  requests: number = 0;
  private bytes: number = 0;

  constructor(private readonly limits: Limits) {}

  enter(): Admitted {
    const busy = (): HttpError => new HttpError(429, 'the queue is full; try again shortly', { 'retry-after': '5' });
    if (this.requests >= this.limits.queuedRequests) throw busy();
    this.requests++;
    let held = 0;
    return {
      hold: (bytes) => {
        if (this.bytes + bytes > this.limits.queuedBytes) throw busy();
        this.bytes += bytes;
        held += bytes;
      },
      leave: () => {
        this.requests--;
        this.bytes -= held;
      },
    };
  }
}
