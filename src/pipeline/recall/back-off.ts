// Options for a word that the phrase table lacks, from the entries of words like it: its other spellings and
// inflections, and its parts. Copying it stays an option, since it may be a name.
import { Joiner } from '../../compounds/joiner.js';
import { allWords, wordId, type Vocabulary } from '../../core/vocabulary.js';
import type { FeatureSpec } from '../../decoder/feature.js';
import { ORIGINS, type ExtraOption, type ExtraPhrase } from '../../decoder/sentence.js';
import { Inflector } from '../../morphology/inflector.js';
import { knownVariants, refitTranslation } from '../../morphology/variants.js';
import { asModifier, INNER_HYPHEN, isModifier } from '../../text/marks.js';
import { caseOf, LOWER } from '../../text/surface/sentence-view.js';
import { copiedKind, isLexical } from '../../text/token.js';
import type { ModelData, Morphologies } from '../model.js';
import type { SourceSentence } from '../translate/source-sentence.js';
import { Memo } from './memo.js';
import { isInTable, sharedLength, tableEntries, type TableEntry } from './table-look-up.js';

interface Guess {
  readonly words: readonly string[];
  readonly standIns: readonly number[];
  readonly scores: readonly number[];
  readonly like: number;
}

const PLAIN_WORD = /^[\p{L}\p{M}]{3,40}$/u;
const ENTRIES_PER_VARIANT = 3;
const MAX_GUESSES = 8;
const MIN_PART = 3;
/** A modifier may have this many letters of joint or ending after a known word. */
const MAX_JOINT = 2;
const [MIN_STEM, MAX_ENDING, MAX_STEM_MATES] = [4, 3, 3];
const MAX_CUTS = 2;
/** Added to the log scores for each step down a list of guesses, and for a compound's cut. */
const RANK_COST = -0.4;
const CUT_COST = -1;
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

function indexByBeginning(vocabulary: Vocabulary): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const word of allWords(vocabulary)) {
    if (word.length < MIN_STEM) continue;
    const known = index.get(word.slice(0, MIN_STEM));
    if (known) known.push(word);
    else index.set(word.slice(0, MIN_STEM), [word]);
  }
  return index;
}

export class BackOff {
  private readonly inflector: Inflector;
  private readonly joiner: Joiner | undefined;
  private readonly ofWord: Memo<ExtraPhrase[]> = new Memo((word) => this.guess(word));
  private byBeginning: Map<string, string[]> | undefined;
  private source: SourceSentence | undefined;

  constructor(
    private readonly model: ModelData,
    morphology: Morphologies,
  ) {
    this.inflector = new Inflector(morphology.target);
    this.joiner = model.parts.targetCompounds && new Joiner(model.parts.targetCompounds);
  }

  /** Counts the guesses, and again those for a word with a capital, which is more often a name. */
  feature(): FeatureSpec {
    return {
      name: 'variant',
      defaultWeights: [0.2, -0.3],
      create: (offset, phrases) => ({
        scoreOption: (phrase, start, _end, tally) => {
          if (phrases.origins.items[phrase] !== VARIANT || !this.source) return;
          const token = this.source.tokenOfWord[start];
          tally.add(offset, 1);
          if (token > 0 && caseOf(this.source.tokens[token]) !== LOWER) tally.add(offset + 1, 1);
        },
      }),
    };
  }

  optionsFor(source: SourceSentence, earlier: readonly ExtraOption[]): ExtraOption[] {
    this.source = source;
    const { words } = source;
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
    const whole = [...hyphenated, ...this.fromOpenSpellings(word, []), ...this.fromVariants(word)];
    const phrases = phrasesOf([...whole.slice(0, MAX_GUESSES), ...(whole.length === 0 ? this.fromParts(word) : [])], 1);
    if (phrases.length === 0 || hyphenated.length > 0) return phrases;
    const standIns = [this.model.parts.copying?.standIn ?? 0];
    return [...phrases, { words: [word], links: [1], origin: 'copied', standIns }];
  }

  private fromVariants(word: string): Guess[] {
    const variants = knownVariants(word, this.model.from, this.isKnown);
    if (variants.length === 0) return this.fromStem(word);
    return variants.flatMap((variant, rank) =>
      this.entriesOf([variant.word], rank * RANK_COST).flatMap((guess) => {
        // A guessed translation is not made to carry a guessed inflection too.
        const refits = refitTranslation(guess.words, variant, this.inflector).filter((words) =>
          words.every((form, at) => form === guess.words[at] || this.inflector.knows(form) || variant.upos === 'NOUN'),
        );
        return refits.length > 0 ? refits.map((words) => ({ ...guess, words })) : [guess];
      }),
    );
  }

  /** For forms that the grammar does not connect: known words that differ only in their last few letters. */
  private fromStem(word: string): Guess[] {
    this.byBeginning ??= indexByBeginning(this.model.parts.words.source);
    return (this.byBeginning.get(word.slice(0, MIN_STEM)) ?? [])
      .map((other) => ({ other, stem: sharedLength(word, other) }))
      .filter(({ other, stem }) => Math.max(word.length, other.length) - stem <= MAX_ENDING && this.isKnown(other))
      .sort((a, b) => b.stem - a.stem || a.other.length - b.other.length)
      .slice(0, MAX_STEM_MATES)
      .flatMap(({ other }, rank) => this.entriesOf([other], (rank + 1) * RANK_COST));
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

  private ofPart(part: string): Guess[] {
    if (this.isKnown(part)) return this.entriesOf([part], 0);
    return part.length > MIN_PART ? this.fromVariants(part) : [];
  }

  private ofModifier(form: string): Guess[] {
    for (let joint = 0; joint <= MAX_JOINT && form.length - joint >= MIN_PART; joint++) {
      const base = form.slice(0, form.length - joint);
      if (this.isKnown(base)) return this.entriesOf([base], joint * RANK_COST);
    }
    return this.ofPart(form);
  }

  /** The cuts with the longest heads come first. */
  private fromParts(word: string): Guess[] {
    const guesses: Guess[] = [];
    for (let cut = MIN_PART, cuts = 0; cut + MIN_PART <= word.length && cuts < MAX_CUTS; cut++) {
      const modifiers = this.ofModifier(word.slice(0, cut)).slice(0, 2);
      const heads = modifiers.length > 0 ? this.ofPart(word.slice(cut)).slice(0, 2) : [];
      if (heads.length > 0) cuts++;
      for (const head of heads) for (const modifier of modifiers) guesses.push(this.compose(modifier, head));
    }
    return guesses;
  }

  private compose(modifier: Guess, head: Guess): Guess {
    const last = modifier.words[modifier.words.length - 1];
    const form = isModifier(last) ? undefined : this.joiner?.modifierForms(last, head.words[0])[0]?.form;
    const first = form === undefined || form.endsWith('-') ? modifier.words : modifier.words.with(-1, asModifier(form));
    return {
      words: [...first, ...head.words],
      standIns: [...modifier.standIns, ...head.standIns],
      scores: head.scores.map((score, index) => score + modifier.scores[index] + CUT_COST),
      like: head.like,
    };
  }
}
