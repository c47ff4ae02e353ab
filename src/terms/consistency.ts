// Within a list, a part leans towards the translation that it gets in the other terms.
import type { Proposal, Proposals } from './proposal.js';

/** A translation that all the other terms agree on gains at most this in log odds. Stronger evidence still wins. */
const MAX_GAIN = 1.5;
/** The other terms' say grows with their number, and is half its full strength at this many. */
const HALF_STRENGTH = 1;
const ROUNDS = 3;

/** For each source part, the weight of each of its translations. */
type Votes = Map<string, Map<string, number>>;

function addVotes(votes: Votes, proposals: readonly Proposal[], sign: 1 | -1): void {
  const unsettled = 1 - proposals.reduce((sum, { certainty = 0 }) => sum + certainty, 0);
  for (const { parts, share, certainty } of proposals) {
    for (const { lemmas } of parts) {
      if (!lemmas) continue;
      const ofSource = votes.get(lemmas[0]) ?? new Map<string, number>();
      votes.set(
        lemmas[0],
        ofSource.set(lemmas[1], (ofSource.get(lemmas[1]) ?? 0) + sign * (certainty ?? share * unsettled)),
      );
    }
  }
}

function gainOf({ parts }: Proposal, votes: Votes): number {
  let gain = 0;
  for (const { lemmas } of parts) {
    const ofSource = lemmas && votes.get(lemmas[0]);
    if (!ofSource) continue;
    const weights = [...ofSource.values()];
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    // Measured from the favourite, so that a candidate gains nothing by merely having parts.
    gain += (MAX_GAIN * ((ofSource.get(lemmas[1]) ?? 0) - Math.max(...weights))) / (total + HALF_STRENGTH);
  }
  return gain;
}

function reweigh(proposals: readonly Proposal[], votes: Votes): Proposal[] {
  const shares = proposals.map((proposal) => proposal.share * Math.exp(gainOf(proposal, votes)));
  const total = shares.reduce((sum, share) => sum + share, 0);
  const scale = total > 0 ? proposals.reduce((sum, { share }) => sum + share, 0) / total : 0;
  return proposals.map((proposal, at) => ({ ...proposal, share: shares[at] * scale }));
}

/** The same lists with new shares. Each term should occur once. The result does not depend on their order. */
export function makeConsistent(lists: readonly Proposals[]): Proposals[] {
  const order = lists.map((_, at) => at).sort((a, b) => (lists[a].term < lists[b].term ? -1 : 1));
  const current = lists.map(({ proposals }) => proposals);
  const votes: Votes = new Map();
  for (const at of order) addVotes(votes, current[at], 1);
  for (let round = 0; round < ROUNDS; round++) {
    for (const at of order) {
      addVotes(votes, current[at], -1);
      current[at] = reweigh(lists[at].proposals, votes);
      addVotes(votes, current[at], 1);
    }
  }
  return lists.map((list, at) => ({ ...list, proposals: current[at] }));
}
