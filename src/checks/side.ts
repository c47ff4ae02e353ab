// One side of a pair as the checks see it. What only some checks need is worked out when it is first asked for.
import type { ModelWith } from '../engine/model.js';
import { listOf, type Language, type Languages } from '../language/language.js';
import type { TableParts } from '../tables/trainer.js';
import { liftTagPairs } from '../text/markup.js';
import { NameFinder } from '../text/names.js';
import { Negation } from '../text/negation.js';
import { hasConventions, QuantityReader } from '../text/quantities.js';
import { joinTokens, type Token } from '../text/token.js';
import { QuantityWriter } from '../text/write-quantity.js';
import { Lexicon } from './lexicon.js';

/** The readers of one language. */
export class Reading {
  readonly negation: Negation;
  readonly quantities: QuantityReader;
  readonly names: NameFinder;
  readonly functionWords: ReadonlySet<string>;
  private knownWriter: QuantityWriter | null | undefined;

  constructor(
    readonly language: Language,
    isOrdinary?: (word: string) => boolean,
  ) {
    this.negation = new Negation(language);
    this.quantities = new QuantityReader(language);
    this.names = new NameFinder(language, isOrdinary);
    const closed = Object.entries(language.morphology?.words ?? {}).flatMap(([, lines]) => listOf(lines));
    this.functionWords = new Set([...listOf(language.functionWords), ...closed.map((item) => item.split(':')[0])]);
  }

  /** Made on first use, since `Intl` is slow to start. Null if it does not know the language. */
  get writer(): QuantityWriter | null {
    return (this.knownWriter ??= hasConventions(this.language) ? new QuantityWriter(this.language) : null);
  }
}

export interface Readings {
  readonly source: Reading;
  readonly target: Reading;
  readonly lexicon: Lexicon | undefined;
}

const ofModel = new WeakMap<object, Readings>();

/** The components of one model share them. */
export function readingsOf(languages: Languages, model?: ModelWith<TableParts>): Readings {
  let readings = model && ofModel.get(model);
  if (readings) return readings;
  const target = new Reading(languages.target);
  // An imported model's words are cased, and it keeps no counts.
  const lexicon = model?.parts.morphology && new Lexicon(model, target.functionWords);
  readings = {
    source: new Reading(languages.source, lexicon && ((word) => lexicon.isOrdinary(word))),
    target,
    lexicon,
  };
  if (model) ofModel.set(model, readings);
  return readings;
}

export class Side {
  /** Without paired tags. */
  readonly tokens: readonly Token[];
  readonly words: readonly string[];
  private joined: string | undefined;

  /** `split` gives its model words, in which compounds are cut into their parts. */
  constructor(
    readonly reading: Reading,
    readonly tagged: readonly Token[],
    private readonly split?: (words: readonly string[]) => readonly string[],
  ) {
    this.tokens = liftTagPairs(tagged as Token[]).tokens;
    this.words = this.tokens.map(({ word }) => word);
  }

  get text(): string {
    return (this.joined ??= joinTokens(this.tokens));
  }

  get parts(): readonly string[] {
    return this.split?.(this.words) ?? this.words;
  }

  textOf({ start, end }: { start: number; end: number }): string {
    return joinTokens(this.tokens.slice(start, end));
  }
}

export const quoted = (texts: readonly string[]): string => [...new Set(texts)].map((text) => `"${text}"`).join(', ');

/** The items of `own` that are left when each has been paired with one of `other`, and then those left of `other`. */
export function unpaired<Item>(
  own: readonly Item[],
  other: readonly Item[],
  isPair: (own: Item, other: Item) => boolean,
): [Item[], Item[]] {
  const spare = [...other];
  const left = own.filter((item) => {
    const at = spare.findIndex((candidate) => isPair(item, candidate));
    if (at >= 0) spare.splice(at, 1);
    return at < 0;
  });
  return [left, spare];
}
