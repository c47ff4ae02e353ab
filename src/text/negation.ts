// Which words negate, in one language, and whether two texts agree in polarity.
import { listOf, tableOf, type Language } from '../language/language.js';

/** "file"; "missing", which may stand for a negation; "unable", which needs a negative translation; "not". */
export const [PLAIN, IMPLIED, STRONG, EXPLICIT] = [0, 1, 2, 3];

/** How many words are at least explicit, at least strong and at least implied. */
export interface Polarity {
  explicit: number;
  strong: number;
  implied: number;
}

export function polarityOf(forces: ArrayLike<number>, start: number = 0, end: number = forces.length): Polarity {
  const polarity = { explicit: 0, strong: 0, implied: 0 };
  for (let at = start; at < end; at++) {
    polarity.explicit += +(forces[at] >= EXPLICIT);
    polarity.strong += +(forces[at] >= STRONG);
    polarity.implied += +(forces[at] >= IMPLIED);
  }
  return polarity;
}

/** Whether `own` has a negation that nothing in `other` answers. An implied one that both have answers nothing. */
export const exceeds = (own: Polarity, other: Polarity): boolean =>
  own.strong > other.implied || (own.explicit > other.explicit && own.implied > other.implied);

const PLAIN_NEGATION = 'not';

export class Negation {
  /** False for a language whose profile lists no negation: nothing can be said of its polarity. */
  readonly isKnown: boolean;
  private readonly forces: Map<string, number> = new Map();
  private readonly contractions: Map<string, string[]> = new Map();
  private readonly implied: RegExp | undefined;
  private readonly idioms: ReadonlySet<string>;
  private readonly meanings: ReadonlyMap<string, string>;

  constructor({ negations, polarity = {} }: Language) {
    for (const word of listOf(polarity.strong)) this.forces.set(word, STRONG);
    for (const word of listOf(negations)) this.forces.set(word, EXPLICIT);
    for (const [word, parts] of tableOf(polarity.contractions)) {
      this.contractions.set(word, parts.split('+'));
      this.forces.set(word, EXPLICIT);
    }
    this.isKnown = Boolean(negations);
    this.implied = polarity.implied ? new RegExp(polarity.implied) : undefined;
    this.idioms = new Set(listOf(polarity.idioms));
    this.meanings = tableOf(polarity.meanings);
  }

  /** A name for what the negation says, which all profiles share. */
  meaningOf(word: string): string | undefined {
    return this.meanings.get(word)?.split('/')[0] ?? (this.forces.get(word) === EXPLICIT ? PLAIN_NEGATION : undefined);
  }

  wordFor(meaning: string): string | undefined {
    for (const [word, own] of this.meanings) if (own.split('/').includes(meaning)) return word;
    return meaning === PLAIN_NEGATION ? undefined : this.wordFor(PLAIN_NEGATION);
  }

  /** "will not" for "won't"; undefined for a word that is no contraction. */
  spelledOut(word: string): readonly string[] | undefined {
    return this.contractions.get(word);
  }

  /** Of a model word, out of context. */
  forceOf(word: string): number {
    return this.forces.get(word) ?? (this.implied?.test(word) ? IMPLIED : PLAIN);
  }

  /** Whether any word is strong or explicit. This is far cheaper than `forcesOf`, and most sentences have none. */
  isIn(words: readonly string[]): boolean {
    return words.some((word) => this.forces.has(word));
  }

  forcesOf(words: readonly string[]): number[] {
    return words.map((word, at) => {
      const force = this.forceOf(word);
      if (force !== EXPLICIT) return force;
      const isIdiom = this.idioms.has(`${word}+${words[at + 1]}`) || this.idioms.has(`${words[at - 1]}+${word}`);
      return isIdiom ? IMPLIED : force;
    });
  }
}
