// From source words to senses: analyse the form, and find each lemma's entries in the dictionary.
import { countOfForm } from '../morphology/form-counts.js';
import { Inflector } from '../morphology/inflector.js';
import { Realiser } from '../morphology/realiser.js';
import {
  featureFit,
  isOpenClass,
  parseTag,
  tagOfNonWord,
  uposOf,
  type Reading,
  type Upos,
} from '../morphology/tags.js';
import { beginsEntry, lookUp, type Translation } from './dictionary.js';
import type { TransferModel } from './model.js';
import { likeliest, scaled, totalProbability, type Citation, type Sense } from './sense.js';
import { remember } from '../core/memo.js';

/** Words in a row that translate as one. */
export interface Unit {
  readonly start: number;
  readonly end: number;
  readonly senses: readonly Sense[];
}

const MAX_READINGS = 60;
const MIN_READING_SHARE = 1e-4;
/** A word of a multiword entry may be any form of its lemma, if that reading is this likely. */
const MIN_MULTIWORD_READING = 0.001;
/** Flattens the analyser's probabilities, which know nothing of the dictionary. */
const READING_POWER = 0.5;
const TARGET_COUNT_POWER = 0.5;
/** The weight of the possibility that none of the entries found is the word at hand. */
const DOUBT = 0.01;
/** What is left of the dictionary's senses for a word that the rules translate. */
const OVERRULED = 0.03;
/** The weight of an entry that is spelt like the word, when no reading supports it. */
const UNANALYSED_WORD = 0.2;
const UNANALYSED_NAME = 0.03;
const WRONG_GENDER = 0.05;
/** Dictionaries and treebanks draw the lines between these differently. */
const NEIGHBOURING_PARTS: readonly (readonly Upos[])[] = [
  ['VERB', 'AUX'],
  ['NOUN', 'PROPN'],
  ['DET', 'PRON', 'ADJ', 'NUM'],
  ['ADJ', 'ADV'],
  ['ADV', 'ADP', 'SCONJ', 'CCONJ', 'PART'],
];
const NEIGHBOURING_PART = 0.3;

/** How well a reading suits an entry, from 0 to 1. */
function entryFit(tag: string, { sourceTag }: Translation): number {
  const { upos, features } = parseTag(tag);
  if (sourceTag.upos === 'X' || upos === 'X') return 1;
  if (sourceTag.upos === upos) {
    const { Gender } = sourceTag.features;
    return upos === 'NOUN' && Gender !== undefined ? featureFit(features, { Gender }, 1, WRONG_GENDER) : 1;
  }
  return NEIGHBOURING_PARTS.some((parts) => parts.includes(upos) && parts.includes(sourceTag.upos))
    ? NEIGHBOURING_PART
    : 0;
}

function citationOf({ target, targetUpos, fixed }: Translation, tag: string): Citation {
  const upos = targetUpos === 'X' ? uposOf(tag) : targetUpos;
  return { words: target, upos: fixed || !(isOpenClass(upos) || upos === 'AUX') ? undefined : upos };
}

export class LookUp {
  readonly source: Inflector;
  readonly target: Inflector;
  readonly realiser: Realiser;
  private readonly readings: Map<string, Reading[]> = new Map();
  private readonly entries: Map<string, Translation[]> = new Map();

  constructor(private readonly model: TransferModel) {
    this.source = new Inflector(model.source);
    this.realiser = new Realiser(model.target);
    this.target = this.realiser.inflector;
  }

  readingsOf(form: string): Reading[] {
    return remember(this.readings, form, () => likeliest(this.source.analyse(form), MAX_READINGS, MIN_READING_SHARE));
  }

  /** The weights of a lemma's translations sum to 1 for each part of speech, and favour words of the target text. */
  translationsOf(key: string): Translation[] {
    return remember(this.entries, key, () => {
      const rows = lookUp(this.model.dictionary, key).map((row) =>
        row.fixed ? row : { ...row, weight: row.weight * (1 + this.targetCount(row)) ** TARGET_COUNT_POWER },
      );
      return rows.map((row) => {
        if (row.fixed) return row;
        const rivals = rows.filter(
          ({ fixed, sourceTag }) =>
            !fixed &&
            sourceTag.upos === row.sourceTag.upos &&
            sourceTag.features.Gender === row.sourceTag.features.Gender,
        );
        return { ...row, weight: row.weight / rivals.reduce((sum, { weight }) => sum + weight, 0) };
      });
    });
  }

  /** The senses of `form` if it is read in this way. */
  sensesOfReading(form: string, { lemma, tag, probability }: Reading): Sense[] {
    return this.translationsOf(lemma).flatMap((entry) => {
      const fit = entry.fixed ? 0 : entryFit(tag, entry);
      return fit === 0
        ? []
        : [
            {
              form,
              lemma,
              tag,
              probability: probability ** READING_POWER * fit * entry.weight,
              translation: citationOf(entry, tag),
            },
          ];
    });
  }

  /** What the dictionary has for a word. The probabilities sum to less than 1, the more so the less it fits. */
  sensesOfWord(form: string): Sense[] {
    const readings = this.readingsOf(form);
    if (tagOfNonWord(form) !== undefined) return [{ form, ...readings[0], translation: { words: [form] } }];
    const senses = readings.flatMap((reading) => this.sensesOfReading(form, reading));
    const fixed: Sense[] = [];
    for (const entry of this.translationsOf(form)) {
      const own = { form, lemma: form, tag: entry.sourceTag.upos, translation: { words: entry.target } };
      const suited = readings.filter(({ tag }) => entryFit(tag, entry) === 1);
      if (entry.fixed && suited.length > 0) {
        const likely = likeliest(suited, 4, 0.1);
        fixed.push(
          ...scaled(
            likely.map((reading) => ({ ...own, ...reading })),
            entry.weight / totalProbability(likely),
          ),
        );
      } else if (entry.fixed) fixed.push({ ...own, probability: entry.weight });
      // The entry is this very form, though the analysis did not think it a lemma.
      else if (!suited.some(({ lemma }) => lemma === form)) {
        const unmarked = entry.sourceTag.upos === 'X' ? { ...own, tag: readings[0].tag } : own;
        senses.push({
          ...unmarked,
          probability: entry.weight * (entry.sourceTag.upos === 'PROPN' ? UNANALYSED_NAME : UNANALYSED_WORD),
        });
      }
    }
    const share = (fixed.length > 0 ? OVERRULED : 1) / (totalProbability(senses) + DOUBT);
    return [...fixed, ...scaled(senses, share)];
  }

  /** The multiword entries that start at `start`. */
  multiwordUnits(words: readonly string[], start: number): Unit[] {
    const units: Unit[] = [];
    let paths: string[][] = [[]];
    for (let end = start + 1; end <= words.length && paths.length > 0; end++) {
      const likely = this.readingsOf(words[end - 1]).filter(({ probability }) => probability >= MIN_MULTIWORD_READING);
      const spellings = [...new Set([words[end - 1], ...likely.map(({ lemma }) => lemma)])];
      paths = paths
        .flatMap((path) => spellings.map((word) => [...path, word]))
        .filter((path) => beginsEntry(this.model.dictionary, path.join(' ')));
      if (end === start + 1) continue;
      const senses = paths.flatMap((path) => this.sensesOfPhrase(words.slice(start, end), path));
      const total = totalProbability(senses);
      if (total > 0) units.push({ start, end, senses: scaled(senses, 1 / Math.max(1, total)) });
    }
    return units;
  }

  /** The phrase takes its features from its word that has the entry's part of speech: the first verb, or the last noun. */
  private sensesOfPhrase(forms: readonly string[], key: readonly string[]): Sense[] {
    const [form, lemma] = [forms.join(' '), key.join(' ')];
    const entries = this.translationsOf(lemma).filter(({ fixed }) => !fixed || form === lemma);
    const overruled = entries.some(({ fixed }) => fixed);
    return entries.flatMap((entry): Sense[] => {
      const { upos } = entry.sourceTag;
      const weight = entry.weight * (overruled && !entry.fixed ? OVERRULED : 1);
      const inflected = forms.findIndex((word, at) => word !== key[at]);
      const heads = forms.map((word, at) =>
        this.readingsOf(word).filter(
          ({ lemma, tag }) =>
            lemma === key[at] && (upos === 'X' ? at === inflected : isOpenClass(upos) && entryFit(tag, entry) > 0),
        ),
      );
      const head =
        upos === 'NOUN' ? heads.findLast((found) => found.length > 0) : heads.find((found) => found.length > 0);
      if (!head || entry.fixed)
        return form === lemma
          ? [{ form, lemma, tag: upos, probability: weight, translation: { words: entry.target } }]
          : [];
      const senses = head.map(({ tag, probability }) => ({
        form,
        lemma,
        tag,
        probability,
        translation: citationOf(entry, tag),
      }));
      return scaled(senses, weight / totalProbability(head));
    });
  }

  /** How often a translation of one word occurs in the target text, in any form. */
  private targetCount({ target, targetUpos }: Translation): number {
    const { counts } = this.model.target;
    if (target.length > 1) return 0;
    const forms = new Set([target[0], ...this.target.generate(target[0], targetUpos).map(({ form }) => form)]);
    return [...forms].reduce((sum, form) => sum + countOfForm(counts, form), 0);
  }
}
