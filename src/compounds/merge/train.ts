// Teaches the labellers: from the split training text, and then from the decoder's own output.
import { sentenceCount, sentenceOf, type Text } from '../../core/corpus.js';
import { allWords } from '../../core/vocabulary.js';
import { INNER_HYPHEN } from '../../text/marks.js';
import type { CompoundModel } from '../model.js';
import { countJoins } from './counts.js';
import { APART, Chains, CLOSED, HYPHENATED, LINKED, trainCrf, type Crf } from './crf.js';
import { GapFeatures, UNTAGGED_FEATURES } from './features.js';
import { Merger, viewOf, type MergeModel, type MergerName } from './merger.js';
import { forEachRun, Parts, type WordPart } from './parts.js';

/** A longer text is sampled down to about this many words. */
const MAX_TOKENS = 1_000_000;
const EPOCHS = 3;
/** One sentence in this many loses its joints and hyphens, so that the labeller learns to put them back. */
const BARE_SENTENCES = 4;
const UNLABELLED = -1;

/** A sentence of the split text as it would be written with its parts apart, and the label after each word. */
function takeApart(sentence: readonly WordPart[], parts: Parts, bare: boolean): [WordPart[], number[]] {
  const words: WordPart[] = [];
  const labels: number[] = [];
  sentence.forEach((part, at) => {
    if (bare && part.word === INNER_HYPHEN && sentence[at - 1]?.mayLead && sentence[at + 1]?.mayFollow) {
      labels[labels.length - 1] = HYPHENATED;
      return;
    }
    const losesJoint = bare && part.marked && part.freeForm !== part.form;
    words.push(!part.marked ? part : parts.of(losesJoint ? part.freeForm : part.form));
    labels.push(losesJoint ? LINKED : part.marked ? CLOSED : APART);
  });
  return [words, labels];
}

export interface MergeTrainingInput {
  readonly compounds: CompoundModel;
  /** Split, with its modifiers marked. */
  readonly text: Text;
  /** For each word id of `text`. */
  readonly tags: Int32Array;
  readonly seed: number;
}

export function trainMergeModel({ compounds, text, tags, seed }: MergeTrainingInput): MergeModel {
  const counts = countJoins(text, tags);
  const parts = new Parts(compounds, counts);
  const known = allWords(text.vocabulary).map((word) => parts.of(word));
  const features = new GapFeatures(parts, 'words', new Chains());
  const stride = Math.max(1, text.tokens.length / MAX_TOKENS);
  for (let step = 0; step * stride < sentenceCount(text); step++) {
    const sentence: WordPart[] = [];
    for (const id of sentenceOf(text, Math.floor(step * stride))) sentence.push(known[id]);
    const [words, labels] = takeApart(sentence, parts, step % BARE_SENTENCES === 0);
    forEachRun(words, (first, last) => {
      for (let at = first; at < last; at++) features.addGap(words, at, labels[at], labels[at]);
      features.chains.endChain();
    });
  }
  const { chains } = features;
  return {
    counts,
    tagged: trainCrf(chains, { epochs: EPOCHS, seed }),
    untagged: trainCrf(chains, { epochs: EPOCHS, seed, featureLimit: UNTAGGED_FEATURES }),
  };
}

/** A translation and its reference, both in model words. */
export interface OutputExample {
  readonly output: readonly string[];
  readonly reference: readonly string[];
}

/** How the reference writes the two words, if it has them side by side. */
function labelInReference(left: WordPart, right: WordPart, reference: readonly WordPart[]): number {
  for (let at = 0; at + 1 < reference.length; at++) {
    const theirs = reference[at];
    const hyphenated = reference[at + 1].word === INNER_HYPHEN;
    if (reference[at + (hyphenated ? 2 : 1)]?.form !== right.form) continue;
    if (theirs.form === left.form) return hyphenated ? HYPHENATED : theirs.marked ? CLOSED : APART;
    if (theirs.marked && theirs.freeForm === left.freeForm) return LINKED;
  }
  return UNLABELLED;
}

/** The reference labels what it can, and the two heuristics the rest. They cannot judge two unmarked nouns. */
function labelOutput(left: WordPart, right: WordPart, reference: readonly WordPart[], rules: Merger): number {
  const label = labelInReference(left, right, reference);
  if (label !== UNLABELLED) return label;
  if (rules.tagsMatch(left, right) || rules.isListed(left, right)) return CLOSED;
  return left.marked || (left.isHead && right.isHead) ? UNLABELLED : APART;
}

export interface OutputTrainingInput {
  readonly compounds: CompoundModel;
  readonly model: MergeModel;
  readonly method: MergerName;
  readonly examples: readonly OutputExample[];
  readonly seed: number;
}

/** Goes on from what the text taught. */
export function trainOnOutput({ compounds, model, method, examples, seed }: OutputTrainingInput): Crf {
  const rules = new Merger(compounds, model, 'list-or-tags', {});
  const { parts } = rules;
  const features = new GapFeatures(parts, viewOf(method, true), new Chains());
  for (const example of examples) {
    const [words, reference] = [example.output, example.reference].map((side) => side.map((word) => parts.of(word)));
    forEachRun(words, (first, last) => {
      const labels = words.slice(first, last).map((left, k) => labelOutput(left, words[first + k + 1], reference, rules));
      if (labels.includes(UNLABELLED)) return;
      labels.forEach((label, k) => {
        const counted = labelInReference(words[first + k], words[first + k + 1], reference);
        features.addGap(words, first + k, label, counted === UNLABELLED ? undefined : counted);
      });
      features.chains.endChain();
    });
  }
  const start = method === 'crf-untagged' ? model.untagged : model.tagged;
  return trainCrf(features.chains, { epochs: EPOCHS, seed, start });
}
