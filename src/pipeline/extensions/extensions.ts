// Turns the user's patterns, formulas and modules into what the engine and training take.
import { Joiner } from '../../compounds/joiner.js';
import { isPlainWord } from '../../compounds/lexicon.js';
import type { CompoundModel } from '../../compounds/model.js';
import type { CustomSplitter } from '../../compounds/split-text.js';
import { Splitter } from '../../compounds/splitter.js';
import { wordId } from '../../core/vocabulary.js';
import type { FeatureSpec } from '../../decoder/feature.js';
import type { ModelSettings } from '../../model/settings.js';
import type { CustomMerger } from '../compounding/compounding.js';
import type { ModelData } from '../model.js';
import type { FeatureDefinition, SplitterContext, TaggedWord } from './define.js';
import { DefinedFeature } from './defined-feature.js';
import { formulaFeature, formulaMerger, formulaSplitter } from './formula-uses.js';
import { PatternCount } from './pattern-feature.js';
import { blaming, pluginsOf } from './plugins.js';
import type { FeatureSetting } from './settings.js';
import { parsePatterns } from './tag-pattern.js';
import { shownText, TargetWords, wordCounts } from './target-words.js';

const DEFAULT_WEIGHT = 0.1;

/** What the user adds to an engine. */
export interface Extensions {
  readonly features?: readonly FeatureSpec[];
  readonly merger?: CustomMerger;
  /** For the source side. */
  readonly splitter?: CustomSplitter;
}

/** The prefix keeps users' names apart from those of built-in features, present and future. */
function userFeature(name: string, weight: number | undefined, create: FeatureSpec['create']): FeatureSpec {
  return { name: `user.${name}`, defaultWeights: [weight ?? DEFAULT_WEIGHT], create };
}

async function loadFeatures({ settings, parts }: ModelData, plugins: readonly string[]): Promise<FeatureSpec[]> {
  const defined = (definition: FeatureDefinition<unknown>): FeatureSpec =>
    userFeature(
      definition.name,
      definition.weight,
      (offset, phrases) => new DefinedFeature(offset, phrases, definition, new TargetWords(parts), wordCounts(parts)),
    );
  const written = Object.entries(settings.features ?? {}).map(([name, setting]) => {
    const { pattern = [], formula, weight } = setting as FeatureSetting;
    if (formula !== undefined) return defined(formulaFeature(name, formula, weight));
    const patterns = parsePatterns(pattern);
    return userFeature(
      name,
      weight,
      (offset, phrases) => new PatternCount(offset, phrases, patterns, new TargetWords(parts)),
    );
  });
  return [...written, ...(await pluginsOf('feature', settings, plugins)).map(defined)];
}

async function loadMerger(
  { settings, parts }: ModelData,
  plugins: readonly string[],
): Promise<CustomMerger | undefined> {
  const [merger] =
    settings.mergeWhen === undefined
      ? await pluginsOf('merger', settings, plugins)
      : [formulaMerger(settings.mergeWhen)];
  if (!merger) return undefined;
  const counts = wordCounts(parts);
  return (words) => {
    const shown = words.map(({ word, tag }) => ({ text: shownText(word), tag }) as TaggedWord);
    return blaming(`the merger "${merger.name}"`, () => merger.merge(shown, counts));
  };
}

/** The user's own splitter for the language of `model`, if the settings have one. */
export async function loadSplitter(
  model: CompoundModel,
  language: string,
  settings: ModelSettings,
  plugins: readonly string[] = [],
): Promise<CustomSplitter | undefined> {
  const { splitScore } = settings;
  const [splitter] =
    splitScore === undefined ? await pluginsOf('splitter', settings, plugins) : [formulaSplitter(splitScore, model)];
  if (!splitter) return undefined;
  const [builtIn, joiner] = [new Splitter(model), new Joiner(model)];
  const context: SplitterContext = {
    language,
    frequency: (word) => model.lexicon.counts[wordId(model.lexicon.vocabulary, word)],
    builtIn: (word) => builtIn.splitForTranslation(word).map(({ form }) => form),
  };
  const split: CustomSplitter['split'] = (word) => {
    const forms: unknown = splitter.split(word, context);
    if (!Array.isArray(forms) || forms.some((form) => typeof form !== 'string'))
      throw new Error(`it must return a list of strings, and for "${word}" it did not`);
    return forms.map((form: string, at) => {
      const base = at + 1 < forms.length && isPlainWord(form) ? joiner.freeForm(form) : form;
      return { form, base, link: form.startsWith(base) ? form.slice(base.length) : '' };
    });
  };
  return {
    profile: model.profile,
    split: (word) => (isPlainWord(word) ? blaming(`the splitter "${splitter.name}"`, () => split(word)) : []),
  };
}

export async function loadExtensions(model: ModelData, plugins: readonly string[]): Promise<Extensions> {
  const { sourceCompounds } = model.parts;
  return {
    features: await loadFeatures(model, plugins),
    merger: await loadMerger(model, plugins),
    splitter: sourceCompounds && (await loadSplitter(sourceCompounds, model.from, model.settings, plugins)),
  };
}
