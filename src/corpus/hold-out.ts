import { sentenceCount, sentenceOf, type Corpus } from '../core/corpus.js';
import { hashPair } from '../core/hash.js';
import { Random } from '../core/random.js';

const MAX_DEV_PAIRS = 1000;
const MAX_DEV_SHARE = 0.1;
/** With fewer pairs than this, tuned weights are worse than the default ones. */
const MIN_DEV_PAIRS = 50;
/** Shorter segments say little about word order, and longer ones are slow. */
const [PREFERRED_SHORTEST, PREFERRED_LONGEST] = [5, 50];
/** The choice does not follow the user's seed, so that dev scores under different seeds can be compared. */
const SHUFFLE_SEED = 1;

export interface HeldOut {
  readonly dev: Int32Array;
  readonly rest: Int32Array;
}

/** Chooses dev sentences whose words are not those of another segment; none if the corpus is too small to spare them. */
export function holdOut(source: Corpus): HeldOut | undefined {
  const count = sentenceCount(source);
  const hashes = Int32Array.from({ length: count }, (_, sentence) =>
    sentenceOf(source, sentence).reduce((hash, id) => hashPair(hash, id), 1),
  );
  const sorted = hashes.toSorted();
  const repeated = new Set(sorted.filter((hash, index) => hash === sorted[index - 1]));
  const unique = new Random(SHUFFLE_SEED).permutation(count).filter((sentence) => !repeated.has(hashes[sentence]));
  const isPreferred = (sentence: number): boolean => {
    const { length } = sentenceOf(source, sentence);
    return length >= PREFERRED_SHORTEST && length <= PREFERRED_LONGEST;
  };
  const wanted = Math.min(MAX_DEV_PAIRS, Math.floor(count * MAX_DEV_SHARE));
  const preferred = unique.filter(isPreferred);
  // Leave most long segments to learn from, even where short ones must make up the number.
  const long = preferred.subarray(0, Math.min(wanted, Math.ceil(preferred.length / 3)));
  const short = unique.filter((sentence) => !isPreferred(sentence)).subarray(0, wanted - long.length);
  const dev = new Set([...long, ...short]);
  if (dev.size < MIN_DEV_PAIRS) return undefined;
  return {
    dev: Int32Array.from(dev).sort(),
    rest: hashes.map((_, sentence) => sentence).filter((sentence) => !dev.has(sentence)),
  };
}
