// Koehn and Knight (2003) with the geometric mean, Stymne (2008) with the arithmetic mean and the same-tag head:
// the cut whose parts are most frequent wins, if they are more frequent than the whole.
import { wordId } from '../../core/vocabulary.js';
import { LISTED } from '../lexicon.js';
import { classesOf, type ClassedWords } from '../nouns.js';
import { bestOf, guardedCuts, WHOLE, type Cut } from '../segments.js';

export interface FrequencyOptions {
  readonly mean: 'arithmetic' | 'geometric';
  /** The head must share a word class with the whole, where both have one. */
  readonly sameTag: boolean;
}

export function cutByFrequency(language: ClassedWords, word: string, { mean, sameTag }: FrequencyOptions): Cut {
  const { vocabulary, counts, traits } = language.lexicon;
  const frequency = (id: number): number => counts[id] + (traits[id] & LISTED ? 1 : 0);
  const whole = wordId(vocabulary, word);
  const score = (cut: Cut): number => {
    const [wanted, found] = [classesOf(language, whole), classesOf(language, cut[cut.length - 1].id)];
    if (sameTag && wanted && found && !(wanted & found)) return 0;
    if (mean === 'arithmetic') return cut.reduce((sum, { id }) => sum + frequency(id), 0) / cut.length;
    return cut.reduce((product, { id }) => product * frequency(id), 1) ** (1 / cut.length);
  };
  const best = bestOf(guardedCuts(language, word), score);
  return best && score(best) > frequency(whole) ? best : WHOLE;
}
