// Learns the ranker and its confidence from mined pairs. Each pair is translated with its own sentences hidden, since
// the terms that people bring are mostly ones that the memory lacks.
import { Random } from '../core/random.js';
import type { ModelData, Morphologies } from '../pipeline/model.js';
import { tokenize } from '../text/tokenizer.js';
import { Composer, type Composed } from './composer.js';
import { BUILT_IN_CONFIDENCE, CALIBRATION_INPUTS, logOdds } from './confidence.js';
import { softmax, weighted } from './features.js';
import { fitMaxent, type RankedList } from './maxent.js';
import type { MinedPair } from './mining.js';
import type { NamedWeights, TermModel } from './term-model.js';
import { TextCounts } from './text-counts.js';

const MAX_EXAMPLES = 600;
/** With fewer, the built-in weights are better. */
const MIN_EXAMPLES = 150;
/** Pairs of one word and one word are plentiful and teach little. */
const MAX_SIMPLE_SHARE = 0.1;
/** Hiding a more frequent pair would hide too much of what is known of its parts. */
const MAX_HIDDEN = 12;
/** Every so-many-th pair keeps its other occurrences, to teach what it is worth that the memory has a candidate. */
const SEEN_EVERY = 3;
const RANKING_STRENGTH = 4;
const CONFIDENCE_STRENGTH = 20;
const SHUFFLE_SEED = 1;

interface Example {
  readonly reference: string;
  readonly candidates: readonly Composed[];
}

const isSimple = ({ source, target }: MinedPair): boolean => !/[ -]/.test(source + target);

/** Whole segments first, and one pair for each source. */
function choosePairs(mined: readonly MinedPair[]): MinedPair[] {
  const shuffled = Array.from(new Random(SHUFFLE_SEED).permutation(mined.length), (at) => mined[at]);
  const rare = shuffled.filter(({ sentences }) => sentences.length <= MAX_HIDDEN);
  const simple = rare.filter(isSimple).slice(0, MAX_EXAMPLES * MAX_SIMPLE_SHARE);
  const complex = rare.filter((pair) => !isSimple(pair)).sort((a, b) => +b.isSegment - +a.isSegment);
  return [...simple, ...complex].slice(0, MAX_EXAMPLES);
}

function translateHidden(pairs: readonly MinedPair[], composer: Composer, sources: TextCounts): Example[] {
  const { counts } = composer.tools;
  const examples = pairs.flatMap(({ source, target, sentences }, index): Example[] => {
    // It is the side with fewer words that is new: the other side's words may well meet elsewhere.
    const [text, term] = target.split(' ').length <= source.split(' ').length ? [counts, target] : [sources, source];
    const isSeen = index % SEEN_EVERY === 0 || isSimple(pairs[index]);
    const hidden = isSeen
      ? sentences.slice(0, 1)
      : [...new Set([...sentences, ...text.sentencesWith(text.idsOf(term))])];
    if (hidden.length > 2 * MAX_HIDDEN) return [];
    composer.hide(hidden);
    const candidates = composer.compose(tokenize(source));
    return candidates.length > 0 ? [{ reference: target, candidates }] : [];
  });
  composer.hide([]);
  return examples;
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
  const yes = [1, logOdds(share), ...candidates[ofBest.indexOf(Math.max(...ofBest))].features];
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

export interface Lesson {
  readonly model: ModelData;
  readonly morphology: Morphologies;
  readonly terms: TermModel;
  readonly mined: readonly MinedPair[];
  /** The source side with compounds whole. */
  readonly sourceText: TermModel['text'];
}

export function learnRanker({ model, morphology, terms, mined, sourceText }: Lesson): TermModel['learned'] {
  const pairs = choosePairs(mined);
  if (pairs.length < MIN_EXAMPLES) return undefined;
  const composer = new Composer(model, morphology, terms);
  const { space, weights: builtIn } = composer.tools;
  const examples = translateHidden(pairs, composer, new TextCounts(sourceText, () => true));
  const lists = examples.flatMap(rankedList);
  if (lists.length < MIN_EXAMPLES / 2) return undefined;
  const ranking = fitNamed(lists, space.names, builtIn, RANKING_STRENGTH);
  const weights = space.weightsOf(ranking);
  const inputs = [...CALIBRATION_INPUTS, ...space.names];
  const calibration = examples.map((example) => calibrationList(example, weights));
  const prior = inputs.map((name) => BUILT_IN_CONFIDENCE[name] ?? 0);
  return { ranking, confidence: fitNamed(calibration, inputs, prior, CONFIDENCE_STRENGTH) };
}
