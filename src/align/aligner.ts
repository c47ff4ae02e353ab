import { IntList } from '../core/arrays.js';
import { sentenceCount, type Alignment, type Text } from '../core/corpus.js';
import { counted } from '../core/counted.js';
import { DataError, UsageError } from '../core/errors.js';
import { silentReporter, type Reporter } from '../core/reporter.js';
import type { ThreadPool } from '../core/thread-pool.js';
import { vocabularySize } from '../core/vocabulary.js';
import { alignWithHmm } from './hmm.js';
import { cutIntoPieces, joinPieces, type Pieces } from './pieces.js';
import { MAX_VOCABULARY } from './soft-links.js';
import { HEURISTICS, symmetrize, type Heuristic } from './symmetrize.js';
import { ibm1Task } from './tasks.js';

export const ALIGN_METHODS = ['hmm', 'ibm1'] as const;
export const SYMMETRIZE_NAMES = ['posterior', ...HEURISTICS] as const;

export type AlignMethod = (typeof ALIGN_METHODS)[number];
export type SymmetrizeName = (typeof SYMMETRIZE_NAMES)[number];
export type AlignEffort = 'quick' | 'brief' | 'full';

/** The longest sentence whose positions fit in a packed link. */
export const MAX_SENTENCE_WORDS = 32_767;

export interface AlignOptions {
  readonly method?: AlignMethod;
  /** By default `posterior` for the HMM and `grow-diag-final-and` for Model 1. */
  readonly symmetrize?: SymmetrizeName;
  readonly effort?: AlignEffort;
  readonly pool: ThreadPool;
  readonly reporter?: Reporter;
}

const ROUNDS: Readonly<Record<AlignMethod, Record<AlignEffort, number>>> = {
  hmm: { quick: 1, brief: 2, full: 4 },
  ibm1: { quick: 3, brief: 4, full: 5 },
};

function checkCorpus(source: Text, target: Text): void {
  if (sentenceCount(source) !== sentenceCount(target)) {
    throw new DataError(`cannot align ${counted(sentenceCount(source), 'sentence')} with ${sentenceCount(target)}`);
  }
  for (const { starts, vocabulary } of [source, target]) {
    if (vocabularySize(vocabulary) > MAX_VOCABULARY) throw new DataError(`over ${MAX_VOCABULARY} different words`);
    const line = starts.findIndex((end, s) => s > 0 && end - starts[s - 1] > MAX_SENTENCE_WORDS);
    if (line > 0) throw new DataError(`sentence ${line} has more than ${MAX_SENTENCE_WORDS} words`);
  }
}

async function alignWithIbm1(
  { source, target }: Pieces,
  rounds: number,
  heuristic: Heuristic,
  pool: ThreadPool,
): Promise<Alignment> {
  const idCount = Math.max(vocabularySize(source.vocabulary), vocabularySize(target.vocabulary));
  const [forward, reverse] = await pool.map(ibm1Task, [
    { given: source, emitted: target, idCount, rounds },
    { given: target, emitted: source, idCount, rounds },
  ]);
  const links = new IntList();
  const starts = new Int32Array(source.starts.length);
  for (let s = 0; s < sentenceCount(source); s++) {
    const ofSource = reverse.partners.subarray(source.starts[s], source.starts[s + 1]);
    const ofTarget = forward.partners.subarray(target.starts[s], target.starts[s + 1]);
    symmetrize({ ofSource, ofTarget }, heuristic, links);
    starts[s + 1] = links.length;
  }
  return { links: links.view(), starts };
}

/** Links the words of each sentence pair. The result does not depend on the number of threads. */
export async function alignCorpus(source: Text, target: Text, options: AlignOptions): Promise<Alignment> {
  const { method = 'hmm', effort = 'full', pool, reporter = silentReporter } = options;
  const decoding = options.symmetrize ?? (method === 'hmm' ? 'posterior' : 'grow-diag-final-and');
  if (method === 'ibm1' && decoding === 'posterior') {
    throw new UsageError(`posterior decoding needs the hmm method; with ibm1, use one of ${HEURISTICS.join(', ')}`);
  }
  checkCorpus(source, target);
  const pieces = cutIntoPieces(source, target);
  const rounds = ROUNDS[method][effort];
  const progress = reporter.begin('Aligning words', method === 'hmm' ? rounds : undefined);
  const runs =
    method === 'ibm1' && decoding !== 'posterior'
      ? [await alignWithIbm1(pieces, rounds, decoding, pool)]
      : await alignWithHmm(pieces.source, pieces.target, { rounds, decoding, pool, progress });
  progress.finish();
  return joinPieces(pieces, runs);
}
