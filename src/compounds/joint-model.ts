// Which joint a word takes as a modifier: its own history, backed off through ever shorter endings to the profile's
// shares. A row of `counts` has a count for each joint and then their sum. Rows are the nodes of two tries of endings,
// read from the last letter: one for simple words and one for compounds, which take a link more readily.
import { sharedFloat32 } from '../core/arrays.js';
import { hashText } from '../core/hash.js';
import { ABSENT, findPair, PairIndex, type PairTable } from '../core/pair-index.js';
import type { CompoundProfile } from './profile.js';
import { jointCount } from './spelling.js';

/** First keys in `rows`, beside the rows themselves. With a history, the second key is the word's hash. */
const SIMPLE_ENDINGS = -1;
const COMPOUND_ENDINGS = -2;
const OWN_HISTORY = -3;
const HISTORY_AS_LAST_PART = -4;

const LONGEST_ENDING = 4;
/** How many words' worth of evidence a shorter ending counts for beside a longer one. */
const ENDING_BACK_OFF = 3;
/** How many compounds' worth of evidence the endings count for beside a word's own history. */
const HISTORY_BACK_OFF = 0.7;
const USUAL_LINK_WEIGHT = 12;
const OWN_USE_WEIGHT = 5;
const STEM_SHARE = 0.5;

export interface JointModel {
  readonly rows: PairTable;
  readonly counts: Float32Array;
}

/** A word that is to be a modifier. */
export interface JointContext {
  readonly base: string;
  /** Where its last part starts, if it is a compound itself; or else 0. */
  readonly lastPartAt: number;
}

export interface JointUse extends JointContext {
  readonly joint: number;
}

/** Each use is one distinct compound. In a word's own history, these uses count for more than those of `start`. */
export function trainJointModel(profile: CompoundProfile, uses: readonly JointUse[], start?: JointModel): JointModel {
  const width = jointCount(profile) + 1;
  const rows = start ? PairIndex.extending(start.rows) : new PairIndex();
  const counts = Array.from(start?.counts ?? []);
  const count = (row: number, joint: number, weight: number): void => {
    while (counts.length < rows.size * width) counts.push(0);
    counts[row * width + joint] += weight;
    counts[row * width + width - 1] += weight;
  };
  const endingRows = (root: number, base: string): number[] => {
    const path: number[] = [];
    for (let at = base.length - 1; at >= Math.max(0, base.length - LONGEST_ENDING); at--) {
      path.push(rows.add(path.at(-1) ?? root, base.charCodeAt(at)));
    }
    return path;
  };

  for (const [link, endings] of start ? [] : profile.usualLinks) {
    const joint = profile.joints.findIndex(({ drop, add }) => drop === '' && add === link);
    for (const ending of joint < 0 ? [] : endings) {
      for (const root of [SIMPLE_ENDINGS, COMPOUND_ENDINGS]) {
        count(endingRows(root, ending).at(-1) ?? 0, joint, USUAL_LINK_WEIGHT);
      }
    }
  }
  const totals = new Map<string, number>();
  for (const { base } of uses) totals.set(base, (totals.get(base) ?? 0) + 1);
  for (const { base, lastPartAt, joint } of uses) {
    // Endings predict for words with no history, so a word counts once there however many compounds it is in.
    const share = 1 / (totals.get(base) ?? 1);
    for (const row of endingRows(lastPartAt === 0 ? SIMPLE_ENDINGS : COMPOUND_ENDINGS, base)) {
      count(row, joint, share);
    }
    if (lastPartAt > 0) count(rows.add(HISTORY_AS_LAST_PART, hashText(base, lastPartAt)), joint, share);
    count(rows.add(OWN_HISTORY, hashText(base)), joint, start ? OWN_USE_WEIGHT : 1);
  }
  const shared = sharedFloat32(counts.length);
  shared.set(counts);
  return { rows: rows.freeze(), counts: shared };
}

/** Reads a `JointModel`. */
export class JointOdds {
  private readonly width: number;

  constructor(
    private readonly model: JointModel,
    private readonly profile: CompoundProfile,
  ) {
    this.width = jointCount(profile) + 1;
  }

  /** `leftOut` is the joint of one use to take out of the word's history, or -1. */
  probability({ base, lastPartAt }: JointContext, joint: number, leftOut: number = -1): number {
    const { rows, counts } = this.model;
    const { joints } = this.profile;
    let probability = joint < joints.length ? joints[joint].share : STEM_SHARE;
    let row = lastPartAt === 0 ? SIMPLE_ENDINGS : COMPOUND_ENDINGS;
    // A stem belongs to one word, so endings say nothing of it.
    const shortest = joint < joints.length ? Math.max(0, base.length - LONGEST_ENDING) : base.length;
    for (let at = base.length - 1; at >= shortest; at--) {
      row = findPair(rows, row, base.charCodeAt(at));
      if (row === ABSENT) break;
      probability = this.smooth(row, joint, probability, ENDING_BACK_OFF);
    }
    if (lastPartAt > 0) {
      row = findPair(rows, HISTORY_AS_LAST_PART, hashText(base, lastPartAt));
      probability = this.smooth(row, joint, probability, HISTORY_BACK_OFF);
    }
    row = findPair(rows, OWN_HISTORY, hashText(base));
    if (row === ABSENT) return probability;
    const own = Math.max(0, counts[row * this.width + joint] - (leftOut === joint ? 1 : 0));
    const total = Math.max(0, counts[(row + 1) * this.width - 1] - (leftOut >= 0 ? 1 : 0));
    return (own + HISTORY_BACK_OFF * probability) / (total + HISTORY_BACK_OFF);
  }

  private smooth(row: number, joint: number, prior: number, weight: number): number {
    if (row === ABSENT) return prior;
    const { counts } = this.model;
    return (counts[row * this.width + joint] + weight * prior) / (counts[(row + 1) * this.width - 1] + weight);
  }
}
