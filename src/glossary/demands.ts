// A demand is a term found in the sentence, with the wording that its translation must have, or should.
import type { PhraseStore } from '../decoder/phrase-store.js';
import type { ExtraOption } from '../decoder/sentence.js';
import type { TermEntry } from '../formats/termbase/entry.js';
import type { DraftWord } from '../engine/draft.js';
import { spread, type Rendering } from '../engine/rendering.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import { INNER_HYPHEN, isModifier, withoutMark } from '../text/marks.js';
import { capitalise, caseOf, endsSentence, LOWER, MIXED, UPPER } from '../text/surface/sentence-view.js';
import { isLexical } from '../text/token.js';
import { TermFinder } from './term-finder.js';
import { casedLike } from './term-forms.js';
import { findWording, type Wording } from './wording.js';

export interface Demand {
  /** Source words. */
  readonly start: number;
  readonly end: number;
  readonly wording: Wording;
  /** The wording's capitals are meant, rather than the habit of a list or the start of a sentence. */
  readonly fixesCase: boolean;
  readonly entry?: TermEntry;
}

export const overlaps = (demand: Pick<Demand, 'start' | 'end'>, start: number, end: number): boolean =>
  start < demand.end && demand.start < end;

/** Whether an option translates the whole term, and in the right words. */
export const satisfies = (demand: Demand, words: readonly string[], start: number, end: number): boolean =>
  start <= demand.start && end >= demand.end && findWording(words, demand.wording) !== undefined;

/** Admits the options that keep clear of the demands or satisfy them. */
export function obeying(
  demands: readonly Demand[],
  store: PhraseStore,
): (phrase: number, start: number, end: number) => boolean {
  return (phrase, start, end) =>
    demands.every((demand) => !overlaps(demand, start, end) || satisfies(demand, store.wordsOf(phrase), start, end));
}

export function optionsFor(demands: readonly Demand[], source: SourceSentence, finder: TermFinder): ExtraOption[] {
  return demands.flatMap(({ start, end, wording: { phrases, beforeNoun, withArticle } }) => {
    const precedesNoun = finder.leadsNoun(source, end);
    const takesArticle = !precedesNoun && finder.isDefiniteArticle(source.words[start - 1]);
    const own = precedesNoun && beforeNoun.length > 0 ? [phrases[0], ...beforeNoun] : phrases;
    return [
      ...own.map((phrase) => ({ start, end, phrase })),
      ...(takesArticle ? withArticle : []).map((phrase) => ({ start: start - 1, end, phrase })),
    ];
  });
}

/** The term's own capitals, unless its place calls for others. */
function casedForPlace(text: string, demand: Demand, rendering: Rendering, start: number, end: number): string {
  const { source, draft, written } = rendering;
  const cases = source.tokens.map(caseOf);
  const isShouted =
    !cases.includes(LOWER) && !cases.includes(MIXED) && cases[source.tokenOfWord[demand.start]] === UPPER;
  const shown = written[start].text;
  const isLower = text === text.toLowerCase();
  if (isShouted && isLower && shown === shown.toUpperCase()) return text.toUpperCase();
  const before = draft[start - 1]?.word ?? '';
  if (isModifier(before) && !withoutMark(before).endsWith('-'))
    return isLower || text === capitalise(text.toLowerCase()) ? text.toLowerCase() : `-${text}`;
  const last = draft.slice(0, start).findLast(({ word }) => isLexical(word) || endsSentence(word));
  const leadsCompound = isModifier(draft[end - 1].word) || draft[end]?.word === INNER_HYPHEN;
  const mayRise = !last || endsSentence(last.word) || leadsCompound;
  const startsLower = /^\P{Lu}*(?:\s|-|$)/u.test(text);
  return mayRise && startsLower && shown !== shown.toLowerCase() ? capitalise(text) : text;
}

/** The user's spelling, with the endings that agreement has since given its words. */
function inflectedLike(text: string, words: readonly DraftWord[]): string {
  let from = 0;
  return words.reduce((spelled, { word, chosenAs }) => {
    const old = withoutMark(chosenAs ?? word);
    const at = spelled.toLowerCase().indexOf(old, from);
    if (at < 0) return spelled;
    const form = casedLike(spelled.slice(at, at + old.length), withoutMark(word));
    from = at + form.length;
    return spelled.slice(0, at) + form + spelled.slice(at + old.length);
  }, text);
}

/**
 * Writes each term as the user spelled it. Merging compounds can reshape a word after the search has admitted it;
 * a `binding` demand then puts the term back.
 */
export function spellTerms(rendering: Rendering, demands: readonly Demand[], binding: boolean): Rendering {
  if (demands.length === 0) return rendering;
  const { draft, phrases } = rendering;
  const written = [...rendering.written];
  const taken = new Set<number>();
  for (const demand of demands) {
    const phrase = phrases.findIndex(({ start, end }) => start <= demand.start && end >= demand.end);
    const words = draft.map((item, at) =>
      item.phrase === phrase && !taken.has(at) ? (item.chosenAs ?? item.word) : ' ',
    );
    const found = findWording(words, demand.wording);
    const linked = draft.flatMap(({ sources }, at) =>
      sources.some((from) => overlaps(demand, from, from + 1)) ? [at] : [],
    );
    if (found ? !demand.fixesCase : !binding || linked.length === 0) continue;
    const [start, end] = found ?? [linked[0], linked[linked.length - 1] + 1];
    const { forms } = demand.wording;
    const listed = forms.get(words.slice(start, end).map(withoutMark).join(''));
    const text = listed === undefined ? [...forms.values()][0] : inflectedLike(listed, draft.slice(start, end));
    spread(casedForPlace(text, demand, rendering, start, end), draft, written, start, end);
    for (let at = start; at < end; at++) taken.add(at);
  }
  return { ...rendering, written };
}
