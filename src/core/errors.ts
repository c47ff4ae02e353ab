export interface Place {
  readonly file: string;
  /** 1-based. */
  readonly line?: number;
}

/** A fault in what the user gave us. The command line prints the message alone and exits with 1. */
export class DataError extends Error {
  override readonly name = 'DataError';

  constructor(cause: string, place?: Place) {
    super(place ? `${describePlace(place)}: ${cause}` : cause);
  }
}

/** A wrong flag or setting. The command line prints the message alone and exits with 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export function describePlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function systemCodeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'is a folder, not a file',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a file of that name is in the way',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EROFS: 'the file system is read-only',
};

/** Turns a failed file operation into a message for the user. Our own errors pass unchanged. */
export function fileError(error: unknown, file: string): Error {
  if (error instanceof DataError || error instanceof UsageError) return error;
  return new DataError(SYSTEM_CAUSES[systemCodeOf(error) ?? ''] ?? messageOf(error), { file });
}

/** An error as plain data, to cross between threads. */
export interface Failure {
  readonly kind: string;
  readonly message: string;
  readonly stack?: string;
}

export function failureOf(error: unknown): Failure {
  const { name: kind, stack } = error instanceof Error ? error : new Error();
  return { kind, message: messageOf(error), stack };
}

/** Rebuilds an error that crossed threads, so that a user's mistake is still reported as one. */
export function reviveFailure({ kind, message, stack }: Failure): Error {
  if (kind === 'DataError') return new DataError(message);
  if (kind === 'UsageError') return new UsageError(message);
  return Object.assign(new Error(message), { stack });
}

/** Refuses a value that is given and is none of `names`. */
export function checkChoice(what: string, value: string | undefined, names: readonly string[]): void {
  if (value !== undefined && !names.includes(value)) throw new UsageError(`${what} must be one of ${names.join(', ')}`);
}
