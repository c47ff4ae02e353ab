// Which patterns apply to a span of a term, and how surely.
import { satisfies, type Condition, type Template } from '../transfer/pattern.js';
import { remember } from '../core/memo.js';
import type { Lattice } from './lattice.js';
import type { TermPatterns } from './term-model.js';
import type { WordForms } from './word-forms.js';

interface Match {
  /** The ends of the slots. */
  readonly cuts: readonly number[];
  readonly templates: Map<string, { template: Template; chance: number }>;
}

/** The analyser's tags are guesses, so any content word has this chance of being what a pattern asks for. */
const DOUBT = 0.03;

export class Matcher {
  constructor(
    private readonly lattice: Lattice,
    private readonly patterns: TermPatterns,
    private readonly source: WordForms,
  ) {}

  /** For each way to cut the span, the templates of the patterns that match, with their chances. */
  matches(from: number, to: number): Iterable<Match> {
    const found = new Map<string, Match>();
    const { patterns } = this;
    const kinds = this.lattice.cuts.slice(from + 1, to).map(({ kind }) => kind);
    const isPhrase = kinds.includes('space');
    const extend = (
      match: readonly Condition[],
      write: readonly Template[],
      closed: boolean,
      cuts: number[],
      chance: number,
    ): void => {
      const [slot, at] = [cuts.length - 1, cuts[cuts.length - 1]];
      if (slot === match.length) {
        const { templates } = remember(found, cuts.join(), () => ({ cuts, templates: new Map() }));
        for (const template of write)
          remember(templates, template.text, () => ({ template, chance: 0 })).chance += chance * template.weight;
        return;
      }
      const isLast = slot + 1 === match.length;
      for (let next = isLast ? to : at + 1; next <= (isLast ? to : to - 1); next++) {
        const { kind } = this.lattice.cuts[next];
        if (!isLast && isPhrase && kind !== 'space') continue;
        if (!isLast && kind === 'joint' && !closed) continue;
        const fit = this.fit(at, next, match[slot]);
        if (fit > 0) extend(match, write, closed, [...cuts, next], chance * fit);
      }
    };
    // A phrase is cut at its spaces before its words are cut at their hyphens and joints.
    const isWord = !isPhrase && patterns.compounds.length > 0;
    for (const { match, write } of kinds.length === 0 ? [] : isWord ? patterns.compounds : patterns.phrases)
      if (match.length > 1) extend(match, write, isWord, [from], 1);
    return found.values();
  }

  /** The chance that a span, by its last word, is what the condition asks for. */
  private fit(from: number, to: number, condition: Condition): number {
    const { source } = this;
    const { cuts, text } = this.lattice;
    const phrase = text.slice(cuts[from].start, cuts[to].end);
    if (condition.parts.length === 0 && condition.words.length > 0 && to > from + 1) return 0;
    const form = cuts[to].kind === 'joint' ? (this.lattice.unitsOf(from, to)[0]?.phrase ?? phrase) : phrase;
    const last = form.slice(form.lastIndexOf(' ') + 1);
    let chance = 0;
    for (const reading of source.of(form).readings)
      if (satisfies({ form: last, lemma: reading.lemma, tag: reading.tag }, condition)) chance += reading.probability;
    const mayBe =
      condition.tests.length > 0 || condition.parts.length === 0 ? 0 : condition.parts.includes('NOUN') ? 1 : DOUBT;
    if (condition.tests.length > 0 && condition.parts.includes('NOUN'))
      return chance < DOUBT * source.of(form).noun ? 0 : Math.sqrt(chance);
    // Nearly any word of a term that can be a noun is one.
    return source.isContent(last)
      ? Math.max(chance, (mayBe * (DOUBT + Math.sqrt(chance))) / (1 + DOUBT))
      : Math.max(chance, mayBe * DOUBT * DOUBT);
  }
}
