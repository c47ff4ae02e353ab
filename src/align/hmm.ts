// Trains the HMM aligner (Vogel, Ney and Tillmann 1996) in both directions at once, over threads.
import { sentenceCount, type Alignment, type Text } from '../core/corpus.js';
import type { Progress } from '../core/reporter.js';
import type { ThreadPool } from '../core/thread-pool.js';
import type { Decoding, JumpCounts } from './hmm-round.js';
import { emptyJumpCounts } from './jumps.js';
import { joinRows } from './link-counts.js';
import { MAX_PIECE_WORDS } from './pieces.js';
import { describeSide, endsClass, LEVELS } from './side.js';
import { cellsOf, createBitext, runsOf, totalCells, type Bitext, type WordRange } from './soft-links.js';
import { spellingsOf } from './spelling.js';
import { countTask, decodeTask, releaseTask, seedTask, trainTask } from './tasks.js';

/** A small block stays in the cache, but each block reads the tables once, so blocks grow with the corpus. */
const MIN_BLOCK_CELLS = 300_000;
const MAX_BLOCK_CELLS = 1_500_000;
const BLOCK_CELLS_PER_TOKEN = 0.5;
const TASKS_PER_THREAD = 4;

export interface HmmOptions {
  readonly rounds: number;
  readonly decoding: Decoding;
  readonly pool: ThreadPool;
  /** Advanced once for each round. */
  readonly progress: Progress;
}

function prepare(sourceText: Text, targetText: Text): Bitext {
  const source = describeSide(sourceText);
  const target = describeSide(targetText);
  return createBitext({
    source: source.side,
    target: target.side,
    sourceSpellings: spellingsOf(source.forms),
    targetSpellings: spellingsOf(target.forms),
  });
}

function shareWords(bitext: Bitext, shares: number): WordRange[] {
  const { source } = bitext;
  const { starts } = bitext.occurrences;
  const ranges: WordRange[] = [];
  for (let from = 0, to = 1; to <= source.wordCount; to++) {
    const filled = starts[to] - starts[from] > source.tokens.length / shares && endsClass(source, to - 1, LEVELS - 1);
    if (!filled && to < source.wordCount) continue;
    ranges.push({ bitext, words: { from, to } });
    from = to;
  }
  return ranges;
}

function blockCellsFor(bitext: Bitext, threads: number): number {
  const wanted = Math.max(MIN_BLOCK_CELLS, bitext.source.tokens.length * BLOCK_CELLS_PER_TOKEN);
  return 1 + Math.floor(Math.min(MAX_BLOCK_CELLS, wanted, totalCells(bitext) / (threads * TASKS_PER_THREAD)));
}

function sumJumps(parts: readonly JumpCounts[]): JumpCounts {
  const sum = { overSource: emptyJumpCounts(), overTarget: emptyJumpCounts() };
  for (const part of parts) {
    part.overSource.forEach((count, at) => (sum.overSource[at] += count));
    part.overTarget.forEach((count, at) => (sum.overTarget[at] += count));
  }
  return sum;
}

/** The alignments of consecutive runs of sentences. No sentence may exceed `MAX_PIECE_WORDS`. */
export async function alignWithHmm(source: Text, target: Text, options: HmmOptions): Promise<Alignment[]> {
  const { rounds, decoding, pool, progress } = options;
  const bitext = prepare(source, target);
  const blockCells = blockCellsFor(bitext, pool.size);
  const blocks = runsOf(sentenceCount(source), (sentence) => cellsOf(bitext, sentence), blockCells);
  const capacity = blockCells + MAX_PIECE_WORDS ** 2;
  const shares = shareWords(bitext, pool.size * TASKS_PER_THREAD);
  await pool.map(seedTask, shares);
  let jumps = sumJumps([]);
  for (let round = 1; ; round++) {
    const counts = joinRows(bitext, await pool.map(countTask, shares));
    const inputs = blocks.map((sentences) => ({ bitext, counts, jumps, sentences, capacity, decoding }));
    if (round === rounds) return pool.map(decodeTask, inputs).finally(() => pool.broadcast(releaseTask, undefined));
    jumps = sumJumps(await pool.map(trainTask, inputs));
    progress.advance();
  }
}
