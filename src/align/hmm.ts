// Trains the HMM aligner (Vogel, Ney and Tillmann 1996) in both directions at once, over threads.
import { sentenceCount, type Alignment, type Text } from '../core/corpus.js';
import type { Progress } from '../core/reporter.js';
import type { ThreadPool } from '../core/thread-pool.js';
import type { Decoding, JumpCounts } from './hmm-round.js';
import { emptyJumpCounts } from './jumps.js';
import { MAX_PIECE_WORDS } from './pieces.js';
import { describeSide, LEVELS } from './side.js';
import { cellsOf, createBitext, runsOf, totalCells, type Bitext } from './soft-links.js';
import { spellingsOf } from './spelling.js';
import { countTask, decodeTask, releaseTask, seedTask, trainTask } from './tasks.js';

/** A block pays once for reading the tables, so blocks are large, within a bound on each thread's memory. */
const MAX_BLOCK_CELLS = 4_000_000;
const BLOCKS_PER_THREAD = 4;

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

async function seed(bitext: Bitext, pool: ThreadPool): Promise<void> {
  const { frequency, firstWord } = bitext.source.levels[LEVELS - 1];
  const size = bitext.source.tokens.length / (pool.size * BLOCKS_PER_THREAD);
  const inputs = runsOf(frequency.length, (stem) => frequency[stem], size).map(({ from, to }) => ({
    bitext,
    words: { from: firstWord[from], to: firstWord[to] },
  }));
  await pool.map(seedTask, inputs);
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
  const blockCells = Math.min(MAX_BLOCK_CELLS, Math.ceil(totalCells(bitext) / (pool.size * BLOCKS_PER_THREAD)));
  const blocks = runsOf(sentenceCount(source), (sentence) => cellsOf(bitext, sentence), Math.max(1, blockCells));
  const planeSize = blockCells + MAX_PIECE_WORDS ** 2;
  const levels = Array.from({ length: LEVELS }, (_, level) => ({ bitext, level }));
  await seed(bitext, pool);
  let jumps = sumJumps([]);
  for (let round = 1; ; round++) {
    const counts = await pool.map(countTask, levels);
    const inputs = blocks.map((sentences) => ({ bitext, counts, jumps, sentences, planeSize, decoding }));
    if (round === rounds) return pool.map(decodeTask, inputs).finally(() => pool.broadcast(releaseTask, undefined));
    jumps = sumJumps(await pool.map(trainTask, inputs));
    progress.advance();
  }
}
