// Whether a translation follows a glossary. This needs no model, so it knows inflections only by their stems.
import type { Finding } from '../core/warning.js';
import type { TermEntry } from '../formats/termbase/entry.js';
import { ForbiddenTerms } from '../glossary/forbidden.js';
import type { Language } from '../language/language.js';
import { knownVariants } from '../morphology/variants.js';
import { untaggedTokens } from '../text/markup.js';
import { isLexical } from '../text/token.js';
import { isAkin } from './lexicon.js';
import { quoted, type Side } from './side.js';

/** A source term with all that the glossary says of it. */
interface Rule {
  readonly words: readonly string[];
  /** Any one of them will do. */
  readonly wanted: string[];
}

const wordsOf = (text: string): string[] => untaggedTokens(text).map(({ word }) => word);

/** In any form, and as a part of a compound too. */
const isUsed = (term: string, { words }: Side): boolean =>
  wordsOf(term)
    .filter(isLexical)
    .every((part) => words.some((word) => word.length >= part.length - 2 && isAkin(part, word)));

function judge({ wanted }: Rule, asWritten: string, target: Side): Finding[] {
  if (wanted.some((term) => isUsed(term, target))) return [];
  return [{ kind: 'term', message: `The glossary has ${quoted(wanted)} for "${asWritten}"` }];
}

export class TermCheck {
  private readonly rules: Map<string, Rule> = new Map();
  private readonly lastWords: Set<string> = new Set();
  private readonly forbidden: ForbiddenTerms;
  private longest: number = 0;

  constructor(
    entries: readonly TermEntry[],
    private readonly language: Language,
  ) {
    this.forbidden = new ForbiddenTerms(entries);
    for (const { source, target, status, forms = [] } of entries) {
      const words = wordsOf(source);
      if (status === 'forbidden' || !words.some(isLexical)) continue;
      const rule = this.rules.get(words.join(' ')) ?? { words, wanted: [] };
      rule.wanted.push(target, ...forms.map(({ text }) => text));
      this.rules.set(words.join(' '), rule);
      this.lastWords.add(words[words.length - 1]);
      this.longest = Math.max(this.longest, words.length);
    }
  }

  /** From the left, the longest term wins. */
  check(source: Side, target: Side): Finding[] {
    const findings = this.forbidden.check(target.text, target.parts);
    const lemmas = source.words.map((word) => this.lemmasOf(word));
    for (let start = 0; start < lemmas.length; start++) {
      for (let end = Math.min(lemmas.length, start + this.longest); end > start; end--) {
        const rule = lemmas[end - 1]
          .map((last) => this.rules.get([...source.words.slice(start, end - 1), last].join(' ')))
          .find(Boolean);
        if (!rule) continue;
        findings.push(...judge(rule, source.textOf({ start, end }), target));
        start = end - 1;
        break;
      }
    }
    return findings;
  }

  private lemmasOf(word: string): string[] {
    if (this.lastWords.has(word)) return [word];
    return isLexical(word)
      ? knownVariants(word, this.language, (form) => this.lastWords.has(form)).map((variant) => variant.word)
      : [];
  }
}
