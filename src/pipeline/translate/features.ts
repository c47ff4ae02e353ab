import { contextFeature } from '../../decoder/context/feature.js';
import type { FeatureSpec } from '../../decoder/feature.js';
import { bilingualUnit } from '../../decoder/features/bilingual-units.js';
import { bracketBalance } from '../../decoder/features/bracket-balance.js';
import { strayNegation, unlinkedWords } from '../../decoder/features/lost-words.js';
import {
  originCount,
  phrasePenalty,
  rarePairs,
  translationScores,
  wordPenalty,
} from '../../decoder/features/phrase-scores.js';
import { factorUnit, sequenceModel, surfaceUnit } from '../../decoder/features/sequence-model.js';
import { distortion, lexicalReordering, wallsCrossed } from '../../decoder/features/word-order.js';
import type { ModelData } from '../model.js';

const TRANSLATION_WEIGHTS = [0.1, 0.03, 0.14, 0.04];

/** The features that need nothing but the model's own tables. An imported model has those that Moses has. */
export function tableFeatures({ parts }: ModelData): FeatureSpec[] {
  const { phrases, lm, monoLm, classes, bilingual, context, links, surface } = parts;
  const features = [
    translationScores(Array.from({ length: phrases.scoreCount }, (_, index) => TRANSLATION_WEIGHTS[index] ?? 0)),
    lexicalReordering,
    distortion,
    sequenceModel('lm', 0.06, lm, surfaceUnit),
    wordPenalty,
    phrasePenalty,
    originCount('unknown', 'copied', -0.3),
  ];
  if (surface) features.push(rarePairs, wallsCrossed, bracketBalance);
  if (links) features.push(unlinkedWords(links), strayNegation(links));
  if (monoLm) features.push(sequenceModel('monoLm', 0.04, monoLm, surfaceUnit));
  if (classes) features.push(sequenceModel('classLm', 0.09, classes.lm, factorUnit(classes.ofWord)));
  if (bilingual) features.push(sequenceModel('bilingualLm', 0.04, bilingual.lm, bilingualUnit(bilingual.units)));
  if (context) features.push(contextFeature(context));
  return features;
}
