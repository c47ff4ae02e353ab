// Decides whether a space stands between two words of a translation, from the source and the memory's habits.
import { hashPair, hashText } from '../../core/hash.js';
import { classify, Examples, trainClassifier, type Classifier } from '../../learn/classifier.js';
import { INNER_HYPHEN } from '../marks.js';
import { CLOSE_QUOTE, COPIED, ELLIPSIS, isLexical, OPEN_QUOTE, type Token } from '../token.js';
import type { SourceView, TargetWord } from './sentence-view.js';

const [TIGHT, SPACED, UNSURE] = [0, 1, 2];
const CLOSES = new Set([...'.,:;!?)]}/', CLOSE_QUOTE, ELLIPSIS]);
const OPENS = new Set([...'([{/¿¡', OPEN_QUOTE]);

/** Answers that never depend on habit. */
function certainGap(left: TargetWord, right: TargetWord): number {
  if (right.glued || left.word === INNER_HYPHEN || right.word === INNER_HYPHEN) return TIGHT;
  if (right.word.length > 1 && right.word[0] === "'" && isLexical(right.word.slice(1))) return TIGHT;
  if (isLexical(left.word) && isLexical(right.word)) return left.word.endsWith("'") ? TIGHT : SPACED;
  return UNSURE;
}

/** The source token that is the same as the word, or -1. */
function twinOf({ tokens }: SourceView, { word, sources, copyOf }: TargetWord): number {
  return copyOf ?? sources.find((at) => tokens[at].word === word) ?? -1;
}

interface GapQuestion {
  readonly features: number[];
  readonly rule: number;
  /** The source's own space, if the two words stood side by side there. */
  readonly sourceSpace: string | undefined;
}

function gapQuestion(source: SourceView, target: readonly TargetWord[], index: number): GapQuestion {
  const { tokens } = source;
  const [left, right] = [target[index - 1], target[index]];
  const leftTwin = isLexical(left.word) ? -1 : twinOf(source, left);
  const rightTwin = isLexical(right.word) ? -1 : twinOf(source, right);
  const gapBefore = (at: number): number =>
    at <= 0 || at >= tokens.length ? UNSURE : tokens[at].space ? SPACED : TIGHT;
  const sameKind = (word: string, at: number): boolean =>
    tokens[at]?.word === word || (isLexical(word) && tokens[at] !== undefined && isLexical(tokens[at].word));
  let place = -1;
  if (rightTwin > 0 && sameKind(left.word, rightTwin - 1)) place = rightTwin;
  else if (leftTwin >= 0 && sameKind(right.word, leftTwin + 1)) place = leftTwin + 1;
  const inSource = gapBefore(place);
  const byHabit = CLOSES.has(right.word) || OPENS.has(left.word) ? TIGHT : SPACED;
  const kindOf = ({ word }: TargetWord): number => (isLexical(word) ? 0 : hashText(word));
  const kinds = hashPair(kindOf(left), kindOf(right));
  const nearby = (leftTwin < 0 ? UNSURE : gapBefore(leftTwin + 1)) * 3 + gapBefore(rightTwin);
  const features = [
    hashPair(1, inSource * 2 + byHabit),
    hashPair(hashPair(2, kinds), inSource),
    hashPair(hashPair(3, kinds), inSource * 9 + nearby),
    hashPair(hashPair(4, kindOf(left)), inSource * 9 + nearby),
    hashPair(hashPair(5, kindOf(right)), inSource * 9 + nearby),
    hashPair(hashPair(hashPair(6, hashText(left.word)), hashText(right.word)), inSource),
    hashPair(hashPair(7, kinds), inSource * 16 + source.cases[0] * 2 + +(index === target.length - 1)),
  ];
  return { features, rule: inSource === UNSURE ? byHabit : inSource, sourceSpace: tokens[place]?.space };
}

export class SpacingLearner {
  private readonly examples: Examples = new Examples();

  observe(source: SourceView, target: readonly TargetWord[], written: readonly Token[]): void {
    for (let index = 1; index < target.length; index++) {
      if (certainGap(target[index - 1], target[index]) !== UNSURE) continue;
      const { features, rule } = gapQuestion(source, target, index);
      this.examples.add(features, rule, written[index].space ? SPACED : TIGHT);
    }
  }

  finish(base?: Classifier): Classifier {
    return trainClassifier(this.examples, 2, 3, base);
  }
}

/** The white space before the word at `index`, which must not be the first. */
export function spaceBefore(
  model: Classifier | undefined,
  source: SourceView,
  target: readonly TargetWord[],
  index: number,
): string {
  const [left, right] = [target[index - 1], target[index]];
  const certain = certainGap(left, right);
  if (certain === TIGHT) return '';
  if (left.copyOf !== undefined && right.copyOf === left.copyOf + 1) return source.tokens[right.copyOf].space;
  if (certain === SPACED) return ' ';
  const { features, rule, sourceSpace } = gapQuestion(source, target, index);
  // A tag may stand for anything, a line break or a piece of a word, so habit says nothing about it.
  const isTag = left.word === COPIED.tag || right.word === COPIED.tag;
  const label = model && !isTag ? classify(model, features, rule) : rule;
  return label === TIGHT ? '' : sourceSpace || ' ';
}
