import fc from 'fast-check';
import { LmScorer } from '../../src/lm/language-model.js';

/** The n-grams of an ARPA file as text, each with its base-10 log probability and back-off weight. */
export function arpaEntries(lines: Iterable<string>) {
  const entries = new Map<string, [number, number]>();
  for (const line of lines) {
    const [logProb, ngram, backoff] = line.split('\t');
    if (ngram !== undefined) entries.set(ngram, [Number(logProb), Number(backoff ?? 0)]);
  }
  return entries;
}

/** Backing off as the format defines it, with no states. */
export function backOff(entries, context: string[], word: string): number {
  const listed = entries.get([...context, word].join(' '));
  return listed ? listed[0] : (entries.get(context.join(' '))?.[1] ?? 0) + backOff(entries, context.slice(1), word);
}

/** The base-10 log probability of each word. */
export function log10Scores(model, ids: number[], state = model.startState) {
  const scorer = new LmScorer(model);
  return ids.map((id) => {
    const logProb = scorer.score(state, id);
    state = scorer.nextState;
    return logProb * Math.LOG10E;
  });
}

export const sentences = fc.array(fc.constantFrom('a', 'b', 'c', 'd', 'e'), { maxLength: 9 });
