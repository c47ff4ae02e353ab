import { hashText } from '../../core/hash.js';
import { isLexical, type Token } from '../token.js';

/** A word of a translation, or a part of a compound, before it has case and spacing. */
export interface TargetWord {
  /** Without a modifier mark, except for the inner hyphen. */
  readonly word: string;
  /** The source tokens that it translates. */
  readonly sources: readonly number[];
  /** The source token whose text it repeats as written. */
  readonly copyOf?: number;
  /** It continues the word before it. */
  readonly glued?: boolean;
}

export const [LOWER, CAPITALISED, UPPER, MIXED, CASELESS] = [0, 1, 2, 3, 4];

export function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export function caseOf({ text, word }: Token): number {
  if (!isLexical(word)) return CASELESS;
  if (text === word || text === text.toLowerCase()) return LOWER;
  const rest = text.slice(1);
  if (rest === rest.toLowerCase()) return CAPITALISED;
  return text === text.toUpperCase() ? UPPER : MIXED;
}

export const endsSentence = (word: string): boolean => word === '.' || word === '!' || word === '?';

/** What the models of case, spacing and style ask about a source sentence, worked out once. */
export class SourceView {
  readonly cases: readonly number[];
  readonly hashes: readonly number[];
  /** The first word of each sentence of the segment. */
  readonly openers: number[] = [];
  /** The case of the words after the first: lower, capitalised or upper if nearly all are so, or else mixed. */
  readonly style: number;

  constructor(readonly tokens: readonly Token[]) {
    this.cases = tokens.map(caseOf);
    this.hashes = tokens.map(({ word }) => hashText(word));
    const counts = [0, 0, 0, 0];
    let atOpening = true;
    let words = 0;
    for (let index = 0; index < tokens.length; index++) {
      if (this.cases[index] === CASELESS) {
        atOpening ||= endsSentence(tokens[index].word);
        continue;
      }
      if (atOpening) this.openers.push(index);
      else if (tokens[index].word.length > 2) {
        counts[this.cases[index]]++;
        words++;
      }
      atOpening = false;
    }
    const prevailing = counts.findIndex((count) => count >= words * 0.8);
    this.style = prevailing < 0 ? MIXED : prevailing;
  }
}
