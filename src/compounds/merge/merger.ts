// The mergers of Stymne and Cancedda (2011), section 4: which gaps between words to close.
import { remember } from '../../core/memo.js';
import { UsageError } from '../../core/errors.js';
import type { CompoundModel } from '../model.js';
import { AS_MODIFIER, type MergeCounts } from './counts.js';
import { APART, Chains, CLOSED, Lattice, type Crf } from './crf.js';
import { GapFeatures, type TagView } from './features.js';
import { forEachRun, Parts, type WordPart } from './parts.js';

export const MERGER_NAMES = [
  'crf',
  'crf-untagged',
  'list',
  'list-frequency',
  'tags',
  'list-or-tags',
  'list-and-tags',
] as const;
export type MergerName = (typeof MERGER_NAMES)[number];
export const DEFAULT_MERGER: MergerName = 'crf';

/** Plain data. The labellers have learned from the training text with its compounds taken apart. */
export interface MergeModel {
  readonly counts: MergeCounts;
  readonly tagged: Crf;
  readonly untagged?: Crf;
}

/** Words from the decoder carry modifier marks; `labeller` has learned from such output. */
export interface DecoderOutput {
  readonly labeller?: Crf;
}

export const viewOf = (method: MergerName, marked: boolean): TagView =>
  method === 'crf-untagged' ? 'none' : marked ? 'marks' : 'words';

export function labellerOf({ tagged, untagged }: MergeModel, method: MergerName): Crf {
  if (method !== 'crf-untagged') return tagged;
  if (!untagged) throw new UsageError('crf-untagged needs a model that was trained with "merger": "crf-untagged"');
  return untagged;
}

export class Merger {
  readonly parts: Parts;
  private readonly features: GapFeatures;
  private readonly lattice: Lattice;
  /** The labels of the runs met so far, by their words and the word on either side. */
  private readonly runs: Map<string, readonly number[]> = new Map();

  constructor(
    compounds: CompoundModel,
    model: MergeModel,
    private readonly method: MergerName,
    private readonly output?: DecoderOutput,
  ) {
    this.parts = new Parts(compounds, model.counts);
    this.features = new GapFeatures(this.parts, viewOf(method, output !== undefined), new Chains());
    this.lattice = new Lattice(output?.labeller ?? labellerOf(model, method));
  }

  /** The label of the gap after each word. Gaps that are `fixed` stay apart, and a run of nothing else is not looked at. */
  label(words: readonly WordPart[], fixed: readonly boolean[] = []): number[] {
    const labels = new Array<number>(words.length).fill(APART);
    forEachRun(words, (first, last) => {
      let open = first;
      while (open < last && fixed[open]) open++;
      if (open === last) return;
      let key = '';
      for (let at = first - 1; at <= last + 1; at++) key += `${words[at]?.word ?? ''} `;
      const run = remember(this.runs, key, () => this.labelRun(words, first, last));
      for (let at = last - 1; at >= first; at--) {
        // A modifier that is left without a head is a head itself only if its free form can be one.
        const next = words[at + 1];
        const isStranded = next.marked && labels[at + 1] === APART;
        if (!isStranded || this.parts.of(next.freeForm).mayFollow) labels[at] = run[at - first];
      }
    });
    return labels.map((label, at) => (fixed[at] ? APART : label));
  }

  /** The word list, with the test that the two are more often joined than apart. */
  isListed(left: WordPart, right: WordPart): boolean {
    const { parts } = this;
    return parts.uses(left, AS_MODIFIER) > 0 && parts.countJoined(left, right) > parts.countApart(left, right);
  }

  tagsMatch(left: WordPart, right: WordPart): boolean {
    return this.hasModifierTag(left) && (right.isHead || this.hasModifierTag(right));
  }

  /** Plain text has no marks, so there a word has the tag that it most often had in training. */
  private hasModifierTag(part: WordPart): boolean {
    return this.output ? part.marked : this.parts.uses(part, AS_MODIFIER) * 2 > this.parts.total(part);
  }

  private labelRun(words: readonly WordPart[], first: number, last: number): number[] {
    const { features, lattice, method } = this;
    const gaps = Array.from({ length: last - first }, (_, gap) => first + gap);
    if (method !== 'crf' && method !== 'crf-untagged')
      return gaps.map((at) => (this.ruleJoins(method, words[at], words[at + 1]) ? CLOSED : APART));
    features.chains.clear();
    for (const at of gaps) features.addGap(words, at, APART);
    features.chains.endChain();
    lattice.run(features.chains, 0);
    return gaps.map((at) => lattice.labelAt(at - first));
  }

  private ruleJoins(method: Exclude<MergerName, `crf${string}`>, left: WordPart, right: WordPart): boolean {
    switch (method) {
      case 'list':
        return this.parts.uses(left, AS_MODIFIER) > 0 && this.parts.countJoined(left, right) > 0;
      case 'list-frequency':
        return this.isListed(left, right);
      case 'tags':
        return this.tagsMatch(left, right);
      case 'list-or-tags':
        return this.isListed(left, right) || this.tagsMatch(left, right);
      case 'list-and-tags':
        return this.isListed(left, right) && this.tagsMatch(left, right);
    }
  }
}
