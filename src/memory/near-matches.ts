// The memory's sentences that are like the input, and the one among them that is near enough to be repaired.
import { linksOf, sentenceOf, type SegmentPair } from '../core/corpus.js';
import { stringAt } from '../core/string-list.js';
import { wordOf, type Vocabulary } from '../core/vocabulary.js';
import type { FeatureSpec } from '../decoder/feature.js';
import type { ExtraOption } from '../decoder/sentence.js';
import { tokensAsWritten } from '../engine/arrangement.js';
import type { DraftWord } from '../engine/draft.js';
import type { ModelWith } from '../engine/model.js';
import { spread, type Rendering } from '../engine/rendering.js';
import { squashed } from '../glossary/wording.js';
import { INNER_HYPHEN, isModifier, withoutMark } from '../text/marks.js';
import { untaggedTokens, type WrittenToken } from '../text/markup.js';
import { caseOf } from '../text/surface/sentence-view.js';
import { CLOSE_QUOTE, ELLIPSIS, isLexical, OPEN_QUOTE, type Token } from '../text/token.js';
import { CHANGED, editMatch, type EditMatch } from '../text/edit-distance.js';
import { NEIGHBOUR_WEIGHTS, NeighbourFeature } from './neighbour-feature.js';
import { Retriever } from './retrieval.js';
import { stretchesOf } from './stretches.js';
import { ownMemory, type TranslationMemory } from './translation-memory.js';

export interface NearMatch {
  readonly similarity: number;
  readonly written: SegmentPair;
  readonly stretches: readonly ExtraOption[];
}

/** The edit similarity from which a sentence counts as a near match. */
export const NEAR = 0.7;
/** Edit distance is worked out for this many of the neighbours. */
const COMPARED = 4;
/** The user's own near match stands unless the base's is more similar by this much. */
const OWN_LEAD = 0.1;
const WEIGHTS_OVER_BASE = { all: [0.2, 0.03, 0.3], own: [0.45, 0.1, 0.6] };
const MIN_STRETCH_WORDS = 3;

const spell = (vocabulary: Vocabulary, ids: Int32Array): string[] => Array.from(ids, (id) => wordOf(vocabulary, id));

export class NearMatches {
  private readonly retriever: Retriever;
  /** Those among the user's own pairs, where the memory has a base's too. */
  private readonly own: NearMatches | undefined;

  constructor(
    private readonly model: ModelWith,
    private readonly memory: TranslationMemory,
  ) {
    this.retriever = new Retriever(memory);
    const own = ownMemory(memory);
    this.own = own && new NearMatches(model, own);
  }

  features(): FeatureSpec[] {
    if (!this.own) return [this.feature('neighbours', NEIGHBOUR_WEIGHTS)];
    return [
      this.feature('neighbours', WEIGHTS_OVER_BASE.all),
      this.own.feature('ownNeighbours', WEIGHTS_OVER_BASE.own),
    ];
  }

  private feature(name: string, defaultWeights: readonly number[]): FeatureSpec {
    return {
      name,
      defaultWeights,
      create: (offset, phrases) => new NeighbourFeature(offset, phrases, this.memory.bitext, this.retriever),
    };
  }

  /** The neighbour at the least edit distance, if any is at least that similar. */
  private closestTo(ids: Int32Array, least: number): (EditMatch & { sentence: number }) | undefined {
    let best: (EditMatch & { sentence: number }) | undefined;
    for (const { sentence } of this.retriever.neighboursOf(ids).slice(0, COMPARED)) {
      const other = sentenceOf(this.memory.bitext.source, sentence);
      if (Math.min(other.length, ids.length) < least * Math.max(other.length, ids.length)) continue;
      const { similarity, places } = editMatch(ids, other);
      if (similarity >= least && similarity > (best?.similarity ?? -1)) best = { similarity, places, sentence };
    }
    return best;
  }

  find(ids: Int32Array): NearMatch | undefined {
    const closest = this.closestTo(ids, NEAR);
    const own = this.own?.find(ids);
    if (own && own.similarity + OWN_LEAD >= (closest?.similarity ?? 0)) return own;
    if (!closest) return undefined;
    const { sentence, similarity, places } = closest;
    const { bitext, sources, targets } = this.memory;
    const { words } = this.model.parts;
    const pair = {
      source: spell(words.source, sentenceOf(bitext.source, sentence)),
      target: spell(words.target, sentenceOf(bitext.target, sentence)),
      links: linksOf(bitext.alignment, sentence),
    };
    return {
      similarity,
      written: { source: stringAt(sources, sentence), target: stringAt(targets, sentence) },
      stretches: stretchesOf(pair, places, Math.min(MIN_STRETCH_WORDS, ids.length), 'memory'),
    };
  }
}

/** The edit similarity of two sources as they are written, which is what a translator's tools show. */
export const similarityOf = (tokens: readonly Token[], other: string): number =>
  editMatch(
    tokens.map(({ word }) => word),
    untaggedTokens(other).map(({ word }) => word),
  ).similarity;

/** A translation is a repair if it has this share of the match's words, in their order. */
const LEAST_KEPT = 0.5;

/** The runs of the draft that are written as one token. */
function wholeWords(draft: readonly DraftWord[]): { start: number; end: number; word: string }[] {
  const wholes = [];
  for (let start = 0, end = 1; start < draft.length; start = end++) {
    const isGlued = (): boolean => isModifier(draft[end - 1].word) && !withoutMark(draft[end - 1].word).endsWith('-');
    while (end < draft.length && isGlued() && draft[end].word !== INNER_HYPHEN) end++;
    wholes.push({ start, end, word: squashed(draft.slice(start, end).map(({ word }) => word)) });
  }
  return wholes;
}

/** Whether the words that both sources have are in the same case, and so is the first. */
function haveSameCase(input: readonly Token[], other: readonly Token[]): boolean {
  const isSame = (token: Token): boolean => {
    const twins = other.filter(({ word }) => word === token.word);
    return !isLexical(token.word) || twins.length === 0 || twins.some(({ text }) => text === token.text);
  };
  return caseOf(input[0]) === caseOf(other[0]) && input.every(isSame);
}

/** Marks change in pairs, so all take the match's style, if it has just one. */
function copyQuotes(target: readonly Token[], draft: readonly DraftWord[], written: WrittenToken[]): void {
  const styles = [OPEN_QUOTE, CLOSE_QUOTE].map((mark) => [
    ...new Set(target.filter(({ word }) => word === mark).map(({ text }) => text)),
  ]);
  if (styles.some(({ length }) => length !== 1)) return;
  draft.forEach(({ word }, at) => {
    const side = [OPEN_QUOTE, CLOSE_QUOTE].indexOf(word);
    if (side >= 0 && written[at].text !== '') written[at] = { ...written[at], text: styles[side][0] };
  });
}

/** The translation with the match's case, spacing and quotation marks. Undefined if it does not follow the match. */
export function asRepairOf(match: SegmentPair, rendering: Rendering): Rendering | undefined {
  const { source, draft } = rendering;
  const target = untaggedTokens(match.target);
  const wholes = wholeWords(draft);
  const { places } = editMatch(
    wholes.map(({ word }) => word),
    target.map(({ word }) => withoutMark(word)),
  );
  if (places.filter((place) => place !== CHANGED).length < LEAST_KEPT * target.length) return undefined;

  const written = [...rendering.written];
  const keepsCase = haveSameCase(tokensAsWritten(source), untaggedTokens(match.source));
  wholes.forEach(({ start, end, word }, index) => {
    const place = places[index];
    if (place === CHANGED || written[start].text === '') return;
    const follows = index > 0 && place > 0 && places[index - 1] === place - 1;
    if (follows && written[start - 1].text !== '') written[start] = { ...written[start], space: target[place].space };
    const isPlacedAlike =
      follows ||
      (index === 0 ? place === 0 : place > 0 && isLexical(target[place - 1].word) && isLexical(wholes[index - 1].word));
    const takesCase = keepsCase && isPlacedAlike && isLexical(word) && draft[start].copyOf === undefined;
    if (takesCase || word === ELLIPSIS) spread(target[place].text, draft, written, start, end);
  });
  copyQuotes(target, draft, written);
  return { ...rendering, written, match: 'repaired', similarity: similarityOf(tokensAsWritten(source), match.source) };
}
