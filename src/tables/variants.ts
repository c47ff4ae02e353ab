// Options for a word that the phrase table lacks, from the entries of words like it: its other spellings and
// inflections. Copying it stays an option, since it may be a name.
import { Memo } from '../core/memo.js';
import { wordId } from '../core/vocabulary.js';
import type { FeatureSpec } from '../decoder/feature.js';
import { ORIGINS, type ExtraOption, type ExtraPhrase } from '../decoder/sentence.js';
import type { Component, Contributions } from '../engine/component.js';
import type { ModelWith, Morphologies } from '../engine/model.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import { isInTable, tableEntries, type TableEntry } from '../engine/table-look-up.js';
import { Realiser } from '../morphology/realiser.js';
import { knownVariants, refitTranslation } from '../morphology/variants.js';
import type { PhrasePair } from '../phrases/phrases.js';
import { INNER_HYPHEN } from '../text/marks.js';
import { caseOf, LOWER } from '../text/surface/sentence-view.js';
import { copiedKind, isLexical } from '../text/token.js';

interface Guess {
  readonly words: readonly string[];
  readonly standIns: readonly number[];
  readonly scores: readonly number[];
  readonly like: PhrasePair;
}

const PLAIN_WORD = /^[\p{L}\p{M}]{3,40}$/u;
const ENTRIES_PER_VARIANT = 3;
const MAX_GUESSES = 8;
const MIN_PART = 3;
/** Added to the log scores for each step down a list of guesses. */
const RANK_COST = -0.4;
const VARIANT = ORIGINS.indexOf('variant');

const guessOf = ({ words, ids, scores, pair }: TableEntry, cost: number): Guess => ({
  words,
  standIns: ids,
  scores: scores.map((score) => score + cost),
  like: pair,
});

function phrasesOf(guesses: readonly Guess[], sourceLength: number): ExtraPhrase[] {
  const seen = new Set<string>();
  return guesses
    .filter(({ words }) => words.some(isLexical) && !words.some(copiedKind))
    .filter(({ words }) => !seen.has(words.join(' ')) && seen.add(words.join(' ')))
    .map((guess) => ({ ...guess, links: guess.words.map(() => 2 ** sourceLength - 1), origin: 'variant' }));
}

/** Counts the guesses, and again those for a word with a capital, which is more often a name. */
const guessCount: FeatureSpec = {
  name: 'variant',
  defaultWeights: [0.2, -0.3],
  create(offset, phrases) {
    let source: SourceSentence;
    return {
      beginSentence: (sentence: SourceSentence) => void (source = sentence),
      scoreOption(phrase, start, _end, tally) {
        if (phrases.origins.items[phrase] !== VARIANT) return;
        const token = source.tokenOfWord[start];
        tally.add(offset, 1);
        if (token > 0 && caseOf(source.tokens[token]) !== LOWER) tally.add(offset + 1, 1);
      },
    };
  },
};

class Variants implements Contributions {
  readonly features: readonly FeatureSpec[] = [guessCount];
  private readonly realiser: Realiser;
  private readonly ofWord: Memo<ExtraPhrase[]> = new Memo((word) => this.guess(word));

  constructor(
    private readonly model: ModelWith,
    morphology: Morphologies,
  ) {
    this.realiser = new Realiser(morphology.target);
  }

  offer({ words }: SourceSentence, earlier: readonly ExtraOption[]): ExtraOption[] {
    const options: ExtraOption[] = [];
    words.forEach((word, start) => {
      for (const phrase of this.ofWord.get(word)) {
        const isNeedless =
          phrase.origin === 'copied' && earlier.some((other) => other.start === start && other.end === start + 1);
        if (!isNeedless) options.push({ start, end: start + 1, phrase });
      }
      if (words[start + 1] !== INNER_HYPHEN || start + 2 >= words.length) return;
      if (isInTable(this.model, words.slice(start, start + 3))) return;
      const closed = this.entriesOf([word + words[start + 2]], 0);
      for (const phrase of phrasesOf(closed, 3)) options.push({ start, end: start + 3, phrase });
    });
    return options;
  }

  private readonly isKnown = (word: string): boolean =>
    wordId(this.model.parts.words.source, word) !== 0 && isInTable(this.model, [word]);

  private entriesOf(source: readonly string[], cost: number): Guess[] {
    return tableEntries(this.model, source, ENTRIES_PER_VARIANT).map((entry) => guessOf(entry, cost));
  }

  private guess(word: string): ExtraPhrase[] {
    if (!PLAIN_WORD.test(word) || this.isKnown(word)) return [];
    const hyphenated = this.fromOpenSpellings(word, [INNER_HYPHEN]);
    const guesses = [...hyphenated, ...this.fromOpenSpellings(word, []), ...this.fromVariants(word)];
    const phrases = phrasesOf(guesses, 1).slice(0, MAX_GUESSES);
    if (phrases.length === 0 || hyphenated.length > 0) return phrases;
    const standIns = [this.model.parts.copying?.standIn ?? 0];
    return [...phrases, { words: [word], links: [1], origin: 'copied', standIns }];
  }

  private fromVariants(word: string): Guess[] {
    return knownVariants(word, this.model.parts.languages.source, this.isKnown).flatMap((variant, rank) =>
      this.entriesOf([variant.word], rank * RANK_COST).flatMap((guess) => {
        // A guessed translation is not made to carry a guessed inflection too.
        const refits = refitTranslation(guess.words, variant, this.realiser).filter((words) =>
          words.every(
            (form, at) => form === guess.words[at] || this.realiser.inflector.knows(form) || variant.upos === 'NOUN',
          ),
        );
        return refits.length > 0 ? refits.map((words) => ({ ...guess, words })) : [guess];
      }),
    );
  }

  /** "email" from "e-mail", and with nothing `between`, "filename" from "file name". */
  private fromOpenSpellings(word: string, between: readonly string[]): Guess[] {
    const guesses: Guess[] = [];
    const least = between.length > 0 ? 1 : MIN_PART;
    for (let cut = least; cut + MIN_PART <= word.length; cut++) {
      if (wordId(this.model.parts.words.source, word, cut) !== 0)
        guesses.push(...this.entriesOf([word.slice(0, cut), ...between, word.slice(cut)], 0));
    }
    return guesses;
  }
}

export const variantsComponent: Component = {
  name: 'variants',
  open: (model) => (model.parts.morphology ? new Variants(model, model.parts.morphology) : {}),
};
