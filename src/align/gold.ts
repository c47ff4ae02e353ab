// Alignments as text, in the form "0-0 1-2", and the alignment error rate of Och and Ney (2003).
import {
  linksOf,
  linkSource,
  linkTarget,
  packLink,
  sentenceCount,
  sentenceOf,
  type Alignment,
  type Corpus,
} from '../core/corpus.js';
import { counted } from '../core/counted.js';
import { DataError } from '../core/errors.js';

/** The possible links include the sure ones. */
export interface GoldLinks {
  readonly sure: ReadonlySet<number>;
  readonly possible: ReadonlySet<number>;
}

/** All in percent. */
export interface AlignmentScore {
  readonly aer: number;
  readonly precision: number;
  readonly recall: number;
}

export function formatLinks(links: Int32Array): string {
  let line = '';
  for (const link of links) line += `${line && ' '}${linkSource(link)}-${linkTarget(link)}`;
  return line;
}

/** Gold links for the first pairs of a corpus, a line each: `i-j` is sure, `i?j` or `ipj` only possible. */
export function parseGold(lines: readonly string[], file: string, source: Corpus, target: Corpus): GoldLinks[] {
  const pairs = sentenceCount(source);
  if (lines.slice(pairs).some((line) => line.trim() !== '')) {
    throw new DataError(`has ${counted(lines.length, 'line')}, but the corpus has only ${pairs}`, { file });
  }
  const gold = lines.slice(0, pairs).map((line, sentence) => {
    const place = { file, line: sentence + 1 };
    const [rows, columns] = [sentenceOf(source, sentence).length, sentenceOf(target, sentence).length];
    const links = { sure: new Set<number>(), possible: new Set<number>() };
    for (const item of line.match(/\S+/g) ?? []) {
      const [, i, kind, j] = /^(\d+)([-?p])(\d+)$/.exec(item) ?? [];
      if (!kind) throw new DataError(`expected a link such as 0-1 or 0?1, found "${item.slice(0, 40)}"`, place);
      if (Number(i) >= rows || Number(j) >= columns) {
        throw new DataError(
          `${item} lies outside a pair of ${rows} and ${counted(columns, 'word')} (positions start at 0)`,
          place,
        );
      }
      links.possible.add(packLink(Number(i), Number(j)));
      if (kind === '-') links.sure.add(packLink(Number(i), Number(j)));
    }
    return links;
  });
  if (gold.every(({ sure }) => sure.size === 0)) throw new DataError('has no sure links', { file });
  return gold;
}

/** Scores the pairs that have gold links, from pair number `first` on. */
export function scoreAlignment(alignment: Alignment, gold: readonly GoldLinks[], first: number = 0): AlignmentScore {
  let [proposed, wanted, sureHits, possibleHits] = [0, 0, 0, 0];
  for (let sentence = first; sentence < gold.length; sentence++) {
    const { sure, possible } = gold[sentence];
    wanted += sure.size;
    for (const link of linksOf(alignment, sentence)) {
      proposed++;
      if (sure.has(link)) sureHits++;
      if (possible.has(link)) possibleHits++;
    }
  }
  return {
    aer: 100 - (100 * (sureHits + possibleHits)) / Math.max(1, proposed + wanted),
    precision: (100 * possibleHits) / Math.max(1, proposed),
    recall: (100 * sureHits) / Math.max(1, wanted),
  };
}
