// A term's candidates by patterns, with all their features: cut, look up, apply patterns, count in the target text.
import { Joiner } from '../compounds/joiner.js';
import type { Morphologies } from '../engine/model.js';
import type { ModelData } from '../pipeline/components.js';
import { INNER_HYPHEN } from '../text/marks.js';
import { isLexical, type Token } from '../text/token.js';
import { Chart, type ChartTools, type Item } from './chart.js';
import { measure, type CorpusMeasures } from './corpus-measures.js';
import { EvidenceFinder } from './evidence.js';
import { FeatureSpace, weighted, WHOLE } from './features.js';
import { TermCutter } from './lattice.js';
import { PartOptions } from './part-options.js';
import { openModifiers, writerFor } from './spelling.js';
import type { TermModel } from './term-model.js';
import { TextCounts } from './text-counts.js';
import { WordForms } from './word-forms.js';

export interface Composed extends Item {
  readonly measures: CorpusMeasures;
}

/** Longer terms are left to the decoder. */
const MAX_WORDS = 5;
/** Keeps the logarithm of a CTQ of 0 finite, and the feature near 0. */
const LEAST_CTQ = 1e-12;

/** Whether the term is a few words with nothing between them but spaces and hyphens. */
function isPlainTerm(tokens: readonly Token[]): boolean {
  const isHyphen = (at: number): boolean => tokens[at].word === INNER_HYPHEN && at > 0 && at + 1 < tokens.length;
  const words = tokens.filter(({ word }) => isLexical(word) && !/[ -]/.test(word)).length;
  return words > 0 && words <= MAX_WORDS && words + tokens.filter((_, at) => isHyphen(at)).length === tokens.length;
}

export class Composer {
  readonly tools: ChartTools;
  private readonly cutter: TermCutter;

  constructor(
    model: ModelData,
    morphology: Morphologies,
    { text, patterns, learned, correspondences }: Omit<TermModel, 'mined'>,
  ) {
    const { sourceCompounds, targetCompounds } = model.parts;
    const [source, target] = [new WordForms(morphology.source), new WordForms(morphology.target)];
    const counts = new TextCounts(text, (word) => target.isContent(word));
    const languages = { source, target, counts, joiner: targetCompounds && new Joiner(targetCompounds) };
    const finder = new EvidenceFinder(model, source, target);
    const templates = [...patterns.compounds, ...patterns.phrases].flatMap(({ write }) => write);
    const space = new FeatureSpace(templates.map((template) => template.text));
    const options = new PartOptions(finder, languages, space, correspondences);
    const weights = space.weightsOf(learned?.ranking);
    this.tools = { ...languages, finder, options, patterns, space, weights, writer: writerFor(languages) };
    this.cutter = new TermCutter(finder, source, sourceCompounds && new Joiner(sourceCompounds));
  }

  /** From now on, works as if the training data lacked these sentences. */
  hide(sentences: readonly number[]): void {
    this.tools.counts.hide(sentences);
    this.tools.finder.hide(sentences);
    this.tools.options.forget();
  }

  /** `prescribe` gives the glossary's translation of a phrase. Several candidates may have the same form. */
  compose(tokens: readonly Token[], prescribe: (phrase: string) => string | undefined = () => undefined): Composed[] {
    if (!isPlainTerm(tokens)) return [];
    const { tools } = this;
    return new Chart(this.cutter.latticeOf(tokens, prescribe), tools).candidates().map((item) => {
      const measures = measure(item, tools);
      const features = item.features.slice();
      if (item.built) {
        features[WHOLE.seen] = +(measures.frequency > 0);
        features[WHOLE.frequency] = Math.log1p(measures.frequency);
        features[WHOLE.seenInflected] = Math.log1p(measures.inflectedFrequency);
        features[WHOLE.modifierInPattern] = Math.log1p(measures.modifierInPattern);
        features[WHOLE.headInPattern] = Math.log1p(measures.headInPattern);
        features[WHOLE.ctq] = Math.log10(1 + measures.ctq / LEAST_CTQ);
        for (const word of tools.joiner ? openModifiers(item.form, tools) : []) {
          features[WHOLE.openNoun] += tools.target.of(word).noun;
          features[WHOLE.openUnseen] += +(tools.counts.count(tools.counts.idsOf(word)) === 0);
        }
      }
      return {
        form: item.form,
        parts: item.parts,
        built: item.built,
        features,
        measures,
        score: weighted(tools.weights, features),
      };
    });
  }
}
