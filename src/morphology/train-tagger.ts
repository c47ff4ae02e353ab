// Fits the tagger's two models by maximum likelihood, with AdaGrad. Each sentence is shown now with its capitals and
// now without, and rare words now and then lose their identity, so one model serves any case and unknown words.
import { IntList, toShared, withCapacity } from '../core/arrays.js';
import { PairIndex } from '../core/pair-index.js';
import { Random } from '../core/random.js';
import type { Treebank, TreebankWord } from './conllu.js';
import type { Guesser } from './guesser.js';
import {
  addContextFeatures,
  addTagFeatures,
  describeWord,
  plainWord,
  shapesOf,
  type WordType,
} from './tagger-features.js';
import { tagScore, type TaggerModel, type TagSet, type WeightTable } from './tagger.js';
import { makeTag, parseTag, UPOS } from './tags.js';

const EPOCHS = 4;
const LEARNING_RATE = 0.15;
/** Keeps AdaGrad's first steps short. */
const FIRST_SQUARE = 0.1;
/** A word seen n times loses its identity with probability this / (this + n). */
const WORD_DROPOUT = 0.5;
const FEATURE_DROPOUT = 0.15;
const SMALLEST_KEPT_WEIGHT = 0.02;
const PARTS = UPOS.length;
/** A smaller gradient is not worth a pass over the features. */
const NEGLIGIBLE = 0.002;
const KEPT_FEATURES = new Set('Case Definite Degree Gender Mood Number Person Poss Tense VerbForm Voice'.split(' '));

/** The word's tag, with the features that inflection and agreement need. */
export function fullTagOf({ upos, features }: TreebankWord): string {
  const all = Object.entries(parseTag(`${upos}|${features}`).features);
  return makeTag(upos, Object.fromEntries(all.filter(([name, value]) => KEPT_FEATURES.has(name) && value)));
}

function tagSetOf(names: readonly string[]): TagSet {
  const byUpos = UPOS.map((upos) => names.flatMap((name, tag) => (parseTag(name).upos === upos ? [tag] : [])));
  const columns: number[][] = [];
  for (const tags of byUpos) {
    const values: string[] = [];
    for (const tag of tags) {
      const own = names[tag].split('|').slice(1);
      columns[tag] = own.map((value) => (values.includes(value) ? values.indexOf(value) : values.push(value) - 1));
    }
  }
  return { names, byUpos, columns };
}

/** A weight table that grows as features turn up. */
class Learner {
  private readonly index: PairIndex = new PairIndex(1 << 16);
  private weights: Float32Array = new Float32Array(0);
  private squares: Float32Array = new Float32Array(0);

  constructor(private readonly width: number) {}

  /** Replaces the features from `start` on with the offsets of their rows. */
  locate(features: IntList, start: number, group: number): void {
    for (let i = start; i < features.length; i++)
      features.items[i] = this.index.add(features.items[i], group) * this.width;
    this.weights = withCapacity(this.weights, this.index.size * this.width);
    this.squares = withCapacity(this.squares, this.index.size * this.width);
  }

  score(rows: Int32Array, start: number, end: number, into: Float64Array): void {
    const { weights, width } = this;
    into.fill(0);
    for (let i = start; i < end; i++)
      for (let column = 0; column < width; column++) into[column] += weights[rows[i] + column];
  }

  update(rows: Int32Array, start: number, end: number, gradient: Float64Array): void {
    for (let column = 0; column < this.width; column++) {
      if (Math.abs(gradient[column]) < NEGLIGIBLE) continue;
      for (let i = start; i < end; i++) step(this.weights, this.squares, rows[i] + column, gradient[column]);
    }
  }

  /** Leaves out the rows that hardly moved. */
  freeze(): WeightTable {
    const { width } = this;
    const kept = new PairIndex();
    const weights = new Float32Array(this.index.size * width);
    this.index.forEach((feature, group, row) => {
      const values = this.weights.subarray(row * width, (row + 1) * width);
      if (values.some((value) => Math.abs(value) > SMALLEST_KEPT_WEIGHT))
        weights.set(values, kept.add(feature, group) * width);
    });
    return { rows: kept.freeze(), width, weights: toShared(weights, kept.size * width) };
  }
}

function step(weights: Float32Array, squares: Float32Array, at: number, gradient: number): void {
  squares[at] += gradient * gradient;
  weights[at] += (LEARNING_RATE * gradient) / Math.sqrt(squares[at] + FIRST_SQUARE);
}

function normalise(values: Float64Array): void {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  for (let i = 0; i < values.length; i++) values[i] /= sum;
}

function softmax(scores: Float64Array): void {
  let top = -Infinity;
  for (let i = 0; i < scores.length; i++) top = Math.max(top, scores[i]);
  for (let i = 0; i < scores.length; i++) scores[i] = Math.exp(scores[i] - top);
  normalise(scores);
}

interface Example {
  readonly types: readonly WordType[];
  readonly shapes: readonly number[];
  readonly counts: readonly number[];
  readonly parts: readonly number[];
  readonly tags: readonly number[];
}

class Trainer {
  private readonly parts: Learner = new Learner(PARTS);
  private readonly values: Learner;
  private readonly transitions: Float32Array = new Float32Array(PARTS * PARTS);
  private readonly transitionSquares: Float32Array = new Float32Array(PARTS * PARTS);
  private readonly features: IntList = new IntList();
  private readonly local: Float64Array[] = [];
  private readonly forward: Float64Array[] = [];
  private readonly valueScores: Float64Array;
  private readonly tagScores: readonly Float64Array[];

  constructor(
    private readonly tagSet: TagSet,
    private readonly random: Random,
  ) {
    this.valueScores = new Float64Array(Math.max(0, ...tagSet.columns.flat()) + 1);
    this.values = new Learner(this.valueScores.length);
    this.tagScores = tagSet.byUpos.map((tags) => new Float64Array(tags.length));
  }

  learn(written: Example): void {
    const example = this.random.next() < 0.5 ? written : { ...written, shapes: written.shapes.map(() => 0) };
    this.learnParts(example);
    for (let at = 0; at < example.types.length; at++) this.learnTag(example, at);
  }

  freeze(): TaggerModel {
    const { tagSet, parts, values, transitions } = this;
    return { tagSet, parts: parts.freeze(), transitions: toShared(transitions), values: values.freeze() };
  }

  private addFeatures({ types, shapes, counts }: Example, at: number): void {
    const { features, random } = this;
    const start = features.length;
    for (const feature of types[at].features) features.push(feature);
    addContextFeatures(types, shapes, at, random.next() > WORD_DROPOUT / (WORD_DROPOUT + counts[at]), features);
    let kept = start;
    for (let i = start; i < features.length; i++)
      if (random.next() >= FEATURE_DROPOUT) features.items[kept++] = features.items[i];
    features.length = kept;
  }

  private learnParts(example: Example): void {
    const { features, local, forward } = this;
    const { parts } = example;
    const passes = Float64Array.from(this.transitions).map(Math.exp);
    const starts = [(features.length = 0)];
    for (let at = 0; at < parts.length; at++) {
      this.addFeatures(example, at);
      starts.push(features.length);
      this.parts.locate(features, starts[at], 0);
      this.parts.score(features.items, starts[at], features.length, (local[at] ??= new Float64Array(PARTS)));
      softmax(local[at]);
      const reach = (forward[at] ??= new Float64Array(PARTS)).fill(at === 0 ? 1 : 0);
      for (let previous = 0; at > 0 && previous < PARTS; previous++) {
        const share = forward[at - 1][previous];
        for (let part = 0; part < PARTS; part++) reach[part] += share * passes[previous * PARTS + part];
      }
      // From here on `local` holds what the backward pass divides by.
      for (let part = 0; part < PARTS; part++) {
        const arriving = reach[part];
        reach[part] *= local[at][part];
        local[at][part] = arriving;
      }
      normalise(reach);
    }
    const transitionGradient = new Float64Array(PARTS * PARTS);
    const gradient = new Float64Array(PARTS);
    let [posterior, earlier] = [forward[parts.length - 1].slice(), new Float64Array(PARTS)];
    for (let at = parts.length - 1; at >= 0; at--) {
      for (let part = 0; part < PARTS; part++) gradient[part] = Number(part === parts[at]) - posterior[part];
      this.parts.update(features.items, starts[at], starts[at + 1], gradient);
      if (at === 0) break;
      earlier.fill(0);
      transitionGradient[parts[at - 1] * PARTS + parts[at]]++;
      for (let part = 0; part < PARTS; part++) {
        if (posterior[part] < NEGLIGIBLE ** 2) continue;
        for (let previous = 0; previous < PARTS; previous++) {
          const pair = previous * PARTS + part;
          const joint = (posterior[part] * forward[at - 1][previous] * passes[pair]) / local[at][part];
          earlier[previous] += joint;
          transitionGradient[pair] -= joint;
        }
      }
      [posterior, earlier] = [earlier, posterior];
    }
    transitionGradient.forEach((slope, pair) => step(this.transitions, this.transitionSquares, pair, slope));
  }

  private learnTag(example: Example, at: number): void {
    const { features, valueScores, tagSet } = this;
    const part = example.parts[at];
    const candidates = tagSet.byUpos[part];
    if (candidates.length === 1) return;
    features.length = 0;
    this.addFeatures(example, at);
    addTagFeatures(example.tags, example.parts, at, features);
    this.values.locate(features, 0, part);
    this.values.score(features.items, 0, features.length, valueScores);
    const scores = this.tagScores[part];
    for (let i = 0; i < candidates.length; i++) scores[i] = tagScore(tagSet.columns[candidates[i]], valueScores);
    softmax(scores);
    const gradient = valueScores.fill(0);
    for (let i = 0; i < candidates.length; i++) {
      const error = Number(candidates[i] === example.tags[at]) - scores[i];
      for (const column of tagSet.columns[candidates[i]]) gradient[column] += error;
    }
    this.values.update(features.items, 0, features.length, gradient);
  }
}

function examplesOf(treebank: Treebank, guesser: Guesser, tagIds: Map<string, number>): Example[] {
  const seen = new Map<string, { type: WordType; count: number }>();
  const sentences = treebank.map((sentence) =>
    sentence.map((word) => {
      const plain = plainWord(word.form);
      const entry = seen.get(plain) ?? { type: describeWord(plain, guesser), count: 0 };
      seen.set(plain, entry);
      entry.count++;
      const tag = fullTagOf(word);
      if (!tagIds.has(tag)) tagIds.set(tag, tagIds.size);
      return { entry, tag: tagIds.get(tag) as number };
    }),
  );
  return sentences.map((sentence, index) => ({
    types: sentence.map(({ entry }) => entry.type),
    counts: sentence.map(({ entry }) => entry.count),
    tags: sentence.map(({ tag }) => tag),
    shapes: shapesOf(treebank[index].map(({ form }) => form)),
    parts: treebank[index].map(({ upos }) => UPOS.indexOf(upos)),
  }));
}

export function trainTagger(treebank: Treebank, guesser: Guesser, seed: number): TaggerModel {
  const tagIds = new Map<string, number>();
  const examples = examplesOf(
    treebank.filter((sentence) => sentence.length > 0),
    guesser,
    tagIds,
  );
  const random = new Random(seed);
  const trainer = new Trainer(tagSetOf([...tagIds.keys()]), random);
  for (let epoch = 0; epoch < EPOCHS; epoch++) for (const example of random.shuffle(examples)) trainer.learn(example);
  return trainer.freeze();
}
