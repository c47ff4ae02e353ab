// Finding a cut and wanting it are two things. A compound stays whole for translation when it is common and the other
// language has one word for it; its parts are judged in the same way, so a word is cut alike wherever it stands.
import { UNKNOWN, wordId } from '../../core/vocabulary.js';
import { lemmaOf, PARTICLE } from '../lexicon.js';
import { SHORTEST_PART, WHOLE, type Cut } from '../segments.js';

import { isTranslated } from '../translations.js';

import type { LearnedCutter } from './cutter.js';

const LEAST_PROBABILITY = 0.5;
/** A part that is no known word brings no translation with it, so such a cut must be surer. */
const LEAST_WITH_UNKNOWN_PART = 0.75;
/** A word seen this often has a translation of its own to lose. */
const ESTABLISHED = 4;
const LEAST_MANY_LINKS = 0.3;

function helps(cutter: LearnedCutter, word: string, cut: Cut): boolean {
  const { lexicon, translations } = cutter.evidence;
  const id = wordId(lexicon.vocabulary, word);
  if (cutter.features.bothPartsTranslate(cut)) return true;
  if (cut.some((part) => part.end - part.start < SHORTEST_PART || lexicon.traits[part.id] & PARTICLE)) return false;
  const lemma = lemmaOf(lexicon, id);
  const count = lexicon.familyCounts[lemma];
  if (count < ESTABLISHED) return true;
  const witness = lexicon.counts[lemma] > lexicon.counts[id] ? lemma : id;
  if (translations && isTranslated(translations, witness)) return translations.manyLinks[witness] >= LEAST_MANY_LINKS;
  const product = cut.reduce((sofar, part) => sofar * (lexicon.familyCounts[lemmaOf(lexicon, part.id)] + 1), 1);
  return product ** (1 / cut.length) > count;
}

/** `cutPart` must do the same for a part's free form. */
export function cutForTranslation(cutter: LearnedCutter, word: string, cutPart: (base: string) => Cut): Cut {
  const { cut, probability } = cutter.best(word);
  const needed = cut.some(({ id }) => id === UNKNOWN) ? LEAST_WITH_UNKNOWN_PART : LEAST_PROBABILITY;
  if (probability <= needed || !helps(cutter, word, cut)) return WHOLE;
  return cut.flatMap((part) => cutter.refine(word, part, cutPart));
}
