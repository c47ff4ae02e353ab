import { contextFeature } from '../../decoder/context/feature.js';
import type { FeatureSpec } from '../../decoder/feature.js';
import { bilingualUnit } from '../../decoder/features/bilingual-units.js';
import { bracketBalance } from '../../decoder/features/bracket-balance.js';
import {
  originCount,
  phrasePenalty,
  rarePairs,
  translationScores,
  unlinkedWords,
  wordPenalty,
} from '../../decoder/features/phrase-scores.js';
import { factorUnit, sequenceModel, surfaceUnit } from '../../decoder/features/sequence-model.js';
import { distortion, lexicalReordering, wallsCrossed } from '../../decoder/features/word-order.js';
import type { ModelData } from '../model.js';

const TRANSLATION_WEIGHTS = [0.11, 0.02, 0.15, 0.02];

/** The features that need nothing but the model's own tables. An imported model has those that Moses has. */
export function tableFeatures({ parts }: ModelData): FeatureSpec[] {
  const { phrases, lm, monoLm, classes, bilingual, context, surface } = parts;
  const features = [
    translationScores(Array.from({ length: phrases.scoreCount }, (_, index) => TRANSLATION_WEIGHTS[index] ?? 0)),
    lexicalReordering,
    distortion,
    sequenceModel('lm', 0.08, lm, surfaceUnit),
    wordPenalty,
    phrasePenalty,
    originCount('unknown', 'copied', -0.5),
  ];
  if (surface) features.push(rarePairs, unlinkedWords, wallsCrossed, bracketBalance);
  if (monoLm) features.push(sequenceModel('monoLm', 0.04, monoLm, surfaceUnit));
  if (classes) features.push(sequenceModel('classLm', 0.08, classes.lm, factorUnit(classes.ofWord)));
  if (bilingual) features.push(sequenceModel('bilingualLm', 0.04, bilingual.lm, bilingualUnit(bilingual.units)));
  if (context) features.push(contextFeature(context));
  return features;
}
