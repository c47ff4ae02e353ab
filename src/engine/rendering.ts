import type { Finding } from '../core/warning.js';
import { flattenWeights, type FeatureSpec, type NamedValues } from '../decoder/feature.js';
import type { Origin } from '../decoder/sentence.js';
import { INNER_HYPHEN, isModifier, isSymbol, withoutMark } from '../text/marks.js';
import type { WrittenToken } from '../text/markup.js';
import { unescapeMoses } from '../text/moses-words.js';
import { SourceView, type TargetWord } from '../text/surface/sentence-view.js';
import { writeOut } from '../text/surface/surface-model.js';
import type { Token } from '../text/token.js';
import { placeAsWritten, tokensAsWritten } from './arrangement.js';
import type { DraftWord } from './draft.js';
import type { ModelWith } from './model.js';
import type { SourceSentence } from './source-sentence.js';
import type { PhraseAlternative, Translation } from './translation.js';

// A sentence's translation as written text that still knows its words and phrases.

export interface RenderedPhrase {
  /** Source words. */
  readonly start: number;
  readonly end: number;
  readonly origin: Origin;
  readonly values?: readonly number[];
  readonly alternatives?: PhraseAlternative[];
}

/** It owns its data, so it outlives the search. */
export interface Rendering {
  readonly source: SourceSentence;
  readonly match: Translation['match'];
  /** For a repair, from 0 to 1: how like the sentence is to the one whose translation it follows. */
  readonly similarity?: number;
  readonly score: number;
  readonly values: readonly number[];
  readonly phrases: readonly RenderedPhrase[];
  /** The words as the search chose them. */
  readonly chosen: readonly DraftWord[];
  /** After revision; `written` has a token for each. */
  readonly draft: readonly DraftWord[];
  readonly written: readonly WrittenToken[];
  /** What the checks found, if it has been checked. */
  readonly findings?: readonly Finding[];
}

/** Writes the translations of one sentence. Each word gives one token, whose `sources` are source tokens. */
export class Writer {
  private view: SourceView | undefined;

  constructor(
    private readonly model: ModelWith,
    private readonly source: SourceSentence,
    private readonly tokenized: boolean,
  ) {}

  write(draft: readonly DraftWord[]): WrittenToken[] {
    const { model, source } = this;
    const isMoses = model.settings.words === 'moses' && !this.tokenized;
    const words = draft.map(({ word, sources, copyOf }, index): TargetWord => {
      const bare = word === INNER_HYPHEN ? word : withoutMark(word);
      const glued = index > 0 && isModifier(draft[index - 1].word) && draft[index - 1].word !== INNER_HYPHEN;
      return {
        word: isMoses ? unescapeMoses(bare) : bare,
        sources: sources.map((at) => placeAsWritten(source, source.tokenOfWord[at])),
        copyOf: copyOf === undefined ? undefined : placeAsWritten(source, copyOf),
        glued,
      };
    });
    const written = this.tokenized
      ? words.map((word, index) => this.asToken(word, words[index - 1]))
      : writeOut(model.parts.surface, (this.view ??= new SourceView(tokensAsWritten(source))), words);
    if (!source.asWritten) return written;
    return written.map((token, index) => ({
      ...token,
      sources: draft[index].sources.map((at) => source.tokenOfWord[at]),
    }));
  }

  private asToken({ word, sources, copyOf, glued }: TargetWord, before: TargetWord | undefined): WrittenToken {
    const tight = !before || glued || word === INNER_HYPHEN || before.word === INNER_HYPHEN;
    const text = copyOf === undefined ? withoutMark(word) : tokensAsWritten(this.source)[copyOf].text;
    return { text: isSymbol(text) ? (text.includes('quote') ? '"' : '...') : text, space: tight ? '' : ' ', sources };
  }
}

export const textOfTokens = (tokens: readonly WrittenToken[]): string =>
  tokens.map(({ space, text }) => space + text).join('');

/** Gives the tokens from `start` up to `end` this text between them, each as much as its word is long. */
export function spread(
  text: string,
  draft: readonly DraftWord[],
  written: WrittenToken[],
  start: number,
  end: number,
): void {
  let rest = text;
  for (let at = start; at < end; at++) {
    const unspaced = rest.trimStart();
    const space = at === start ? written[at].space : rest.slice(0, rest.length - unspaced.length);
    const length = at + 1 === end ? unspaced.length : withoutMark(draft[at].word).length;
    written[at] = { ...written[at], text: unspaced.slice(0, length), space };
    rest = unspaced.slice(length);
  }
}

export interface ExactQuery {
  /** Without paired tags. */
  readonly tokens: readonly Token[];
  /** With them, if they too must match. */
  readonly tagged?: readonly Token[];
}

export interface ExactMatch {
  readonly target: readonly Token[];
  readonly origin: Origin;
}

/** For text that stays as it is. */
export const copyOf = (tokens: readonly Token[]): ExactMatch => ({ target: tokens, origin: 'copied' });

/** Whether it was left as it is, without a search. */
export const isCopy = ({ match, chosen }: Rendering): boolean =>
  match === 'none' && chosen.every(({ origin, sources }) => origin === 'copied' && sources.length === 0);

/** Counts the source tokens that were matched exactly. Its weight puts such a translation above any from the search. */
export const EXACT_MATCH: FeatureSpec = { name: 'exactMatch', defaultWeights: [20], fixed: true, create: () => ({}) };

/** The match as one phrase, in the shape of what the decoder gives. */
export function exactRendering(
  { target, origin }: ExactMatch,
  source: SourceSentence,
  features: readonly FeatureSpec[],
  weights: NamedValues,
  explain: boolean = false,
): Rendering {
  const isMatch = origin !== 'copied';
  const length = isMatch ? source.tokens.length : 0;
  const values = features.flatMap((spec) => spec.defaultWeights.map(() => (spec === EXACT_MATCH ? length : 0)));
  const sources = [...source.tokens.keys()];
  const draft = target.map(({ word }) => ({ word, sources: [], copyOf: undefined, phrase: 0, origin }));
  return {
    source,
    match: isMatch ? 'exact' : 'none',
    score: length * flattenWeights([EXACT_MATCH], weights)[0],
    values,
    phrases: [{ start: 0, end: source.words.length, origin, ...(explain && { values, alternatives: [] }) }],
    chosen: draft,
    draft,
    written: target.map(({ text, space }, index) => ({
      text,
      space: index === 0 ? '' : space,
      sources: isMatch ? sources : [index],
    })),
  };
}
