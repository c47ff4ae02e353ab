import { sharedUint16, startingWith, toShared } from '../core/arrays.js';
import type { Text } from '../core/corpus.js';
import { PairIndex } from '../core/pair-index.js';
import { UNKNOWN, wordId } from '../core/vocabulary.js';
import type { LanguageRef } from '../language/language.js';
import { trainMorphology, type Morphology } from '../morphology/morphology.js';
import { INNER_HYPHEN } from '../text/marks.js';
import { suitsLetterModel } from './learned/letter-model.js';
import { loadSplitterWeights } from './learned/network.js';
import { startingUsage, survey, wordsToSurvey } from './learned/survey.js';
import { buildLexicon, lexiconIds, type Lexicon, type LexiconSources } from './lexicon.js';
import { trainSecos } from './methods/secos.js';
import { countTagCombinations } from './methods/thesis.js';
import { DEFAULT_SPLITTER, usesTags, type CompoundModel, type SplitterName } from './model.js';
import { findNouns, tagLexicon } from './nouns.js';
import { loadCompoundProfile } from './profile.js';
import { collectTranslations, joinTranslations, type ParallelText } from './translations.js';
import { countUsage, usageAmong } from './usage.js';

export { SPLITTER_NAMES, type CompoundModel, type SplitterName } from './model.js';

export interface CompoundTrainingInput extends LexiconSources {
  readonly language: LanguageRef;
  readonly method?: SplitterName;
  /** The other side of the corpus; a link's target is in `text`. Only `learned` gains from it, and no method needs it. */
  readonly parallel?: ParallelText;
  /** Tags the text for the methods that compare tags. By default it is made from the profile and the text. */
  readonly morphology?: Morphology;
}

function countHyphenUses(texts: readonly Text[], lexicon: Lexicon): Uint16Array {
  const uses = sharedUint16(lexicon.counts.length);
  const seen = new PairIndex();
  for (const text of texts) {
    const { tokens } = text;
    const hyphen = wordId(text.vocabulary, INNER_HYPHEN);
    if (hyphen === UNKNOWN) continue;
    const ids = lexiconIds(lexicon, text);
    for (let at = 1; at + 1 < tokens.length; at++) {
      if (tokens[at] === hyphen) seen.add(ids[tokens[at - 1]], ids[tokens[at + 1]]);
    }
  }
  seen.forEach((before, after) => {
    if (before !== UNKNOWN && after !== UNKNOWN) uses[before] = Math.min(uses[before] + 1, 0xffff);
  });
  return uses;
}

export function trainCompoundModel(input: CompoundTrainingInput): CompoundModel {
  const { text, mono, parallel, method = DEFAULT_SPLITTER } = input;
  const profile = loadCompoundProfile(input.language);
  const lexicon = buildLexicon(input, profile);
  const known = { profile, lexicon, translations: parallel && collectTranslations(text, parallel, lexicon) };
  const { first, later } = loadSplitterWeights(suitsLetterModel(lexicon));
  const words = wordsToSurvey(lexicon);
  const rough = survey({ ...known, usage: startingUsage(known, words) }, first, words);
  const analyses = survey({ ...known, usage: countUsage(known, rough) }, later, rough);
  const usage = countUsage(known, analyses);
  const texts = mono ? [text, mono] : [text];
  const morphology = usesTags(method) && (input.morphology ?? trainMorphology({ language: input.language, texts }));
  const classed = {
    ...known,
    nouns: findNouns({ ...known, usage }, text, analyses),
    ...(morphology && { wordClasses: tagLexicon(known, text, morphology) }),
  };
  return {
    ...classed,
    ...(method === 'secos' && { secos: trainSecos(texts, lexicon) }),
    method,
    usage,
    weights: toShared(later),
    tagCombinations: countTagCombinations(classed, analyses),
    hyphenUses: countHyphenUses(texts, lexicon),
  };
}

/** Adds the words of a further text to a model. Only the new ones are cut, and those of the text itself. */
export function extendCompoundModel(base: CompoundModel, input: CompoundTrainingInput): CompoundModel {
  const { text, mono, parallel } = input;
  const { profile } = base;
  const lexicon = buildLexicon(input, profile, base.lexicon);
  const own = parallel && collectTranslations(text, parallel, lexicon);
  const translations = own && base.translations ? joinTranslations(base.translations, own) : (own ?? base.translations);
  const known = { profile, lexicon, translations };
  const start = usageAmong(lexicon.counts.length, base.usage);
  const words = wordsToSurvey(lexicon).filter(({ id }) => lexicon.counts[id] !== base.lexicon.counts[id]);
  const rough = survey({ ...known, usage: start }, base.weights, words);
  const analyses = survey({ ...known, usage: countUsage(known, rough, start) }, base.weights, rough);
  const usage = countUsage(known, analyses, start);
  const hyphenUses = countHyphenUses(mono ? [text, mono] : [text], lexicon);
  base.hyphenUses.forEach((uses, id) => (hyphenUses[id] = Math.max(hyphenUses[id], uses)));
  const nouns = startingWith(base.nouns, findNouns({ ...known, usage }, text, analyses));
  return { ...base, ...known, usage, hyphenUses, nouns };
}
