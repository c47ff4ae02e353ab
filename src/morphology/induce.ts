// Tags with no treebank. The guesser gives each word a few possible tags; a bigram model over tags, started from the
// profile's cues, is then fitted by expectation maximisation. A path scores Π P(tag | word) · affinity(previous, tag).
import { IntList } from '../core/arrays.js';
import { countTokens, type Corpus, type Text } from '../core/corpus.js';
import { allWords, FIRST_WORD } from '../core/vocabulary.js';
import { withoutMark } from '../text/marks.js';
import { cuesAfter, START } from './context-cues.js';
import type { FormCounts } from './form-counts.js';
import { Guesser } from './guesser.js';
import type { MorphologyProfile } from './profile.js';

/** Word `w` has the tags `tags[starts[w]]` up to `tags[starts[w + 1]]`, each with its share of the word's uses. */
export interface TagShares {
  readonly tagNames: readonly string[];
  readonly starts: Int32Array;
  readonly tags: Int32Array;
  readonly shares: Float64Array;
}

const ROUNDS = 3;
/** A word's guessed tags weigh as much as this many uses. */
const GUESS_WEIGHT = 0.3;
const PAIR_SMOOTHING = 5;
/** The cues keep this much of their force, on a log scale, once there are counts. */
const CUE_PERSISTENCE = 0.5;
const MIN_TAG_SHARE = 0.01;
const MAX_TAGS_A_WORD = 6;
/** The tag of sentence boundaries, and so of the reserved words. */
const BOUNDARY = 0;

function guessShares(words: readonly string[], guesser: Guesser): TagShares {
  const ids = new Map([[START, BOUNDARY]]);
  const [starts, tags] = [new Int32Array(words.length + 1), new IntList(words.length * 2)];
  const shares: number[] = [];
  const weights: number[] = [0];
  const found: number[] = [];
  const add = (tag: string, weight: number): void => {
    let id = ids.get(tag);
    if (id === undefined) ids.set(tag, (id = weights.push(0) - 1));
    if (weights[id] === 0) found.push(id);
    weights[id] += weight;
  };
  for (let id = 0; id < words.length; id++) {
    if (id < FIRST_WORD) add(START, 1);
    else guesser.forEachTag(withoutMark(words[id]), add);
    if (found.length === 0) add('X', 1);
    if (found.length > 1) found.sort((a, b) => weights[b] - weights[a] || a - b);
    for (let rank = 0; rank < found.length; rank++) {
      if (rank === 0 || (rank < MAX_TAGS_A_WORD && weights[found[rank]] >= MIN_TAG_SHARE)) {
        tags.push(found[rank]);
        shares.push(weights[found[rank]]);
      }
      weights[found[rank]] = 0;
    }
    found.length = 0;
    starts[id + 1] = tags.length;
  }
  return { tagNames: [...ids.keys()], starts, tags: tags.view(), shares: Float64Array.from(shares) };
}

interface Expectations {
  /** Parallel to `TagShares.shares`. */
  readonly uses: Float64Array;
  /** Indexed by previous tag · tag count + tag. */
  readonly pairs: Float64Array;
}

/** Forward-backward over the whole corpus. */
function expect(corpus: Corpus, { tagNames, starts, tags, shares }: TagShares, affinity: Float64Array): Expectations {
  const tagCount = tagNames.length;
  const uses = new Float64Array(shares.length);
  const pairs = new Float64Array(affinity.length);
  let words = new Int32Array(0);
  let forward = new Float64Array(0);
  let posterior = new Float64Array(MAX_TAGS_A_WORD);
  let earlier = new Float64Array(MAX_TAGS_A_WORD);
  for (let sentence = 0; sentence + 1 < corpus.starts.length; sentence++) {
    const first = corpus.starts[sentence];
    const last = corpus.starts[sentence + 1] - first + 1;
    if (words.length <= last)
      [words, forward] = [new Int32Array(2 * last), new Float64Array(2 * last * MAX_TAGS_A_WORD)];
    for (let i = 1; i < last; i++) words[i] = corpus.tokens[first + i - 1];
    words[last] = 0;
    forward[0] = 1;
    for (let i = 1; i <= last; i++) {
      const from = starts[words[i - 1]];
      const fromCount = starts[words[i - 1] + 1] - from;
      const to = starts[words[i]];
      const toCount = starts[words[i] + 1] - to;
      const row = i * MAX_TAGS_A_WORD;
      let total = 0;
      for (let b = 0; b < toCount; b++) {
        let sum = 0;
        for (let a = 0; a < fromCount; a++) {
          sum += forward[row - MAX_TAGS_A_WORD + a] * affinity[tags[from + a] * tagCount + tags[to + b]];
        }
        total += forward[row + b] = sum * shares[to + b];
      }
      for (let b = 0; b < toCount; b++) forward[row + b] /= total;
    }
    posterior[0] = 1;
    for (let i = last; i > 0; i--) {
      const from = starts[words[i - 1]];
      const fromCount = starts[words[i - 1] + 1] - from;
      const to = starts[words[i]];
      const toCount = starts[words[i] + 1] - to;
      const row = (i - 1) * MAX_TAGS_A_WORD;
      for (let a = 0; a < fromCount; a++) earlier[a] = 0;
      for (let b = 0; b < toCount; b++) {
        uses[to + b] += posterior[b];
        let sum = 0;
        for (let a = 0; a < fromCount; a++)
          sum += forward[row + a] * affinity[tags[from + a] * tagCount + tags[to + b]];
        const scale = posterior[b] / sum;
        for (let a = 0; a < fromCount; a++) {
          const pair = tags[from + a] * tagCount + tags[to + b];
          const joint = forward[row + a] * affinity[pair] * scale;
          earlier[a] += joint;
          pairs[pair] += joint;
        }
      }
      const held = posterior;
      posterior = earlier;
      earlier = held;
    }
  }
  return { uses, pairs };
}

/** Observed over expected counts of each pair of tags, drawn towards 1 where counts are low, and tilted by the cues. */
function affinitiesOf(pairs: Float64Array, cues: Float64Array, tagCount: number): Float64Array {
  const totals = new Float64Array(tagCount);
  pairs.forEach((count, pair) => (totals[pair % tagCount] += count));
  const total = totals.reduce((sum, count) => sum + count, Number.MIN_VALUE);
  return pairs.map((count, pair) => {
    const expected = (totals[Math.floor(pair / tagCount)] * totals[pair % tagCount]) / total;
    return (cues[pair] ** CUE_PERSISTENCE * (count + PAIR_SMOOTHING)) / (expected + PAIR_SMOOTHING);
  });
}

export function induceTags(text: Text, profile: MorphologyProfile, counts: FormCounts): TagShares {
  const guessed = guessShares(allWords(text.vocabulary), new Guesser(profile, counts));
  const { tagNames, starts } = guessed;
  const frequencies = countTokens(text, starts.length - 1);
  const cues = Float64Array.from(tagNames.flatMap((previous) => tagNames.map(cuesAfter(profile, previous))));
  let affinity: Float64Array = cues;
  let current = guessed;
  for (let round = 0; round < ROUNDS; round++) {
    const { uses, pairs } = expect(text, current, affinity);
    for (let word = 0; word < frequencies.length; word++) {
      for (let at = starts[word]; at < starts[word + 1]; at++) {
        uses[at] = (uses[at] + GUESS_WEIGHT * guessed.shares[at]) / (frequencies[word] + GUESS_WEIGHT);
      }
    }
    current = { ...guessed, shares: uses };
    affinity = affinitiesOf(pairs, cues, tagNames.length);
  }
  return current;
}
