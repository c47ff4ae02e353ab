// Interpolated modified Kneser-Ney smoothing (Chen and Goodman), with the conventions of KenLM's estimator:
// unigrams are interpolated with a uniform distribution that includes <unk>, and <s> is never predicted.
import type { Corpus } from '../core/corpus.js';
import { UsageError } from '../core/errors.js';
import { silentReporter, type Reporter } from '../core/reporter.js';
import { FIRST_WORD, SENTENCE_START } from '../core/vocabulary.js';
import { compileLanguageModel, type NgramLevel } from './compile.js';
import { countNgrams, type CountedLevel } from './count.js';
import { floatsOf, type LanguageModel } from './language-model.js';

export const MAX_ORDER = 32;

/** What is taken off a count of 0, 1, 2, and 3 or more. */
type Discounts = Float64Array;
const TOP_BAND = 3;
const FALLBACK_DISCOUNTS: Discounts = Float64Array.of(0, 0.5, 1, 1.5);

function clearCounts(count: Int32Array, ngrams: Int32Array): void {
  for (let i = 0; i < ngrams.length; i++) count[ngrams[i]] = 0;
}

function addCounts(count: Int32Array, ngrams: Int32Array): void {
  for (let i = 0; i < ngrams.length; i++) count[ngrams[i]]++;
}

/**
 * Below the highest order, an n-gram counts once for each word seen before it.
 * Those that begin with `<s>` are the suffix of nothing, and so keep their counts.
 */
function adjustCounts(levels: readonly CountedLevel[]): void {
  for (let n = 1; n < levels.length; n++) {
    clearCounts(levels[n - 1].count, levels[n].suffix);
    addCounts(levels[n - 1].count, levels[n].suffix);
  }
  levels[0].count[SENTENCE_START] = 0;
}

function countsOfCounts(count: Int32Array): Int32Array {
  const having = new Int32Array(TOP_BAND + 2);
  for (let i = 0; i < count.length; i++) if (count[i] < having.length) having[count[i]]++;
  return having;
}

/** Undefined where the text is too small or too regular for the estimates to be positive. */
function estimateDiscounts(count: Int32Array): Discounts | undefined {
  const having = countsOfCounts(count);
  const ratio = having[1] / (having[1] + 2 * having[2]);
  const discounts = new Float64Array(TOP_BAND + 1);
  for (let band = 1; band <= TOP_BAND; band++) {
    discounts[band] = band - ((band + 1) * ratio * having[band + 1]) / having[band];
    if (!(discounts[band] > 0)) return undefined;
  }
  return discounts;
}

/**
 * Returns the level's probabilities, written over its counts, and sets the log back-off weight of each context.
 * `lower` holds the probabilities of the level below.
 */
function interpolate(
  level: CountedLevel,
  discounts: Discounts,
  lower: Float32Array,
  backoff: Float32Array,
): Float32Array {
  const { context, suffix, count } = level;
  const probability = floatsOf(count);
  for (let start = 0, end = 0; start < count.length; start = end) {
    let total = 0;
    let discounted = 0;
    for (; end < count.length && context[end] === context[start]; end++) {
      total += count[end];
      discounted += discounts[Math.min(count[end], TOP_BAND)];
    }
    const leftOver = total === 0 ? 1 : discounted / total;
    backoff[context[start]] = Math.log(leftOver);
    for (let i = start; i < end; i++) {
      const own = count[i] === 0 ? 0 : (count[i] - discounts[Math.min(count[i], TOP_BAND)]) / total;
      probability[i] = own + leftOver * lower[suffix[i]];
    }
  }
  return probability;
}

function takeLogs(values: Float32Array): void {
  for (let i = 0; i < values.length; i++) values[i] = Math.log(values[i]);
}

function smooth(counted: readonly CountedLevel[], discounts: readonly Discounts[]): NgramLevel[] {
  const unseen = counted[0].word.filter((id) => id >= FIRST_WORD && counted[0].count[id] === 0);
  const predictable = counted[0].word.length - unseen.length - 1;
  let lower: Float32Array = Float32Array.of(1 / predictable);
  let lowerBackoff = new Float32Array(1);
  const levels = counted.map((level, n): NgramLevel => {
    lower = interpolate(level, discounts[n], lower, lowerBackoff);
    lowerBackoff = new Float32Array(n + 1 < counted.length ? lower.length : 0);
    return { context: level.context, word: level.word, suffix: level.suffix, logProb: lower, backoff: lowerBackoff };
  });
  for (const level of levels) takeLogs(level.logProb);
  for (const id of unseen) levels[0].logProb[id] = NaN;
  levels[0].logProb[SENTENCE_START] = 0;
  return levels;
}

/** The corpus holds ids below `idCount`. The reporter gets one warning if any order needs the fallback discounts. */
export function estimateLevels(
  corpus: Corpus,
  idCount: number,
  order: number,
  reporter: Reporter = silentReporter,
): NgramLevel[] {
  if (!Number.isInteger(order) || order < 1 || order > MAX_ORDER) {
    throw new UsageError(`the order of a language model must be a whole number from 1 to ${MAX_ORDER}, not ${order}`);
  }
  const progress = reporter.begin(`Estimating a ${order}-gram language model`, order + 1);
  const counted = countNgrams(corpus, Math.max(idCount, FIRST_WORD), order, progress);
  adjustCounts(counted);
  const estimated = counted.map(({ count }) => estimateDiscounts(count));
  const fallbacks = counted.flatMap(({ count }, n) => (estimated[n] || count.length === 0 ? [] : [`${n + 1}-grams`]));
  if (fallbacks.length > 0) {
    reporter.warn(
      `the text is too small or too repetitive to estimate Kneser-Ney discounts for ${fallbacks.join(', ')}; ` +
        'using 0.5, 1 and 1.5',
    );
  }
  const levels = smooth(
    counted,
    estimated.map((discounts) => discounts ?? FALLBACK_DISCOUNTS),
  );
  progress.advance();
  progress.finish();
  return levels;
}

export const estimateLanguageModel = (...input: Parameters<typeof estimateLevels>): LanguageModel =>
  compileLanguageModel(estimateLevels(...input));
