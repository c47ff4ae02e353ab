// From forms to lemmas and tags, and back: by the treebank where it has the word, and otherwise by the profile's
// paradigms, or the treebank's suffix rules for a language with no profile, checked against the known forms.
import { Memo, RECENT, remember } from '../core/memo.js';
import { countOfForm } from './form-counts.js';
import { formOf, type Cell, type Paradigm } from './grammar.js';
import { Guesser, type Guess } from './guesser.js';
import type { Morphology } from './morphology.js';
import { applySuffixRules } from './suffix-rules.js';
import { featureFit, isOpenClass, parseTag, tagOfNonWord, uposOf, type Reading, type Tag, type Upos } from './tags.js';
import { findTriples } from './treebank-forms.js';

export interface Inflection {
  readonly form: string;
  readonly probability: number;
  /** Whether the form occurs in the treebank, the texts or the lexicon. */
  readonly attested: boolean;
}

/** A place in a paradigm, with its form or with the cell that makes it. */
interface Slot<Form = string> {
  readonly form: Form;
  readonly tag: string;
  readonly weight: number;
}

/** The guesser's readings together weigh as much as this many occurrences in the treebank. */
const GUESS_WEIGHT = 0.5;
/** The share of open-class readings for a word that the profile lists as closed: "can", "will". */
const OPEN_SHARE_OF_CLOSED = 0.02;
const TREEBANK_FORM_WEIGHT = 3;
const UNATTESTED = 0.1;
/** The fit of a tag that is silent on a wanted feature. */
const UNSTATED = 0.1;
const RULE_TAG_MIN_SHARE = 0.01;

function ranked<T extends { probability: number }>(items: readonly T[]): T[] {
  const list = items.filter((item) => item.probability > 0);
  const total = list.reduce((sum, item) => sum + item.probability, 0);
  for (const item of list) item.probability /= total;
  return list.sort((a, b) => b.probability - a.probability);
}

/** Those that fit best, weighted by how well. Where a paradigm has a genitive, a form that is silent on case is none. */
function fittingSlots<Form>(paradigm: readonly Slot<Form>[], { features }: Tag): Slot<Form>[] {
  const fits = paradigm.map(({ tag }) => featureFit(parseTag(tag).features, features, UNSTATED, 0));
  const best = Math.max(...fits);
  return paradigm
    .filter((_, at) => best > 0 && fits[at] === best)
    .map(({ form, tag, weight }) => ({ form, tag, weight: weight * best }));
}

const slotsOf = ({ cells }: Paradigm): Slot<Cell>[] =>
  cells.flatMap((cell) => cell.slots.map(({ tag, share }) => ({ form: cell, tag, weight: share })));

export class Inflector {
  private guesserOnceUsed: Guesser | undefined;
  private readonly readings: Memo<readonly Reading[]> = new Memo((form) => this.readForm(form), RECENT);
  /** By a lemma and its part of speech, the stems and paradigms that it may have. */
  private readonly lexemes: Map<string, readonly Guess[]> = new Map();
  private readonly fittingCells: Map<Tag, Map<Paradigm, readonly Slot<Cell>[]>> = new Map();

  constructor(private readonly morphology: Morphology) {}

  private get guesser(): Guesser {
    return (this.guesserOnceUsed ??= new Guesser(this.morphology.profile, this.morphology.counts));
  }

  /** Whether the form occurs in the treebank, the texts or the lexicon, or is a closed-class word. */
  knows(form: string): boolean {
    return countOfForm(this.morphology.counts, form) > 0 || this.guesser.grammar.closed.has(form);
  }

  /** Every reading of a lower-case form, likeliest first. There is always one. */
  analyse(form: string): readonly Reading[] {
    return this.readings.get(form);
  }

  private readForm(form: string): Reading[] {
    const fixed = tagOfNonWord(form);
    if (fixed !== undefined) return [{ lemma: form, tag: fixed, probability: 1 }];
    const readings: { lemma: string; tag: string; probability: number }[] = [];
    const add = ({ lemma, tag, probability }: Reading, weight: number): void => {
      const same = readings.find((other) => other.tag === tag && other.lemma === lemma);
      if (same) same.probability += probability * weight;
      else readings.push({ lemma, tag, probability: probability * weight });
    };
    for (const reading of this.treebankReadings(form)) add(reading, 1);
    const closed = this.guesser.grammar.closed.get(form);
    for (const reading of closed ?? []) add(reading, GUESS_WEIGHT);
    const guesses =
      this.morphology.profile.tables.length > 0 ? this.guesser.openReadings(form) : this.ruleReadings(form);
    for (const reading of guesses) add(reading, GUESS_WEIGHT * (closed ? OPEN_SHARE_OF_CLOSED : 1));
    return readings.length > 0 ? ranked(readings) : [{ lemma: form, tag: 'X', probability: 1 }];
  }

  /** The lemma of a lower-case form that has been tagged. */
  lemmaOf(form: string, tag: string): string {
    const { upos, features } = parseTag(tag);
    const votes = new Map<string, number>();
    const vote = (lemma: string, weight: number): unknown => votes.set(lemma, (votes.get(lemma) ?? 0) + weight);
    const fitOf = (reading: Reading): number =>
      uposOf(reading.tag) === upos
        ? reading.probability * featureFit(parseTag(reading.tag).features, features, 0.7, 0.2)
        : 0;
    for (const reading of this.treebankReadings(form)) vote(reading.lemma, 1000 * fitOf(reading));
    const guesses = ranked(this.guesser.readings(form).map((reading) => ({ ...reading, probability: fitOf(reading) })));
    for (const { lemma, probability } of guesses) vote(lemma, probability);
    const { treebank } = this.morphology;
    const tagId = treebank?.tagger.tagSet.names.indexOf(tag) ?? -1;
    if (treebank && tagId >= 0) {
      applySuffixRules(treebank.forms.toLemma, tagId, form).forEach((lemma, rank) => {
        vote(lemma, (this.knows(lemma) ? 1 : 0.5) / (2 + 2 * rank));
      });
    }
    return [...votes].reduce((best, next) => (next[1] > best[1] ? next : best), [form, 0])[0];
  }

  /** The forms of `lemma` that fit `tag`, likeliest first. The tag need give only the features that matter. */
  generate(lemma: string, tag: string): Inflection[] {
    const wanted = parseTag(tag);
    const forms = new Map<string, { form: string; probability: number; attested: boolean }>();
    const add = (form: string, weight: number): void => {
      const entry = forms.get(form) ?? { form, probability: 0, attested: this.knows(form) };
      entry.probability += weight * (entry.attested ? 1 : UNATTESTED);
      forms.set(form, entry);
    };
    const fitting = remember(this.fittingCells, wanted, () => new Map<Paradigm, readonly Slot<Cell>[]>());
    for (const { stem, cell, probability } of this.lexemesOf(lemma, wanted.upos)) {
      const slots = remember(fitting, cell.paradigm, (paradigm) => fittingSlots(slotsOf(paradigm), wanted));
      for (const { form, weight } of slots) add(formOf(stem, form), probability * weight);
    }
    for (const paradigm of this.listedParadigms(lemma, wanted.upos))
      for (const { form, weight } of fittingSlots(paradigm, wanted)) add(form, weight);
    return ranked([...forms.values()]);
  }

  private lexemesOf(lemma: string, upos: Upos): readonly Guess[] {
    const isLemma = ({ cell }: Guess): boolean => cell.paradigm.upos === upos && cell === cell.paradigm.cells[0];
    return remember(this.lexemes, upos + lemma, () => ranked(this.guesser.guess(lemma).filter(isLemma)), RECENT);
  }

  /** The ways in which the lemma inflects as a closed-class word, and by the treebank. */
  private listedParadigms(lemma: string, upos: Upos): Slot[][] {
    const { treebank, profile } = this.morphology;
    const closed = this.guesser.grammar.closedForms.get(lemma)?.filter(({ tag }) => uposOf(tag) === upos);
    const paradigms = closed ? [closed.map(({ form, tag }): Slot => ({ form, tag, weight: 1 }))] : [];
    if (!treebank) return paradigms;
    const { names } = treebank.tagger.tagSet;
    const { tagShares, toForm } = treebank.forms;
    const seen = findTriples(treebank.forms, 'byLemma', lemma).filter(({ tag }) => uposOf(names[tag]) === upos);
    paradigms.push(
      seen.map(({ form, tag }) => ({ form, tag: names[tag], weight: TREEBANK_FORM_WEIGHT * tagShares[tag] })),
    );
    if (profile.tables.length > 0) return paradigms;
    const byAnalogy = names.flatMap((name, tag) =>
      (uposOf(name) === upos ? applySuffixRules(toForm, tag, lemma) : []).map((form, rank) => ({
        form,
        tag: name,
        weight: tagShares[tag] / 2 ** (rank + 1),
      })),
    );
    return [...paradigms, byAnalogy];
  }

  /** Their probabilities are counts. */
  private treebankReadings(form: string): Reading[] {
    const { treebank } = this.morphology;
    if (!treebank) return [];
    const { names } = treebank.tagger.tagSet;
    return findTriples(treebank.forms, 'byForm', form).map(({ lemma, tag, count }) => ({
      lemma,
      tag: names[tag],
      probability: count,
    }));
  }

  private ruleReadings(form: string): Reading[] {
    const { treebank } = this.morphology;
    if (!treebank) return [];
    const { tagShares, toLemma } = treebank.forms;
    const readings = treebank.tagger.tagSet.names.flatMap((tag, id) => {
      if (!isOpenClass(uposOf(tag)) || tagShares[id] < RULE_TAG_MIN_SHARE) return [];
      return applySuffixRules(toLemma, id, form).map((lemma, rank) => {
        const support = lemma !== form && this.knows(lemma) ? 1 : UNATTESTED;
        return { lemma, tag, probability: (tagShares[id] * support) / 2 ** rank };
      });
    });
    return ranked(readings);
  }
}
