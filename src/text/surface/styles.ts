// Chooses among the spellings of quotation marks, or of an ellipsis. A memory often mixes projects with different
// habits, so the choice looks at the source's words as well as at its own marks.
import { hashPair, hashText } from '../../core/hash.js';
import { classify, Examples, trainClassifier, type Classifier } from '../../learn/classifier.js';
import type { Token } from '../token.js';
import type { SourceView, TargetWord } from './sentence-view.js';

const MAX_STYLES = 8;
const MIN_OWN_EXAMPLES = 2;
const MAX_CONTEXT_WORDS = 24;

/** A mark and, for a quotation, the closing one. */
export type Style = readonly [mark: string, partner: string];

export interface StyleModel {
  /** Commonest first. */
  readonly styles: readonly Style[];
  readonly classifier: Classifier;
}

const styleOf = ({ text, partner }: Token): Style => [text, partner ?? ''];
const keyOf = (style: Style | undefined): string => style?.join(' ') ?? '';

function sourceStyle({ tokens }: SourceView, { word, sources }: TargetWord): Style | undefined {
  const twin =
    sources.map((at) => tokens[at]).find((token) => token.word === word) ?? tokens.find((token) => token.word === word);
  return twin && styleOf(twin);
}

function styleFeatures(source: SourceView, inSource: Style | undefined): number[] {
  const style = hashText(keyOf(inSource));
  const shape = source.cases[source.openers[0]] * 2 + +(source.tokens.at(-1)?.word === '.');
  const features = [hashPair(1, 0), hashPair(2, style), hashPair(hashPair(3, style), shape)];
  features.push(hashPair(hashPair(4, style), shape * 16 + Math.min(source.tokens.length >> 2, 15)));
  for (const word of new Set(source.hashes.slice(0, MAX_CONTEXT_WORDS)))
    features.push(hashPair(hashPair(5, style), word));
  return features;
}

const ruleLabel = (styles: readonly Style[], inSource: Style | undefined): number =>
  styles.findIndex((style) => keyOf(style) === keyOf(inSource));

export class StyleLearner {
  private readonly seen: { features: number[]; inSource: Style | undefined; truth: Style }[] = [];

  constructor(private readonly symbol: string) {}

  observe(source: SourceView, target: readonly TargetWord[], written: readonly Token[]): void {
    // One example a sentence: the rest would only repeat it.
    const index = target.findIndex(({ word }) => word === this.symbol);
    if (index < 0) return;
    const inSource = sourceStyle(source, target[index]);
    this.seen.push({ features: styleFeatures(source, inSource), inSource, truth: styleOf(written[index]) });
  }

  /** A user's few examples say more of their style than all of a base's. */
  finish(base?: StyleModel): StyleModel | undefined {
    if (base && this.seen.length < MIN_OWN_EXAMPLES) return base;
    const counts = new Map<string, { style: Style; count: number }>();
    for (const { truth } of this.seen)
      counts.set(keyOf(truth), { style: truth, count: (counts.get(keyOf(truth))?.count ?? 0) + 1 });
    const styles = [...counts.values()]
      .sort((a, b) => b.count - a.count)
      .slice(0, MAX_STYLES)
      .map(({ style }) => style);
    if (styles.length === 0) return undefined;
    const examples = new Examples();
    for (const { features, inSource, truth } of this.seen) {
      const label = ruleLabel(styles, truth);
      if (label >= 0) examples.add(features, ruleLabel(styles, inSource), label);
    }
    return { styles, classifier: trainClassifier(examples, styles.length, 4) };
  }
}

export function chooseStyle(
  model: StyleModel | undefined,
  source: SourceView,
  word: TargetWord,
  fallback: Style,
): Style {
  const inSource = sourceStyle(source, word);
  if (!model) return inSource ?? fallback;
  return model.styles[classify(model.classifier, styleFeatures(source, inSource), ruleLabel(model.styles, inSource))];
}
