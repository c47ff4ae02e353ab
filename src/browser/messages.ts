// What the page and its worker agree on.
import type { Failure } from '../core/errors.js';
import type { Lessons } from '../engine/component.js';
import type { TranslateOptions } from '../engine/translation.js';

/** Terms that must be obeyed, and corrections, as `fuge learn` would store them. */
export type LoadOptions = Partial<Lessons>;

export type Request =
  | { readonly folder: string; readonly options: LoadOptions }
  | { readonly input: string | readonly string[]; readonly options: TranslateOptions };

export type Reply = { readonly output: unknown } | { readonly failure: Failure };
