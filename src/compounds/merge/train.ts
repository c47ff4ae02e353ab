// Teaches the labellers: from the split training text, and then from the decoder's own output.
import { sentenceCount, type Text } from '../../core/corpus.js';
import { allWords } from '../../core/vocabulary.js';
import { INNER_HYPHEN } from '../../text/marks.js';
import type { CompoundModel } from '../model.js';
import { countJoins } from './counts.js';
import { APART, Chains, CLOSED, HYPHENATED, LINKED, trainCrf, type Crf } from './crf.js';
import { GapFeatures, type TagView } from './features.js';
import { labellerOf, Merger, viewOf, type MergeModel, type MergerName } from './merger.js';
import { forEachRun, Parts, type WordPart } from './parts.js';

const EPOCHS = 2;
/** One sentence in this many loses its joints and hyphens, so that the labeller learns to put them back. */
const BARE_SENTENCES = 4;
const UNLABELLED = -1;

/** A sentence of the split text as it would be written with its parts apart, and the label after each word. */
function takeApart(
  sentence: readonly WordPart[],
  parts: Parts,
  bare: boolean,
): { words: WordPart[]; labels: number[] } {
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
  return { words, labels };
}

export interface MergeTrainingInput {
  readonly compounds: CompoundModel;
  /** Split, with its modifiers marked. */
  readonly text: Text;
  /** For each word id of `text`. */
  readonly tags: Int32Array;
  /** The labeller without tags is trained only if this names it. */
  readonly method: MergerName;
  /** A longer text is sampled down to about this many words. The counts are always those of the whole. */
  readonly maxTokens: number;
  /** What learning goes on from. */
  readonly base?: MergeModel;
}

function trainOnText({ text, maxTokens }: MergeTrainingInput, parts: Parts, view: TagView, start?: Crf): Crf {
  const known = allWords(text.vocabulary).map((word) => parts.of(word));
  const features = new GapFeatures(parts, view, new Chains());
  const stride = Math.max(1, text.tokens.length / maxTokens);
  for (let step = 0; step * stride < sentenceCount(text); step++) {
    const sentence = Math.floor(step * stride);
    const split: WordPart[] = [];
    for (let at = text.starts[sentence]; at < text.starts[sentence + 1]; at++) split.push(known[text.tokens[at]]);
    const { words, labels } = takeApart(split, parts, step % BARE_SENTENCES === 0);
    forEachRun(words, (first, last) => {
      for (let at = first; at < last; at++) features.addGap(words, at, labels[at], labels[at]);
      features.chains.endChain();
    });
  }
  return trainCrf(features.chains, EPOCHS, start);
}

export function trainMergeModel(input: MergeTrainingInput): MergeModel {
  const counts = countJoins(input.text, input.tags, input.compounds, input.base?.counts);
  const parts = new Parts(input.compounds, counts);
  const untagged =
    input.method === 'crf-untagged' ? trainOnText(input, parts, 'none', input.base?.untagged) : undefined;
  return { counts, tagged: trainOnText(input, parts, 'words', input.base?.tagged), untagged };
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
}

/** Goes on from what the text taught. */
export function trainOnOutput({ compounds, model, method, examples }: OutputTrainingInput): Crf {
  const rules = new Merger(compounds, model, 'list-or-tags', {});
  const { parts } = rules;
  const features = new GapFeatures(parts, viewOf(method, true), new Chains());
  for (const example of examples) {
    const [words, reference] = [example.output, example.reference].map((side) => side.map((word) => parts.of(word)));
    forEachRun(words, (first, last) => {
      const labels = words
        .slice(first, last)
        .map((left, k) => labelOutput(left, words[first + k + 1], reference, rules));
      if (labels.includes(UNLABELLED)) return;
      labels.forEach((label, k) => {
        const counted = labelInReference(words[first + k], words[first + k + 1], reference);
        features.addGap(words, first + k, label, counted === UNLABELLED ? undefined : counted);
      });
      features.chains.endChain();
    });
  }
  return trainCrf(features.chains, EPOCHS, labellerOf(model, method));
}
