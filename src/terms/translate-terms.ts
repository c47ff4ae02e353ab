// A list of terms: candidates on the threads, then consistency, confidence and examples for the list as a whole.
import { inBatches } from '../core/arrays.js';
import { DataError } from '../core/errors.js';
import type { Progress } from '../core/reporter.js';
import { stringAt } from '../core/string-list.js';
import { withoutGaps } from '../formats/termbase/entry.js';
import type { ModelData } from '../pipeline/components.js';
import { jobsOf, type EnginePool } from '../pipeline/engine-pool.js';
import { BUILT_IN_CONFIDENCE, confidences } from './confidence.js';
import { makeConsistent } from './consistency.js';
import type { Proposal, Proposals } from './proposal.js';
import { decidedPartsTask, proposeTask } from './tasks.js';
import { termModelOf } from './term-model.js';
import {
  checkTermOptions,
  DEFAULT_TOP,
  faultOfTerm,
  type TermCandidate,
  type TermClues,
  type TermExample,
  type TermOptions,
  type TermTranslation,
} from './term.js';

const MOST_WITH_A_GUESS = 0.3;
const PAIRS_PER_JOB = 100;

const rounded = (value: number): number => Number(value.toPrecision(4));

function examplesOf({ parts }: Proposal, { parts: { memory } }: ModelData): TermExample[] {
  return parts.flatMap(({ example }, part) =>
    memory && example !== undefined
      ? { part, source: stringAt(memory.sources, example), target: stringAt(memory.targets, example) }
      : [],
  );
}

/** A candidate's confidence is the same under the rankers that differ only in their order. */
function finish({ term, proposals, unknown }: Proposals, model: ModelData, top: number): TermTranslation {
  const own = proposals.filter(({ certainty }) => certainty !== undefined);
  const left = Math.max(0, 1 - own.reduce((sum, { certainty = 0 }) => sum + certainty, 0));
  const others = proposals.filter(({ certainty }) => certainty === undefined).sort((a, b) => b.share - a.share);
  const chances = confidences(others, termModelOf(model)?.learned?.confidence ?? BUILT_IN_CONFIDENCE);
  const ranked = others
    .map((proposal, at) => ({
      proposal,
      confidence: Math.min(left * chances[at], proposal.untranslated?.length ? MOST_WITH_A_GUESS : 1),
      score: proposal.measure ?? Math.log(proposal.share + 1e-12),
    }))
    .sort((a, b) => b.score - a.score);
  const bestScore = Math.max(0, ranked[0]?.score ?? 0);
  const candidates = [
    ...own.map((proposal) => ({ proposal, confidence: proposal.certainty ?? 0, score: bestScore })),
    ...ranked,
  ]
    .slice(0, top)
    .map(({ proposal, confidence, score }): TermCandidate => ({
      text: proposal.text,
      score: rounded(score),
      confidence: Number(confidence.toFixed(3)),
      origin: proposal.origin,
      parts: proposal.parts.map(({ source, target }) => ({ source, target })),
      examples: examplesOf(proposal, model),
      ...withoutGaps({
        untranslated: proposal.untranslated?.length ? proposal.untranslated : undefined,
        gender: proposal.gender,
        forms: proposal.forms,
      }),
    }));
  return { term, candidates, unknown };
}

/** Ranked candidates for each term, in order. Call `OpenModel.refresh` first, so that learned terms are obeyed. */
export async function translateTerms(
  engines: EnginePool,
  terms: readonly string[],
  options: TermOptions = {},
  progress?: Progress,
): Promise<TermTranslation[]> {
  checkTermOptions(options);
  const { top = DEFAULT_TOP, ranker = 'combined', known = [], clues = [] } = options;
  terms.forEach((term, index) => {
    const fault = faultOfTerm(term);
    if (fault) throw new DataError(`term ${index + 1}: ${fault}`);
  });
  const pairs = known.filter(({ source, target }) => source !== '' && target !== '' && !faultOfTerm(source));
  const parts = await Promise.all(inBatches(pairs, PAIRS_PER_JOB).map((batch) => engines.run(decidedPartsTask, batch)));
  const decided = new Map(parts.flat());
  // Homonyms with different contexts are different questions.
  const keys = terms.map((term, row) => JSON.stringify({ term, ...clues[row] }));
  const distinct = [...new Set(keys)];
  const jobs = [...jobsOf(distinct)].map((job) => job.map((key) => JSON.parse(key) as TermClues & { term: string }));
  const results: Proposals[][] = [];
  let next = 0;
  // Only a few jobs are queued at a time, so that other callers of the pool get their turn.
  const work = async (): Promise<void> => {
    for (let job = next++; job < jobs.length; job = next++) {
      results[job] = await engines.run(proposeTask, { terms: jobs[job], ranker, top, decided });
      progress?.advance(jobs[job].length);
    }
  };
  await Promise.all(Array.from({ length: 2 * engines.pool.size }, work));
  const lists = ranker === 'combined' ? makeConsistent(results.flat()) : results.flat();
  const byKey = new Map(lists.map((list, at) => [distinct[at], finish(list, engines.model, top)]));
  return keys.map((key) => byKey.get(key) as TermTranslation);
}

export interface Gap {
  readonly word: string;
  /** The number of terms that have it. */
  readonly count: number;
  /** The first of them. */
  readonly example: string;
}

/** The source words that nothing could translate, most frequent first. */
export function gapsOf(translations: readonly TermTranslation[]): Gap[] {
  const gaps = new Map<string, Gap>();
  for (const { term, unknown } of translations) {
    for (const word of new Set(unknown)) {
      const { count = 0, example = term } = gaps.get(word) ?? {};
      gaps.set(word, { word, count: count + 1, example });
    }
  }
  return [...gaps.values()].sort((a, b) => b.count - a.count);
}
