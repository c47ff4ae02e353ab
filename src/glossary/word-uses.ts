// Tells "open the file" from "the file is open". Verbs against the rest is the one difference of sense that the
// analysis finds reliably, and the one that spoils a sentence when it is missed.
import type { ModelWith } from '../engine/model.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import { analyserOf, type Analyser } from '../grammar/analysis.js';
import type { SyntaxNotes } from '../grammar/parts.js';
import { isFullVerb, type SyntaxTag } from '../grammar/tags.js';
import { isLexical } from '../text/token.js';

export type WordUse = 'verb' | 'other';

const useOfTag = (tag: SyntaxTag): WordUse => (isFullVerb(tag) ? 'verb' : 'other');

export class WordUses {
  private analyser: Analyser | undefined | null = null;

  constructor(private readonly model: ModelWith) {}

  /** Undefined if it cannot be told: the word stands alone, or its language has no analysis. */
  at(words: readonly string[], at: number): WordUse | undefined {
    if (words.filter(isLexical).length < 2) return undefined;
    const { languages, morphology } = this.model.parts;
    if (this.analyser === null) this.analyser = morphology && analyserOf(languages.source, morphology.source);
    return this.analyser && useOfTag(this.analyser.analyse(words).tags[at]);
  }

  /** Whether the word is used so, as far as can be told. */
  fits({ words, syntax }: SourceSentence & SyntaxNotes, at: number, use: WordUse | undefined): boolean {
    if (use === undefined || words.filter(isLexical).length < 2) return true;
    // An arranged sentence is no longer in its language's order, but has its tags.
    return (syntax ? useOfTag(syntax.tags[at]) : (this.at(words, at) ?? use)) === use;
  }
}
