// The features of a candidate. Those of its parts and of the patterns that join them add up.
// The built-in weights are near the means of those learned from four software memories. Training starts from them.
import type { NamedWeights } from './term-model.js';

/** Of one part's translation, with the built-in weights for a modifier and for a head. Chances are logarithms. */
const PART_WEIGHTS = {
  part: [-0.8, 0],
  /** The chance of the target lemma given the source lemma: in all, and in ever more similar uses. */
  forward: [-0.2, -0.2],
  sameSourcePlace: [0.1, -0.1],
  sameTargetPlace: [0.2, 0.4],
  sameSourceForm: [0.2, 0.4],
  inShortSegments: [0.6, 0.5],
  /** The same chance in the sentences that hold the term's other words, as a share of the plain one. */
  nearOtherWords: [0.6, 0.5],
  backward: [0.3, 0.2],
  /** The chance of this form of the lemma: by its uses, and by the rules of joints and citation forms. */
  formByUse: [1, 1],
  formByRule: [0.1, 0],
  rare: [-0.9, -0.5],
  unseenLemma: [-0.5, -0.5],
  sourceFrequency: [-0.1, 0],
  noun: [0.1, 1],
  adjective: [0.4, 0],
  /** The source word's chance of being each of these, if its translation is bound. */
  boundAdjective: [-1, 0],
  boundParticiple: [-3, 0],
  /** The chance that this translation is, or is not, bound to the next word. */
  binding: [0.6, 0],
  similarSpelling: [0.1, -0.1],
  sameSpelling: [-0.1, -0.5],
  severalSourceWords: [0, 0.2],
  severalTargetWords: [-0.8, -0.5],
  copied: [-3.4, -3.4],
  dictionary: [2, 2],
  /** Over a base: the chance in the user's own pairs as a share of the plain one. */
  inOwnPairs: [0.8, 0.8],
  /** An unknown word in the target's spelling; its chance among such spellings; and whether any text has it. */
  respelled: [-3, -3],
  spelling: [1, 1],
  respelledExists: [2.5, 2.5],
  /** For a part of a source compound: the chance of its joint, and whether it is short enough to be there by chance. */
  sourceJoint: [0.5, 0],
  shortSource: [-1, -1],
} as const;

const WHOLE_WEIGHTS = {
  pattern: 0.9,
  inflection: 0.9,
  /** Frequencies in the target text. */
  seen: 0.2,
  frequency: 0.2,
  seenInflected: 0.7,
  innerFrequency: 0.9,
  modifierInPattern: 0.3,
  headInPattern: 0.3,
  ctq: 0,
  /** A modifier that is a compound itself, and ends in a link. */
  linkAfterCompound: 0.2,
  openInsideCompound: -1.4,
  /** In a language that compounds: the chance that a word with a space before the next content word is a noun. */
  openNoun: -3,
  /** Such a word that the target text lacks. */
  openUnseen: -3,
  repeatedWord: -1.9,
  /** The parts' translations in the same sentences of the memory. */
  together: 0.1,
} as const;

export type PartFeature = keyof typeof PART_WEIGHTS;
export type WholeFeature = keyof typeof WHOLE_WEIGHTS;

const PART_FEATURES = Object.keys(PART_WEIGHTS) as PartFeature[];
const WHOLE_FEATURES = Object.keys(WHOLE_WEIGHTS) as WholeFeature[];

const indexOf = <Name extends string>(names: readonly Name[], first: number): Readonly<Record<Name, number>> =>
  Object.fromEntries(names.map((name, index) => [name, first + index])) as Record<Name, number>;

export const MODIFIER = indexOf(PART_FEATURES, 0);
export const HEAD = indexOf(PART_FEATURES, PART_FEATURES.length);
export const WHOLE = indexOf(WHOLE_FEATURES, 2 * PART_FEATURES.length);

const FIXED_WEIGHTS: NamedWeights = Object.fromEntries([
  ...PART_FEATURES.map((name) => [`modifier.${name}`, PART_WEIGHTS[name][0]]),
  ...PART_FEATURES.map((name) => [`head.${name}`, PART_WEIGHTS[name][1]]),
  ...Object.entries(WHOLE_WEIGHTS),
]);

/** The fixed features, and then one for each template. */
export class FeatureSpace {
  readonly names: readonly string[];
  private readonly templates: ReadonlyMap<string, number>;

  constructor(templates: Iterable<string>) {
    const [fixed, texts] = [Object.keys(FIXED_WEIGHTS), [...new Set(templates)]];
    this.names = [...fixed, ...texts.map((text) => `template ${text}`)];
    this.templates = new Map(texts.map((text, index) => [text, fixed.length + index]));
  }

  ofTemplate(text: string): number {
    return this.templates.get(text) ?? -1;
  }

  zeros(): number[] {
    return new Array<number>(this.names.length).fill(0.5).fill(0);
  }

  weightsOf(named: NamedWeights = FIXED_WEIGHTS): number[] {
    return this.names.map((name) => named[name] ?? FIXED_WEIGHTS[name] ?? 0);
  }
}

export function weighted(weights: ArrayLike<number>, features: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < features.length; index++) sum += weights[index] * features[index];
  return sum;
}

/** Chances in proportion to the exponentials of the scores. */
export function softmax(scores: readonly number[]): number[] {
  const best = Math.max(...scores);
  const shares = scores.map((score) => Math.exp(score - best));
  const total = shares.reduce((sum, share) => sum + share, 0);
  return shares.map((share) => share / total);
}
