import type { FeatureSpec } from '../decoder/feature.js';
import { bracketBalance } from '../decoder/features/bracket-balance.js';
import { strayNegation, unlinkedWords } from '../decoder/features/lost-words.js';
import {
  originCount,
  phrasePenalty,
  rarePairs,
  translationScores,
  wordPenalty,
} from '../decoder/features/phrase-scores.js';
import { factorUnit, sequenceModel, surfaceUnit } from '../decoder/features/sequence-model.js';
import { distortion, lexicalReordering, wallsCrossed } from '../decoder/features/word-order.js';
import type { Component } from '../engine/component.js';
import type { CoreParts } from '../engine/model.js';
import { MAX_ORDER } from '../lm/estimate.js';
import { phrasesOf } from '../phrases/open.js';
import { SMOOTHING_NAMES } from '../phrases/phrase-index.js';
import { LINK_BITS } from '../phrases/phrases.js';
import { MODIFIER_STYLES } from './modifiers.js';
import { ownPairs, ownWords } from './own-wording.js';
import type { TableParts, TableSettings } from './trainer.js';

// The phrase table, the language models over words and classes, and the features that need nothing else.

const TRANSLATION_WEIGHTS = [0.1, 0.03, 0.14, 0.04];

/** An imported model has the features that Moses has. */
function featuresOf(parts: CoreParts & TableParts): FeatureSpec[] {
  const { lm, monoLm, classes, links, surface } = parts;
  const features = [
    translationScores(
      Array.from({ length: phrasesOf(parts).scoreCount }, (_, index) => TRANSLATION_WEIGHTS[index] ?? 0),
    ),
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
  if (parts.memory?.laterStarts) features.push(ownPairs, ...ownWords(parts));
  return features;
}

export const tablesComponent: Component<TableParts, TableSettings> = {
  name: 'tables',
  parts: {
    // Version 1 has the layouts that imported models still use.
    phrases: { version: 2 },
    lm: { version: 2 },
    monoLm: { version: 2 },
    classes: { version: 2 },
    copying: { version: 1 },
    links: { version: 1 },
  },
  settings: {
    defaults: { maxPhraseLength: 7, smoothing: 'kneser-ney', lmOrder: 3, classLm: true, modifiers: 'marked' },
    fast: { classLm: false },
    schema: (z) => ({
      maxPhraseLength: z.int().min(1).max(LINK_BITS),
      smoothing: z.enum(SMOOTHING_NAMES),
      lmOrder: z.int().min(1).max(MAX_ORDER),
      classLm: z.boolean(),
      modifiers: z.enum(MODIFIER_STYLES),
    }),
  },
  trainer: () => import('./trainer.js'),
  open: ({ parts }) => ({ features: featuresOf(parts) }),
};
