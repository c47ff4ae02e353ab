// The checks in translation: what they find in a sentence, how a further search avoids it, and what the user is told.
import { Memo } from '../core/memo.js';
import type { Finding } from '../core/warning.js';
import type { PhraseStore } from '../decoder/phrase-store.js';
import type { ExtraOption, ExtraPhrase, Origin, Sentence } from '../decoder/sentence.js';
import type { Component, Contributions } from '../engine/component.js';
import type { DraftWord } from '../engine/draft.js';
import { copyOf, textOfTokens, type ExactMatch, type ExactQuery, type Rendering } from '../engine/rendering.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import { tableEntries } from '../engine/table-look-up.js';
import type { Translation } from '../engine/translation.js';
import { isLexical } from '../text/token.js';
import { tokenize } from '../text/tokenizer.js';
import { Checker, type CheckedModel } from './checker.js';
import type { Link } from './content.js';
import { isTranslatedAlready, plainWords, untranslated } from './language.js';
import { Side } from './side.js';

/** What is left of the confidence for each finding. */
const TRUST = { fault: 0.5, doubt: 0.85 };
/** The log scores of a negation from the profile, low enough for any that the memory has to come first. */
const LAST_RESORT = [-4, -4, -4, -4];
const DEMANDED: readonly Origin[] = ['glossary', 'learned', 'name', 'quantity'];

const isFaulty = (avoid: readonly Finding[], source: readonly string[], target: readonly string[]): boolean =>
  avoid.some(({ isIn }) => isIn?.(source, target));

const linksOf = (draft: readonly DraftWord[], words: readonly string[]): Link[] =>
  draft.flatMap(({ word, sources, origin }) =>
    sources.map((at) => ({ source: words[at], target: word, settled: DEMANDED.includes(origin) })),
  );

class Checks implements Contributions {
  private readonly checker: Checker;

  constructor(private readonly model: CheckedModel) {
    this.checker = new Checker(model.parts.languages, model);
  }

  /** Text that is in the target language already is left alone. */
  recall({ tokens, tagged }: ExactQuery): ExactMatch | undefined {
    const { source, target, lexicon } = this.checker;
    return lexicon && isTranslatedAlready(new Side(source, tokens), target, lexicon)
      ? copyOf(tagged ?? tokens)
      : undefined;
  }

  offer({ words, avoid }: SourceSentence): ExtraOption[] {
    return words.flatMap((word, start) => {
      const phrase = avoid && this.lastResort(word, avoid);
      return phrase ? { start, end: start + 1, phrase } : [];
    });
  }

  /** A word keeps its faulty options if it has no others, and so does what the user asked for: a way must be left. */
  admits({ words, avoid }: SourceSentence, store: PhraseStore): Sentence['admits'] {
    if (!avoid) return undefined;
    const hasOthers = new Memo((word) => {
      const last = this.lastResort(word, avoid);
      return (last && !isFaulty(avoid, [word], last.words)) || this.hasSoundEntry(word, avoid);
    });
    return (phrase, start, end) =>
      DEMANDED.includes(store.originOf(phrase)) ||
      !isFaulty(avoid, words.slice(start, end), store.wordsOf(phrase)) ||
      (end - start === 1 && !hasOthers.get(words[start]));
  }

  check(read: SourceSentence, { match, phrases, draft, written, source }: Rendering): Finding[] {
    const { checker } = this;
    if (match === 'exact' && phrases[0].origin === 'learned') return [];
    const given = new Side(checker.source, read.tokens, () => read.words);
    const tokens = tokenize(textOfTokens(written));
    // A translator's free wording is no reason for doubt, and its tags were matched as they are.
    if (match === 'exact')
      return checker.checkFacts(given, new Side(checker.target, tokens)).filter(({ kind }) => kind !== 'tag');
    const found = new Side(checker.target, tokens, () => draft.map(({ word }) => word));
    const findings = checker.check(given, found, linksOf(draft, source.words));
    if (findings.some(({ kind }) => kind === 'untranslated' || kind === 'language')) return findings;
    const copied = draft.flatMap(({ origin, sources }) =>
      origin === 'copied' ? sources.map((at) => source.words[at]) : [],
    );
    const unknown = copied.length > 0 ? plainWords(read.tokens).filter(({ word }) => copied.includes(word)) : [];
    return unknown.length > 0 ? [...findings, untranslated(unknown.map(({ text }) => text))] : findings;
  }

  assess({ confidence }: Translation, renderings: readonly Rendering[]): Partial<Translation> {
    if (confidence === undefined) return {};
    const findings = renderings.flatMap((rendering) => rendering.findings ?? []);
    return {
      confidence: findings.reduce((left, { isDoubt }) => left * (isDoubt ? TRUST.doubt : TRUST.fault), confidence),
    };
  }

  /** A small memory may never have shown "never" or "neither". And the source's word is better than a forbidden one. */
  private lastResort(word: string, avoid: readonly Finding[]): ExtraPhrase | undefined {
    const isFor = (wanted: string): boolean => avoid.some(({ kind }) => kind === wanted);
    const meaning = isFor('polarity') ? this.checker.source.negation.meaningOf(word) : undefined;
    const negation = meaning && this.checker.target.negation.wordFor(meaning);
    if (negation) return { words: [negation], links: [1], origin: 'profile', scores: LAST_RESORT };
    const isBarred = isFor('forbidden') && isLexical(word) && !this.hasSoundEntry(word, avoid);
    return isBarred ? { words: [word], links: [1], origin: 'copied', scores: LAST_RESORT } : undefined;
  }

  private hasSoundEntry(word: string, avoid: readonly Finding[]): boolean {
    return tableEntries(this.model, [word], Infinity).some(({ words }) => !isFaulty(avoid, [word], words));
  }
}

export const checksComponent: Component<unknown, { readonly checks: boolean }, CheckedModel['parts']> = {
  name: 'checks',
  settings: { defaults: { checks: true }, schema: (z) => ({ checks: z.boolean() }) },
  open: (model) => (model.settings.checks && model.settings.words === 'fuge' ? new Checks(model) : {}),
};
