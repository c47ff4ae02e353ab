// Words that a termbase forbids, in any of their forms.
import type { Finding } from '../core/warning.js';
import type { TermEntry } from '../formats/termbase/entry.js';
import type { Realiser } from '../morphology/realiser.js';
import { withoutMark } from '../text/marks.js';
import { untaggedTokens } from '../text/markup.js';
import { statedUpos, TermForms } from './term-forms.js';

/** With no grammar to ask, a word that begins with the term and goes on for so few letters is a form of it. */
const LONGEST_ENDING = 3;
const SHORTEST_STEM = 5;
/** The most model words that one term may have been cut into. */
const MOST_PARTS = 6;

export class ForbiddenTerms {
  /** From each form, with no spaces, to the term. */
  private readonly forms: Map<string, string> = new Map();

  /** A word that another entry asks for is forbidden only as a translation of its own source, which that entry settles. */
  constructor(
    entries: readonly TermEntry[],
    private readonly realiser?: Realiser,
  ) {
    const wanted = new Set(
      entries.flatMap(({ status, target }) => (status === 'forbidden' ? [] : target.toLowerCase())),
    );
    for (const entry of entries) {
      if (entry.status !== 'forbidden' || wanted.has(entry.target.toLowerCase())) continue;
      for (const words of new TermForms(entry, statedUpos(entry) ?? 'NOUN', realiser).paradigm)
        this.forms.set(words.join(''), entry.target);
    }
  }

  get isEmpty(): boolean {
    return this.forms.size === 0;
  }

  /** The terms among words, which may be the parts of compounds. */
  among(words: readonly string[]): string[] {
    const found = new Set<string>();
    for (let start = 0; start < words.length && !this.isEmpty; start++) {
      let form = '';
      for (const word of words.slice(start, start + MOST_PARTS)) {
        form += withoutMark(word);
        const spare = this.realiser ? 0 : Math.max(0, Math.min(LONGEST_ENDING, form.length - SHORTEST_STEM));
        for (let cut = 0; cut <= spare; cut++) found.add(this.forms.get(form.slice(0, form.length - cut)) ?? '');
      }
    }
    return [...found].filter(Boolean);
  }

  /** `parts` are the text's words as the model cuts them, where that is known. */
  check(text: string, parts: readonly string[] = []): Finding[] {
    if (this.isEmpty) return [];
    const found = new Set([...this.among(untaggedTokens(text).map(({ word }) => word)), ...this.among(parts)]);
    return Array.from(found, (term) => ({
      kind: 'forbidden',
      message: `The glossary forbids "${term}"`,
      isIn: (_words, translation) => this.among(translation).includes(term),
    }));
  }
}
