import { DataError, UsageError } from '../core/errors.js';

export type Headers = Readonly<Record<string, string>>;

/** A refusal whose message is meant for the client. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Headers = {},
  ) {
    super(message);
  }
}

/** The refusal that an error stands for, or undefined if the fault is ours. */
export function refusalOf(error: unknown): HttpError | undefined {
  if (error instanceof HttpError) return error;
  return error instanceof DataError || error instanceof UsageError ? new HttpError(400, error.message) : undefined;
}

export class Reply {
  constructor(
    readonly body: string | Uint8Array,
    readonly headers: Headers,
    readonly status: number = 200,
  ) {}

  static json(value: unknown, status: number = 200, headers: Headers = {}): Reply {
    return new Reply(JSON.stringify(value), { 'content-type': 'application/json; charset=utf-8', ...headers }, status);
  }

  /** A user's file is saved, never shown: an HTML document must not run with the workbench's origin. */
  static download(name: string, bytes: Uint8Array): Reply {
    const plain = name.replace(/[^\w.-]/g, '_');
    const escaped = Buffer.from(name).toString('hex').replace(/../g, '%$&');
    return new Reply(bytes, {
      'content-type': 'application/octet-stream',
      'content-disposition': `attachment; filename="${plain}"; filename*=UTF-8''${escaped}`,
    });
  }
}

/** `guide.nb.html` for `guide.html`. */
export function translatedName(name: string, language: string, extension?: string): string {
  const [, stem, own = ''] = /^(.*?)(\.\w+)?(?:\.gz)?$/s.exec(name) ?? [];
  return `${stem.slice(0, 100)}.${language}${extension ?? own.slice(0, 20)}`;
}
