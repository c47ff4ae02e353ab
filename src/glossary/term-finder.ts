// Finds terms in a sentence, in any of their inflections.
import { MODIFIER, type RoleNotes } from '../compounds/coining/roles.js';
import { Memo } from '../core/memo.js';
import type { ModelWith } from '../engine/model.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import { Inflector } from '../morphology/inflector.js';
import { isOpenClass, parseTag, type Tag } from '../morphology/tags.js';
import { copiedKind, isLexical, type Token } from '../text/token.js';
import { totalProbability } from '../transfer/sense.js';

export interface Term {
  /** For each source word, what `spellingOf` gives. */
  readonly words: readonly string[];
  readonly target: string;
}

interface Occurrence<Found extends Term> {
  readonly term: Found;
  /** Source words. */
  readonly start: number;
  readonly end: number;
  /** If the sentence has another form than the term: the ways to read it, likeliest first. */
  readonly inflections?: readonly Tag[];
}

interface Lemma {
  readonly lemma: string;
  readonly tag: Tag;
}

/** A token, or a part of one. It is the source words from `start` up to `end`. */
interface Unit {
  readonly spellings: readonly string[];
  readonly lemmas: readonly Lemma[];
  readonly start: number;
  readonly end: number;
}

const LEAST_READING = 0.03;
const LEAST_NOUN_SHARE = 0.3;

/** A number, a name in code or an acronym must match as written, so that "IT" is not "it"; other words in any case. */
export function spellingOf({ word, text }: Token): string {
  const isAcronym = text.length > 1 && text.length < 4 && text !== text.toLowerCase() && text === text.toUpperCase();
  return copiedKind(word) || isAcronym ? text : word;
}

export class TermFinder {
  private readonly inflector: Inflector | undefined;
  private readonly lemmas: Memo<Lemma[]> = new Memo((word) => this.analyse(word));

  constructor({ parts }: ModelWith) {
    this.inflector = parts.morphology && new Inflector(parts.morphology.source);
  }

  /** Every occurrence, overlapping or not. `termsFrom` gives the terms that may start with a word. */
  find<Found extends Term>(source: SourceSentence, termsFrom: (word: string) => readonly Found[]): Occurrence<Found>[] {
    const { tokens, words, tokenOfWord } = source;
    const parts = words.map((word, at) => this.unitOf(word, word, at, at + 1));
    const wholes = tokens.map((token, index) =>
      this.unitOf(token.word, spellingOf(token), tokenOfWord.indexOf(index), tokenOfWord.lastIndexOf(index) + 1),
    );
    const found = this.findIn(wholes, termsFrom);
    if (words.length === tokens.length) return found;
    const isNew = ({ term, start }: Occurrence<Found>): boolean =>
      !found.some((other) => other.term === term && other.start === start);
    return [...found, ...this.findIn(parts, termsFrom).filter(isNew)];
  }

  isDefiniteArticle(word: string | undefined): boolean {
    if (word === undefined || !this.inflector) return false;
    const { upos, features } = parseTag(this.inflector.analyse(word)[0].tag);
    return upos === 'DET' && features.Definite === 'Def';
  }

  /** Whether the word before `end` may be the first part of a compound, as "folder" is in "the folder name". */
  leadsNoun({ words, roles }: SourceSentence & RoleNotes, end: number): boolean {
    if (!isLexical(words[end] ?? '')) return false;
    const guess = roles?.[end - 1];
    if (guess && guess[MODIFIER] >= LEAST_NOUN_SHARE) return true;
    const readings = this.inflector?.analyse(words[end]) ?? [];
    const nouns = readings.filter(({ tag }) => parseTag(tag).upos === 'NOUN');
    return totalProbability(nouns) >= LEAST_NOUN_SHARE;
  }

  private unitOf(word: string, spelling: string, start: number, end: number): Unit {
    const lemmas = this.lemmas.get(word);
    if (spelling === word) return { spellings: [word], lemmas, start, end };
    return { spellings: copiedKind(word) ? [spelling] : [spelling, word], lemmas, start, end };
  }

  private findIn<Found extends Term>(
    units: readonly Unit[],
    termsFrom: (word: string) => readonly Found[],
  ): Occurrence<Found>[] {
    const found: Occurrence<Found>[] = [];
    units.forEach(({ spellings, lemmas, start }, first) => {
      for (const key of new Set([...spellings, ...lemmas.map(({ lemma }) => lemma)])) {
        for (const term of termsFrom(key)) {
          let inflections: Tag[] | undefined;
          const fits = term.words.every((word, index) => {
            const unit = units[first + index];
            if (!unit || unit.spellings.includes(word)) return unit !== undefined;
            inflections = unit.lemmas.filter(({ lemma }) => lemma === word).map(({ tag }) => tag);
            return inflections.length > 0;
          });
          if (fits) found.push({ term, start, end: units[first + term.words.length - 1].end, inflections });
        }
      }
    });
    return found;
  }

  private analyse(word: string): Lemma[] {
    if (!this.inflector || !isLexical(word)) return [];
    return this.inflector
      .analyse(word)
      .filter(({ lemma, probability }) => lemma !== word && probability >= LEAST_READING)
      .flatMap(({ lemma, tag: name }) => {
        const tag = parseTag(name);
        // The second is for the plural of an acronym, as in "IDs".
        return isOpenClass(tag.upos) ? [lemma, lemma.toUpperCase()].map((form) => ({ lemma: form, tag })) : [];
      });
  }
}
