// Weighs a word's senses by its neighbours: by the tagger where there is one, and by the profile's cues.
import { cuesAfter, START } from '../morphology/context-cues.js';
import { taggerOf, type Morphology } from '../morphology/morphology.js';
import type { Tagger } from '../morphology/tagger.js';
import { featureFit, parseTag } from '../morphology/tags.js';
import { remember } from '../core/memo.js';
import { scaled, totalProbability, type Sense } from './sense.js';

type TagShares = ReadonlyMap<string, number>;

/** The weight of a sense that the tagger disagrees with. It is mild, as a treebank is seldom of the text's domain. */
const OTHER_PART = 0.5;
const OTHER_FEATURE = 0.8;
const AT_START: TagShares = new Map([[START, 1]]);

function sharesOf(senses: readonly Sense[]): TagShares {
  const shares = new Map<string, number>();
  for (const { tag, probability } of senses) shares.set(tag, (shares.get(tag) ?? 0) + probability);
  return shares;
}

export class Context {
  private readonly tagger: Tagger | undefined;
  private readonly cues: Map<string, (next: string) => number> = new Map();

  constructor(private readonly morphology: Morphology) {
    this.tagger = taggerOf(morphology);
  }

  /** The same senses for each word, with probabilities that fit the sentence. */
  weigh(words: readonly string[], senses: readonly (readonly Sense[])[]): Sense[][] {
    const tags = this.tagger?.tag(words);
    const shares = senses.map(sharesOf);
    return senses.map((own, at) => {
      const fits = new Map<string, number>();
      for (const tag of shares[at].keys()) {
        let [before, after] = [0, at + 1 < words.length ? 0 : 1];
        for (const [previous, share] of shares[at - 1] ?? AT_START) before += share * this.cue(previous, tag);
        for (const [next, share] of shares[at + 1] ?? []) after += share * this.cue(tag, next);
        fits.set(tag, before * after * (tags ? this.agreement(tag, tags[at]) : 1));
      }
      const weighed = scaled(own, ({ tag }) => fits.get(tag) ?? 1);
      return scaled(weighed, 1 / totalProbability(weighed));
    });
  }

  private agreement(tag: string, chosen: string): number {
    const [own, tagged] = [parseTag(tag), parseTag(chosen)];
    return own.upos === tagged.upos
      ? Math.max(OTHER_PART, featureFit(own.features, tagged.features, 1, OTHER_FEATURE))
      : OTHER_PART;
  }

  private cue(previous: string, next: string): number {
    return remember(this.cues, previous, () => {
      const [cue, known] = [cuesAfter(this.morphology.profile, previous), new Map<string, number>()];
      return (tag) => remember(known, tag, () => cue(tag));
    })(next);
  }
}
