const MEGABYTE = 2 ** 20;

/** docs/server.md states these. */
export const LIMITS = {
  bodyBytes: 5 * MEGABYTE,
  uploadBytes: 20 * MEGABYTE,
  /** A segment is one job, so this bounds how long a thread can be kept from other requests. */
  segmentCharacters: 10_000,
  segments: 100_000,
  /** Explanations and term candidates are some hundred times the size of their text. */
  detailedCharacters: 20_000,
  alternatives: 10,
  /** Deep, because a 429 makes Weblate pause for half an hour. */
  queuedRequests: 2000,
  queuedBytes: 256 * MEGABYTE,
  downloadBytes: 256 * MEGABYTE,
  downloadMs: 30 * 60_000,
  shutdownMs: 30_000,
};

export type Limits = Readonly<typeof LIMITS>;

export const describeBytes = (bytes: number): string =>
  bytes >= MEGABYTE ? `${Math.round(bytes / MEGABYTE)} MB` : `${bytes} bytes`;
