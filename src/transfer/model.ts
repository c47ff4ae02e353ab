import { loadCompoundProfile, type CompoundProfile } from '../compounds/profile.js';
import type { Text } from '../core/corpus.js';
import { allWords } from '../core/vocabulary.js';
import type { DictionaryEntry } from '../formats/dictionaries.js';
import { languagesOf, type Languages } from '../language/language.js';
import { withForms } from '../morphology/form-counts.js';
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
  /** By default those of the package. */
  readonly languages?: Languages;
  readonly entries: readonly DictionaryEntry[];
  /** By default made from the profile alone. */
  readonly sourceMorphology?: Morphology;
  /** By default made from the profile and `targetText`. Its word counts choose between a word's translations. */
  readonly targetMorphology?: Morphology;
  readonly targetText?: Text;
  /** The user's rules, which come before those of the profiles. */
  readonly patterns?: TransferRules;
  /** What the entries and patterns are added to. */
  readonly base?: TransferModel;
}

/** The dictionary's words are evidence of which lemmas exist. */
function withHeadwords(morphology: Morphology, headwords: readonly string[]): Morphology {
  const forms = new Set(headwords.map((word) => word.toLowerCase()).filter((form) => !form.includes(' ')));
  return { ...morphology, counts: withForms(morphology.counts, [...forms]) };
}

export function trainTransferModel(sources: TransferSources): TransferModel {
  const { entries, targetText, patterns, base } = sources;
  const { source: from, target: to } = sources.languages ?? languagesOf(sources);
  const known = base ? { ...base.rules, words: [] } : profileRules(sources);
  const { words, ...rules } = mergeRules([...(patterns ? [patterns] : []), known]);
  const source = sources.sourceMorphology ?? trainMorphology({ language: from });
  const target = sources.targetMorphology ?? trainMorphology({ language: to, texts: targetText && [targetText] });
  const sourceCompounds = loadCompoundProfile(from);
  const [baseSources, baseTargets] = base ? [base.dictionary.keys, base.dictionary.strings].map(allWords) : [[], []];
  return {
    dictionary: buildDictionary(entries, entriesOfParts(entries, sourceCompounds), words, base?.dictionary),
    rules,
    source: withHeadwords(source, [...baseSources, ...entries.map((entry) => entry.source)]),
    target: withHeadwords(target, [...baseTargets, ...entries.map((entry) => entry.target)]),
    sourceCompounds,
  };
}
