// Learns the ranker and its confidence from mined pairs. Each pair is translated with its own sentences hidden, since
// the terms that people bring are mostly ones that the memory lacks.
import type { Text } from '../core/corpus.js';
import { Random } from '../core/random.js';
import { tokenize } from '../text/tokenizer.js';
import type { Composed, Composer } from './composer.js';
import { BUILT_IN_CONFIDENCE, CALIBRATION_INPUTS, logOdds } from './confidence.js';
import { softmax, weighted } from './features.js';
import { fitMaxent, type RankedList } from '../learn/maxent.js';
import type { MinedPair } from './mining.js';
import type { NamedWeights, TermModel } from './term-model.js';
import { TextCounts } from './text-counts.js';

const MAX_EXAMPLES = 450;
/** With fewer, the built-in weights are better. */
const MIN_EXAMPLES = 75;
/** The rest must stay in sight, to show how words behave in terms. */
const MAX_HIDDEN_SHARE = 0.5;
/** Pairs of one word and one word are plentiful and teach little. */
const MAX_SIMPLE_SHARE = 0.1;
/** Hiding a more frequent pair would hide too much of what is known of its parts. */
const MAX_HIDDEN = 12;
/** Every so-many-th pair keeps its other occurrences, to teach what it is worth that the memory has a candidate. */
const SEEN_EVERY = 3;
const RANKING_STRENGTH = 10;
const CONFIDENCE_STRENGTH = 30;
/** Hiding half of a small memory's terms makes it look less sure than it is, so a base's calibration moves little. */
const STRENGTH_OF_BASE = 300;
const SHUFFLE_SEED = 1;

interface Example {
  readonly reference: string;
  readonly candidates: readonly Composed[];
}

const isSimple = ({ source, target }: MinedPair): boolean => !/[ -]/.test(source + target);

/** In random order. Whole segments are preferred. */
function choosePairs(mined: readonly MinedPair[]): MinedPair[] {
  const most = Math.min(MAX_EXAMPLES, Math.floor(mined.length * MAX_HIDDEN_SHARE));
  const shuffled = Array.from(new Random(SHUFFLE_SEED).permutation(mined.length), (at) => mined[at]);
  const rare = shuffled.filter(({ sentences }) => sentences.length <= MAX_HIDDEN);
  const simple = rare.filter(isSimple).slice(0, most * MAX_SIMPLE_SHARE);
  const complex = rare.filter((pair) => !isSimple(pair)).sort((a, b) => +b.isSegment - +a.isSegment);
  const chosen = new Set([...simple, ...complex].slice(0, most));
  return rare.filter((pair) => chosen.has(pair));
}

/** `first` is the place in the memory of the first of `sources`. */
function sentencesToHide(
  pair: MinedPair,
  index: number,
  sources: TextCounts,
  targets: TextCounts,
  first: number,
): number[] {
  const { source, target } = pair;
  const sentences = pair.sentences.map((sentence) => first + sentence);
  if (index % SEEN_EVERY === 0 || isSimple(pair)) return sentences.slice(0, 1);
  // It is the side with fewer words that is new: the other side's words may well meet elsewhere.
  const [text, term] = target.split(' ').length <= source.split(' ').length ? [targets, target] : [sources, source];
  // Further text stays in sight, since it may have a user's terms just as it has these.
  const others = text.sentencesWith(text.idsOf(term)).map((sentence) => sentence + (text === sources ? first : 0));
  return [...sentences, ...others.filter((sentence) => sentence < first + sources.sentences)];
}

/** The pairs are hidden all at once, so that they share the work on their parts. */
function translateHidden(
  pairs: readonly MinedPair[],
  composer: Composer,
  sources: TextCounts,
  first: number,
): Example[] {
  const rare = pairs
    .map((pair, index) => ({ ...pair, hidden: sentencesToHide(pair, index, sources, composer.tools.counts, first) }))
    .filter(({ hidden }) => hidden.length <= 3 * MAX_HIDDEN);
  composer.hide([...new Set(rare.flatMap(({ hidden }) => hidden))]);
  return rare
    .map(({ source, target }) => ({ reference: target, candidates: composer.compose(tokenize(source)) }))
    .filter(({ candidates }) => candidates.length > 0);
}

function listOf(rows: readonly (readonly number[])[], right: number): RankedList {
  const features = new Float32Array(rows.length * rows[0].length);
  rows.forEach((row, at) => features.set(row, at * row.length));
  return { features, right };
}

function rankedList({ reference, candidates }: Example): RankedList[] {
  const right = candidates.filter(({ form }) => form === reference);
  const wrong = candidates.filter(({ form }) => form !== reference);
  return right.length === 0
    ? []
    : [
        listOf(
          [...right, ...wrong].map(({ features }) => features),
          right.length,
        ),
      ];
}

/** Logistic regression is a ranking of two: the best candidate is right, or it is not. */
function calibrationList({ reference, candidates }: Example, weights: readonly number[]): RankedList {
  const shares = softmax(candidates.map(({ features }) => weighted(weights, features)));
  const ofForm = new Map<string, number>();
  candidates.forEach(({ form }, at) => ofForm.set(form, (ofForm.get(form) ?? 0) + shares[at]));
  const [best, share] = [...ofForm].reduce((a, b) => (b[1] > a[1] ? b : a));
  const ofBest = shares.map((value, at) => (candidates[at].form === best ? value : 0));
  const yes = [1, logOdds(share)].concat(candidates[ofBest.indexOf(Math.max(...ofBest))].features);
  const no = yes.map(() => 0);
  return listOf(best === reference ? [yes, no] : [no, yes], 1);
}

function fitNamed(
  lists: readonly RankedList[],
  names: readonly string[],
  prior: readonly number[],
  strength: number,
): NamedWeights {
  const weights = fitMaxent(lists, prior, strength);
  return Object.fromEntries(names.map((name, at) => [name, Number(weights[at].toFixed(4))]));
}

/** `sourceText` has its compounds whole, and follows `basePairs` in the memory. The composer is left with sentences hidden. */
export function learnRanker(
  composer: Composer,
  mined: readonly MinedPair[],
  sourceText: Text,
  basePairs: number,
  start?: TermModel['learned'],
): TermModel['learned'] {
  const pairs = choosePairs(mined);
  if (pairs.length < MIN_EXAMPLES) return undefined;
  const { space, weights: builtIn } = composer.tools;
  const examples = translateHidden(pairs, composer, new TextCounts(sourceText, () => true), basePairs);
  const lists = examples.flatMap(rankedList);
  if (lists.length < MIN_EXAMPLES / 2) return undefined;
  const ranking = fitNamed(lists, space.names, builtIn, RANKING_STRENGTH);
  const weights = space.weightsOf(ranking);
  const inputs = [...CALIBRATION_INPUTS, ...space.names];
  const calibration = examples.map((example) => calibrationList(example, weights));
  const prior = inputs.map((name) => (start?.confidence ?? BUILT_IN_CONFIDENCE)[name] ?? 0);
  return { ranking, confidence: fitNamed(calibration, inputs, prior, start ? STRENGTH_OF_BASE : CONFIDENCE_STRENGTH) };
}
