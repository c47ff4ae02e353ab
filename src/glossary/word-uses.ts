// Tells "open the file" from "the file is open". Verbs against the rest is the one difference of sense that the
// analysis finds reliably, and the one that spoils a sentence when it is missed.
import type { ModelWith } from '../engine/model.js';
import { analyserOf, type Analyser } from '../grammar/analysis.js';
import { isFullVerb } from '../grammar/tags.js';
import { isLexical } from '../text/token.js';

export type WordUse = 'verb' | 'other';

export class WordUses {
  private analyser: Analyser | undefined | null = null;

  constructor(private readonly model: ModelWith) {}

  /** Undefined if it cannot be told: the word stands alone, or its language has no analysis. */
  at(words: readonly string[], at: number): WordUse | undefined {
    if (words.filter(isLexical).length < 2) return undefined;
    const { languages, morphology } = this.model.parts;
    if (this.analyser === null) this.analyser = morphology && analyserOf(languages.source, morphology.source);
    return this.analyser && (isFullVerb(this.analyser.analyse(words).tags[at]) ? 'verb' : 'other');
  }

  /** Whether the word is used so, as far as can be told. */
  fits(words: readonly string[], at: number, use: WordUse | undefined): boolean {
    return use === undefined || (this.at(words, at) ?? use) === use;
  }
}
