import { stringAt } from '../core/string-list.js';
import type { ModelData } from '../pipeline/components.js';
import { termModelOf } from './term-model.js';

export interface MinedTerm {
  readonly source: string;
  readonly target: string;
  /** How often the memory has the pair. */
  readonly count: number;
}

/** The term pairs that training found in the memory, in lower case, most frequent first. An imported model has none. */
export function minedGlossary(model: ModelData): MinedTerm[] {
  const mined = termModelOf(model)?.mined;
  if (!mined) return [];
  return Array.from(mined.counts, (count, at) => ({
    source: stringAt(mined.sources, at),
    target: stringAt(mined.targets, at),
    count,
  }));
}
