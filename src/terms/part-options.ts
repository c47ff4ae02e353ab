// The translations of one part of a term in one role, each with its features.
import type { Joiner } from '../compounds/joiner.js';
import { remember } from '../core/memo.js';
import { respell, type Correspondences } from './correspondences.js';
import type { Evidence, EvidenceFinder, LemmaEvidence } from './evidence.js';
import { HEAD, MODIFIER, type FeatureSpace, type PartFeature } from './features.js';
import type { Unit } from './lattice.js';
import type { TextCounts } from './text-counts.js';
import type { GrammaticalNumber, WordForms } from './word-forms.js';

/** A `bound` part is written together with the next, and so has its joint. */
export type Role = 'head' | 'modifier' | 'bound';

export interface PartOption {
  readonly unit: Unit;
  readonly role: Role;
  readonly form: string;
  readonly lemma: string;
  readonly basis: 'memory' | 'dictionary' | 'glossary' | 'respelled' | 'copied';
  readonly evidence?: LemmaEvidence;
  readonly features: readonly number[];
}

export interface Languages {
  readonly source: WordForms;
  readonly target: WordForms;
  readonly counts: TextCounts;
  /** Of the target language, if it compounds. */
  readonly joiner?: Joiner;
}

type Values = Partial<Record<PartFeature, number>>;

/** How many uses the broader estimate counts for in a narrower one. */
const PRIOR_USES = 2;
const LEAST_CHANCE = 0.005;
const MAX_JOINTS = 3;
/** A form that the target text lacks may come of a wrong analysis. */
const UNSEEN_FORM = 0.15;
/** A head that is less likely than this to be in citation form is not offered. */
const MIN_CITATION = 0.02;
const SHORT_PART = 3;
/** A word that is always bound as a modifier shows its free form only in other places. */
const OTHER_FREE_USE = 0.1;
/** How often a modifier is bound, before its own uses are counted. */
const USUAL_BINDING = 0.6;

const log = (chance: number): number => Math.log(chance + LEAST_CHANCE);
const smoothed = (count: number, total: number, prior: number, uses: number = PRIOR_USES): number =>
  (count + uses * prior) / (total + uses);

/** The share of their pairs of letters that two words have in common, with c and k, and so on, taken as one. */
function similarity(first: string, second: string): number {
  const [a, b] = [first, second].map((word) => `^${word.replace(/[cq]/g, 'k').replace(/z/g, 's').replace(/x/g, 'ks')}`);
  let common = 0;
  for (let at = 0; at + 1 < a.length; at++) if (b.includes(a.slice(at, at + 2))) common++;
  return Math.min(1, (2 * common) / (a.length + b.length - 2));
}

export class PartOptions {
  private readonly options: Map<string, PartOption[]> = new Map();
  private readonly joints: Map<string, Map<string, number>> = new Map();

  constructor(
    private readonly finder: EvidenceFinder,
    private readonly languages: Languages,
    private readonly space: FeatureSpace,
    private readonly correspondences?: Correspondences,
  ) {}

  forget(): void {
    this.options.clear();
  }

  of(unit: Unit, role: Role): PartOption[] {
    const key = `${role} ${unit.written}\t${unit.phrase}\t${+unit.mayCopy}${+unit.isPiece}${unit.prescribed ?? ''}`;
    return remember(this.options, key, () => {
      const { source } = this.languages;
      const number = unit.jointChance === undefined ? source.numberOf(unit.phrase) : 'Sing';
      // The glossary's form suits the source already.
      if (unit.prescribed !== undefined) return this.optionsOf(unit, role, 'glossary', unit.prescribed, {}, 'Sing');
      const found = this.finder.of(unit.phrase);
      const options = found.lemmas.flatMap((evidence) => {
        const basis = evidence.tally.count > 0 ? 'memory' : 'dictionary';
        const values = this.lemmaValues(found, evidence, role);
        return this.optionsOf(unit, role, basis, evidence.lemma, values, number, evidence);
      });
      if (unit.mayCopy && found.lemmas.length === 0) options.push(...this.respellings(unit, role, number));
      const isCopied = found.lemmas.some(({ lemma }) => lemma === unit.phrase);
      return unit.mayCopy && !isCopied
        ? [...options, ...this.optionsOf(unit, role, 'copied', unit.phrase, { copied: 1 }, 'Sing')]
        : options;
    });
  }

  private respellings(unit: Unit, role: Role, number: GrammaticalNumber): PartOption[] {
    const { source, target } = this.languages;
    return (this.correspondences ? respell(source.of(unit.phrase).lemma, this.correspondences) : []).flatMap(
      ({ lemma, chance }) => {
        const values = { respelled: 1, spelling: log(chance), respelledExists: +target.inflector.knows(lemma) };
        return lemma === unit.phrase ? [] : this.optionsOf(unit, role, 'respelled', lemma, values, number);
      },
    );
  }

  private lemmaValues({ total }: Evidence, { lemma, tally, dictionary }: LemmaEvidence, role: Role): Values {
    const { target, counts, joiner } = this.languages;
    const place = role === 'head' ? 'head' : 'modifier';
    const forward = smoothed(tally.all, total.all, dictionary, dictionary > 0 ? PRIOR_USES : 0.5);
    const inPlace = smoothed(tally.sourcePlace[place], total.sourcePlace[place], forward);
    const inText = target.inflectionsOf(lemma).reduce((sum, form) => sum + counts.count(counts.idsOf(form)), 0);
    const usualBinding = smoothed(total.bound, total.sourcePlace.modifier, USUAL_BINDING);
    const binding = smoothed(tally.bound, tally.sourcePlace.modifier, usualBinding, 1);
    const inCompounds = joiner
      ? tally.count * ((tally.targetPlace.modifier + tally.targetPlace.head) / (tally.all || 1))
      : 0;
    return {
      forward: log(forward),
      sameSourcePlace: log(inPlace),
      sameTargetPlace: log(smoothed(tally.targetPlace[place], total.targetPlace[place], inPlace)),
      sameSourceForm: log(smoothed(tally.sameSourceForm, total.sameSourceForm, forward)),
      inShortSegments: log(smoothed(tally.inShortSegments, total.inShortSegments, forward)),
      inOwnPairs: log(smoothed(tally.own, total.own, forward, 1)) - log(forward),
      backward: log(Math.min(1, (tally.count + dictionary) / (inText + inCompounds + 1))),
      unseenLemma: +(counts.count(counts.idsOf(lemma)) === 0),
      rare: 1 / Math.max(1, tally.all + dictionary),
      sourceFrequency: Math.log1p(total.all),
      binding: role === 'head' || !joiner ? 0 : log(role === 'bound' ? binding : 1 - binding),
      dictionary: Math.sqrt(dictionary),
    };
  }

  private optionsOf(
    unit: Unit,
    role: Role,
    basis: PartOption['basis'],
    lemma: string,
    ofLemma: Values,
    number: GrammaticalNumber,
    evidence?: LemmaEvidence,
  ): PartOption[] {
    const { source, target } = this.languages;
    const facts = target.of(lemma);
    const sourceLemma = source.of(unit.phrase).lemma;
    const shared: Values = {
      part: 1,
      noun: facts.noun,
      adjective: facts.adjective,
      boundAdjective: role === 'bound' ? source.of(unit.phrase).adjective : 0,
      boundParticiple: role === 'bound' ? source.of(unit.phrase).pastParticiple : 0,
      similarSpelling: similarity(sourceLemma, lemma) ** 2,
      sameSpelling: +(lemma === sourceLemma),
      severalSourceWords: +unit.phrase.includes(' '),
      severalTargetWords: +lemma.includes(' '),
      sourceJoint: unit.jointChance === undefined ? 0 : log(unit.jointChance),
      shortSource: unit.isPiece ? Math.max(0, SHORT_PART + 1 - unit.phrase.length) : 0,
      ...ofLemma,
    };
    const index = role === 'head' ? HEAD : MODIFIER;
    const base = this.space.zeros();
    for (const name in shared) base[index[name as PartFeature]] = shared[name as PartFeature] ?? 0;

    const byRule =
      role === 'bound'
        ? this.jointsOf(lemma === unit.phrase ? unit.written : lemma)
        : this.freeForms(lemma, role, number);
    const byUse = this.usedForms(evidence, role, number);
    const uses = [...byUse.values()].reduce((sum, weight) => sum + weight, 0);
    return Array.from(new Set([...byRule.keys(), ...byUse.keys()]), (form) => {
      const features = base.slice();
      const ruled = byRule.get(form) ?? 0;
      features[index.formByRule] = log(ruled);
      features[index.formByUse] = log(smoothed(byUse.get(form) ?? 0, uses, ruled, 1));
      return { unit, role, form, lemma, basis, evidence, features };
    });
  }

  private freeForms(lemma: string, role: Role, number: GrammaticalNumber): Map<string, number> {
    const { target, counts } = this.languages;
    const forms = role === 'head' ? target.citationForms(lemma, number) : [];
    const trustIn = (form: string): number => (counts.count(counts.idsOf(form)) > 0 ? 1 : UNSEEN_FORM);
    return new Map((forms.length > 0 ? forms : [lemma]).map((form, rank) => [form, trustIn(form) / (1 + rank)]));
  }

  /** The forms in which the memory has the lemma, as far as they suit the role. */
  private usedForms(evidence: LemmaEvidence | undefined, role: Role, number: GrammaticalNumber): Map<string, number> {
    const { target, joiner } = this.languages;
    const forms = new Map<string, number>();
    for (const [{ form, bound }, tally] of evidence?.forms ?? []) {
      if (bound !== (role === 'bound' && joiner !== undefined)) continue;
      if (role !== 'head') {
        const weight = bound ? tally.all : tally.sourcePlace.modifier + OTHER_FREE_USE * tally.sameSourceForm;
        if (weight > 0 && (bound || !joiner || target.of(form).citation.Sing >= MIN_CITATION)) forms.set(form, weight);
      } else if (tally.sameSourceForm > 0) {
        const { citation } = target.of(form);
        // The languages may differ in number, as with "contents" and "innhold".
        const fit = citation[number] + citation[number === 'Sing' ? 'Plur' : 'Sing'] / 2;
        if (fit >= MIN_CITATION) forms.set(form, tally.sameSourceForm * Math.sqrt(fit));
      }
    }
    return forms;
  }

  private jointsOf(word: string): Map<string, number> {
    return remember(this.joints, word, () => {
      const start = word.lastIndexOf(' ') + 1;
      const forms = this.languages.joiner?.modifierForms(word.slice(start)) ?? [
        { form: word.slice(start), probability: 1 },
      ];
      return new Map(
        forms
          .slice(0, MAX_JOINTS)
          .map(({ form, probability }) => [(word.slice(0, start) + form).toLowerCase(), probability]),
      );
    });
  }
}
