// The user's terms: found in the sentence, offered in their right forms, and enforced.
import type { CompoundParts } from '../compounds/parts.js';
import type { Finding } from '../core/warning.js';
import { PhraseStore } from '../decoder/phrase-store.js';
import { MAX_PHRASE_WORDS, type ExtraOption, type Sentence, type Span } from '../decoder/sentence.js';
import type { Component, Contributions, Lessons } from '../engine/component.js';
import type { ModelWith } from '../engine/model.js';
import { textOfTokens, type Rendering } from '../engine/rendering.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import type { TermEntry } from '../formats/termbase/entry.js';
import type { LexemeNotes } from '../grammar/parts.js';
import { untaggedTokens } from '../text/markup.js';
import { capitalise, CAPITALISED, caseOf } from '../text/surface/sentence-view.js';
import { joinTokens } from '../text/token.js';
import { obeying, optionsFor, overlaps, spellTerms, type Demand } from './demands.js';
import { ForbiddenTerms } from './forbidden.js';
import { spellingOf, TermFinder, type Term } from './term-finder.js';
import { WordUses, type WordUse } from './word-uses.js';
import { Wordings } from './wording.js';

type Entry = Lessons['terms'][number];

interface GlossaryTerm extends Term {
  readonly entry: Entry;
  /** A later entry has a higher one, and any is above one that is only admitted. */
  readonly rank: number;
  readonly isCapitalised: boolean;
}

export interface GlossaryParts {
  /** A later entry wins over an earlier one. */
  readonly glossary?: readonly TermEntry[];
}

export interface TermNotes extends LexemeNotes {
  /** The glossary's terms in the sentence, in order. */
  readonly terms?: readonly Demand[];
}

/** Within a glossary file the first entry for a term is the preferred one, so it is stored last. */
export const termsOfGlossary = (entries: readonly TermEntry[]): TermEntry[] => entries.toReversed();

const useOf = ({ usedAs, partOfSpeech }: Entry): WordUse | undefined =>
  usedAs ?? (partOfSpeech === undefined ? undefined : partOfSpeech === 'VERB' ? 'verb' : 'other');

export class Glossary implements Contributions {
  private readonly byFirstWord: Map<string, GlossaryTerm[]> = new Map();
  private readonly finder: TermFinder;
  private readonly wordings: Wordings;
  private readonly uses: WordUses;
  forbidden: ForbiddenTerms = new ForbiddenTerms([]);

  constructor(private readonly model: ModelWith<GlossaryParts & CompoundParts>) {
    this.finder = new TermFinder(model);
    this.wordings = new Wordings(model);
    this.uses = new WordUses(model);
    this.teach({ terms: [] });
  }

  accepts(source: SourceSentence, text: string): boolean {
    return obeys(text, this.demandsOf(source)) && this.forbidden.check(text).length === 0;
  }

  keepsTogether(source: SourceSentence): Span[] {
    return this.demandsOf(source).map(({ start, end }) => [start, end]);
  }

  analyse(source: SourceSentence): TermNotes {
    const terms = this.demandsOf(source);
    return {
      terms,
      lexemes: terms.flatMap(({ start, end, wording: { noun, paradigm } }) =>
        noun ? { start, end, paradigm, ...noun } : [],
      ),
    };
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

  check(read: SourceSentence, { written, draft }: Rendering): Finding[] {
    const broken = this.demandsOf(read).filter((demand) => !obeys(textOfTokens(written), [demand]));
    const forbidden = this.forbidden.check(
      textOfTokens(written),
      draft.map(({ word }) => word),
    );
    return forbidden.concat(
      broken.map(({ start, end, wording }) => ({
        kind: 'term',
        message: `The glossary has "${[...wording.forms.values()][0]}" for "${read.words.slice(start, end).join(' ')}"`,
      })),
    );
  }

  teach({ terms }: Pick<Lessons, 'terms'>): void {
    this.byFirstWord.clear();
    const all: Lessons['terms'] = [...(this.model.parts.glossary ?? []), ...terms];
    this.forbidden = new ForbiddenTerms(all, this.wordings.realiser);
    all.forEach((entry, place) => {
      const tokens = untaggedTokens(entry.source);
      if (tokens.length === 0 || entry.status === 'forbidden') return;
      const rank = entry.status === 'admitted' ? place - all.length : place;
      const term = {
        words: tokens.map(spellingOf),
        target: entry.target,
        entry,
        rank,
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
      const { entry } = term;
      const tokens = source.tokens.slice(source.tokenOfWord[start], source.tokenOfWord[end - 1] + 1);
      if (entry.caseSensitive && !joinTokens(tokens).startsWith(entry.source)) continue;
      if (!this.uses.fits(source, end - 1, useOf(entry))) continue;
      const wording = this.wordings.of(this.withoutListCapital(term), inflections, end - start, 'glossary');
      if (wording) demands.push({ start, end, wording, entry, fixesCase: true });
    }
    return demands.sort((a, b) => a.start - b.start);
  }

  /** Many lists start every entry with a capital. A name is the same on both sides, and some languages give nouns one. */
  private withoutListCapital({ isCapitalised, entry }: GlossaryTerm): Entry {
    const { source, target, caseSensitive, partOfSpeech } = entry;
    const isName = caseSensitive || partOfSpeech === 'PROPN' || source.split(' ')[0] === target.split(' ')[0];
    const isHabit = isCapitalised && !isName && target === capitalise(target.toLowerCase());
    const isNoun = this.model.parts.languages.target.abbreviations?.capitalNouns && (partOfSpeech ?? 'NOUN') === 'NOUN';
    return isHabit && !isNoun ? { ...entry, target: target.toLowerCase() } : entry;
  }
}

/** Whether a finished translation has every term in a right form. */
export function obeys(text: string, demands: readonly Demand[]): boolean {
  const lower = text.toLowerCase();
  return demands.every(
    ({ wording: { forms, modifiers, paradigm } }) =>
      paradigm.some((form) => lower.includes(form)) ||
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
  parts: { glossary: { version: 2 } },
  trainer: () => ({
    train: ({ resources: { glossary }, base }) =>
      glossary.length > 0 ? { glossary: [...(base?.glossary ?? []), ...termsOfGlossary(glossary)] } : {},
  }),
  open: (model) => new Glossary(model),
};
