// What a researcher brings: cuts of their own, and word links that must follow the words as they are split.
import { IntList } from '../core/arrays.js';
import {
  linksOf,
  linkSource,
  linkTarget,
  sentenceCount,
  sentenceOf,
  type Alignment,
  type Text,
} from '../core/corpus.js';
import { DataError } from '../core/errors.js';
import { allWords } from '../core/vocabulary.js';
import { linkAll } from '../corpus/annotations.js';
import type { LanguageResources } from '../engine/prepared-corpus.js';
import { parseGold, type GoldRow } from './gold.js';
import { isPlainWord } from './lexicon.js';
import type { Part } from './model.js';
import type { CompoundProfile } from './profile.js';
import { joinForms } from './spelling.js';

/** A row names each modifier by its free form, which may lose its last letters or change its stem in the word. */
function partsOfRow(word: string, cut: GoldRow['cuts'][number], profile: CompoundProfile): Part[] | undefined {
  let readings: Part[][] = [[]];
  for (const [at, { stem: base, link }] of cut.entries()) {
    const changed = profile.stems.flatMap(([free, bound]) => (free === base ? bound : []));
    const stems = at + 1 < cut.length ? [base, base.slice(0, -1), base.slice(0, -2), ...changed] : [base];
    readings = readings
      .flatMap((parts) => stems.filter(Boolean).map((stem) => [...parts, { form: stem + link, base, link }]))
      .filter((parts) => word.startsWith(spell(parts, profile)));
  }
  return readings.find((parts) => spell(parts, profile) === word);
}

const spell = (parts: readonly Part[], profile: CompoundProfile): string =>
  joinForms(
    profile,
    parts.map(({ form }) => form),
  );

/** By word, in lower case. Words with hyphens or digits are left out: the tokeniser parts them. */
export function readCuts(files: LanguageResources['splits'] = [], profile: CompoundProfile): [string, Part[]][] {
  return files.flatMap(({ file, lines }) =>
    parseGold(lines, file).rows.flatMap(({ word: written, cuts, line }): [string, Part[]][] => {
      const word = written.toLowerCase();
      if (!isPlainWord(word)) return [];
      const parts = partsOfRow(word, cuts[0], profile);
      if (!parts) throw new DataError(`the parts do not spell "${written}"`, { file, line });
      return [[word, parts]];
    }),
  );
}

export interface SplitSide {
  readonly whole: Text;
  readonly countParts: (word: string) => number;
}

/** For a sentence, the places that the parts of each of its words have once it is split. */
function placesOfParts({ whole, countParts }: SplitSide): (sentence: number) => number[][] {
  const counts = allWords(whole.vocabulary).map(countParts);
  return (sentence) => {
    let next = 0;
    return Array.from(sentenceOf(whole, sentence), (id) => Array.from({ length: counts[id] }, () => next++));
  };
}

/** A word with as many parts as it has partners is linked to them in order; otherwise each part is linked to each. */
export function linksOfParts(alignment: Alignment, source: SplitSide, target: SplitSide): Alignment {
  const [ofSource, ofTarget] = [placesOfParts(source), placesOfParts(target)];
  const [links, starts] = [new IntList(), new IntList()];
  starts.push(0);
  for (let sentence = 0; sentence < sentenceCount(alignment); sentence++) {
    const [sources, targets, given] = [ofSource(sentence), ofTarget(sentence), [...linksOf(alignment, sentence)]];
    const found = given.flatMap((link) => {
      const [from, to] = [sources[linkSource(link)], targets[linkTarget(link)]];
      if (from.length === to.length) return linkAll(from, to);
      const end = from.length > to.length ? linkSource : linkTarget;
      const group = given.filter((other) => end(other) === end(link));
      const [allFrom, allTo] = [
        group.map((one) => sources[linkSource(one)]),
        group.map((one) => targets[linkTarget(one)]),
      ];
      return linkAll([...new Set(allFrom.flat())], [...new Set(allTo.flat())]);
    });
    for (const link of Int32Array.from(new Set(found)).sort()) links.push(link);
    starts.push(links.length);
  }
  return { links: links.freeze(), starts: starts.freeze() };
}
