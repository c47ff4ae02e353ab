// A route is declared once; its schemas both check requests and make the OpenAPI description.
import { z } from 'zod';
import type { Task } from '../core/task.js';
import { Upload, type Fields } from './body.js';
import type { Downloads } from './downloads.js';
import type { Limits } from './limits.js';
import { HttpError, type Reply } from './reply.js';
import type { Shelf } from './shelf.js';

export interface Services {
  readonly shelf: Shelf;
  readonly downloads: Downloads;
  readonly limits: Limits;
  readonly needsKey: boolean;
  readonly readOnly: boolean;
  /** How many requests are in progress. */
  queued(): number;
}

export interface Call extends Services {
  /** Aborted if the client leaves. */
  readonly signal: AbortSignal;
  /** The server's address as the client knows it. */
  readonly origin: string;
  /** Runs a task on the thread that is kept for files. */
  offLoop<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
}

interface Description {
  readonly method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  /** May end in `{name}`, which then arrives as that field. */
  readonly path: string;
  readonly summary: string;
  /** Needs no key and no place in the queue. Its body is not read. */
  readonly open?: boolean;
  /** Changes a model, so `--read-only` turns it off. */
  readonly writes?: boolean;
}

export interface Route extends Description {
  readonly fields: z.ZodObject;
  /** Left out if the answer is not JSON. */
  readonly answer?: z.ZodType;
  /** Resolves to a `Reply`, or to a value to send as JSON. */
  run(fields: Fields, call: Call): Promise<unknown>;
}

export const takesUpload = ({ fields }: Route): boolean => 'file' in fields.shape;

export const uploadField = z.instanceof(Upload, { error: 'expected a file in a multipart form' });
export const modelField = z.string().optional().describe('A name from /api/models. Default: the first.');
export const encodingField = z
  .string()
  .max(40)
  .optional()
  .describe('For text with no byte-order mark. Default: detected.');

/** For a list that goes in a form, beside a file. */
export const jsonField = z.string().transform((text, context): unknown => {
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue('expected JSON');
    return z.NEVER;
  }
});

function checked<Schema extends z.ZodObject>(schema: Schema, fields: Fields): z.output<Schema> {
  const { data, error } = schema.safeParse(fields);
  if (!error) return data;
  const { path, message } = error.issues[0];
  const given = fields[String(path[0])];
  const isMissing = given === undefined || given === '' || (Array.isArray(given) && given.length === 0);
  const cause = isMissing ? `missing ${String(path[0])} parameter` : `${path.join('.')}: ${message}`;
  throw new HttpError(400, `Invalid request: ${cause}`);
}

type Answer<Schema> = Schema extends z.ZodType ? z.output<Schema> : Reply;

export function defineRoute<In extends z.ZodObject, Out extends z.ZodType | undefined = undefined>(
  description: Description & { readonly fields: In; readonly answer?: Out },
  handle: (fields: z.output<In>, call: Call) => NoInfer<Answer<Out> | Promise<Answer<Out>>>,
): Route {
  return { ...description, run: async (fields, call) => handle(checked(description.fields, fields), call) };
}
