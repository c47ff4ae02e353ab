// Moses's text phrase table and reordering table, in and out. Input need not be sorted.
import { groupByKey, IntList, withCapacity } from '../core/arrays.js';
import { counted } from '../core/counted.js';
import { DataError, type Place } from '../core/errors.js';
import { ABSENT, PairIndex } from '../core/pair-index.js';
import type { VocabularyBuilder } from '../core/vocabulary.js';
import { readLines } from '../formats/lines.js';
import { splitFields } from '../lm/arpa-words.js';
import { freezeTrie, PhraseTableBuilder, ROOT, SequenceIndex, type PhraseTable } from '../phrases/phrase-table.js';
import { LINK_BITS, ORIENTATIONS, type Phrases } from '../phrases/phrases.js';

/** Moses's floor for the log of a probability. */
const LOWEST_SCORE = -100;

async function forEachRow(file: string, visit: (fields: string[][], place: Place) => void): Promise<void> {
  let line = 0;
  for await (const lines of readLines(file)) {
    for (const text of lines) {
      line++;
      if (text.trim() === '') continue;
      const fields = text.split('|||').map(splitFields);
      if (fields.length < 3 || fields[0].length === 0)
        throw new DataError('expected "source ||| target ||| scores"', { file, line });
      visit(fields, { file, line });
    }
  }
}

function logScores(fields: readonly string[], expected: number, place: Place): number[] {
  if (fields.length !== expected)
    throw new DataError(`expected ${counted(expected, 'score')}, found ${fields.length}`, place);
  return fields.map((field) => {
    const probability = Number(field);
    if (!(probability >= 0 && probability < Infinity)) throw new DataError(`"${field}" is not a probability`, place);
    return Math.max(LOWEST_SCORE, Math.log(probability));
  });
}

function linkMasks([source, target, , links = []]: readonly string[][], place: Place): number[] {
  const masks = target.map(() => 0);
  for (const link of links) {
    const [from, to] = /^\d+-\d+$/.test(link) ? link.split('-').map(Number) : [NaN, NaN];
    if (!(from < source.length && to < target.length))
      throw new DataError(`"${link}" is not a link inside the pair`, place);
    if (from < LINK_BITS) masks[to] |= 1 << from;
  }
  return masks;
}

export interface MosesTableFiles {
  readonly phrases: string;
  readonly scoreCount: number;
  readonly reordering?: string;
}

export async function readMosesTables(
  files: MosesTableFiles,
  source: VocabularyBuilder,
  target: VocabularyBuilder,
): Promise<PhraseTable> {
  const { scoreCount } = files;
  const [sources, targets, pairIds] = [new SequenceIndex(), new SequenceIndex(), new PairIndex()];
  const idOf = (words: readonly string[], vocabulary: VocabularyBuilder, index: SequenceIndex): number =>
    words.reduce((node, word) => index.extend(node, vocabulary.add(word)), ROOT);
  const [nodes, ids, wordEnds, words, masks, counts] = Array.from({ length: 6 }, () => new IntList());
  let scores: Float32Array = new Float32Array(1024);
  await forEachRow(files.phrases, (fields, place) => {
    if (fields[1].length === 0) throw new DataError('the target phrase is empty', place);
    const node = idOf(fields[0], source, sources);
    // As in Moses, each row of a pair that is listed twice is an option, and they share its last reordering row.
    const pair = nodes.length;
    ids.push(pairIds.add(node, idOf(fields[1], target, targets)));
    scores = withCapacity(scores, (pair + 1) * scoreCount);
    scores.set(logScores(fields[2], scoreCount, place), pair * scoreCount);
    for (const word of fields[1]) words.push(target.add(word));
    for (const mask of linkMasks(fields, place)) masks.push(mask);
    nodes.push(node);
    wordEnds.push(words.length);
    counts.push(Math.round(Number(fields[4]?.[2] ?? 0)));
  });
  if (nodes.length === 0) throw new DataError('the phrase table is empty', { file: files.phrases });

  const builder = new PhraseTableBuilder(scoreCount, nodes.length);
  const rows = new Int32Array(2 * nodes.length).map((_, at) => at % 2);
  for (let side = 0; side < 2; side++) builder.addOrientationRow([0, 0, 0]);
  const rowIds = new Map<string, number>();
  const readOrientations = (fields: string[][], place: Place): void => {
    const logProbs = logScores(fields[2], 2 * ORIENTATIONS, place);
    const pair = pairIds.find(idOf(fields[0], source, sources), idOf(fields[1], target, targets));
    for (let side = 0; side < 2 && pair !== ABSENT; side++) {
      const row = logProbs.slice(side * ORIENTATIONS, (side + 1) * ORIENTATIONS);
      const key = row.join();
      if (!rowIds.has(key)) rowIds.set(key, builder.addOrientationRow(row));
      rows[2 * pair + side] = rowIds.get(key) as number;
    }
  };
  if (files.reordering !== undefined) await forEachRow(files.reordering, readOrientations);

  for (const pair of groupByKey(nodes.view(), sources.size).order) {
    for (let at = wordEnds.items[pair - 1] ?? 0; at < wordEnds.items[pair]; at++)
      builder.addWord(words.items[at], masks.items[at]);
    builder.endPair(
      nodes.items[pair],
      scores.subarray(pair * scoreCount),
      counts.items[pair],
      rows[2 * ids.items[pair]],
      rows[2 * ids.items[pair] + 1],
    );
  }
  return builder.freeze(freezeTrie(sources));
}

const probabilities = (logs: readonly number[]): string =>
  logs.map((log) => Number(Math.exp(log).toPrecision(6))).join(' ');

/** Lines of either table, given each side's words as they are to be written. Of Moses's counts, only the pair's is kept. */
export function* mosesTableLines(
  phrases: Phrases,
  kind: 'phrases' | 'reordering',
  sourceWords: readonly string[],
  targetWords: readonly string[],
): Generator<string> {
  for (const source of phrases.sources()) {
    const left = source.map((word) => sourceWords[word]).join(' ');
    for (const { words, links, scores, count, reordering } of phrases.pairsOf(source)) {
      const sides = `${left} ||| ${words.map((word) => targetWords[word]).join(' ')}`;
      if (kind === 'reordering') {
        yield `${sides} ||| ${probabilities(reordering)}`;
        continue;
      }
      const linked = links.flatMap((bits, to) =>
        source.flatMap((_, from) => (from < LINK_BITS && (bits >> from) & 1 ? [`${from}-${to}`] : [])),
      );
      yield `${sides} ||| ${probabilities(scores)} ||| ${linked.join(' ')} ||| 0 0 ${count}`;
    }
  }
}
