// Describes a cut by numbers that mean the same in any language. Their order is that of the weights in
// data/splitter-weights.json: after a change here, fit those again with bench/fit-splitter.ts.
import { ABSENT, findPair } from '../../core/pair-index.js';
import { UNKNOWN, wordId } from '../../core/vocabulary.js';
import { JointOdds } from '../joint-model.js';
import { AT_END, AT_START, INSIDE, logGramCount } from '../letter-grams.js';
import * as lex from '../lexicon.js';
import { baseLength, bestOf, SHORTEST_PART, type Cut, type Language, type Segment } from '../segments.js';
import { hasVowel, isVowel, PLAIN_JOINT } from '../spelling.js';
import { cognates, isTranslated, sharedTranslations, type Translations } from '../translations.js';
import { freeFormOf, headSlot, spareSlot, type Usage } from '../usage.js';
import { findWord } from '../word-filter.js';
import { strengthOf } from './candidates.js';
import { BreakOdds } from './letter-model.js';

export const WORD_FEATURES = 14;
export const FEATURE_COUNT = 112;
const NOUN_ENDINGS = (1 << lex.NOUN_ENDING_BITS) - 1;
const LONGEST_SUFFIX = 8;
const LOG_TABLE = Float32Array.from({ length: 4096 }, (_, count) => Math.log1p(count));

export interface Evidence extends Language {
  readonly usage: Usage;
  readonly translations?: Translations;
}

/** log(1 + count), scaled to about the range of the other features. */
const squash = (count: number): number => (count < LOG_TABLE.length ? LOG_TABLE[count | 0] : Math.log(count)) / 3;

function bitCount(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function syllables(word: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) count += +(isVowel(word[at]) && (at === start || !isVowel(word[at - 1])));
  return count;
}

/** Call `describeWord`, then `describeCut` for each of its cuts. */
export class CutFeatures {
  readonly values: Float32Array = new Float32Array(FEATURE_COUNT);
  private readonly odds: JointOdds;
  /** Of the word that was described last. */
  readonly breaks: BreakOdds | undefined;
  private next: number = 0;
  private word: string = '';
  private inflections: readonly lex.Inflection[] = [];
  private id: number = UNKNOWN;
  /** What the word is an inflection of, known or guessed; or `UNKNOWN`. */
  private lemma: number = UNKNOWN;

  constructor(private readonly evidence: Evidence) {
    this.odds = new JointOdds(evidence.usage.joints, evidence.profile);
    this.breaks = evidence.usage.letterModel && new BreakOdds(evidence.usage.letterModel);
  }

  describeWord(word: string, inflections: readonly lex.Inflection[]): void {
    const { lexicon, translations } = this.evidence;
    const id = (this.id = wordId(lexicon.vocabulary, word));
    this.word = word;
    this.inflections = inflections;
    this.breaks?.read(word);
    this.lemma = id === UNKNOWN ? lex.guessLemma(lexicon, word, 0, inflections) : lexicon.lemmas[id];
    const traits = lexicon.traits[id];
    const translated = translations !== undefined && isTranslated(translations, id);
    this.next = 0;
    this.flag(id !== UNKNOWN);
    this.flag(this.lemma !== UNKNOWN);
    this.put(squash(Math.max(lexicon.familyCounts[id], lexicon.familyCounts[this.lemma])));
    this.flag((traits & lex.LISTED) !== 0);
    this.flag(lex.isOnlyName(traits));
    this.flag((traits & (lex.CLOSED | lex.ADVERB | lex.VERB)) !== 0);
    this.put(Math.min(word.length, 18) / 6 - 2);
    this.flag(lexicon.hasDictionary);
    this.put(Math.min(squash(lexicon.counts.length), 3.6) - 3);
    this.flag(translated);
    this.put(translated ? translations.manyLinks[id] : 0);
    this.put(translated ? Math.min(1, translations.copied[id]) : 0);
    this.flag(this.hasAffix(lex.PREFIX | lex.PARTICLE, true));
    this.flag(this.hasAffix(lex.SUFFIX, false));
  }

  describeCut(cut: Cut): void {
    const { evidence, word } = this;
    const { lexicon, usage } = evidence;
    const head = cut[cut.length - 1];
    const last = cut[cut.length - 2];
    const weakest = cut.length > 2 && bestOf(cut.slice(0, -1), (part) => -strengthOf(evidence, usage, part));
    const modifier = weakest || last;
    const base = freeFormOf(evidence, word, modifier);
    const slot = modifier.id || spareSlot(lexicon, base);
    const headLemma = headSlot(lexicon, word, head);
    const following = cut.length > 2 ? headSlot(lexicon, word, cut[cut.indexOf(modifier) + 1]) : headLemma;
    const pair = findPair(
      usage.pairs,
      modifier.start > 0 ? spareSlot(lexicon, word.slice(0, modifier.start) + base) : slot,
      following,
    );
    const ownVote = pair === ABSENT ? 0 : 1;
    const context = {
      base: word.slice(0, modifier.start) + base,
      lastPartAt: modifier.start || usage.lastPartAt[modifier.id],
    };

    this.next = WORD_FEATURES;
    this.describePart(
      'modifier',
      modifier.id,
      base.length,
      usage.asModifier[slot] - (modifier.start > 0 ? 0 : ownVote),
    );
    this.put(Math.log(this.odds.probability(context, modifier.joint, ownVote ? usage.pairJoints[pair] : -1)) / 3);
    this.describeJoint(modifier, base);
    this.flag(cut.length > 2);
    this.flag(cut.length > 3);
    this.flag(last.end > head.start);

    this.describePart('head', head.id, head.end - head.start, usage.asHead[headLemma] - ownVote);
    this.flag(head.id !== UNKNOWN && baseLength(lexicon, head.id) !== head.end - head.start);
    this.flag(head.id !== UNKNOWN && baseLength(lexicon, headLemma) <= 3);
    this.describeAgreement(head, headLemma);
    this.describeLetters(head.start, base);
    this.describeTranslations(cut[0], head);
    if (!this.breaks) return;
    this.describeBreak(this.breaks, last, head);
    this.describeNewParts(last, head);
  }

  /** Whether the cut's first and last parts translate different ones of the word's foreign words. */
  bothPartsTranslate(cut: Cut): boolean {
    const [left, right] = [this.support(cut[0]), this.support(cut[cut.length - 1])];
    return left !== 0 && right !== 0 && bitCount(left | right) > 1;
  }

  private put(value: number): void {
    this.values[this.next++] = value;
  }

  private flag(value: boolean): void {
    this.values[this.next++] = value ? 1 : 0;
  }

  /** Whether the word is an affix of the given kind and a known word. */
  private hasAffix(kind: number, atStart: boolean): boolean {
    const { word } = this;
    const { lexicon } = this.evidence;
    for (let length = atStart ? 1 : 3; length <= 5 && length + 3 <= word.length; length++) {
      const at = atStart ? length : word.length - length;
      const affix = findWord(lexicon, word, atStart ? 0 : at, atStart ? at : word.length);
      if (!(lexicon.traits[affix] & kind)) continue;
      if (findWord(lexicon, word, atStart ? at : 0, atStart ? word.length : at) !== UNKNOWN) return true;
    }
    return false;
  }

  private describePart(role: 'modifier' | 'head', id: number, length: number, uses: number): void {
    const { lexicon, usage } = this.evidence;
    const lemma = lex.lemmaOf(lexicon, id);
    const traits = lexicon.traits[id];
    const classes = traits | lexicon.traits[lemma];
    this.flag(id === UNKNOWN);
    this.put(squash(lexicon.familyCounts[id]));
    this.put(squash(lexicon.familyCounts[lemma]));
    this.put(squash(Math.max(0, uses)));
    this.flag(uses < 1);
    this.flag((traits & lex.LISTED) !== 0);
    this.flag(lemma !== id);
    this.flag((usage.lastPartAt[id] || usage.lastPartAt[lemma]) > 0);
    // A word that is mostly a modifier is seldom a head, and the other way round.
    this.put(squash(role === 'head' ? usage.asModifier[id] : usage.asHead[lemma]));
    this.put(squash(bitCount(lexicon.paradigms[lemma] & NOUN_ENDINGS)) * 2);
    this.put(squash(bitCount(lexicon.paradigms[lemma] & ~NOUN_ENDINGS)) * 2);
    this.flag((classes & (lex.NOUN | lex.NOUN_LIKE)) !== 0);
    this.flag((classes & lex.VERB) !== 0);
    this.flag((classes & lex.ADJECTIVE) !== 0);
    this.flag(lex.isOnlyName(traits));
    this.flag((traits & (lex.FUNCTION_WORD | lex.CLOSED)) !== 0);
    this.flag((traits & lex.PARTICLE) !== 0);
    this.flag((traits & lex.PREFIX) !== 0);
    this.flag((traits & lex.SUFFIX) !== 0);
    this.flag(length <= 2);
    this.flag(length <= 3);
    this.put(Math.min(length, 9) / 3 - 2);
  }

  private describeJoint({ start, end, joint, id }: Segment, base: string): void {
    const { lexicon, profile } = this.evidence;
    const formId = joint === PLAIN_JOINT ? UNKNOWN : findWord(lexicon, this.word, start, end);
    const share = joint < profile.joints.length ? profile.joints[joint].share : 1;
    this.flag(joint === PLAIN_JOINT);
    this.put(Math.log(share) / 3);
    this.flag(base.length > end - start);
    // With its joint, the modifier may spell a word that has inflections of its own.
    this.put(squash(bitCount(lexicon.paradigms[formId])) * 2);
    this.put(lexicon.lemmas[formId] === id ? 0 : squash(lexicon.familyCounts[formId]));
    this.flag(lexicon.lemmas[id] !== UNKNOWN);
  }

  /** A compound inflects like its head, and has its word class. */
  private describeAgreement(head: Segment, headLemma: number): void {
    const { lexicon } = this.evidence;
    const known = head.id !== UNKNOWN;
    const inflected = this.lemma !== UNKNOWN && !(lexicon.traits[this.id] & lex.BASE_FORM);
    const lemmaTail = inflected ? baseLength(lexicon, this.lemma) - head.start : -1;
    const agrees =
      known &&
      (lemmaTail === baseLength(lexicon, lexicon.lemmas[head.id]) || lemmaTail === baseLength(lexicon, headLemma));
    this.flag(inflected && agrees);
    this.flag(inflected && !agrees);
    this.flag(inflected && lemmaTail < 3);
    this.flag(!inflected && this.id !== UNKNOWN && known && headLemma !== head.id);
    const own = lexicon.paradigms[inflected ? this.lemma : this.id];
    const heads = known ? lexicon.paradigms[inflected ? headLemma : head.id] : 0;
    this.put(squash(bitCount(own & ~heads)) * 2);
    const [wanted, found] = [lexicon.traits[this.id] & lex.WORD_CLASSES, lexicon.traits[head.id] & lex.WORD_CLASSES];
    this.flag(wanted !== 0 && found !== 0 && (wanted & found) === 0);
  }

  /** Letters that seldom meet inside a word, but often end one and begin another, show a cut. */
  private describeLetters(at: number, base: string): void {
    const { word } = this;
    const { letters } = this.evidence.usage;
    const scale = (logCount: number, usual: number): number => (logCount - letters.logWords + usual) / 3;
    this.put(scale(logGramCount(letters, word, at - 1, at + 1, INSIDE), 4));
    this.put(scale(logGramCount(letters, word, at - 2, at + 1, INSIDE), 6));
    this.put(scale(logGramCount(letters, word, at - 1, at + 2, INSIDE), 6));
    this.put(scale(logGramCount(letters, word, at - 2, at + 2, INSIDE), 8));
    this.put(scale(logGramCount(letters, word, at, at + 2, AT_START), 5));
    this.put(scale(logGramCount(letters, word, at, at + 3, AT_START), 7));
    this.put(scale(logGramCount(letters, base, base.length - 3, base.length, AT_END), 7));
    this.put(scale(logGramCount(letters, word, at, at + 3, INSIDE), 6));
  }

  private describeBreak(breaks: BreakOdds, modifier: Segment, head: Segment): void {
    const { word } = this;
    const { start: at } = head;
    const stemEnd = at - (this.evidence.profile.joints[modifier.joint]?.add.length ?? 0);
    const isGuess = modifier.id === UNKNOWN || head.id === UNKNOWN;
    const gain = breaks.gain(stemEnd, at) / 4;
    let rival = -3;
    for (let other = SHORTEST_PART; other <= word.length - SHORTEST_PART; other++)
      if (other !== at && other !== stemEnd) rival = Math.max(rival, breaks.gain(other, other) / 4);
    this.put(gain);
    this.put(isGuess ? gain : 0);
    this.put(isGuess ? rival : 0);
    this.put(breaks.ending(stemEnd) / 4 + 1);
    this.put(breaks.starting(at) / 4);
    this.put(modifier.id === UNKNOWN ? breaks.fluency(0, stemEnd) + 2.5 : 0);
    this.put(head.id === UNKNOWN ? breaks.fluency(at + 1, word.length + 1) + 2.5 : 0);
    this.put(Math.min(4, syllables(word, modifier.start, stemEnd)) / 2 - 1);
    this.put(Math.min(4, syllables(word, at, word.length)) / 2 - 1);
    this.flag(isVowel(word[at]));
    this.flag(isVowel(word[at - 1]));
  }

  /** A part that the lexicon lacks may still begin or end like the words that it has. */
  private describeNewParts(modifier: Segment, head: Segment): void {
    const { word } = this;
    const { lexicon, profile, usage } = this.evidence;
    const [newModifier, newHead] = [modifier.id === UNKNOWN, head.id === UNKNOWN];
    const { start: at } = head;
    const stemEnd = at - (profile.joints[modifier.joint]?.add.length ?? 0);
    let [stem, tail, opening, inner] = [word.length, 0, 0, 0];
    for (const { kept } of this.inflections) stem = Math.min(stem, kept);
    for (let start = 1; newModifier && tail === 0 && start <= stemEnd - SHORTEST_PART; start++)
      if (findWord(lexicon, word, start, stemEnd) !== UNKNOWN) tail = stemEnd - start;
    for (let end = at + SHORTEST_PART; newHead && end < word.length; end++)
      if (findWord(lexicon, word, at, end) !== UNKNOWN) opening = end - at;
    // A known word that straddles the cut speaks against it.
    for (let start = at - 1; (newHead || newModifier) && start >= SHORTEST_PART; start--)
      if (findWord(lexicon, word, start, word.length) !== UNKNOWN) inner = 1;
    let longer = 0;
    for (let end = at + 1; (newHead || newModifier) && end <= word.length - SHORTEST_PART; end++)
      if (usage.asModifier[findWord(lexicon, word, 0, end)] > 0) longer = 1;
    let suffix = word.length;
    for (let start = word.length - 2; start >= Math.max(at, word.length - LONGEST_SUFFIX); start--)
      if (lexicon.traits[findWord(lexicon, word, start, word.length)] & lex.SUFFIX) suffix = start;
    this.flag(newModifier && newHead);
    this.put(Math.min(tail, 6) / 4);
    this.put(Math.min(opening, 6) / 4);
    this.put(inner);
    this.put(longer);
    this.put(Math.min(6, stem - at) / 3 - 1);
    this.flag(!hasVowel(word.slice(at, Math.min(stem, suffix))));
    this.flag(newHead && suffix < word.length);
    this.flag(
      newModifier &&
        lex.guessLemma(lexicon, word.slice(0, stemEnd), 0, lex.inflectionsOf(profile, word.slice(0, stemEnd))) !==
          UNKNOWN,
    );
    this.put(newModifier ? Math.max(0, logGramCount(usage.letters, word, 0, 4, AT_START)) / 2 : 0);
    this.put(newHead ? logGramCount(usage.letters, word, at, at + 4, AT_START) / 2 : 0);
    this.put(newModifier ? logGramCount(usage.letters, word, stemEnd - 4, stemEnd, AT_END) / 2 : 0);
    this.flag(word[at] === word[at - 1]);
  }

  private support({ id, start, end }: Segment): number {
    const { translations, lexicon } = this.evidence;
    if (!translations || !isTranslated(translations, this.id)) return 0;
    const own = sharedTranslations(translations, this.id, id) | cognates(translations, this.id, this.word, start, end);
    return own | sharedTranslations(translations, this.id, lexicon.lemmas[id]);
  }

  private describeTranslations(modifier: Segment, head: Segment): void {
    const { translations } = this.evidence;
    const translated = translations !== undefined && isTranslated(translations, this.id);
    const left = this.support(modifier);
    const right = this.support(head);
    this.put(left !== 0 ? 1 : translated && isTranslated(translations, modifier.id) ? -1 : 0);
    this.put(right !== 0 ? 1 : translated && isTranslated(translations, head.id) ? -1 : 0);
    this.flag(left !== 0 && right !== 0 && bitCount(left | right) > 1);
    this.flag(left !== 0 && bitCount(left | right) === 1);
  }
}
