// The tags that a source word may have, each with a cost of about minus its log probability. Words of grammar are in
// the profile. Other words are guessed from their paradigms, and then weighed by how the corpus was seen to use them.
import { FIRST_WORD, vocabularySize, wordId, wordOf, type Vocabulary } from '../core/vocabulary.js';
import { allocateShared } from '../core/arrays.js';
import { countOfForm } from '../morphology/form-counts.js';
import { Guesser } from '../morphology/guesser.js';
import type { Morphology } from '../morphology/morphology.js';
import { wordsOf } from '../morphology/profile.js';
import { parseTag, tagOfNonWord } from '../morphology/tags.js';
import { COPIED, copiedKind, ELLIPSIS } from '../text/token.js';
import { costedItems, type Syntax } from './profile.js';
import { OPEN_TAGS, TAGS, type SyntaxTag } from './tags.js';

/** Pairs of an index into `TAGS` and its cost. */
export type Choices = readonly number[];

/** For each word of a vocabulary, the cost of each of `OPEN_TAGS` in steps of `COST_STEP`. */
export type UsageCosts = Uint8Array;

const COST_STEP = 1 / 16;
/** A tag that costs this much more than the word's best is left out. */
const MAX_COST = 5.5;
const LISTED_GAIN = 8;
const ADVERB_GAIN = 10;
/** After a stem this long, the ending of adverbs is that ending: "happily", but "supply". */
const TELLING_STEM = 5;
const UNMARKED_ADJECTIVE_DOUBT = 0.9;
const NOUN = OPEN_TAGS.indexOf('Noun');
/** Nearly any English noun can be used as a verb, and the other way round. */
const CONVERSION = 0.02;
/** The guess weighs as much as this many occurrences, and never less than this share. */
const [GUESS_COUNT, LEAST_GUESS_SHARE] = [3, 0.2];
const MAX_REMEMBERED = 50_000;

type OpenTag = (typeof OPEN_TAGS)[number];

/** Tags that a form has alike, so that only its place tells them apart. They share one cost. */
const ALIKE: readonly (readonly OpenTag[])[] = [
  ['Adj', 'Predicative'],
  ['Base', 'Present'],
  ['Past', 'Participle'],
];

const only = (...tags: SyntaxTag[]): Choices => tags.flatMap((tag) => [TAGS.indexOf(tag), 0]);
export const NAME = only('Name');

function openTagOf(fullTag: string): OpenTag {
  const { upos, features } = parseTag(fullTag);
  if (upos === 'ADJ') return 'Adj';
  if (upos === 'ADV') return 'Adv';
  if (upos !== 'VERB') return features.Number === 'Plur' ? 'Nouns' : 'Noun';
  if (features.Tense === 'Past') return features.VerbForm === 'Part' ? 'Participle' : 'Past';
  return features.VerbForm === 'Part' ? 'Gerund' : features.Person === '3' ? 'Third' : 'Base';
}

export class Lexicon {
  private readonly listed: Map<string, number[]> = new Map();
  private readonly remembered: Map<string, Choices> = new Map();
  private readonly verbs: ReadonlySet<string>;
  private readonly adjectives: RegExp;
  private readonly moreAdjectives: ReadonlySet<string>;
  private guesser: Guesser | undefined;

  constructor(
    private readonly syntax: Syntax,
    private readonly morphology: Morphology,
    private readonly usage?: { readonly vocabulary: Vocabulary; readonly costs: UsageCosts },
  ) {
    this.verbs = new Set(wordsOf(syntax.verbs));
    const { lemmas, lemmaEndings } = morphology.profile.tables.find(({ upos }) => upos === 'ADJ') ?? {};
    const listed = [...wordsOf(lemmas), ...wordsOf(syntax.adjectives)];
    this.adjectives = new RegExp(`^(${listed.join('|')})$|..(${wordsOf(lemmaEndings).join('|')})$`);
    this.moreAdjectives = new Set(wordsOf(syntax.adjectives));
    for (const [tag, list] of Object.entries(syntax.words)) {
      for (const [word, cost] of costedItems(list))
        this.listed.set(word, [...(this.listed.get(word) ?? []), TAGS.indexOf(tag as SyntaxTag), cost]);
    }
  }

  choicesOf(word: string): Choices {
    let choices = this.listed.get(word) ?? this.remembered.get(word);
    if (choices) return choices;
    if (this.remembered.size === MAX_REMEMBERED) this.remembered.clear();
    this.remembered.set(word, (choices = this.ofSymbol(word) ?? this.ofOpenWord(word)));
    return choices;
  }

  /** `counts` holds, for each word, how often it was given each of `OPEN_TAGS`. */
  learnUsage(vocabulary: Vocabulary, counts: Int32Array): UsageCosts {
    const width = OPEN_TAGS.length;
    const costs = allocateShared(Uint8Array, vocabularySize(vocabulary) * width);
    for (let id = FIRST_WORD; id < vocabularySize(vocabulary); id++) {
      const own = counts.subarray(id * width, (id + 1) * width);
      const total = own.reduce((sum, count) => sum + count, 0);
      const trust = Math.min(1 - LEAST_GUESS_SHARE, total / (total + GUESS_COUNT));
      const shares = this.guess(wordOf(vocabulary, id)).map(
        (share, tag) => (1 - trust) * share + (trust * own[tag]) / (total || 1),
      );
      costsOf(shares).forEach((cost, tag) => (costs[id * width + tag] = Math.min(255, Math.round(cost / COST_STEP))));
    }
    return costs;
  }

  private ofSymbol(word: string): Choices | undefined {
    const kind = tagOfNonWord(word);
    if (kind === undefined) return /[\d.]/.test(word) ? NAME : undefined;
    if (kind === 'NUM') return only('Num');
    if (word === COPIED.placeholder) return [...NAME, TAGS.indexOf('Num'), 2];
    return copiedKind(word) ? NAME : word === ELLIPSIS ? only('Stop') : only('Name', 'Stop');
  }

  private ofOpenWord(word: string): Choices {
    const width = OPEN_TAGS.length;
    const id = this.usage ? wordId(this.usage.vocabulary, word) : 0;
    const stored = this.usage?.costs;
    const costs =
      id === 0 || !stored ? costsOf(this.guess(word)) : OPEN_TAGS.map((_, tag) => stored[id * width + tag] * COST_STEP);
    const choices: number[] = [];
    costs.forEach((cost, tag) => cost <= MAX_COST && choices.push(tag, cost));
    return choices;
  }

  /** The share of each of `OPEN_TAGS`. */
  private guess(word: string): number[] {
    const shares = OPEN_TAGS.map(() => 0);
    const add = (tag: OpenTag, share: number): number => (shares[OPEN_TAGS.indexOf(tag)] += share);
    this.guesser ??= new Guesser(this.morphology.profile, this.morphology.counts);
    for (const { lemma, tag, probability } of this.guesser.openReadings(word)) {
      const open = openTagOf(tag);
      const isListed = tag.startsWith('VERB') && this.verbs.has(lemma);
      // A noun that the text has only in the singular looks like an adjective.
      const doubt = open === 'Adj' && !this.looksLikeAdjective(lemma) ? UNMARKED_ADJECTIVE_DOUBT : 0;
      add(open, probability * (isListed ? LISTED_GAIN : 1 - doubt));
      add('Noun', probability * doubt);
      if (open === 'Base' || open === 'Adj') add('Noun', CONVERSION * probability);
      else if (open === 'Noun' && this.verbs.has(lemma)) add('Base', probability);
      else if (open === 'Noun') add('Base', CONVERSION * probability * +!word.endsWith('ing'));
      else if (open === 'Third') add('Nouns', CONVERSION * probability);
      else if (open === 'Nouns') add('Third', CONVERSION * probability);
      else if (open === 'Gerund') add('Noun', 5 * CONVERSION * probability);
    }
    const { adverbEnding } = this.syntax;
    const stem = word.endsWith(adverbEnding) ? word.slice(0, -adverbEnding.length) : '';
    const isAdverb = stem.length >= TELLING_STEM || (stem !== '' && this.looksLikeAdjective(stem) && this.knows(stem));
    if (isAdverb && !this.verbs.has(word)) add('Adv', ADVERB_GAIN * (1 - shares[NOUN] / 2));
    else if (this.moreAdjectives.has(word)) add('Adj', LISTED_GAIN);
    else if (this.hasAdverb(word)) add('Adj', shares[NOUN]);
    const total = shares.reduce((sum, share) => sum + share, 0);
    return total > 0 ? shares.map((share) => share / total) : OPEN_TAGS.map((tag) => +(tag === 'Noun'));
  }

  private knows(word: string): boolean {
    return countOfForm(this.morphology.counts, word) > 0;
  }

  private hasAdverb(word: string): boolean {
    return this.knows(word + this.syntax.adverbEnding);
  }

  private looksLikeAdjective(lemma: string): boolean {
    return this.adjectives.test(lemma) || this.hasAdverb(lemma);
  }
}

function costsOf(given: readonly number[]): number[] {
  const shares = [...given];
  const at = (tag: OpenTag): number => OPEN_TAGS.indexOf(tag);
  // A participle before a noun is the same word as one after it.
  const participle = shares[at('Gerund')] > shares[at('Participle')] ? 'Gerund' : 'Participle';
  shares[at('Attributive')] = shares[at(participle)] += shares[at('Attributive')];
  for (const tags of ALIKE) {
    const sum = tags.reduce((total, tag) => total + shares[at(tag)], 0);
    for (const tag of tags) if (tags[0] !== 'Past' || shares[at(tag)] > 0) shares[at(tag)] = sum;
  }
  const best = Math.max(...shares);
  return shares.map((share) => Math.log(best / share));
}
