// The cuts that the learned splitter chooses among. A head whose own form is unknown carries the id of its lemma.
import { UNKNOWN } from '../../core/vocabulary.js';
import { AT_START, logGramCount } from '../letter-grams.js';
import {
  ADJECTIVE,
  FUNCTION_WORD,
  guessLemma,
  lemmaOf,
  LISTED,
  NOUN,
  NOUN_LIKE,
  PARTICLE,
  PREFIX,
  SUFFIX,
  type Inflection,
} from '../lexicon.js';
import { baseLength, bestOf, breaksSpelling, mayOverlap, readModifier, SHORTEST_PART } from '../segments.js';
import type { Cut, Language, Segment } from '../segments.js';
import { hasVowel, PLAIN_JOINT, undoJoint } from '../spelling.js';
import type { Usage } from '../usage.js';
import { findWord } from '../word-filter.js';
import type { BreakOdds } from './letter-model.js';

const SHORTEST_KNOWN = 2;
const SHORTEST_UNKNOWN = 3;
const SHORTEST_UNKNOWN_HEAD = 4;
/** Any two letters may stand alone in a corpus, so a part that short needs one of these. */
const SHORT_WORD_TRAITS = NOUN | NOUN_LIKE | ADJECTIVE | LISTED;
const MOST_MODIFIERS = 4;
/** Only a link this common is supposed on a word that is not known. */
const COMMON_LINK_SHARE = 0.1;
const RARE_JOINT_SHARE = 0.02;
/** An unknown head must begin with two letters that begin one word in e to this power. */
const RAREST_START = 7;
/** Below this length, a string of three modifiers is more likely chance than a word. */
const SHORTEST_TRIPLE = 12;

const SHORTEST_GUESSED = 6;
const MOST_GUESSED_PLACES = 6;
/** In the natural logarithms of the letter model. */
const LEAST_GAIN = -8;
const LINK_COST = 2;

/** How readily a segment is believed, roughly; for choosing among chains of modifiers. */
export function strengthOf({ profile, lexicon }: Language, usage: Usage, { start, end, id, joint }: Segment): number {
  const share = joint < profile.joints.length ? profile.joints[joint].share : 1;
  const evidence = (usage.asModifier[id] + 0.2) ** 2 * (lexicon.familyCounts[id] + 1) * share;
  return Math.log(lexicon.lemmas[id] === UNKNOWN ? evidence : evidence / 10) + Math.min(6, end - start);
}

/** The candidates for one word. */
export class Candidates {
  private readonly heads: (Segment | undefined)[] = [];
  /** The readings of the word's first letters, by where they end. */
  private readonly openings: (Segment[] | undefined)[] = [];
  private readonly chains: (Cut | null | undefined)[] = [];

  constructor(
    private readonly language: Language & { readonly usage: Usage },
    private readonly word: string,
    inflections: readonly Inflection[],
  ) {
    const { lexicon, profile } = language;
    for (let start = 0; start <= word.length - SHORTEST_KNOWN; start++) {
      const allowed = start >= SHORTEST_KNOWN && !breaksSpelling(profile, word, start);
      const id = allowed
        ? findWord(lexicon, word, start, word.length) || guessLemma(lexicon, word, start, inflections)
        : UNKNOWN;
      this.openings.push(undefined);
      this.chains.push(undefined);
      this.heads.push(id === UNKNOWN ? undefined : { start, end: word.length, id, joint: PLAIN_JOINT });
    }
  }

  /** Cuts into two known words. */
  known(): Cut[] {
    const cuts: Cut[] = [];
    for (const head of this.heads) {
      if (!head || !this.mayBeHead(head)) continue;
      for (const modifier of this.opening(head.start)) cuts.push([modifier, head]);
      if (!mayOverlap(this.language.profile, this.word, head.start)) continue;
      for (const modifier of this.opening(head.start + 1)) {
        if (modifier.joint === PLAIN_JOINT) cuts.push([modifier, head]);
      }
    }
    return cuts;
  }

  /** Cuts into more than two known words, and cuts with a part that is not known. */
  others(breaks?: BreakOdds): Cut[] {
    const { word } = this;
    const { lexicon, usage } = this.language;
    const cuts: Cut[] = [];
    for (let start = SHORTEST_UNKNOWN; start <= word.length - SHORTEST_PART; start++) {
      const head = this.heads[start];
      if (head) {
        if (!this.mayBeHead(head) || lexicon.traits[head.id] & SUFFIX) continue;
        if (this.opening(start).length > 0) continue;
        const chain = this.chain(start, MOST_MODIFIERS);
        if (chain) cuts.push([...chain, head]);
        const proven = usage.asHead[lemmaOf(lexicon, head.id)] > 0 || word.length - start > SHORTEST_UNKNOWN_HEAD;
        if (proven) for (const modifier of this.unknownModifiers(start)) cuts.push([modifier, head]);
      } else if (word.length - start >= SHORTEST_UNKNOWN_HEAD && !breaksSpelling(this.language.profile, word, start)) {
        if (logGramCount(usage.letters, word, start, start + 2, AT_START) < usage.letters.logWords - RAREST_START)
          continue;
        const modifiers = this.opening(start);
        const linked = modifiers.length > 0 ? undefined : this.usualModifier(start);
        if ((!linked && modifiers.length === 0) || !hasVowel(word.slice(start))) continue;
        const unknownHead = { start, end: word.length, id: UNKNOWN, joint: PLAIN_JOINT };
        const modifier = linked ?? this.strongest(modifiers);
        if (modifier && (linked || this.isProven(modifier))) cuts.push([modifier, unknownHead]);
      }
    }
    return breaks ? [...cuts, ...this.guesses(breaks, [...this.known(), ...cuts])] : cuts;
  }

  /** Cuts that only the letters speak for, at the places where a break is likeliest. None is among `tried`. */
  private guesses(breaks: BreakOdds, tried: readonly Cut[]): Cut[] {
    const { word } = this;
    const { profile } = this.language;
    if (word.length < SHORTEST_GUESSED) return [];
    breaks.read(word);
    const places: { start: number; gain: number }[] = [];
    for (let start = SHORTEST_UNKNOWN; start <= word.length - SHORTEST_UNKNOWN; start++) {
      const gain = Math.max(breaks.gain(start, start), breaks.gain(start - 1, start) - LINK_COST);
      if (gain > LEAST_GAIN && !breaksSpelling(profile, word, start)) places.push({ start, gain });
    }
    return places
      .sort((a, b) => b.gain - a.gain)
      .slice(0, MOST_GUESSED_PLACES)
      .flatMap(({ start }) => {
        const head = this.heads[start] ?? { start, end: word.length, id: UNKNOWN, joint: PLAIN_JOINT };
        if (head.id === UNKNOWN ? !hasVowel(word.slice(start)) : !this.mayBeHead(head)) return [];
        const known = this.opening(start);
        const isNew = ({ id, joint }: Segment): boolean =>
          !tried.some(
            (cut) => cut[1].start === start && cut.length === 2 && cut[0].id === id && cut[0].joint === joint,
          );
        const modifiers = known.some((one) => this.isProven(one)) ? known : [...known, ...this.unknownModifiers(start)];
        return modifiers.filter(isNew).map((modifier) => [modifier, head]);
      });
  }

  /** A function word or an affix heads nothing, unless it is an ordinary word as well. */
  private mayBeHead({ id, start, end }: Segment): boolean {
    const { traits, paradigms } = this.language.lexicon;
    if (end - start < SHORTEST_PART && !(traits[id] & SHORT_WORD_TRAITS)) return false;
    return !(traits[id] & (FUNCTION_WORD | PREFIX | SUFFIX)) || paradigms[id] !== 0;
  }

  /** Dropped letters leave no trace, so a rare joint that drops some is not believed beside a better-known stem. */
  private read(start: number, end: number): Segment[] {
    const { profile, lexicon } = this.language;
    const readings = readModifier(this.language, this.word, start, end);
    if (readings.length === 0) return readings;
    return readings.filter((reading) => {
      const { id, joint } = reading;
      if (!this.mayBeModifier(reading)) return false;
      if (joint === profile.joints.length) return true;
      const { drop, add, share } = profile.joints[joint];
      if (drop === '' || share >= RARE_JOINT_SHARE) return true;
      const stem = findWord(lexicon, this.word, start, end - add.length);
      return (
        stem === UNKNOWN ||
        lexicon.counts[id] > lexicon.counts[stem] ||
        (lexicon.paradigms[stem] === 0 && lexicon.counts[stem] === 0)
      );
    });
  }

  private mayBeModifier({ id }: Segment): boolean {
    const { lexicon } = this.language;
    const traits = lexicon.traits[id];
    if (traits & (FUNCTION_WORD | PREFIX)) return (traits & (NOUN | LISTED)) !== 0;
    return baseLength(lexicon, id) >= SHORTEST_PART || (traits & (SHORT_WORD_TRAITS | PARTICLE)) !== 0;
  }

  /** Whether a modifier is sure enough to stand before letters that are no known word. */
  private isProven({ id, start, end }: Segment): boolean {
    return this.language.usage.asModifier[id] > 0 || end - start > SHORTEST_UNKNOWN_HEAD;
  }

  private opening(end: number): Segment[] {
    return (this.openings[end] ??= this.read(0, end));
  }

  private unknownModifiers(end: number): Segment[] {
    const { profile } = this.language;
    const form = this.word.slice(0, end);
    const modifiers: Segment[] = [];
    for (let joint = 0; joint < profile.joints.length; joint++) {
      const { share, drop } = profile.joints[joint];
      if (share < COMMON_LINK_SHARE || drop !== '') continue;
      const base = undoJoint(profile, joint, form);
      if (base !== undefined && base.length >= SHORTEST_UNKNOWN) modifiers.push({ start: 0, end, id: UNKNOWN, joint });
    }
    return modifiers;
  }

  /** An ending with its usual link, such as "-ings-", shows a cut though neither part is known. */
  private usualModifier(end: number): Segment | undefined {
    for (const [link, endings] of this.language.profile.usualLinks) {
      if (!this.word.endsWith(link, end)) continue;
      if (endings.some((ending) => this.word.endsWith(ending, end - link.length))) {
        return this.unknownModifiers(end).find(({ joint }) => this.language.profile.joints[joint].add === link);
      }
    }
    return undefined;
  }

  private strongest(readings: readonly Segment[]): Segment | undefined {
    const { lexicon, usage } = this.language;
    return bestOf(readings, (segment) => {
      const barred = FUNCTION_WORD | PREFIX | (segment.start > 0 ? SUFFIX : 0);
      const usable = !(lexicon.traits[segment.id] & barred) && baseLength(lexicon, segment.id) >= SHORTEST_PART;
      return usable ? strengthOf(this.language, usage, segment) : -Infinity;
    });
  }

  /** The best reading of the first `end` letters as two known modifiers or more: the fewest, then the strongest. */
  private chain(end: number, most: number): Cut | null {
    if (this.chains[end] !== undefined) return this.chains[end];
    const found: Cut[] = [];
    for (let start = SHORTEST_PART; start <= end - SHORTEST_PART; start++) {
      const first = this.opening(start);
      const last = first.length > 0 ? this.lastModifier(start, end) : undefined;
      const opening = last && this.strongest(first);
      if (opening) found.push([opening, last]);
    }
    if (found.length === 0 && most > 2 && end >= SHORTEST_TRIPLE) {
      for (let start = 2 * SHORTEST_PART; start <= end - SHORTEST_PART; start++) {
        const last = this.lastModifier(start, end);
        const rest = last && this.chain(start, most - 1);
        if (rest) found.push([...rest, last]);
      }
    }
    const { language } = this;
    const weakest = (cut: Cut): number => Math.min(...cut.map((part) => strengthOf(language, language.usage, part)));
    return (this.chains[end] = found.length < 2 ? (found[0] ?? null) : (bestOf(found, weakest) ?? null));
  }

  private lastModifier(start: number, end: number): Segment | undefined {
    if (breaksSpelling(this.language.profile, this.word, start)) return undefined;
    return this.strongest(this.read(start, end));
  }
}
