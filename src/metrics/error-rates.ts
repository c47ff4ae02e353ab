// Rates of word errors against the reference's length. Words are what stands between spaces.
import { DataError } from '../core/errors.js';
import { VocabularyBuilder } from '../core/vocabulary.js';
import { corpusScore, type Metric, type References } from './metric.js';
import { editsWithShifts } from './shift-edits.js';
import { splitAtSpaces } from './tokens.js';

/** Edit distances take more than linear time. */
export const MAX_SEGMENT_WORDS = 50_000;
const ERRORS = 0;
const REFERENCE_LENGTH = 1;

/** Word ids are small and never negative. */
type ErrorCounter = (hypothesis: Int32Array, reference: Int32Array) => number;

/** With several references, a segment counts its fewest errors against their mean length, as TER defines it. */
function errorRate(label: string, countErrors: ErrorCounter, fold = (text: string): string => text): Metric {
  return {
    label,
    width: 2,
    prepare: (references) => (segment) => {
      const vocabulary = new VocabularyBuilder();
      const idsOf = (text: string): Int32Array => {
        const words = splitAtSpaces(fold(text));
        if (words.length <= MAX_SEGMENT_WORDS) return new Int32Array(words.map((word) => vocabulary.add(word)));
        throw new DataError(`segment ${segment + 1} has ${words.length} words; the limit is ${MAX_SEGMENT_WORDS}`);
      };
      const sentences = references[segment].map(idsOf);
      return {
        statistics(hypothesis, into, at) {
          const words = idsOf(hypothesis);
          into[at + ERRORS] = Math.min(...sentences.map((reference) => countErrors(words, reference)));
          into[at + REFERENCE_LENGTH] = sentences.reduce((sum, { length }) => sum + length, 0) / sentences.length;
        },
      };
    },
    score(totals) {
      if (totals[REFERENCE_LENGTH] > 0) return (100 * totals[ERRORS]) / totals[REFERENCE_LENGTH];
      return totals[ERRORS] > 0 ? 100 : 0;
    },
  };
}

function tableByWord(...sentences: Int32Array[]): Int32Array {
  let highest = 0;
  for (const words of sentences) for (const word of words) highest = Math.max(highest, word);
  return new Int32Array(highest + 1);
}

/** Levenshtein distance by Myers's bit vectors (1999): each pass fills the table for 32 reference words. */
function editDistance(hypothesis: Int32Array, reference: Int32Array): number {
  const placesOf = tableByWord(hypothesis, reference);
  // How much the distance grows with each hypothesis word, along the last finished row.
  const growth = new Int8Array(hypothesis.length).fill(1);
  for (let start = 0; start < reference.length; start += 32) {
    const block = reference.subarray(start, start + 32);
    const lastBit = block.length - 1;
    block.forEach((word, bit) => (placesOf[word] |= 1 << bit));
    let risesDown = -1;
    let fallsDown = 0;
    for (let at = 0; at < hypothesis.length; at++) {
      const riseAbove = growth[at] > 0 ? 1 : 0;
      const fallAbove = growth[at] < 0 ? 1 : 0;
      const freeDown = placesOf[hypothesis[at]] | fallsDown;
      const equal = placesOf[hypothesis[at]] | fallAbove;
      const freeAcross = (((equal & risesDown) + risesDown) ^ risesDown) | equal;
      const risesAcross = fallsDown | ~(freeAcross | risesDown);
      const fallsAcross = risesDown & freeAcross;
      growth[at] = ((risesAcross >>> lastBit) & 1) - ((fallsAcross >>> lastBit) & 1);
      const risesIn = (risesAcross << 1) | riseAbove;
      risesDown = (fallsAcross << 1) | fallAbove | ~(freeDown | risesIn);
      fallsDown = risesIn & freeDown;
    }
    for (const word of block) placesOf[word] = 0;
  }
  return growth.reduce((distance, change) => distance + change, reference.length);
}

/** The edits needed when order is free (Tillmann et al. 1997). */
function bagDistance(hypothesis: Int32Array, reference: Int32Array): number {
  const unused = tableByWord(hypothesis, reference);
  for (const word of reference) unused[word]++;
  let matches = 0;
  for (const word of hypothesis) if (unused[word]-- > 0) matches++;
  return Math.max(hypothesis.length, reference.length) - matches;
}

export const TER = errorRate('TER', editsWithShifts, (text) => text.toLowerCase());
export const WER = errorRate('WER', editDistance);
export const PER = errorRate('PER', bagDistance);

/** Translation edit rate in percent, ignoring case. `references[i]` is one or a list for `hypotheses[i]`. */
export function ter(hypotheses: readonly string[], references: References): number {
  return corpusScore(TER, hypotheses, references);
}

/** Word error rate in percent. `references[i]` is one or a list for `hypotheses[i]`. */
export function wer(hypotheses: readonly string[], references: References): number {
  return corpusScore(WER, hypotheses, references);
}

/** Position-independent error rate in percent. `references[i]` is one or a list for `hypotheses[i]`. */
export function per(hypotheses: readonly string[], references: References): number {
  return corpusScore(PER, hypotheses, references);
}
