import { defineTask } from '../core/task.js';
import { formatPlf } from '../formats/plf.js';
import { trainRoleModel } from './coining/roles.js';
import { tagNewWords, tagWords, type TaggedWords, type TaggingInput } from './coining/tagging.js';
import { formatParts } from './gold.js';
import { trainMergeModel } from './merge/train.js';
import type { CompoundModel, SplitterName } from './model.js';
import { inCaseOf } from './spelling.js';
import { Splitter } from './splitter.js';
import { trainCompoundModel } from './train.js';

export interface LinesToSplit {
  readonly model: CompoundModel;
  readonly method?: SplitterName;
  readonly lines: readonly string[];
  readonly json: boolean;
  readonly lattice?: boolean;
}

function describeLine(line: string, splitter: Splitter, json: boolean): string {
  const words = line.normalize('NFC').match(/\S+/g) ?? [];
  const cuts = words.map((word) => splitter.split(word));
  const [word, split] = [words.join(' '), cuts.map(formatParts).join(' ')];
  if (json) return JSON.stringify({ word, split, parts: cuts.flat() });
  return word === '' ? '' : `${word}\t${split}`;
}

/** A word whole, and in free forms as training would cut it and as `split` does. Marks around it stay where they are. */
function readingsOf(written: string, splitter: Splitter): string[][] {
  const [, before, word, after] = /^(\P{L}*)(\p{L}+)(\P{L}*)$/u.exec(written) ?? [];
  if (word === undefined) return [[written]];
  const lower = word.toLowerCase();
  const cuts = [splitter.splitForTranslation(lower), splitter.split(lower)].filter(({ length }) => length > 1);
  const texts = cuts.map((parts) => before + inCaseOf(word, parts.map(({ base }) => base).join(' ')) + after);
  return [...new Set([written, ...texts])].map((text) => text.split(' '));
}

const latticeOfLine = (line: string, splitter: Splitter): string =>
  formatPlf((line.normalize('NFC').match(/\S+/g) ?? []).map((word) => readingsOf(word, splitter)));

/** What `fuge split` prints for the lines. */
export function splitLines({ model, method, lines, json, lattice }: LinesToSplit): string {
  const splitter = new Splitter(model, method);
  return lines
    .map((line) => `${lattice ? latticeOfLine(line, splitter) : describeLine(line, splitter, json)}\n`)
    .join('');
}

export const splitLinesTask = defineTask('compounds/split-lines', splitLines);

export const tagWordsTask = defineTask('compounds/tags', ({ base, ...input }: TaggingInput & { base?: TaggedWords }) =>
  base ? tagNewWords(input, base) : tagWords(input),
);
export const splitterTask = defineTask('compounds/splitter', trainCompoundModel);
export const rolesTask = defineTask('compounds/roles', trainRoleModel);
export const mergeModelTask = defineTask('compounds/merging', trainMergeModel);
