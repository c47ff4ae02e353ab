// The decoder features that only compounding has.
import { withCapacity } from '../../core/arrays.js';
import { SENTENCE_END, wordId } from '../../core/vocabulary.js';
import type { Feature, FeatureSpec, Step, Tally } from '../../decoder/feature.js';
import type { PhraseStore } from '../../decoder/phrase-store.js';
import type { Sentence } from '../../decoder/sentence.js';
import { EMPTY_CONTEXT, type Scorer } from '../../lm/language-model.js';
import { scorerOf, type NgramModel } from '../../lm/ngram-model.js';
import { INNER_HYPHEN } from '../../text/marks.js';
import { DEFINITE_NOUN, MODIFIER, NOUN, OTHER, roleOfLink, ROLES, VERB, type RoleGuesses } from './roles.js';

/** No guess is trusted further than this. */
const LEAST_PROBABILITY = 0.003;
/** A segment of no more words than this is a label or a term, and those are compounds more often than prose is. */
export const SHORT_SEGMENT = 3;
/** The feature's values. */
const JOIN = 0;
const CLASS = 1;
const LABEL = 2;
const SCORES = 3;

/** How well a role suits a word of a label: compounds do, and a definite form that the source gives no reason for does not. */
function labelFit(role: number, guess: readonly number[], isLast: boolean): number {
  if (role === DEFINITE_NOUN) return guess[DEFINITE_NOUN] < guess[NOUN] ? -0.5 : 0;
  // A verb counts too, so that "sort list" gains nothing by turning into a noun.
  return +(!isLast && (role === MODIFIER || role === VERB));
}

/** The log probability of each source word's role: of whether it is a modifier, and if not, of its word class. */
class RoleScores implements Feature {
  private readonly hyphen: number;
  /** For each source word in the store, the role that its phrase gives it. */
  private roles: Uint8Array = new Uint8Array(4096);
  private scores: Float32Array = new Float32Array(1024);
  private length: number = 0;

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
    private readonly targetRoles: Uint8Array,
    private readonly guess: (sentence: Sentence) => RoleGuesses,
  ) {
    this.hyphen = wordId(phrases.vocabulary, INNER_HYPHEN) || -1;
  }

  estimate(phrase: number): void {
    const { phrases, hyphen } = this;
    const [words, links] = [phrases.words.items, phrases.links.items];
    const [first, end] = [phrases.wordStarts.items[phrase], phrases.wordStarts.items[phrase + 1]];
    const [sourceStart, sourceEnd] = [phrases.sourceStarts.items[phrase], phrases.sourceStarts.items[phrase + 1]];
    this.roles = withCapacity(this.roles, sourceEnd);
    for (let source = sourceEnd - 1, linkOfNext = -1; source >= sourceStart; source--) {
      let link = end - 1;
      while (link >= first && (((links[link] >>> (source - sourceStart)) & 1) === 0 || words[link] === hyphen)) link--;
      const hyphenFollows = link + 1 < end && words[link + 1] === hyphen;
      this.roles[source] =
        link < first
          ? OTHER
          : roleOfLink(this.targetRoles[phrases.standIns.items[link]], hyphenFollows, link === linkOfNext);
      linkOfNext = link;
    }
  }

  beginSentence(sentence: Sentence): void {
    const guesses = this.guess(sentence);
    const size = guesses.length * ROLES * SCORES;
    const scores = (this.scores = withCapacity(this.scores, size).fill(0, 0, size));
    const log = (probability: number): number => Math.log(probability + LEAST_PROBABILITY);
    this.length = guesses.length;
    guesses.forEach((guess, word) => {
      for (let role = 0; guess && role < ROLES; role++) {
        const at = (word * ROLES + role) * SCORES;
        const free = Math.max(1 - guess[MODIFIER], Number.EPSILON);
        scores[at + JOIN] = log(role === MODIFIER ? guess[MODIFIER] : free);
        scores[at + LABEL] = labelFit(role, guess, word + 1 === guesses.length);
        scores[at + CLASS] = role === MODIFIER ? 0 : log(guess[role] / free);
      }
    });
  }

  scoreOption(phrase: number, start: number, end: number, tally: Tally): void {
    const { roles, scores } = this;
    let join = 0;
    let wordClass = 0;
    let label = 0;
    for (let word = start, source = this.phrases.sourceStarts.items[phrase]; word < end; word++, source++) {
      const at = (word * ROLES + roles[source]) * SCORES;
      join += scores[at + JOIN];
      label += scores[at + LABEL];
      wordClass += scores[at + CLASS];
    }
    tally.add(this.offset + JOIN, join);
    tally.add(this.offset + CLASS, wordClass);
    if (this.length <= SHORT_SEGMENT) tally.add(this.offset + LABEL, label);
  }
}

/** The third value is for short segments alone. It keeps its weight if the dev set has none. */
export function roleScores(targetRoles: Uint8Array, guess: (sentence: Sentence) => RoleGuesses): FeatureSpec {
  return {
    name: 'roles',
    defaultWeights: [0.16, 0.08, 0.9],
    create: (offset, phrases) => new RoleScores(offset, phrases, targetRoles, guess),
  };
}

/** In a table of tags: the word is passed over. */
export const SKIPPED = -1;

/** An n-gram model over tags that can pass over modifiers, so that an article or adjective meets the head. */
class TagSequence implements Feature {
  readonly stateWidth: number = 1;
  private readonly scorer: Scorer;

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
    model: NgramModel,
    private readonly tags: Int32Array,
  ) {
    this.scorer = scorerOf(model);
  }

  estimate(phrase: number, tally: Tally): void {
    this.walk(EMPTY_CONTEXT, phrase, tally);
  }

  start(states: Int32Array, to: number): void {
    states[to] = this.scorer.startState;
  }

  extend(states: Int32Array, from: number, to: number, { phrase }: Step, tally: Tally): void {
    states[to] = this.walk(states[from], phrase, tally);
  }

  finish(states: Int32Array, from: number, tally: Tally): void {
    tally.add(this.offset, this.scorer.score(states[from], SENTENCE_END));
  }

  private walk(state: number, phrase: number, tally: Tally): number {
    const { scorer, tags } = this;
    const wordStarts = this.phrases.wordStarts.items;
    const standIns = this.phrases.standIns.items;
    let sum = 0;
    for (let at = wordStarts[phrase]; at < wordStarts[phrase + 1]; at++) {
      const tag = tags[standIns[at]];
      if (tag === SKIPPED) continue;
      sum += scorer.score(state, tag);
      state = scorer.nextState;
    }
    tally.add(this.offset, sum);
    return state;
  }
}

export function tagSequence(model: NgramModel, tags: Int32Array): FeatureSpec {
  return {
    name: 'tagLm',
    defaultWeights: [0.04],
    create: (offset, phrases) => new TagSequence(offset, phrases, model, tags),
  };
}
