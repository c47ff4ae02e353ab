// The four splitters that Orvedal (2020) takes from Sjöbergh and Kann (2004). The thesis reads its statistics from a
// lexicon with marked compounds; here they come from the compounds that `learned` finds in the lexicon at hand.
// Like the thesis's, these methods cut whatever can be cut.
import { sharedFloat32 } from '../../core/arrays.js';
import { INSIDE, logGramCount, LONGEST_GRAM, type LetterGrams } from '../letter-grams.js';
import { ADJECTIVE, ADVERB, CLOSED, NAME, NOUN, VERB } from '../lexicon.js';
import { classesOf, type ClassedWords } from '../nouns.js';
import { bestOf, guardedCuts, WHOLE, type Cut, type Language, type Segment } from '../segments.js';
import { PLAIN_JOINT } from '../spelling.js';
import type { Analysis, Usage } from '../usage.js';

/** After these come two more: a word of unknown class, and a joint, which the thesis tags like a word. */
const CLASSES = [NOUN, VERB, ADJECTIVE, NAME, ADVERB, CLOSED];
const UNTAGGED = CLASSES.length;
const JOINT = UNTAGGED + 1;
const DIGIT = JOINT + 2;
const LONGEST_COMBINATION = 5;
/** The hybrid takes the tag method's cut when its tags are this many times likelier than those of the 4-gram's. */
const HYBRID_ODDS = 5;

export interface ThesisModel extends ClassedWords {
  readonly usage: Usage;
  /** How many compounds have each sequence of classes, indexed by the sequence as a number. */
  readonly tagCombinations: Float32Array;
}

function classIndices(words: ClassedWords, id: number): number[] {
  const traits = classesOf(words, id);
  const found = [...CLASSES.keys()].filter((index) => traits & CLASSES[index]);
  return found.length > 0 ? found : [UNTAGGED];
}

/** Every sequence of classes that the cut may have. */
function combinationsOf(words: ClassedWords, cut: Cut): number[] {
  const places = cut.flatMap(({ id, joint }) => [classIndices(words, id), ...(joint === PLAIN_JOINT ? [] : [[JOINT]])]);
  if (places.length > LONGEST_COMBINATION) return [];
  return places.reduce((sofar, classes) => sofar.flatMap((n) => classes.map((one) => n * DIGIT + one + 1)), [0]);
}

export function countTagCombinations(words: ClassedWords, analyses: readonly Analysis[]): Float32Array {
  const counts = sharedFloat32(DIGIT ** LONGEST_COMBINATION);
  for (const { cut } of analyses) {
    const combinations = cut.length > 1 ? combinationsOf(words, cut) : [];
    for (const combination of combinations) counts[combination] += 1 / combinations.length;
  }
  return counts;
}

function tagFrequency(model: ThesisModel, cut: Cut): number {
  return Math.max(0, ...combinationsOf(model, cut).map((combination) => model.tagCombinations[combination]));
}

/** The counts, in simple words, of the word's 4-grams that lie within a part. */
function gramSum(letters: LetterGrams, word: string, cut: Cut): number {
  let sum = 0;
  for (let from = 0, to = LONGEST_GRAM; to <= word.length; from++, to++) {
    if (!cut.some(({ start, end }) => start <= from && to <= end)) continue;
    sum += Math.round(Math.expm1(logGramCount(letters, word, from, to, INSIDE)));
  }
  return sum;
}

/** The cuts by number of parts, then with the longest head first; every method breaks its ties so. */
function rankedCuts(language: Language, word: string): Cut[] {
  const head = (cut: Cut): Segment => cut[cut.length - 1];
  return guardedCuts(language, word).sort((a, b) => a.length - b.length || head(a).start - head(b).start);
}

export function cutIntoFewest(model: ThesisModel, word: string): Cut {
  return rankedCuts(model, word)[0] ?? WHOLE;
}

export function cutByTags(model: ThesisModel, word: string): Cut {
  return bestOf(rankedCuts(model, word), (cut) => tagFrequency(model, cut)) ?? WHOLE;
}

/** The highest sum within the parts is the lowest across the cuts, which is what Sjöbergh and Kann ask for. */
export function cutByGrams(model: ThesisModel, word: string, prefer: 'lowest' | 'highest'): Cut {
  const sign = prefer === 'highest' ? 1 : -1;
  const score = (cut: Cut): number => sign * gramSum(model.usage.letters, word, cut);
  return bestOf(rankedCuts(model, word), score) ?? WHOLE;
}

export function cutByHybrid(model: ThesisModel, word: string, prefer: 'lowest' | 'highest'): Cut {
  const [byGrams, byTags] = [cutByGrams(model, word, prefer), cutByTags(model, word)];
  return tagFrequency(model, byTags) > HYBRID_ODDS * tagFrequency(model, byGrams) ? byTags : byGrams;
}
