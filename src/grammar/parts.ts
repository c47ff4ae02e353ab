// What the grammar stores in a model, what a user can set, and what it notes on a sentence.
import type { Classifier } from '../learn/classifier.js';
import type { Lexeme } from '../morphology/realiser.js';
import type { NounClasses } from './agreement/noun-classes.js';
import type { Analysis, Usage } from './analysis.js';
import type { SyntaxTag } from './tags.js';
import type { FitModel } from './word-fit.js';

export interface SyntaxParts {
  /** With `moves`, the model's source sentences are in the target's word order. */
  readonly syntax?: { readonly usage: Usage; readonly moves?: Classifier };
  readonly fit?: FitModel;
  readonly nounClasses?: NounClasses;
}

export interface SyntaxSettings {
  /** Off, the source is not analysed, and so the three parts that follow are off too. */
  readonly grammar: boolean;
  readonly wordOrder: boolean;
  readonly contextTags: boolean;
  readonly agreement: boolean;
}

export interface SentenceSyntax {
  /** By word of the arranged sentence. */
  readonly tags: readonly SyntaxTag[];
  /** Of the sentence as it was written; `from` leads there from each word of the arranged one. */
  readonly analysis: Analysis;
  readonly from: readonly number[];
  /** By word as written: the number that a finite verb shows. */
  readonly numbers: readonly ('Sing' | 'Plur' | undefined)[];
  /** The places, as written, of the preposition that stands for a genitive. */
  readonly partitives: readonly number[];
  readonly logOdds: number;
}

export interface SyntaxNotes {
  readonly syntax?: SentenceSyntax;
}

/** A noun that the user has given for some source words, with its gender and forms if they are stated. */
export interface GivenNoun {
  readonly lexeme: Lexeme;
  readonly isPlural: boolean;
}

export interface LexemeNotes {
  readonly lexemes?: readonly (GivenNoun & {
    readonly start: number;
    readonly end: number;
    readonly paradigm: readonly string[];
  })[];
}
