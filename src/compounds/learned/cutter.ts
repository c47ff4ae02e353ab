// Our own splitter: every plausible cut is described by features and scored against leaving the word whole.
import { UNKNOWN, wordId, wordOf } from '../../core/vocabulary.js';
import { inflectionsOf, lemmaOf, LISTED } from '../lexicon.js';
import { SHORTEST_PART, WHOLE, type Cut, type Segment } from '../segments.js';
import { undoJoint } from '../spelling.js';
import { freeFormOf } from '../usage.js';
import { Candidates } from './candidates.js';
import { CutFeatures, type Evidence } from './features.js';
import { CutNetwork } from './network.js';

const SHORTEST_COMPOUND = 5;
/** With two known parts at these log odds, no other kind of cut is tried. */
const SURE = 2;
const LEAST_INSIDE = 0.8;
const LEAST_FOR_LEMMA = 0.3;

export interface ScoredCut {
  /** The best cut, even if the word had better stay whole. */
  readonly cut: Cut;
  /** That the word is cut in some way. */
  readonly probability: number;
}

const NO_CUT: ScoredCut = { cut: WHOLE, probability: 0 };

export class LearnedCutter {
  readonly evidence: Evidence;
  readonly features: CutFeatures;
  private readonly network: CutNetwork;

  constructor({ profile, lexicon, usage, translations }: Evidence, weights: Float32Array) {
    // One shape whatever the caller passes, which keeps the compiled code valid from pass to pass.
    this.evidence = { profile, lexicon, usage, translations };
    this.features = new CutFeatures(this.evidence);
    this.network = new CutNetwork(weights);
  }

  /** The linguistic cut: parts that are known words stay whole, and the others are cut further where they can be. */
  cut(word: string, leastProbability: number): Cut {
    const { cut, probability } = this.best(word);
    if (probability <= leastProbability || this.inflectsSimpleWord(word)) return WHOLE;
    if (cut.every(({ id }) => id !== UNKNOWN)) return cut;
    return cut.flatMap((part) =>
      part.id === UNKNOWN ? this.refine(word, part, (base) => this.cut(base, LEAST_INSIDE)) : part,
    );
  }

  /** A part of `word` as the smaller parts into which `cutBase` cuts its free form. The last keeps the joint. */
  refine(word: string, part: Segment, cutBase: (base: string) => Cut): Cut {
    const base = freeFormOf(this.evidence, word, part);
    const inner = base.length < word.length ? cutBase(base) : WHOLE;
    if (inner.length < 2) return [part];
    const moved = inner.map((one) => ({ ...one, start: one.start + part.start, end: one.end + part.start }));
    const last = { ...moved[moved.length - 1], end: part.end, joint: part.joint };
    const fits = undoJoint(this.evidence.profile, last.joint, word.slice(last.start, last.end)) !== undefined;
    return fits && last.end - last.start >= SHORTEST_PART ? [...moved.slice(0, -1), last] : [part];
  }

  /** With `knownPartsOnly`, only cuts into two known words are tried. */
  best(word: string, knownPartsOnly: boolean = false): ScoredCut {
    if (word.length < SHORTEST_COMPOUND) return NO_CUT;
    const { features, network } = this;
    const inflections = inflectionsOf(this.evidence.profile, word);
    const candidates = new Candidates(this.evidence, word, inflections);
    let best = WHOLE;
    let bestScore = -Infinity;
    let odds = 0;
    for (let round = 0; round < (knownPartsOnly || bestScore > SURE ? 1 : 2); round++) {
      for (const cut of round === 0 ? candidates.known() : candidates.others(features.breaks)) {
        if (best === WHOLE) {
          features.describeWord(word, inflections);
          network.startWord(features.values);
        }
        features.describeCut(cut);
        const score = network.score(features.values);
        odds += Math.exp(score);
        if (score <= bestScore) continue;
        best = cut;
        bestScore = score;
      }
    }
    return { cut: best, probability: 1 - 1 / (1 + odds) };
  }

  /** Whether the dictionary has the word as a form of one that is no compound: "ungdommer" is not "ung" and "dommer". */
  private inflectsSimpleWord(word: string): boolean {
    const { lexicon, usage } = this.evidence;
    const id = lexicon.hasDictionary ? wordId(lexicon.vocabulary, word) : UNKNOWN;
    const lemma = lemmaOf(lexicon, id);
    if (lemma === id || !(lexicon.traits[id] & LISTED) || usage.lastPartAt[lemma] > 0) return false;
    return this.best(wordOf(lexicon.vocabulary, lemma)).probability < LEAST_FOR_LEMMA;
  }
}
