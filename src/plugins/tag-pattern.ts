// Tag patterns such as `N-p N|N-p` or `DET[Definite=Def] ADJ !NOUN`.
import { withCapacity } from '../core/arrays.js';
import { UsageError } from '../core/errors.js';
import { SENTENCE_END, SENTENCE_START } from '../core/vocabulary.js';
import type { Feature, Step, Tally } from '../decoder/feature.js';
import type { PhraseStore } from '../decoder/phrase-store.js';
import { UPOS } from '../morphology/tags.js';
import type { Tags, TargetWords } from './target-words.js';

/** Each element of a feature's patterns takes one bit of its state. */
const MAX_ELEMENTS = 30;
const REDUCED_TAGS = ['N-p', 'N', 'X'];
const EDGES = ['<s>', '</s>'];

export type Element = (tags: Tags) => boolean;

function parseTag(text: string): Element {
  if (text === '*') return ({ tag }) => !EDGES.includes(tag);
  const [, name, list] = /^([^[\]]+)(?:\[(\w+=\w+(?:,\w+=\w+)*)\])?$/.exec(text) ?? [];
  const isReduced = REDUCED_TAGS.includes(name) || EDGES.includes(name);
  if (!isReduced && !(UPOS as readonly string[]).includes(name)) {
    const known = [...new Set([...REDUCED_TAGS, ...UPOS, ...EDGES, '*'])].join(' ');
    throw new UsageError(`"${text}" is not a tag; the tags are ${known}, and features go as in NOUN[Number=Plur]`);
  }
  const wanted = list?.split(',') ?? [];
  return ({ tag, fullTag }) => {
    const [partOfSpeech, ...features] = fullTag.split('|');
    return (isReduced ? tag : partOfSpeech) === name && wanted.every((feature) => features.includes(feature));
  };
}

function parseElement(text: string): Element {
  const negated = text.startsWith('!');
  const choices = text.slice(+negated).split('|').map(parseTag);
  const matches: Element = (tags) => choices.some((choice) => choice(tags));
  return negated ? (tags) => !EDGES.includes(tags.tag) && !matches(tags) : matches;
}

export function parsePatterns(patterns: string | readonly string[]): Element[][] {
  const parsed = [patterns].flat().map((pattern) => {
    const elements = pattern.split(/\s+/).filter(Boolean);
    if (elements.length === 0) throw new UsageError('a pattern needs at least one tag');
    if (elements.slice(1).includes('<s>') || elements.slice(0, -1).includes('</s>'))
      throw new UsageError('<s> can stand only first in a pattern, and </s> only last');
    return elements.map(parseElement);
  });
  if (parsed.length === 0 || parsed.flat().length > MAX_ELEMENTS)
    throw new UsageError(`a feature's patterns must have 1 to ${MAX_ELEMENTS} tags in all`);
  return parsed;
}

// Counts matches of tag patterns by the shift-and method (Baeza-Yates and Gonnet 1992). The patterns' elements lie
// side by side as bits, and a bit of the state is set if the words so far match its pattern up to that element.

function countBits(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

export class PatternCount implements Feature {
  readonly stateWidth: number = 1;
  private readonly firsts: number = 0;
  private readonly lasts: number = 0;
  /** For each word id, the elements that it matches. */
  private readonly masks: Int32Array;
  /** For each phrase, the matches that begin in it and are open at its end. */
  private openAfter: Int32Array = new Int32Array(1024);

  constructor(
    private readonly offset: number,
    private readonly phrases: PhraseStore,
    patterns: readonly (readonly Element[])[],
    words: TargetWords,
  ) {
    let bit = 0;
    for (const { length } of patterns) {
      this.firsts |= 1 << bit;
      this.lasts |= 1 << ((bit += length) - 1);
    }
    const elements = patterns.flat();
    this.masks = words.mapTags((tags) => elements.reduce((mask, matches, at) => mask | (+matches(tags) << at), 0));
  }

  scorePhrase(phrase: number, tally: Tally): void {
    const wordStarts = this.phrases.wordStarts.items;
    let open = 0;
    for (let at = wordStarts[phrase]; at < wordStarts[phrase + 1]; at++)
      open = this.count(((open << 1) | this.firsts) & this.masks[this.phrases.standIns.items[at]], tally);
    this.openAfter = withCapacity(this.openAfter, phrase + 1);
    this.openAfter[phrase] = open;
  }

  start(states: Int32Array, to: number): void {
    states[to] = this.firsts & this.masks[SENTENCE_START] & ~this.lasts;
  }

  extend(states: Int32Array, from: number, to: number, { phrase }: Step, tally: Tally): void {
    const wordStarts = this.phrases.wordStarts.items;
    let carried = states[from];
    for (let at = wordStarts[phrase]; carried !== 0 && at < wordStarts[phrase + 1]; at++)
      carried = this.count((carried << 1) & this.masks[this.phrases.standIns.items[at]], tally);
    states[to] = carried | this.openAfter[phrase];
  }

  finish(states: Int32Array, from: number, tally: Tally): void {
    this.count(((states[from] << 1) | this.firsts) & this.masks[SENTENCE_END], tally);
  }

  /** Tallies the matches that are complete, and returns those that are still open. */
  private count(matched: number, tally: Tally): number {
    if (matched & this.lasts) tally.add(this.offset, countBits(matched & this.lasts));
    return matched & ~this.lasts;
  }
}
