// Rewrites a word's ending by analogy: the rule is the commonest one among the examples with the same tag that share
// the longest suffix with the word. It turns forms into lemmas, and lemmas into forms.
import { sharedInt32 } from '../core/arrays.js';
import { hashText } from '../core/hash.js';
import { ABSENT, findPair, PairIndex, type PairTable } from '../core/pair-index.js';

export interface SuffixRules {
  /** (tag, hash of a suffix) to a place in `choices`, which holds an index into `rules`. */
  readonly suffixes: PairTable;
  readonly choices: Int32Array;
  readonly rules: readonly (readonly [strip: number, add: string])[];
}

export type SuffixExample = readonly [tag: number, from: string, to: string];

const MAX_SUFFIX = 7;

export function learnSuffixRules(examples: readonly SuffixExample[]): SuffixRules {
  const rules: [number, string][] = [];
  const ruleIds = new Map<string, number>();
  const [suffixes, pairs] = [new PairIndex(), new PairIndex()];
  const [votes, mostVotes, choices]: number[][] = [[], [], []];
  for (const [tag, from, to] of examples) {
    let shared = 0;
    while (shared < from.length && from[shared] === to[shared]) shared++;
    if (shared === 0) continue;
    const [strip, add] = [from.length - shared, to.slice(shared)];
    const rule = ruleIds.get(`${strip} ${add}`) ?? rules.push([strip, add]) - 1;
    ruleIds.set(`${strip} ${add}`, rule);
    for (let length = strip; length <= Math.min(MAX_SUFFIX, from.length); length++) {
      const suffix = suffixes.add(tag, hashText(from, from.length - length));
      const pair = pairs.add(suffix, rule);
      votes[pair] = (votes[pair] ?? 0) + 1;
      if (votes[pair] > (mostVotes[suffix] ?? 0)) [mostVotes[suffix], choices[suffix]] = [votes[pair], rule];
    }
  }
  const table = sharedInt32(choices.length);
  table.set(choices);
  return { suffixes: suffixes.freeze(), choices: table, rules };
}

/** What each matching suffix makes of the word, from the longest suffix to the shortest. */
export function applySuffixRules({ suffixes, choices, rules }: SuffixRules, tag: number, word: string): string[] {
  const results = new Set<string>();
  for (let length = Math.min(MAX_SUFFIX, word.length - 1); length >= 0; length--) {
    const suffix = findPair(suffixes, tag, hashText(word, word.length - length));
    if (suffix === ABSENT) continue;
    const [strip, add] = rules[choices[suffix]];
    results.add(word.slice(0, word.length - strip) + add);
  }
  return [...results];
}
