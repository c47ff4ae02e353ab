// Translation options that the phrase table lacks: any noun as a modifier, and a modifier as a free word.
import type { Joiner } from '../../compounds/joiner.js';
import { isPlainWord } from '../../compounds/lexicon.js';
import { reducedTag, TAG_HEAD } from '../../compounds/reduced-tags.js';
import { sliceOf } from '../../core/arrays.js';
import { UNKNOWN, wordId, wordOf } from '../../core/vocabulary.js';
import type { ExtraOption, ExtraPhrase, Sentence } from '../../decoder/sentence.js';
import type { CoreParts } from '../../engine/model.js';
import { phrasesOf } from '../../phrases/open.js';
import {
  NO_PHRASE,
  SOURCE_GIVEN_TARGET,
  SOURCE_LEXICAL,
  TARGET_GIVEN_SOURCE,
  TARGET_LEXICAL,
  TRAINED_SCORES,
  type PhrasePair,
} from '../../phrases/phrases.js';
import { asModifier, INNER_HYPHEN, isModifier, isSymbol, withoutMark } from '../../text/marks.js';
import { copiedKind, isLexical } from '../../text/token.js';
import type { CoiningModel } from '../parts.js';
import { SHORT_SEGMENT } from './features.js';
import { MODIFIER, NOUN, type RoleGuesses } from './roles.js';

const LONGEST_SOURCE = 3;
/** Options are made only for words that are at least this likely to take the role, or that stand in a label. */
const LEAST_ROLE = 0.04;
const LEAST_JOINT = 0.12;
/** Of the best option's probability. */
const LEAST_SHARE = 0.03;
const LEAST_LOG_PROBABILITY = Math.log(0.002);
const MOST_OPTIONS = 4;
/** A translation that was seen as a modifier counts this many times more than one that was seen free. */
const SEEN_AS_MODIFIER = 3;
/** Held back when the nouns' probabilities are scaled up to 1, so that a stray noun among verbs stays unlikely. */
const RESERVE = 0.2;
const MAX_CACHED = 10_000;

interface Coined {
  /** The table's own translations that are one word or compound. The rest is made from them when first asked for. */
  readonly pairs: readonly ExtraPhrase[];
  modifiers?: readonly ExtraPhrase[];
  freeForms?: readonly ExtraPhrase[];
}

/** The evidence for one option, pooled over the pairs that lead to it. */
interface Pool {
  /** As made from the pair that weighs most. */
  phrase: ExtraPhrase;
  heaviest: number;
  readonly sums: number[];
}

export class Coiner {
  private readonly ofSource: Map<number, Coined | undefined> = new Map();
  private readonly ofExtra: WeakMap<ExtraPhrase, readonly ExtraPhrase[]> = new WeakMap();
  private readonly copies: Map<string, ExtraPhrase> = new Map();

  constructor(
    private readonly parts: CoreParts,
    private readonly model: CoiningModel,
    private readonly joiner: Joiner,
  ) {}

  options(source: Sentence, guesses: RoleGuesses, earlier: readonly ExtraOption[]): ExtraOption[] {
    const options: ExtraOption[] = [];
    const add = (start: number, end: number, phrases: readonly ExtraPhrase[]): void => {
      for (const phrase of phrases) options.push({ start, end, phrase });
    };
    const isLabel = source.words.length <= SHORT_SEGMENT;
    guesses.forEach((guess, last) => {
      if (!guess) return;
      const end = last + 1;
      const alone = this.fromTable(source.ids.subarray(last, end));
      if (alone && guess[NOUN] >= LEAST_ROLE) add(last, end, (alone.freeForms ??= this.freeForms(alone.pairs)));
      if (source.words.length === 1 || (guess[MODIFIER] < LEAST_ROLE && !(isLabel && end < source.words.length)))
        return;
      for (let start = last; start >= Math.max(0, end - LONGEST_SOURCE) && guesses[start]; start--) {
        const coined = start === last ? alone : this.fromTable(source.ids.subarray(start, end));
        if (coined) add(start, end, (coined.modifiers ??= this.poolModifiers(coined.pairs)));
      }
      const others = earlier.filter((option) => option.end === end);
      for (const { start, phrase } of others) add(start, end, this.fromExtra(phrase));
      if (alone || others.some(({ start }) => start === last)) return;
      // The decoder copies only words that have no option, so the plain copy has to be offered too.
      const copy = this.copyOf(source.words[last]);
      add(last, end, [copy, ...this.fromExtra(copy)]);
    });
    return options;
  }

  private copyOf(word: string): ExtraPhrase {
    let copy = this.copies.get(word);
    if (copy) return copy;
    if (this.copies.size > MAX_CACHED) this.copies.clear();
    copy = { words: [word], links: [1], origin: 'copied', standIns: [this.parts.copying?.standIn ?? UNKNOWN] };
    this.copies.set(word, copy);
    return copy;
  }

  /** The modifiers keep the option's origin, so that a glossary's term is still the glossary's. */
  private fromExtra(phrase: ExtraPhrase): readonly ExtraPhrase[] {
    let modifiers = this.ofExtra.get(phrase);
    if (modifiers) return modifiers;
    modifiers = this.asModifiers(phrase).map(([modifier, probability]) => {
      const scores = Array.from({ length: phrasesOf(this.parts).scoreCount }, (_, k) => phrase.scores?.[k] ?? 0);
      scores[TARGET_GIVEN_SOURCE] += Math.log(probability);
      scores[TARGET_LEXICAL] += Math.log(probability);
      return { ...modifier, scores };
    });
    this.ofExtra.set(phrase, modifiers);
    return modifiers;
  }

  /** Undefined if the table has no pair for these words. */
  private fromTable(ids: Int32Array): Coined | undefined {
    const table = phrasesOf(this.parts);
    const key = table.keyOf(ids, 0, ids.length);
    if (key === NO_PHRASE || this.ofSource.has(key)) return this.ofSource.get(key);
    if (this.ofSource.size > MAX_CACHED) this.ofSource.clear();
    const all = table.pairsOf(ids);
    const pairs = all.map((pair) => this.compoundOf(pair, ids.length)).filter((pair) => pair !== undefined);
    const coined = all.length > 0 ? { pairs, modifiers: undefined, freeForms: undefined } : undefined;
    this.ofSource.set(key, coined);
    return coined;
  }

  /** The pair, if its target is one word or compound that accounts for all of the source. */
  private compoundOf(pair: PhrasePair, sourceLength: number): ExtraPhrase | undefined {
    const { words, links, scores } = pair;
    if (scores[TARGET_GIVEN_SOURCE] < LEAST_LOG_PROBABILITY) return undefined;
    let linked = 0;
    for (let at = 0; at < words.length; at++) {
      if (at + 1 < words.length && this.model.targetRoles[words[at]] !== MODIFIER) return undefined;
      if (links[at] === 0) return undefined;
      linked |= links[at];
    }
    if (linked !== 2 ** sourceLength - 1) return undefined;
    const spelled = words.map((id) => wordOf(this.parts.words.target, id));
    return spelled.includes(INNER_HYPHEN) ? undefined : { words: spelled, links, origin: 'coined', scores, like: pair };
  }

  /** All the inflections of a noun, and its uses as a modifier, speak for the same modifier. */
  private poolModifiers(pairs: readonly ExtraPhrase[]): ExtraPhrase[] {
    const pools = new Map<string, Pool>();
    let total = RESERVE;
    for (const pair of pairs) {
      const scores = sliceOf(pair.scores ?? [], 0, TRAINED_SCORES).map(Math.exp);
      const seen = isModifier(pair.words[pair.words.length - 1]);
      for (const [phrase, share] of seen ? [[pair, SEEN_AS_MODIFIER] as const] : this.asModifiers(pair)) {
        const weight = share * scores[TARGET_GIVEN_SOURCE];
        const key = phrase.words.join(' ');
        const pool = pools.get(key) ?? { phrase, heaviest: 0, sums: [0, 0, 0, 0] };
        pools.set(key, pool);
        if (weight > pool.heaviest) [pool.phrase, pool.heaviest] = [phrase, weight];
        pool.sums[SOURCE_GIVEN_TARGET] += weight * scores[SOURCE_GIVEN_TARGET];
        pool.sums[SOURCE_LEXICAL] += weight * scores[SOURCE_LEXICAL];
        pool.sums[TARGET_GIVEN_SOURCE] += weight;
        pool.sums[TARGET_LEXICAL] += share * scores[TARGET_LEXICAL];
        total += weight;
      }
    }
    const weightOf = ({ sums }: Pool): number => sums[TARGET_GIVEN_SOURCE];
    const ranked = [...pools.values()].sort((a, b) => weightOf(b) - weightOf(a)).slice(0, MOST_OPTIONS);
    return ranked
      .filter((pool) => weightOf(pool) > LEAST_SHARE * weightOf(ranked[0]))
      .map((pool) => ({
        ...pool.phrase,
        scores: pool.sums.map((sum, k) =>
          Math.log(Math.min(1, sum / (k < TARGET_GIVEN_SOURCE ? weightOf(pool) : total))),
        ),
      }));
  }

  /** The phrase with its last word as a modifier, in each likely form with that form's probability. */
  private asModifiers(phrase: ExtraPhrase): [ExtraPhrase, number][] {
    const { words, links, origin } = phrase;
    const last = words[words.length - 1] ?? INNER_HYPHEN;
    if (isModifier(last) || !(isLexical(last) || copiedKind(last))) return [];
    const isCopied = origin === 'copied' || isSymbol(last) || !isPlainWord(last);
    if (!isCopied && !this.mayBeNoun(last)) return [];
    const standIns = words.map((_, at) => phrase.standIns?.[at] ?? UNKNOWN);
    const hyphenated = { ...phrase, words: [...words, INNER_HYPHEN], links: [...links, 0], standIns };
    if (isCopied) return [[hyphenated, 1]];
    let stem = '';
    for (let at = words.length - 2; at >= 0 && words[at] !== INNER_HYPHEN && isModifier(words[at]); at--)
      stem = withoutMark(words[at]) + stem;
    return this.joiner
      .modifierForms(stem + last)
      .filter(({ form, probability }) => probability >= LEAST_JOINT && form.startsWith(stem) && form !== stem)
      .map(({ form, probability }) => {
        if (form.endsWith('-')) return [hyphenated, probability];
        const modifier = asModifier(form.slice(stem.length));
        const like = standIns.with(-1, this.model.typicalModifier);
        return [{ ...phrase, words: words.with(-1, modifier), standIns: like }, probability];
      });
  }

  private mayBeNoun(word: string): boolean {
    const id = wordId(this.parts.words.target, word);
    return id === UNKNOWN ? reducedTag(this.joiner.model, word) === TAG_HEAD : this.model.nouns[id] === 1;
  }

  private freeForms(pairs: readonly ExtraPhrase[]): ExtraPhrase[] {
    const seen = new Set(pairs.map(({ words }) => words.join(' ')));
    return pairs
      .flatMap((pair) => {
        const last = pair.words[pair.words.length - 1];
        if (!isModifier(last) || (pair.scores?.[TARGET_GIVEN_SOURCE] ?? 0) < Math.log(LEAST_JOINT)) return [];
        const words = pair.words.with(-1, this.joiner.freeForm(withoutMark(last)));
        const standIns = words.map(() => this.model.typicalNoun);
        return seen.has(words.join(' ')) ? [] : [{ ...pair, words, standIns }];
      })
      .slice(0, MOST_OPTIONS);
  }
}
