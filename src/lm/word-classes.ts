// Word classes from a text alone. Frequent words are clustered by the exchange algorithm. Rare words would only
// fit that to noise, so they wait in one class and are placed at the end, by their neighbours and their ending.
import { sharedInt32 } from '../core/arrays.js';
import type { Corpus } from '../core/corpus.js';
import { Random } from '../core/random.js';
import { silentReporter } from '../core/reporter.js';
import { FIRST_WORD } from '../core/vocabulary.js';
import { bestClass, ClassBigrams, type ClassRange } from './class-bigrams.js';
import { countNgrams } from './count.js';
import { EndingPrior } from './ending-prior.js';

const MAX_CLASSES = 2000;
const FREQUENT_COUNT = 10;
/** A small text has too few frequent words to shape the classes, so any repeated word makes up the number. */
const MIN_WORDS_PER_CLASS = 8;
const MAX_FREQUENT_WORDS = 20_000;
const MAX_PASSES = 5;
/** No further pass starts after this many table cells, some seconds' worth, whatever the size of the corpus. */
const WORK_LIMIT = 2e9;
/** The passes end once a smaller share of the words than this changes class. */
const SETTLED_SHARE = 0.01;

export interface WordClassOptions {
  readonly classes: number;
  readonly seed: number;
  /** By word id. Words of different groups never share a class, so there must be a class for each group. */
  readonly groups?: Uint8Array;
  /** By word id. Lets rare words be placed by their ending too. */
  readonly words?: readonly string[];
  /** The classes of the first word ids, which are then kept; only the later words are placed. */
  readonly known?: Int32Array;
}

/** Shares the classes out in proportion to the groups' tokens, with at least one each and at most one a word. */
function allotClasses(ids: Int32Array, counts: Int32Array, groups: Uint8Array, classes: number): ClassRange[] {
  const shares: { tokens: number; words: number; classes: number }[] = [];
  for (const id of ids) {
    const share = (shares[groups[id]] ??= { tokens: 0, words: 0, classes: 1 });
    share.tokens += counts[id];
    if (counts[id] > 0) share.words++;
  }
  const present = shares.filter(Boolean);
  if (present.length > classes) throw new RangeError(`${present.length} groups cannot share ${classes} classes`);
  for (let given = present.length; given < classes; given++) {
    const open = present.filter((share) => share.classes < share.words);
    if (open.length === 0) break;
    open.reduce((a, b) => (b.tokens / b.classes > a.tokens / a.classes ? b : a)).classes++;
  }
  let next = FIRST_WORD;
  return shares.map((share) => ({ first: next, end: (next += share.classes) }));
}

function cluster(bigrams: ClassBigrams, frequent: number[], rangeOf: (id: number) => ClassRange, seed: number): void {
  const random = new Random(seed);
  // The first pass goes by falling frequency, so the commonest words found the classes.
  const visits = [...frequent];
  for (let pass = 0; pass < MAX_PASSES && bigrams.work < WORK_LIMIT; pass++) {
    let moved = 0;
    for (const id of visits) if (bigrams.exchange(id, rangeOf(id))) moved++;
    if (moved < SETTLED_SHARE * visits.length) break;
    random.shuffle(visits);
  }
}

/** Gives each of `rare` the class that its neighbours and its ending speak for. */
function place(
  rare: readonly number[],
  settled: readonly number[],
  bigrams: ClassBigrams,
  classOf: Int32Array,
  ranges: readonly ClassRange[],
  { groups, words }: Pick<WordClassOptions, 'words'> & { groups: Uint8Array },
): Int32Array {
  const priors = ranges.map((range) => new EndingPrior(range));
  for (const id of settled) priors[groups[id]].learn(words?.[id] ?? '', classOf[id]);
  const addContextScores = bigrams.contextScorer();
  const scores = new Float64Array(FIRST_WORD + MAX_CLASSES);
  const placed = rare.map((id) => {
    const range = ranges[groups[id]];
    scores.set(priors[groups[id]].logProbs(words?.[id] ?? ''), range.first);
    addContextScores(id, range, scores);
    return bestClass(scores, range);
  });
  rare.forEach((id, i) => (classOf[id] = placed[i]));
  return classOf;
}

/** The classes that the words of each group have. A group that has no word yet may take any. */
function rangesIn(known: Int32Array, groups: Uint8Array): ClassRange[] {
  const all = { first: FIRST_WORD, end: known.reduce((most, own) => Math.max(most, own), FIRST_WORD) + 1 };
  const ranges: ClassRange[] = [];
  for (let id = FIRST_WORD; id < groups.length; id++) {
    const range = ranges[groups[id]];
    const own = id < known.length ? { first: known[id], end: known[id] + 1 } : (range ?? all);
    ranges[groups[id]] = range ? { first: Math.min(range.first, own.first), end: Math.max(range.end, own.end) } : own;
  }
  return ranges;
}

/** The class of each word id. Reserved ids map to themselves; the classes are numbered from `FIRST_WORD`. */
export function induceWordClasses(corpus: Corpus, idCount: number, options: WordClassOptions): Int32Array {
  const { classes, seed, groups = new Uint8Array(idCount), words, known } = options;
  if (!Number.isInteger(classes) || classes < 1 || classes > MAX_CLASSES) {
    throw new RangeError(`the number of word classes must be from 1 to ${MAX_CLASSES}, not ${classes}`);
  }
  const [{ count: counts, word: allIds }, pairs] = countNgrams(corpus, idCount, 2, silentReporter.begin(''));
  const waiting = FIRST_WORD + classes;
  const classOf = sharedInt32(idCount).fill(waiting);
  classOf.set(known ?? allIds.subarray(0, FIRST_WORD));
  const bigrams = new ClassBigrams(counts, pairs, classOf, waiting + 1);
  if (known) {
    const settled = Array.from(allIds.subarray(FIRST_WORD, known.length));
    return place(Array.from(allIds.subarray(known.length)), settled, bigrams, classOf, rangesIn(known, groups), {
      groups,
      words,
    });
  }

  const ids = allIds.slice(FIRST_WORD).sort((a, b) => counts[b] - counts[a] || a - b);
  const ranges = allotClasses(ids, counts, groups, classes);
  const frequent: number[] = [];
  const rare: number[] = [];
  const unfilled = ranges.map(({ first, end }) => end - first);
  for (const id of ids) {
    const foundsClass = unfilled[groups[id]]-- > 0 && counts[id] > 0;
    const enough = frequent.length < MIN_WORDS_PER_CLASS * classes ? 2 : FREQUENT_COUNT;
    const isFrequent = counts[id] >= enough && frequent.length < MAX_FREQUENT_WORDS;
    (foundsClass || isFrequent ? frequent : rare).push(id);
  }
  cluster(bigrams, frequent, (id) => ranges[groups[id]], seed);
  return place(rare, frequent, bigrams, classOf, ranges, { groups, words });
}
