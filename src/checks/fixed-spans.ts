// Names and quantities are not left to the phrase table. Each gets an option of its own, which copies the name or writes
// the value as the target language does, and options that would change it are kept out of the search.
import type { PhraseStore } from '../decoder/phrase-store.js';
import { MAX_PHRASE_WORDS, type ExtraOption, type ExtraPhrase, type Sentence, type Span } from '../decoder/sentence.js';
import { wordsOfTokens } from '../engine/arrangement.js';
import type { Component, Contributions } from '../engine/component.js';
import type { ModelWith } from '../engine/model.js';
import type { Rendering } from '../engine/rendering.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import type { TermNotes } from '../glossary/component.js';
import { overlaps } from '../glossary/demands.js';
import type { MemoryParts } from '../memory/translation-memory.js';
import type { TableParts } from '../tables/trainer.js';
import { withoutMark } from '../text/marks.js';
import type { Name } from '../text/names.js';
import type { Quantity } from '../text/quantities.js';
import { capitalise } from '../text/surface/sentence-view.js';
import { joinTokens, type Token } from '../text/token.js';
import { HouseStyle } from './house-style.js';
import { readingsOf, type Reading } from './side.js';

export interface FixedSpanSettings {
  /** Whether numbers, dates and times are written as the target language writes them. */
  readonly localise: boolean;
}

/** Of tokens as it is found, and of source words once it is placed. */
interface FixedSpan {
  readonly start: number;
  readonly end: number;
  readonly origin: 'name' | 'quantity';
  /** Without it, the tokens are copied. */
  readonly text?: string;
  /** Whether another translation keeps the name or the value too. Without it, none does. */
  readonly isKeptIn?: (words: readonly string[]) => boolean;
}

interface Spans {
  readonly tokens: readonly Token[];
  readonly names: readonly Name[];
  readonly quantities: readonly Quantity[];
}

interface FixedNotes {
  readonly fixed?: readonly FixedSpan[];
  /** By token, the numbers that the search copies and that are then written otherwise. */
  readonly numerals?: ReadonlyMap<number, string>;
}

/** The log scores of a span's own option, so that a good one from the memory comes first. */
const MODEST = [-1.5, -1.5, -1.5, -1.5];

const holdsRun = (words: readonly string[], run: readonly Token[]): boolean =>
  words.some((_, start) => run.every(({ word }, at) => withoutMark(words[start + at] ?? '') === word));

function inWords(source: SourceSentence, span: FixedSpan): FixedSpan {
  const [start, end] = wordsOfTokens(source, [span.start, span.end]);
  return { ...span, start, end };
}

class FixedSpans implements Contributions {
  private readonly source: Reading;
  private readonly target: Reading;
  private readonly style: HouseStyle;
  private latest: Spans | undefined;

  constructor(private readonly model: ModelWith<TableParts & MemoryParts, FixedSpanSettings>) {
    ({ source: this.source, target: this.target } = readingsOf(model.parts.languages, model));
    this.style = new HouseStyle(model, this.source.quantities);
  }

  keepsTogether(source: SourceSentence): Span[] {
    const { names, quantities } = this.spansIn(source.tokens);
    return [...names, ...quantities].map(({ start, end }) => wordsOfTokens(source, [start, end]));
  }

  namesIn({ tokens, tokenOfWord }: SourceSentence): number[] {
    const { names, quantities } = this.spansIn(tokens);
    const spans = [...names, ...quantities.filter(({ kind }) => kind === 'date')];
    if (spans.length === 0) return [];
    const isName = (token: number): boolean =>
      spans.some(({ start, end }) => token >= start && token < end) && /^\p{Lu}/u.test(tokens[token].text);
    return tokenOfWord.flatMap((token, at) => (isName(token) ? at : []));
  }

  analyse(source: SourceSentence & TermNotes): FixedNotes {
    const { tokens, terms = [] } = source;
    const numerals = new Map<number, string>();
    const { names, quantities } = this.spansIn(tokens);
    const found = [
      ...quantities.flatMap((quantity) => this.ofQuantity(quantity, tokens, numerals) ?? []),
      ...names.map((name) => this.ofName(name, tokens)),
    ];
    const fixed: FixedSpan[] = [];
    for (const span of found.map((own) => inWords(source, own))) {
      const isTaken = [...terms, ...fixed].some((other) => overlaps(other, span.start, span.end));
      if (!isTaken && span.end - span.start <= MAX_PHRASE_WORDS) fixed.push(span);
    }
    return { fixed, numerals };
  }

  offer(source: SourceSentence & FixedNotes): ExtraOption[] {
    return (source.fixed ?? []).map((span) => ({
      start: span.start,
      end: span.end,
      phrase: this.phraseOf(span, source),
    }));
  }

  admits({ fixed = [] }: SourceSentence & FixedNotes, store: PhraseStore): Sentence['admits'] {
    if (fixed.length === 0) return undefined;
    return (phrase, start, end) =>
      fixed.every((span) => {
        if (!overlaps(span, start, end)) return true;
        if (start > span.start || end < span.end) return false;
        const origin = store.originOf(phrase);
        return origin === span.origin || origin === 'learned' || (span.isKeptIn?.(store.wordsOf(phrase)) ?? false);
      });
  }

  /** Gives quantities their spelling, which the models of case and spacing know nothing of. */
  polish(rendering: Rendering): Rendering {
    const { draft, phrases, source } = rendering;
    const { fixed = [], numerals }: SourceSentence & FixedNotes = source;
    if (fixed.length === 0 && !numerals?.size) return rendering;
    const written = rendering.written.map((token, at) => {
      const { copyOf, origin, phrase } = draft[at];
      if (copyOf !== undefined) return { ...token, text: numerals?.get(copyOf) ?? token.text };
      const text = origin === 'quantity' && fixed.find(({ start }) => start === phrases[phrase].start)?.text;
      if (!text) return token;
      const place = at - draft.findIndex((word) => word.phrase === phrase);
      const piece = text.split(' ')[place] ?? '';
      const opens = draft.slice(0, at).every(({ word }) => !/\p{L}/u.test(word)) && /^\p{Lu}/u.test(token.text);
      return {
        ...token,
        text: opens && place === 0 ? capitalise(piece) : piece,
        space: place > 0 && piece ? ' ' : token.space,
      };
    });
    return { ...rendering, written };
  }

  /** Three hooks ask, and unless the words have been moved they ask about the same tokens. */
  private spansIn(tokens: readonly Token[]): Spans {
    if (this.latest?.tokens === tokens) return this.latest;
    return (this.latest = {
      tokens,
      names: this.source.names.find(tokens),
      quantities: this.source.quantities.read(tokens),
    });
  }

  /** The memory knows how a product's name joins the words around it. Of a person's, it knows only the ordinary words. */
  private ofName({ start, end, kind }: Name, tokens: readonly Token[]): FixedSpan {
    const isKeptIn = (words: readonly string[]): boolean => holdsRun(words, tokens.slice(start, end));
    return { start, end, origin: 'name', isKeptIn: kind === 'product' && end - start === 1 ? isKeptIn : undefined };
  }

  private ofQuantity(
    quantity: Quantity,
    tokens: readonly Token[],
    numerals: Map<number, string>,
  ): FixedSpan | undefined {
    const { writer } = this.target;
    if (!writer) return undefined;
    const { start, end } = quantity;
    const isRewritten = (): boolean => this.model.settings.localise && !this.style.keeps(quantity);
    const origin = 'quantity';
    if (quantity.kind === 'date' || quantity.kind === 'time') {
      const first = start + +quantity.hasPreposition;
      if (!isRewritten()) return { start: first, end, origin, text: joinTokens(tokens.slice(first, end)) };
      // The stop of "p.m." may close the sentence too.
      const stop = start > 0 && end === tokens.length && tokens[end - 1].text.endsWith('.') ? '.' : '';
      return {
        start: writer.hasPrepositionFor(quantity) ? start : first,
        end,
        origin,
        text: writer.write(quantity) + stop,
      };
    }
    const value = quantity.kind === 'ordinal' ? quantity.value : Number(quantity.digits);
    if (quantity.kind === 'ordinal' || quantity.written === 'words') {
      const { numberWords } = this.target.quantities;
      const isKeptIn = (words: readonly string[]): boolean => numberWords.valuesIn(words.map(withoutMark)).has(value);
      return { start, end, origin, text: writer.write(quantity), isKeptIn: end - start === 1 ? isKeptIn : undefined };
    }
    // A number in digits stays in the search, where it tells the words around it their form.
    const { digits, measure, symbol } = quantity;
    const isAttached = end - start === 1 && symbol !== undefined;
    if ((quantity.written === 'grouped' || digits.includes('.')) && isRewritten()) {
      const text = writer.write({ ...quantity, measure: undefined, symbol: isAttached ? symbol : undefined });
      if (isAttached) return { start, end, origin, text };
      numerals.set(start, text);
    }
    if (measure) return { start: start + 1, end, origin, text: writer.unitName(measure, value) };
    if (!symbol || isAttached) return undefined;
    const isKeptIn = (words: readonly string[]): boolean => holdsRun(words, tokens.slice(start + 1, end));
    return { start: start + 1, end, origin, text: symbol.trim(), isKeptIn };
  }

  private phraseOf(
    { start, end, origin, text, isKeptIn }: FixedSpan,
    { tokens, tokenOfWord }: SourceSentence,
  ): ExtraPhrase {
    const ofWord = tokenOfWord.slice(start, end);
    const own = [...new Set(ofWord)];
    const words = text?.toLowerCase().split(' ') ?? own.map((token) => tokens[token].word);
    const linksTo = (at: number): number =>
      ofWord.reduce((links, token, bit) => (text !== undefined || token === own[at] ? links | (1 << bit) : links), 0);
    const standIn = this.model.parts.copying?.standIn ?? 0;
    return {
      words,
      links: words.map((_, at) => linksTo(at)),
      origin,
      standIns: words.map(() => standIn),
      scores: isKeptIn && MODEST,
    };
  }
}

export const fixedSpansComponent: Component<unknown, FixedSpanSettings, TableParts & MemoryParts> = {
  name: 'fixed-spans',
  settings: { defaults: { localise: true }, schema: (z) => ({ localise: z.boolean() }) },
  open: (model) => (model.settings.words === 'fuge' ? new FixedSpans(model) : {}),
};
