// Numbers in words: "two hundred and five", "twenty-one", "zweihundertfünf".
import { tableOf, type Language } from '../language/language.js';
import { INNER_HYPHEN } from './marks.js';

export interface SpelledNumber {
  readonly value: number;
  /** The word after its last. */
  readonly end: number;
}

const HUNDRED = 100;

function total(parts: readonly number[]): number {
  let [closed, open] = [0, 0];
  for (const part of parts) {
    if (part < HUNDRED) open += part;
    else if (part === HUNDRED) open = (open || 1) * HUNDRED;
    else [closed, open] = [closed + (open || 1) * part, 0];
  }
  return closed + open;
}

/** "twenty one" and "two hundred" are one number each; "two three" and "ten twenty" are not. */
function mayFollow(last: number, next: number): boolean {
  if (next >= HUNDRED) return next !== last && last > 0 && (last < next || next === HUNDRED);
  return next > 0 && (last >= HUNDRED || (last >= 20 && last % 10 === 0 && next < 10));
}

export class NumberWords {
  private readonly values: ReadonlyMap<string, number>;
  private readonly related: ReadonlyMap<string, number>;
  private readonly and: string | undefined;

  constructor({ quantities = {} }: Language) {
    const numeric = (list?: readonly string[]): Map<string, number> =>
      new Map(Array.from(tableOf(list), ([word, value]) => [word, Number(value)]));
    this.values = numeric(quantities.numbers);
    this.related = numeric(quantities.related);
    this.and = quantities.and;
  }

  get isKnown(): boolean {
    return this.values.size > 0;
  }

  valueOf(word: string): number | undefined {
    return this.values.get(word);
  }

  wordFor(value: number): string | undefined {
    for (const [word, own] of this.values) if (own === value) return word;
    return undefined;
  }

  /** The longest number that starts at this word. */
  numberAt(words: readonly string[], start: number): SpelledNumber | undefined {
    const first = this.values.get(words[start]);
    if (first === undefined) return undefined;
    const parts = [first];
    let end = start + 1;
    for (;;) {
      const last = parts[parts.length - 1];
      const isLinked = words[end] === INNER_HYPHEN || (words[end] === this.and && last >= HUNDRED);
      const next = this.values.get(words[end + +isLinked]);
      if (next === undefined || !mayFollow(last, next)) break;
      // In "two hundred and three hundred", the second is a number of its own.
      if (isLinked && last === HUNDRED && this.values.get(words[end + 2]) === HUNDRED) break;
      parts.push(next);
      end += 1 + +isLinked;
    }
    return { value: total(parts), end };
  }

  /** Every value that the words could be read to hold, in compounds such as "tosidig" too. */
  valuesIn(words: readonly string[]): Set<number> {
    const found = new Set<number | undefined>();
    words.forEach((word, at) => {
      found.add(this.related.get(word)).add(this.numberAt(words, at)?.value);
      const parts = this.leadingParts(word);
      if (parts.length > 0) found.add(total(parts));
      if (parts.length > 1 && parts.every((part) => part < 10)) found.add(parts[0]);
    });
    found.delete(undefined);
    return found as Set<number>;
  }

  private leadingParts(word: string): number[] {
    for (let length = Math.min(word.length, 12); length > 1; length--) {
      const value = this.values.get(word.slice(0, length));
      if (value === undefined) continue;
      const rest = word.slice(length);
      return [value, ...this.leadingParts(this.and && rest.startsWith(this.and) ? rest.slice(this.and.length) : rest)];
    }
    return [];
  }
}
