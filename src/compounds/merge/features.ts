// The features of a gap between two words: those of Stymne and Cancedda (2011), section 4.2.1, and some context.
import { hashPair } from '../../core/hash.js';
import { ANY_WORD, AS_HEAD, AS_MODIFIER, BEFORE_HYPHEN, BEFORE_WORD, PAIR_APART, PAIR_JOINED } from './counts.js';
import { APART, CLOSED, HYPHENATED, type Chains } from './crf.js';
import type { Parts, WordPart } from './parts.js';

/** What a decoder's mark counts for before anything is learned of it. */
const MARK_HEAD_START = { beforeHead: 7, beforeOther: 2.5 };

/** Which tags the labeller may see: none, those of the words, or the decoder's modifier marks too. */
export type TagView = 'none' | 'words' | 'marks';

/** 0, 1, 2 to 3, 4 to 7 and so on. */
const magnitude = (count: number): number => Math.min(32 - Math.clz32(Math.max(0, count)), 9);

/** The log odds of `some` against the rest of `all`, in whole steps, with how well they are attested. */
function odds(some: number, all: number): number {
  if (all <= 0) return 0;
  const steps = Math.round(Math.log((Math.max(0, some) + 0.3) / (Math.max(0, all - some) + 0.3)));
  return (steps + 32) * 4 + (some <= 0 ? 0 : some >= all ? 1 : 2);
}

export class GapFeatures {
  private template: number = 0;

  constructor(
    private readonly parts: Parts,
    private readonly view: TagView,
    readonly chains: Chains,
  ) {}

  /**
   * Adds the gap after `words[at]`. If the sentence is one of those that were counted, `counted` says how the gap
   * stood there. Its own vote is then left out, so that the counts look as they will for new text.
   */
  addGap(words: readonly WordPart[], at: number, label: number, counted?: number): void {
    const { parts } = this;
    const left = words[at];
    const right = words[at + 1];
    const before = at > 0 ? words[at - 1] : undefined;
    const after = words.at(at + 2);
    const own = +(counted !== undefined);
    const ownClosed = +(counted === CLOSED);
    const ownHyphen = +(counted === HYPHENATED);
    const ownApart = +(counted === APART);
    const leftTotal = parts.total(left) - ownClosed - ownHyphen - ownApart;
    const rightTotal = parts.total(right) - own;
    const asModifier = parts.uses(left, AS_MODIFIER) - ownClosed;
    const beforeHyphen = parts.uses(left, BEFORE_HYPHEN) - ownHyphen;
    const leads = odds(asModifier + beforeHyphen, asModifier + beforeHyphen + parts.uses(left, BEFORE_WORD) - ownApart);
    const follows = odds(parts.uses(right, AS_HEAD) - own + ownApart, rightTotal);
    const joined = magnitude(parts.countJoined(left, right) - ownClosed - ownHyphen);
    const apart = magnitude(parts.countApart(left, right) - ownApart);
    const ownJoined = ownClosed + ownHyphen;
    const familyJoined = magnitude(parts.pairCount(left.id, right.family, PAIR_JOINED) - ownJoined);
    const familyApart = magnitude(parts.pairCount(left.id, right.family, PAIR_APART) - ownApart);
    const heads = parts.pairCount(ANY_WORD, right.family, PAIR_JOINED) - ownJoined;
    const familyFollows = odds(heads, heads + parts.pairCount(ANY_WORD, right.family, PAIR_APART) - ownApart);
    const base = left.freeForm === left.form ? -1 : magnitude(parts.total(parts.of(left.freeForm)));
    const wanted = left.modifierForm === left.form ? 0 : left.modifierForm.endsWith('-') ? 1 : 2;
    const seen = Math.sign(joined) * 2 + Math.sign(apart);

    this.template = 0;
    this.add(left.hash);
    this.add(right.hash);
    this.add(left.suffix);
    this.add(right.prefix);
    this.add(right.suffix);
    this.add(left.form.charCodeAt(left.form.length - 1), right.prefix);
    this.add(left.suffix, right.form.charCodeAt(0));
    this.add(left.suffix, right.prefix);
    this.add(left.suffixSounds, right.prefixSounds);
    this.add(joined, apart);
    this.add(Math.sign(joined - apart), seen);
    this.add(familyJoined, familyApart * 4 + seen);
    this.add(familyFollows, magnitude(rightTotal) >> 1);
    this.add(leads >> 2, familyFollows >> 2);
    this.add(leads, seen);
    this.add(follows, seen);
    this.add(leads >> 3, follows >> 3);
    this.add(odds(asModifier, leftTotal), wanted);
    this.add(odds(beforeHyphen, leftTotal));
    this.add(base, magnitude(leftTotal - asModifier));
    this.add(wanted, Math.min(left.form.length, 8));
    this.add(before?.hash ?? 0, leads >> 4);
    this.add(before?.hash ?? 0, left.hash);
    this.add(after?.hash ?? 0, follows >> 4);
    this.add(right.hash, after?.hash ?? 0);
    if (this.view !== 'none') {
      // A word that was met only here would have had no tag.
      const leftTag = leftTotal > asModifier ? parts.counts.tags[left.id] * 2 + +left.isHead : 0;
      const rightTag = rightTotal > 0 ? parts.counts.tags[right.id] * 2 + +right.isHead : 0;
      this.add(leftTag, wanted);
      this.add(rightTag);
      this.add(leftTag, rightTag);
      this.add(leads >> 3, rightTag);
      this.add(leftTag, follows >> 3);
      this.add(before?.hash ?? 0, leftTag);
      this.add(before?.hash ?? 0, rightTag);
      this.add(left.hash, rightTag);
      this.add(rightTag, after ? parts.counts.tags[after.id] : -1);
    }
    if (this.view === 'marks') {
      const marks = +left.marked * 2 + +right.marked;
      this.add(+left.marked);
      this.add(marks, +right.isHead);
      this.add(+left.marked, seen);
      this.add(+left.marked, wanted);
    }
    const headStart = right.isHead || right.marked ? MARK_HEAD_START.beforeHead : MARK_HEAD_START.beforeOther;
    this.chains.endGap(label, this.view === 'marks' && left.marked ? headStart : 0);
  }

  private add(first: number, second: number = 0): void {
    this.chains.features.push(hashPair(hashPair(++this.template, first), second));
  }
}
