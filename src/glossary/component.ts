// The user's terms: found in the sentence, offered in their right forms, and enforced.
import type { CompoundParts } from '../compounds/parts.js';
import type { SegmentPair } from '../core/corpus.js';
import { wordId } from '../core/vocabulary.js';
import type { Finding } from '../core/warning.js';
import { PhraseStore } from '../decoder/phrase-store.js';
import { MAX_PHRASE_WORDS, type ExtraOption, type Sentence, type Span } from '../decoder/sentence.js';
import type { Component, Contributions, Lessons } from '../engine/component.js';
import type { ModelWith } from '../engine/model.js';
import { textOfTokens, type Rendering } from '../engine/rendering.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import { untaggedTokens } from '../text/markup.js';
import { capitalise, CAPITALISED, caseOf, LOWER } from '../text/surface/sentence-view.js';
import { obeying, optionsFor, overlaps, spellTerms, type Demand } from './demands.js';
import { spellingOf, TermFinder, type Term } from './term-finder.js';
import { WordUses, type WordUse } from './word-uses.js';
import { Wordings } from './wording.js';

interface GlossaryTerm extends Term {
  /** A later entry has a higher one. */
  readonly rank: number;
  readonly isCapitalised: boolean;
  readonly usedAs?: WordUse;
}

export interface GlossaryParts {
  /** A later entry wins over an earlier one. */
  readonly glossary?: readonly SegmentPair[];
}

export interface TermNotes {
  /** The glossary's terms in the sentence, in order. */
  readonly terms?: readonly Demand[];
}

/** Within a glossary file the first entry for a term is the preferred one, so it is stored last. */
export function termsOfGlossary(entries: readonly SegmentPair[]): SegmentPair[] {
  return entries.map(({ source, target }) => ({ source, target })).reverse();
}

export class Glossary implements Contributions {
  private readonly byFirstWord: Map<string, GlossaryTerm[]> = new Map();
  private readonly finder: TermFinder;
  private readonly wordings: Wordings;
  private readonly uses: WordUses;

  constructor(private readonly model: ModelWith<GlossaryParts & CompoundParts>) {
    this.finder = new TermFinder(model);
    this.wordings = new Wordings(model);
    this.uses = new WordUses(model);
    this.teach({ terms: [] });
  }

  accepts(source: SourceSentence, text: string): boolean {
    return obeys(text, this.demandsOf(source));
  }

  keepsTogether(source: SourceSentence): Span[] {
    return this.demandsOf(source).map(({ start, end }) => [start, end]);
  }

  analyse(source: SourceSentence): TermNotes {
    return { terms: this.demandsOf(source) };
  }

  offer(source: SourceSentence & TermNotes): ExtraOption[] {
    return optionsFor(source.terms ?? [], source, this.finder);
  }

  admits({ terms }: SourceSentence & TermNotes, store: PhraseStore): Sentence['admits'] {
    return terms?.length ? obeying(terms, store) : undefined;
  }

  polish(rendering: Rendering): Rendering {
    const { terms = [] }: SourceSentence & TermNotes = rendering.source;
    return spellTerms(rendering, terms, true);
  }

  check(read: SourceSentence, { written }: Rendering): Finding[] {
    const broken = this.demandsOf(read).filter((demand) => !obeys(textOfTokens(written), [demand]));
    return broken.map(({ start, end, wording }) => ({
      kind: 'term',
      message: `The glossary has "${[...wording.forms.values()][0]}" for "${read.words.slice(start, end).join(' ')}"`,
    }));
  }

  teach({ terms }: Pick<Lessons, 'terms'>): void {
    this.byFirstWord.clear();
    const all: Lessons['terms'] = [...(this.model.parts.glossary ?? []), ...terms];
    all.forEach(({ source, target, usedAs }, rank) => {
      const tokens = untaggedTokens(source);
      if (tokens.length === 0) return;
      const term = {
        words: tokens.map(spellingOf),
        target,
        rank,
        usedAs,
        isCapitalised: caseOf(tokens[0]) === CAPITALISED,
      };
      const known = this.byFirstWord.get(term.words[0]);
      if (known) known.push(term);
      else this.byFirstWord.set(term.words[0], [term]);
    });
  }

  /** Of terms that overlap the longest wins; then the one in the sentence's own form; then the latest. */
  demandsOf(source: SourceSentence): Demand[] {
    if (this.byFirstWord.size === 0) return [];
    const found = this.finder.find(source, (word) => this.byFirstWord.get(word) ?? []);
    found.sort(
      (a, b) =>
        b.end - b.start - (a.end - a.start) ||
        +!b.inflections - +!a.inflections ||
        b.term.rank - a.term.rank ||
        a.start - b.start,
    );
    const demands: Demand[] = [];
    for (const { term, start, end, inflections } of found) {
      if (end - start > MAX_PHRASE_WORDS || demands.some((demand) => overlaps(demand, start, end))) continue;
      if (!this.uses.fits(source.words, end - 1, term.usedAs)) continue;
      const wording = this.wordings.of(term.target, inflections, end - start, 'glossary');
      const isLower = caseOf(source.tokens[source.tokenOfWord[start]]) === LOWER;
      if (wording) demands.push({ start, end, wording, fixesCase: !(isLower && this.isListCapital(term)) });
    }
    return demands.sort((a, b) => a.start - b.start);
  }

  /** Many lists start every entry with a capital. The model knows how its own words are written. */
  private isListCapital({ isCapitalised, target }: GlossaryTerm): boolean {
    if (!isCapitalised || target !== capitalise(target.toLowerCase())) return false;
    const { words, targetCompounds } = this.model.parts;
    const first = untaggedTokens(target)[0]?.word ?? '';
    return wordId(targetCompounds?.lexicon.vocabulary ?? words.target, first) !== 0;
  }
}

/** Whether a finished translation has every term in a right form. */
export function obeys(text: string, demands: readonly Demand[]): boolean {
  const lower = text.toLowerCase();
  return demands.every(
    ({ wording: { forms, modifiers } }) =>
      [...forms].some(([key, form]) => !modifiers.has(key) && lower.includes(form.toLowerCase())) ||
      [...modifiers].some((key) =>
        lower
          .split(key)
          .slice(1)
          .some((rest) => /^[\p{L}-]{3}/u.test(rest)),
      ),
  );
}

export const glossaryComponent: Component<GlossaryParts, unknown, CompoundParts> = {
  name: 'glossary',
  parts: { glossary: { version: 1 } },
  trainer: () => ({
    train: ({ resources: { glossary }, base }) =>
      glossary.length > 0 ? { glossary: [...(base?.glossary ?? []), ...termsOfGlossary(glossary)] } : {},
  }),
  open: (model) => new Glossary(model),
};
