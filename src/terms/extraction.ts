// Term candidates from text that has no translation yet: its noun phrases, ranked by how much more frequent they are
// there than in the model's own text (Dunning's log-likelihood ratio, 1993).
import { sentenceOf } from '../core/corpus.js';
import { wordId } from '../core/vocabulary.js';
import { analyserOf, type Analyser } from '../grammar/analysis.js';
import { isAttribute, isNoun } from '../grammar/tags.js';
import type { Morphology } from '../morphology/morphology.js';
import type { ModelData } from '../pipeline/components.js';
import { untaggedTokens } from '../text/markup.js';
import { splitSentences } from '../text/sentences.js';
import { isLexical, type Token } from '../text/token.js';
import { WordForms } from './word-forms.js';

export interface ExtractedTerm {
  /** In the singular. */
  readonly term: string;
  readonly count: number;
  readonly score: number;
  /** The first sentence that has it. */
  readonly context: string;
}

type Found = { words: readonly string[]; written: string; count: number; context: string };

const MOST_WORDS = 4;
const SHORTEST = 3;
const LEAST_NOUN_SHARE = 0.5;
/** The reference counts as at least this many words, so that a small model does not make everything look common. */
const LEAST_REFERENCE = 100_000;

export class TermExtractor {
  private readonly forms: WordForms;
  private readonly analyser: Analyser | undefined;
  private readonly found: Map<string, Found> = new Map();
  private size: number = 0;

  constructor(
    private readonly model: ModelData,
    morphology: Morphology,
  ) {
    this.forms = new WordForms(morphology);
    this.analyser = analyserOf(model.parts.languages.source, morphology, model.parts.syntax?.usage);
  }

  add(segment: string): void {
    for (const sentence of splitSentences(segment, this.model.parts.languages.source)) {
      const tokens = untaggedTokens(sentence);
      this.size += tokens.length;
      for (const [start, end] of this.spansOf(tokens.map(({ word }) => word)))
        this.count(tokens, start, end, sentence.trim());
    }
  }

  /** Best first. */
  terms(leastCount: number): ExtractedTerm[] {
    const reference = Math.max(LEAST_REFERENCE, this.model.parts.memory?.bitext.source.tokens.length ?? 0);
    return [...this.found.values()]
      .filter(({ count }) => count >= leastCount)
      .flatMap(({ words, written, count, context }) => {
        const elsewhere = this.countInMemory(words);
        const rate = (count + elsewhere) / (this.size + reference);
        const part = (seen: number, size: number): number => (seen > 0 ? 2 * seen * Math.log(seen / (size * rate)) : 0);
        const score = Number((part(count, this.size) + part(elsewhere, reference)).toFixed(1));
        return count / this.size > elsewhere / reference ? [{ term: written, count, score, context }] : [];
      })
      .sort((a, b) => b.score - a.score || (a.term < b.term ? -1 : 1));
  }

  /** A phrase's nouns, and the same with the adjective before them. With no analysis, single nouns. */
  private spansOf(words: readonly string[]): [number, number][] {
    const isWord = (at: number): boolean =>
      /^\p{L}+$/u.test(words[at] ?? '') && isLexical(words[at]) && this.forms.isContent(words[at]);
    if (!this.analyser)
      return words.flatMap((word, at) =>
        isWord(at) && this.forms.of(word).noun >= LEAST_NOUN_SHARE ? [[at, at + 1]] : [],
      );
    const { tags, nounPhrases } = this.analyser.analyse(words);
    return nounPhrases.flatMap(({ start: first, head }): [number, number][] => {
      let start = head + 1;
      while (start > first && head - start + 1 < MOST_WORDS && isNoun(tags[start - 1]) && isWord(start - 1)) start--;
      if (start > head) return [];
      const hasAttribute = start > first && isAttribute(tags[start - 1]) && isWord(start - 1);
      return [start, ...(hasAttribute ? [start - 1] : [])].map((from) => [from, head + 1]);
    });
  }

  private count(tokens: readonly Token[], start: number, end: number, context: string): void {
    const own = tokens.slice(start, end);
    const words = own.map(({ word }, at) => (at === own.length - 1 ? this.forms.of(word).lemma : word));
    const key = words.join(' ');
    if (key.length < SHORTEST) return;
    // Only the capitals of an abbreviation or a product are the term's own.
    const written = own
      .map(({ text, word }, at) => (/.\p{Lu}/u.test(text) && word === words[at] ? text : words[at]))
      .join(' ');
    const entry = this.found.get(key) ?? { words, written, count: 0, context };
    this.found.set(key, { ...entry, count: entry.count + 1 });
  }

  /** Sentences of the memory that have the words in a row, the last in any form. */
  private countInMemory(words: readonly string[]): number {
    const { memory, words: vocabularies } = this.model.parts;
    if (!memory) return 0;
    return this.forms.inflectionsOf(words[words.length - 1]).reduce((sum, last) => {
      const ids = words.with(-1, last).map((word) => wordId(vocabularies.source, word));
      const holders = ids.map((id) => sentenceOf(memory.postings, id)).sort((a, b) => a.length - b.length)[0];
      const hasRun = (sentence: number): boolean =>
        sentenceOf(memory.bitext.source, sentence).some((_, at, all) => ids.every((id, k) => all[at + k] === id));
      return ids.includes(0) ? sum : sum + (ids.length === 1 ? holders : holders.filter(hasRun)).length;
    }, 0);
  }
}
