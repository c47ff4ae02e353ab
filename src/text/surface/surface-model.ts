// From model words back to text: case, spacing and the style of marks, all learned from the memory.
// With no model, plain rules and the source decide.
import { linkSource, linkTarget } from '../../core/corpus.js';
import type { Classifier } from '../../learn/classifier.js';
import { INNER_HYPHEN } from '../marks.js';
import type { WrittenToken } from '../markup.js';
import { isEscapedQuote } from '../quotes.js';
import { CLOSE_QUOTE, ELLIPSIS, OPEN_QUOTE, type Token } from '../token.js';
import { CaseLearner, restoreCase, type CaseModel } from './casing.js';
import { SourceView, type TargetWord } from './sentence-view.js';
import { spaceBefore, SpacingLearner } from './spacing.js';
import { chooseStyle, StyleLearner, type StyleModel } from './styles.js';

export interface SurfaceModel {
  readonly casing: CaseModel;
  readonly spacing: Classifier;
  readonly quotes?: StyleModel;
  readonly ellipsis?: StyleModel;
}

export interface SurfaceExample {
  readonly source: readonly Token[];
  readonly target: readonly Token[];
  readonly links: Int32Array;
}

export function trainSurfaceModel(examples: Iterable<SurfaceExample>, base?: SurfaceModel): SurfaceModel {
  const casing = new CaseLearner();
  const spacing = new SpacingLearner();
  const quotes = new StyleLearner(OPEN_QUOTE);
  const ellipsis = new StyleLearner(ELLIPSIS);
  for (const { source, target, links } of examples) {
    const view = new SourceView(source);
    const words = target.map(({ word }) => ({ word, sources: [] as number[], copyOf: undefined, glued: false }));
    for (const link of links) words[linkTarget(link)].sources.push(linkSource(link));
    for (const learner of [casing, spacing, quotes, ellipsis]) learner.observe(view, words, target);
  }
  return {
    casing: casing.finish(base?.casing),
    spacing: spacing.finish(base?.spacing),
    quotes: quotes.finish(base?.quotes),
    ellipsis: ellipsis.finish(base?.ellipsis),
  };
}

/** For each opening quotation mark that is closed, the index of the closing one. */
function closingQuotes(target: readonly TargetWord[]): Map<number, number> {
  const closing = new Map<number, number>();
  const open: number[] = [];
  target.forEach(({ word }, index) => {
    if (word === OPEN_QUOTE) open.push(index);
    else if (word === CLOSE_QUOTE && open.length > 0) closing.set(open.pop() as number, index);
  });
  return closing;
}

/** One token for each word. A quotation mark with no partner gets no text. */
export function writeOut(
  model: SurfaceModel | undefined,
  source: SourceView,
  target: readonly TargetWord[],
): WrittenToken[] {
  const texts = target.map((word) => {
    if (word.copyOf !== undefined) return source.tokens[word.copyOf].text;
    if (word.word === ELLIPSIS) return chooseStyle(model?.ellipsis, source, word, ['…', ''])[0];
    if (word.word === OPEN_QUOTE || word.word === CLOSE_QUOTE) return '';
    return word.word === INNER_HYPHEN ? '-' : word.word;
  });
  for (const [open, close] of closingQuotes(target)) {
    // A text that escapes its quotation marks goes where plain ones may do harm.
    const styles = source.tokens.some(({ text }) => isEscapedQuote(text)) ? undefined : model?.quotes;
    [texts[open], texts[close]] = chooseStyle(styles, source, target[open], ['"', '"']);
  }
  restoreCase(model?.casing, source, target, texts);

  const visible = target.filter((_, index) => texts[index] !== '');
  let place = 0;
  return target.map(({ sources }, index) => {
    const text = texts[index];
    const space = text === '' || place++ === 0 ? '' : spaceBefore(model?.spacing, source, visible, place - 1);
    return { text, space, sources };
  });
}
