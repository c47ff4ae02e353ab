// What the mergers know of each word, worked out once.
import { Memo } from '../../core/memo.js';
import { hashPair, hashText } from '../../core/hash.js';
import { ABSENT } from '../../core/pair-index.js';
import { findSorted } from '../../core/sorted-pairs.js';
import { wordId } from '../../core/vocabulary.js';
import { INNER_HYPHEN, isModifier } from '../../text/marks.js';
import { copiedKind, isLexical } from '../../text/token.js';
import { joinerOf, type Joiner } from '../joiner.js';
import { isPlainWord, LISTED } from '../lexicon.js';
import type { CompoundModel } from '../model.js';
import { reducedTag, TAG_HEAD } from '../reduced-tags.js';
import { sharesConsonant } from '../spelling.js';
import {
  AS_HEAD,
  AS_MODIFIER,
  bareWord,
  BEFORE_WORD,
  familyOf,
  isFunctionWord,
  PAIR_APART,
  PAIR_JOINED,
  PAIR_USES,
  USES,
  type MergeCounts,
} from './counts.js';

const LEAST_HEAD_SHARE = 0.05;
/** Letters that sound alike, after Stymne and Cancedda (2011), figure 1. */
const SOUND_GROUPS = ['aouå', 'eiyäöéæøü', 'ptk', 'bdg', 'lvw', 'cqxz'];
const SOUNDS = new Map(SOUND_GROUPS.flatMap((group) => [...group].map((letter) => [letter, group[0]])));

function hashSounds(letters: string): number {
  let hash = 0;
  for (const letter of letters) hash = hashPair(hash, (SOUNDS.get(letter) ?? letter).charCodeAt(0));
  return hash;
}

/** A model word as a possible part of a compound. */
export class WordPart {
  /** Without its mark. */
  readonly form: string;
  readonly marked: boolean;
  /** In the vocabulary of the counts. */
  readonly id: number;
  readonly family: number;
  readonly mayLead: boolean;
  readonly mayFollow: boolean;
  /** Whether the form is tagged as a possible head. */
  readonly isHead: boolean;
  readonly hash: number;
  readonly prefix: number;
  readonly suffix: number;
  readonly prefixSounds: number;
  readonly suffixSounds: number;
  private free: string | undefined = undefined;
  private linked: string | undefined = undefined;

  constructor(
    readonly word: string,
    private readonly joiner: Joiner,
    counts: MergeCounts,
  ) {
    const form = (this.form = bareWord(word));
    this.marked = word !== INNER_HYPHEN && isModifier(word);
    this.id = wordId(counts.vocabulary, form);
    const isOpen = !isFunctionWord(joiner.model, form);
    const lexical = isLexical(form);
    this.mayLead = this.marked || copiedKind(form) > 0 || (lexical && isOpen);
    // Some function words are nouns too: "siden" is "since" and "the page".
    this.mayFollow = lexical && (this.marked || isOpen || this.oftenHeads(counts));
    this.family = familyOf(joiner.model, form);
    this.isHead = lexical && reducedTag(joiner.model, form) === TAG_HEAD;
    this.hash = hashText(form);
    this.prefix = hashText(form.slice(0, 3));
    this.suffix = hashText(form.slice(-3));
    this.prefixSounds = hashSounds(form.slice(0, 3));
    this.suffixSounds = hashSounds(form.slice(-3));
  }

  /** The word that this form stands for, if it is a modifier. */
  get freeForm(): string {
    return (this.free ??= isPlainWord(this.form) ? this.joiner.freeForm(this.form) : this.form);
  }

  /** The likeliest form as a modifier, if the form is a free word. It may end in a hyphen. */
  get modifierForm(): string {
    return (this.linked ??= this.joiner.modifierForms(this.form)[0].form);
  }

  private oftenHeads({ uses }: MergeCounts): boolean {
    return uses[this.id * USES + AS_HEAD] > LEAST_HEAD_SHARE * uses[this.id * USES + BEFORE_WORD];
  }
}

export class Parts {
  readonly joiner: Joiner;
  private readonly known: Memo<WordPart> = new Memo((word) => new WordPart(word, this.joiner, this.counts));

  constructor(
    readonly model: CompoundModel,
    readonly counts: MergeCounts,
  ) {
    this.joiner = joinerOf(model);
  }

  of(word: string): WordPart {
    return this.known.get(word);
  }

  uses({ id }: WordPart, use: number): number {
    return this.counts.uses[id * USES + use];
  }

  total(part: WordPart): number {
    return this.totalOf(part.id);
  }

  /** How often the two stand side by side as separate words. */
  countApart(left: WordPart, right: WordPart): number {
    return this.pairCount(left.id, right.id, PAIR_APART);
  }

  /** How often the two are parts of one word, whether or not training split it. A dictionary's entry counts once. */
  countJoined(left: WordPart, right: WordPart): number {
    const { lexicon, profile } = this.model;
    const word = left.form + (sharesConsonant(profile, left.form, right.form) ? right.form.slice(1) : right.form);
    const listed = lexicon.hasDictionary && lexicon.traits[wordId(lexicon.vocabulary, word)] & LISTED ? 1 : 0;
    return this.pairCount(left.id, right.id, PAIR_JOINED) + this.totalOf(wordId(this.counts.vocabulary, word)) + listed;
  }

  private totalOf(id: number): number {
    let total = 0;
    for (let use = AS_MODIFIER; use < AS_HEAD; use++) total += this.counts.uses[id * USES + use];
    return total;
  }

  pairCount(first: number, second: number, use: number): number {
    const pair = findSorted(this.counts.pairs, first, second);
    return pair === ABSENT ? 0 : this.counts.pairUses[pair * PAIR_USES + use];
  }
}

/** Calls `visit` for each longest run of words, from `first` to `last`, whose gaps might all be closed. */
export function forEachRun(words: readonly WordPart[], visit: (first: number, last: number) => void): void {
  for (let first = 0; first < words.length; first++) {
    let last = first;
    while (last + 1 < words.length && words[last].mayLead && words[last + 1].mayFollow) last++;
    if (last > first) visit(first, last);
    first = last;
  }
}
