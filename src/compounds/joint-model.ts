// Which joint a word takes as a modifier: its own history, backed off through ever shorter endings to the
// profile's shares. Row 0 counts all modifiers; the other rows are the nodes of a trie of endings, read from
// the last letter, in which a whole word ends with WORD_START.
import { sharedFloat32 } from '../core/arrays.js';
import { ABSENT, findPair, PairIndex, type PairTable } from '../core/pair-index.js';
import type { CompoundProfile } from './profile.js';
import { jointCount } from './spelling.js';

const LONGEST_ENDING = 4;
const PRIOR_WEIGHT = 2;
const HISTORY_PRIOR_WEIGHT = 0.5;
const STEM_SHARE = 0.5;

export interface JointModel {
  readonly endings: PairTable;
  readonly counts: Float32Array;
}

export interface JointUse {
  readonly base: string;
  readonly id: number;
  readonly joint: number;
}

export function trainJointModel(profile: CompoundProfile, uses: readonly JointUse[]): JointModel {
  const width = jointCount(profile) + 1;
  const endings = new PairIndex();
  const rows: number[][] = uses.map(({ base, id }) => {
    const path = [0];
    for (let i = 1; i <= Math.min(LONGEST_ENDING, base.length); i++) {
      path.push(endings.add(path[i - 1], base.charCodeAt(base.length - i)) + 1);
    }
    return [...path, endings.add(-1, id) + 1];
  });
  const counts = sharedFloat32((endings.size + 1) * width);
  uses.forEach(({ joint }, i) => {
    for (const row of rows[i]) {
      counts[row * width + joint]++;
      counts[row * width + width - 1]++;
    }
  });
  return { endings: endings.freeze(), counts };
}

export function jointProbability(model: JointModel, profile: CompoundProfile, { base, id, joint }: JointUse): number {
  const width = jointCount(profile) + 1;
  let probability = profile.joints[joint]?.share ?? STEM_SHARE;
  const update = (row: number, weight: number): void => {
    const at = row * width;
    probability = (model.counts[at + joint] + weight * probability) / (model.counts[at + width - 1] + weight);
  };
  for (let i = 1, row = 0; i <= Math.min(LONGEST_ENDING, base.length); i++) {
    row = findPair(model.endings, row, base.charCodeAt(base.length - i)) + 1;
    if (row === 0) break;
    update(row, PRIOR_WEIGHT);
  }
  const own = findPair(model.endings, -1, id);
  if (own !== ABSENT) update(own + 1, HISTORY_PRIOR_WEIGHT);
  return probability;
}
