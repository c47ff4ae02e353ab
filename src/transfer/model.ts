import type { Text } from '../core/corpus.js';
import { loadCompoundProfile, type CompoundProfile } from '../compounds/profile.js';
import type { DictionaryEntry } from '../formats/dictionaries.js';
import { trainMorphology, type Morphology } from '../morphology/morphology.js';
import { buildDictionary, type Dictionary } from './dictionary.js';
import { entriesOfParts } from './part-entries.js';
import { mergeRules, profileRules, type LanguagePair, type TransferRules } from './rules.js';

/** Plain data. */
export interface TransferModel {
  readonly dictionary: Dictionary;
  readonly rules: Omit<TransferRules, 'words'>;
  readonly source: Morphology;
  readonly target: Morphology;
  readonly sourceCompounds: CompoundProfile;
}

export interface TransferSources extends LanguagePair {
  readonly entries: readonly DictionaryEntry[];
  /** By default made from the profile and the dictionary's headwords. */
  readonly sourceMorphology?: Morphology;
  /** By default made from the profile and `targetText`. Its word counts choose between a word's translations. */
  readonly targetMorphology?: Morphology;
  readonly targetText?: Text;
  /** The user's rules, which come before those of the profiles. */
  readonly patterns?: TransferRules;
}

/** The entries of one word on that side, as a word list for `trainMorphology`. */
export function headwords(entries: readonly DictionaryEntry[], side: 'source' | 'target'): { form: string }[] {
  const forms = new Set(entries.map((entry) => entry[side].toLowerCase()).filter((form) => !form.includes(' ')));
  return Array.from(forms, (form) => ({ form }));
}

export function trainTransferModel(sources: TransferSources): TransferModel {
  const { from, to, entries, targetText, patterns } = sources;
  const { words, ...rules } = mergeRules([...(patterns ? [patterns] : []), profileRules(sources)]);
  const sourceCompounds = loadCompoundProfile(from);
  return {
    dictionary: buildDictionary(entries, entriesOfParts(entries, sourceCompounds), words),
    rules,
    source: sources.sourceMorphology ?? trainMorphology({ language: from, lexicon: headwords(entries, 'source') }),
    target:
      sources.targetMorphology ??
      trainMorphology({ language: to, texts: targetText && [targetText], lexicon: headwords(entries, 'target') }),
    sourceCompounds,
  };
}
