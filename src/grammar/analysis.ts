// The analysis of a source sentence: a tag for each word, its noun phrases and its clauses.
import { sentenceCount, sentenceOf, type Text } from '../core/corpus.js';
import { allWords, type Vocabulary } from '../core/vocabulary.js';
import { languageOf, type LanguageRef } from '../language/language.js';
import type { Morphology } from '../morphology/morphology.js';
import { INNER_HYPHEN } from '../text/marks.js';
import { isLexical } from '../text/token.js';
import { chunksOf, type Determination, type NounPhrase, type WordKinds } from './chunks.js';
import { clausesOf, type Clause } from './clauses.js';
import { Lexicon, type UsageCosts } from './lexicon.js';
import type { Syntax } from './profile.js';
import { ContextTagger } from './tagger.js';
import { OPEN_TAGS, type SyntaxTag } from './tags.js';
import { runsOf } from './units.js';

export type { Clause, NounPhrase };

export interface Analysis {
  readonly tags: readonly SyntaxTag[];
  readonly nounPhrases: readonly NounPhrase[];
  readonly clauses: readonly Clause[];
}

/** How a corpus uses its words. */
export interface Usage {
  readonly vocabulary: Vocabulary;
  readonly costs: UsageCosts;
}

/** Usage is learned from about this many words, spread over the corpus. */
const USAGE_SAMPLE = 400_000;

export class Analyser {
  private readonly lexicon: Lexicon;
  private readonly tagger: ContextTagger;
  private readonly kinds: WordKinds;

  /** It works without `usage`, a little less well. */
  constructor(syntax: Syntax, morphology: Morphology, usage?: Usage) {
    this.lexicon = new Lexicon(syntax, morphology, usage);
    this.tagger = new ContextTagger(syntax, this.lexicon);
    const determiners = Object.entries(syntax.determiners).flatMap(([kind, list]) =>
      list.split(' ').map((word) => [word, kind as Determination] as const),
    );
    this.kinds = { determiners: new Map(determiners), plural: new Set(syntax.plural.split(' ')) };
  }

  /** `words` are the tokeniser's: lower-case, with symbols for what is copied. */
  analyse(words: readonly string[]): Analysis {
    const tags = words.map((word, at): SyntaxTag =>
      isLexical(word) && words[at + 1] === INNER_HYPHEN ? 'Noun' : 'Mark',
    );
    const nounPhrases: NounPhrase[] = [];
    const clauses: Clause[] = [];
    for (const units of runsOf(words)) {
      const run = { words, units, tags: this.tagger.tag(words, units) };
      units.forEach(({ end }, index) => (tags[end - 1] = run.tags[index]));
      const { chunks, phrases } = chunksOf(run, this.kinds);
      nounPhrases.push(...phrases);
      clauses.push(...clausesOf(chunks, tags));
    }
    return { tags, nounPhrases, clauses };
  }

  /** Tags the text and counts: where the context leaves no doubt, it shows what a word is where it does. */
  learnUsage(text: Text): Usage {
    const spellings = allWords(text.vocabulary);
    const counts = new Int32Array(spellings.length * OPEN_TAGS.length);
    const stride = Math.ceil(text.tokens.length / USAGE_SAMPLE);
    for (let sentence = 0; sentence < sentenceCount(text); sentence += stride || 1) {
      const ids = sentenceOf(text, sentence);
      const words = Array.from(ids, (id) => spellings[id]);
      for (const units of runsOf(words)) {
        this.tagger.tag(words, units).forEach((tag, index) => {
          const open = (OPEN_TAGS as readonly string[]).indexOf(tag);
          if (open >= 0 && units[index].kind === 'word') counts[ids[units[index].start] * OPEN_TAGS.length + open]++;
        });
      }
    }
    return { vocabulary: text.vocabulary, costs: this.lexicon.learnUsage(text.vocabulary, counts) };
  }
}

/** Undefined for a language whose profile has no `syntax`. */
export function analyserOf(language: LanguageRef, morphology: Morphology, usage?: Usage): Analyser | undefined {
  const { syntax } = languageOf(language);
  return syntax && new Analyser(syntax, morphology, usage);
}
