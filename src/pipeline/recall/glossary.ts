import { wordId } from '../../core/vocabulary.js';
import { MAX_PHRASE_WORDS } from '../../memory/stretches.js';
import { untaggedTokens } from '../../text/markup.js';
import { capitalise, caseOf, CAPITALISED, LOWER } from '../../text/surface/sentence-view.js';
import type { ModelData } from '../model.js';
import type { SegmentPair } from '../train/training.js';
import type { SourceSentence } from '../translate/source-sentence.js';
import { overlaps, type Demand } from './demands.js';
import { spellingOf, type Term, type TermFinder } from './term-finder.js';
import type { Wordings } from './wording.js';

interface GlossaryTerm extends Term {
  /** A later entry has a higher one. */
  readonly rank: number;
  readonly isCapitalised: boolean;
}

export class Glossary {
  private readonly byFirstWord: Map<string, GlossaryTerm[]> = new Map();

  constructor(
    private readonly model: ModelData,
    entries: readonly SegmentPair[],
    private readonly finder: TermFinder,
    private readonly wordings: Wordings,
  ) {
    entries.forEach(({ source, target }, rank) => {
      const tokens = untaggedTokens(source);
      if (tokens.length === 0) return;
      const term = { words: tokens.map(spellingOf), target, rank, isCapitalised: caseOf(tokens[0]) === CAPITALISED };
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
