import { defineTask } from '../core/task.js';
import { trainRoleModel } from './coining/roles.js';
import { tagNewWords, tagWords, type TaggedWords, type TaggingInput } from './coining/tagging.js';
import { formatParts } from './gold.js';
import { trainMergeModel } from './merge/train.js';
import type { CompoundModel, SplitterName } from './model.js';
import { Splitter } from './splitter.js';

export interface LinesToSplit {
  readonly model: CompoundModel;
  readonly method?: SplitterName;
  readonly lines: readonly string[];
  readonly json: boolean;
}

function describeLine(line: string, splitter: Splitter, json: boolean): string {
  const words = line.normalize('NFC').match(/\S+/g) ?? [];
  const cuts = words.map((word) => splitter.split(word));
  const [word, split] = [words.join(' '), cuts.map(formatParts).join(' ')];
  if (json) return JSON.stringify({ word, split, parts: cuts.flat() });
  return word === '' ? '' : `${word}\t${split}`;
}

/** What `fuge split` prints for the lines. */
export function splitLines({ model, method, lines, json }: LinesToSplit): string {
  const splitter = new Splitter(model, method);
  return lines.map((line) => `${describeLine(line, splitter, json)}\n`).join('');
}

export const splitLinesTask = defineTask('compounds/split-lines', splitLines);

export const tagWordsTask = defineTask('compounds/tags', ({ base, ...input }: TaggingInput & { base?: TaggedWords }) =>
  base ? tagNewWords(input, base) : tagWords(input),
);
export const rolesTask = defineTask('compounds/roles', trainRoleModel);
export const mergeModelTask = defineTask('compounds/merging', trainMergeModel);
