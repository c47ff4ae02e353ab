// Finds the names of people, firms and products. A capital alone proves nothing, since labels have them too
// ("Print Preview"), so a name needs a word that the profile lists, or one beside it that introduces names.
import { ANY_LANGUAGE, languageOf, listOf, type Language } from '../language/language.js';
import { INNER_HYPHEN } from './marks.js';
import { CAPITALISED, caseOf, LOWER, MIXED } from './surface/sentence-view.js';
import { isLexical, type Token } from './token.js';

/** It covers the tokens from `start` up to `end`. */
export interface Name {
  readonly start: number;
  readonly end: number;
  /** A maker's name may be followed by a word that is no part of the product's: "Firefox Bookmarks". */
  readonly kind: 'person' | 'product';
}

type Lists = Record<keyof NonNullable<Language['names']> | 'function', ReadonlySet<string>>;

const LISTS = [
  ...['given', 'alsoWords', 'surnames', 'brands', 'products', 'titles', 'suffixes'],
  ...['beforeName', 'beforeLabel', 'afterLabel'],
] as const;
const MOST_WORDS = 4;
/** Longer than the words that Title Case leaves in lower case. */
const LEAST_PROSE_LETTERS = 3;

const hasCapital = (token: Token | undefined): boolean =>
  token !== undefined && /^\p{Lu}/u.test(token.text) && [CAPITALISED, MIXED].includes(caseOf(token));

export class NameFinder {
  private readonly lists: Lists;

  /** `isOrdinary` tells whether a word is known to be translated. Without it, every word may be. */
  constructor(
    private readonly language: Language,
    private readonly isOrdinary: (word: string) => boolean = () => true,
  ) {
    const sections = [languageOf(ANY_LANGUAGE).names, language.names] as Record<string, string | undefined>[];
    const lists = LISTS.map((list) => {
      const words = sections.flatMap((section) => listOf(section?.[list]));
      return [list, new Set(words.map((word) => word.toLowerCase()))];
    });
    this.lists = { ...Object.fromEntries(lists), function: new Set(listOf(language.functionWords)) };
  }

  /** In order, and without overlaps. */
  find(tokens: readonly Token[]): Name[] {
    const names: Name[] = [];
    let isProse: boolean | undefined;
    for (let at = 0; at < tokens.length; at++) {
      if (tokens[at].text === tokens[at].word || !hasCapital(tokens[at])) continue;
      isProse ??= this.isProse(tokens);
      const name = this.productAt(tokens, at, isProse) ?? this.personAt(tokens, at, isProse);
      if (!name) continue;
      names.push(name);
      at = name.end - 1;
    }
    return names;
  }

  /** In a heading, and in a language that gives every noun one, a capital says nothing. */
  private isProse(tokens: readonly Token[]): boolean {
    if (this.language.abbreviations?.capitalNouns) return false;
    return tokens.some((token) => token.word.length >= LEAST_PROSE_LETTERS && caseOf(token) === LOWER);
  }

  /** Where the words with capitals end that may belong to a name which starts here. */
  private endOfRun(tokens: readonly Token[], start: number): number {
    let end = start + 1;
    for (let words = 1; words < MOST_WORDS; words++) {
      const isInitial = tokens[end - 1].text.length === 1 && tokens[end]?.word === '.';
      const next = end + +(isInitial || tokens[end]?.word === INNER_HYPHEN);
      const { word } = tokens[next] ?? {};
      const isStopWord = this.lists.afterLabel.has(word) || (this.lists.function.has(word) && word.length > 1);
      if (!hasCapital(tokens[next]) || isStopWord || word === 'i' || tokens[next].space.includes('\t')) break;
      end = next + 1;
    }
    return end;
  }

  private productAt(tokens: readonly Token[], start: number, isProse: boolean): Name | undefined {
    const { brands, products } = this.lists;
    const [first, second] = [tokens[start], tokens[start + 1]];
    const isPair = hasCapital(second) && products.has(`${first.word}+${second.word}`);
    const isSingle = brands.has(first.word) || (products.has(first.word) && isProse && !opensSentence(tokens, start));
    if (!isPair && !isSingle) return undefined;
    const sure = start + 1 + +isPair;
    const end = isProse ? Math.max(sure, this.endOfRun(tokens, start)) : sure;
    return { start, end, kind: 'product' };
  }

  private personAt(tokens: readonly Token[], start: number, isProse: boolean): Name | undefined {
    const { given, alsoWords, surnames, titles, suffixes, beforeName, beforeLabel, afterLabel } = this.lists;
    const { word } = tokens[start];
    const before = tokens[start - 1]?.word ?? '';
    const runEnd = this.endOfRun(tokens, start);
    const isSurname = (at: number): boolean =>
      at < runEnd && (surnames.has(tokens[at].word) || !this.isOrdinary(tokens[at].word));
    const upTo = (end: number): Name => ({ start, end, kind: 'person' });

    const suffix = tokens.slice(start + 1, runEnd).findIndex((token) => suffixes.has(token.word));
    const mayBeLabel = opensSentence(tokens, start) && this.isOrdinary(word) && (suffix > 0 || !isProse);
    if (suffix >= 0 && !mayBeLabel && !this.lists.function.has(word)) return upTo(start + 2 + suffix);
    const title = tokens[start - (before === '.' ? 2 : 1)];
    if (given.has(word) || (hasCapital(title) && titles.has(title.word)))
      return upTo(isProse ? runEnd : Math.min(runEnd, start + 2 + +isSurname(start + 2)));
    if (titles.has(word) || beforeLabel.has(before) || afterLabel.has(tokens[runEnd]?.word)) return undefined;

    const mayBeGiven = alsoWords.has(word) || !(this.isOrdinary(word) || this.lists.function.has(word));
    if (mayBeGiven && start + 1 < runEnd && surnames.has(tokens[start + 1].word)) return upTo(start + 2);
    if (!isProse || opensSentence(tokens, start)) return undefined;
    const isIntroduced = beforeName.has(before === ',' ? (tokens[start - 2]?.word ?? '') : before);
    if (runEnd > start + 1) return alsoWords.has(word) || isIntroduced ? upTo(runEnd) : undefined;
    return alsoWords.has(word) && (isIntroduced || this.lists.function.has(before)) ? upTo(runEnd) : undefined;
  }
}

/** Also after a colon, a bracket or a quotation mark, where any word may have a capital. */
function opensSentence(tokens: readonly Token[], at: number): boolean {
  return at === 0 || (!isLexical(tokens[at - 1].word) && tokens[at - 1].word !== ',');
}
