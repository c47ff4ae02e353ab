// Known words that can stand in for an unknown one: its other spellings and the other forms of its lemma.
import type { LanguageRef } from '../language/language.js';
import { isModifier } from '../text/marks.js';
import { newFormCounts } from './form-counts.js';
import { formOf } from './grammar.js';
import { Guesser } from './guesser.js';
import type { Inflector } from './inflector.js';
import type { Realiser } from './realiser.js';
import { loadMorphologyProfile, type MorphologyProfile } from './profile.js';
import { featureFit, parseTag, tagOfNonWord, uposOf, type Features, type Upos } from './tags.js';

export interface Variant {
  readonly word: string;
  readonly kind: 'spelling' | 'inflection';
  /** The part of speech that both words have, if the profile says. */
  readonly upos?: Upos;
  /** Where the unknown word differs from the variant, its own features: `{ Number: 'Plur' }`. */
  readonly differences: Features;
}

interface Candidate extends Variant {
  readonly weight: number;
}

type IsKnown = (word: string) => boolean;

const MAX_VARIANTS = 4;
const MIN_LENGTH = 3;
/** A guess gains this factor for each of its forms that is known. */
const KNOWN_FORM_GAIN = 6;
/** The weight of a variant falls by this factor for each feature in which it differs. */
const DIFFERENCE_COST = 0.3;
const NEGLIGIBLE = 0.02;
/** With no profile, an ending is up to this many letters, after a stem of at least that many. */
const NEUTRAL_ENDING = 3;
const NEUTRAL_STEM = 4;
const NEUTRAL_ENDINGS = ['', ...'aeinosuy'];

const NO_COUNTS = newFormCounts(0);

function spellingsOf(word: string, { spelling }: MorphologyProfile): string[] {
  const rewritten = spelling.map(([pattern, replacement]) => word.replace(new RegExp(pattern), replacement));
  // "colourise" differs from "colorize" twice.
  const twice = rewritten
    .filter((other) => other !== word)
    .flatMap((other) => spelling.map(([pattern, replacement]) => other.replace(new RegExp(pattern), replacement)));
  const unaccented = word
    .normalize('NFD')
    .replace(/(?<=e)\p{M}/gu, '')
    .normalize('NFC');
  return [...new Set([...rewritten, ...twice, unaccented])].filter((other) => other !== word);
}

function differencesBetween(own: Features, other: Features): Features {
  // A verb form says what the other features mean, so they go together.
  if (own.VerbForm !== undefined) return own;
  return Object.fromEntries(Object.entries(own).filter(([name, value]) => other[name] !== value));
}

function inflectionsOf(word: string, profile: MorphologyProfile, isKnown: IsKnown): Candidate[] {
  const candidates: Candidate[] = [];
  for (const { stem, cell, probability } of new Guesser(profile, NO_COUNTS).guess(word)) {
    const { upos, cells } = cell.paradigm;
    const known = cells.filter((other) => formOf(stem, other) !== word && isKnown(formOf(stem, other)));
    const own = parseTag(cell.slots.reduce((best, slot) => (slot.share > best.share ? slot : best)).tag).features;
    for (const other of known) {
      for (const { tag, share } of other.slots) {
        const { features } = parseTag(tag);
        const fit = featureFit(features, own, DIFFERENCE_COST, DIFFERENCE_COST) * Math.sqrt(share);
        const weight = probability * KNOWN_FORM_GAIN ** known.length * fit;
        candidates.push({
          word: formOf(stem, other),
          kind: 'inflection',
          upos,
          differences: differencesBetween(own, features),
          weight,
        });
      }
    }
  }
  return candidates;
}

function neutralInflections(word: string, isKnown: IsKnown): Candidate[] {
  const candidates: Candidate[] = [];
  for (let cut = 0; cut <= NEUTRAL_ENDING && word.length - cut >= NEUTRAL_STEM; cut++) {
    for (const ending of NEUTRAL_ENDINGS) {
      const other = word.slice(0, word.length - cut) + ending;
      const weight = DIFFERENCE_COST ** (cut + ending.length);
      if (other !== word && isKnown(other))
        candidates.push({ word: other, kind: 'inflection', differences: {}, weight });
    }
  }
  return candidates;
}

/** The best few stand-ins for a lower-case word, best first. Other spellings come before other inflections. */
export function knownVariants(word: string, language: LanguageRef, isKnown: IsKnown): Variant[] {
  if (word.length < MIN_LENGTH || tagOfNonWord(word) !== undefined) return [];
  const profile = loadMorphologyProfile(language);
  const spellings = spellingsOf(word, profile);
  const variants = spellings
    .filter(isKnown)
    .map((other): Variant => ({ word: other, kind: 'spelling', differences: {} }));
  const inflections = [word, ...spellings]
    .flatMap((form) =>
      profile.tables.length > 0 ? inflectionsOf(form, profile, isKnown) : neutralInflections(form, isKnown),
    )
    .sort((a, b) => b.weight - a.weight);
  for (const { weight, ...variant } of inflections) {
    if (weight < inflections[0].weight * NEGLIGIBLE) break;
    if (variant.word !== word && !variants.some((other) => other.word === variant.word)) variants.push(variant);
  }
  return variants.slice(0, MAX_VARIANTS);
}

/** The features that mean the same in any language; gender and case belong to one. */
const CARRIED: Readonly<Partial<Record<Upos, readonly string[]>>> = {
  NOUN: ['Number'],
  ADJ: ['Degree'],
  VERB: ['VerbForm', 'Tense'],
};
const MAX_REFITS = 2;

/** The features of a `upos` that a translation should have too. */
export function carriedFeatures(upos: Upos, features: Features): Features {
  return Object.fromEntries(Object.entries(features).filter(([name]) => CARRIED[upos]?.includes(name)));
}

/** The place of the word that takes a phrase's inflection: a verb comes first, a noun last or before a preposition. */
export function headOfPhrase(words: readonly string[], upos: Upos, inflector: Inflector): number {
  if (words.length === 1) return 0;
  const parts = words.map((word) => uposOf(inflector.analyse(word)[0].tag));
  if (upos === 'VERB')
    return Math.max(
      0,
      parts.findIndex((part) => part !== 'PART' && part !== 'AUX'),
    );
  const preposition = parts.indexOf('ADP', 1);
  return (preposition > 0 ? preposition : words.length) - 1;
}

/**
 * Turns the translation of a variant into translations of the unknown word, best first: "fil" for "file" becomes
 * "filer" for "files". `realiser` is the target language's. Where nothing carries over, the words come back as they are.
 */
export function refitTranslation(
  words: readonly string[],
  { upos, differences }: Variant,
  realiser: Realiser,
): string[][] {
  const changes = upos === undefined ? {} : carriedFeatures(upos, differences);
  if (upos === undefined || words.length === 0 || Object.keys(changes).length === 0) return [[...words]];
  const head = headOfPhrase(words, upos, realiser.inflector);
  const forms = isModifier(words[head]) ? [] : realiser.reinflect(words[head], upos, changes);
  const likely = forms.filter(({ probability }) => probability >= forms[0].probability * DIFFERENCE_COST);
  return likely.length === 0 ? [[...words]] : likely.slice(0, MAX_REFITS).map(({ form }) => words.with(head, form));
}
