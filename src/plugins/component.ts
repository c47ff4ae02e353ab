// Turns the user's patterns, formulas and modules into what the engine and training take.
import type { z as zod } from 'zod';
import { Joiner } from '../compounds/joiner.js';
import { isPlainWord } from '../compounds/lexicon.js';
import type { CompoundModel } from '../compounds/model.js';
import type { CompoundParts, CustomMerger, OwnRules } from '../compounds/parts.js';
import type { CustomSplitter } from '../compounds/split-text.js';
import { Splitter } from '../compounds/splitter.js';
import { messageOf } from '../core/errors.js';
import { wordId } from '../core/vocabulary.js';
import type { FeatureSpec } from '../decoder/feature.js';
import type { Component } from '../engine/component.js';
import type { CoreSettings, ModelWith } from '../engine/model.js';
import type { FeatureDefinition, SplitterContext, TaggedWord } from './define.js';
import { DefinedFeature } from './defined-feature.js';
import { checkFormula, formulaFeature, formulaMerger, formulaSplitter } from './formula.js';
import { blaming, NAME_PATTERN, NAME_RULE, pluginsOf, type PluginSettings } from './modules.js';
import { scorerOf, trainRescorers, type PluginParts } from './rescorers.js';
import { parsePatterns, PatternCount } from './tag-pattern.js';
import { shownText, TargetWords, wordCounts } from './target-words.js';

const DEFAULT_WEIGHT = 0.1;

/** The prefix keeps users' names apart from those of built-in features, present and future. */
const named = (name: string, weight: number = DEFAULT_WEIGHT): Omit<FeatureSpec, 'create'> => ({
  name: `user.${name}`,
  defaultWeights: [weight],
});

function userFeature(name: string, weight: number | undefined, create: FeatureSpec['create']): FeatureSpec {
  return { ...named(name, weight), create };
}

async function loadFeatures(
  { settings, parts }: ModelWith<CompoundParts, PluginSettings>,
  plugins: readonly string[],
): Promise<FeatureSpec[]> {
  const defined = (definition: FeatureDefinition<unknown>): FeatureSpec =>
    userFeature(
      definition.name,
      definition.weight,
      (offset, phrases) => new DefinedFeature(offset, phrases, definition, new TargetWords(parts), wordCounts(parts)),
    );
  const written = Object.entries(settings.features ?? {}).map(([name, setting]) => {
    const { pattern = [], formula, weight } = setting;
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
  { settings, parts }: ModelWith<CompoundParts, PluginSettings>,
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
async function loadSplitter(
  model: CompoundModel,
  language: string,
  settings: CoreSettings & PluginSettings,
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

/** Turns a check that throws into a refinement. */
function passing<Value>(check: (value: Value) => unknown): (value: Value, context: zod.RefinementCtx) => void {
  return (value, context) => {
    try {
      check(value);
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
    }
  };
}

function schema(z: typeof zod): Record<string, zod.ZodType> {
  const formulaOver = (over: 'gap' | 'cut'): zod.ZodString =>
    z.string().superRefine(passing((text: string) => checkFormula(text, over)));
  const feature = z
    .strictObject({
      pattern: z.union([z.string(), z.array(z.string())]).superRefine(passing(parsePatterns)),
      formula: formulaOver('gap'),
      weight: z.number(),
    })
    .partial()
    .refine(({ pattern, formula }) => (pattern === undefined) !== (formula === undefined), {
      message: 'give either a "pattern" or a "formula"',
    });
  return {
    features: z
      .record(z.string(), feature)
      .refine((features) => Object.keys(features).every((name) => NAME_PATTERN.test(name)), { message: NAME_RULE }),
    splitScore: formulaOver('cut'),
    mergeWhen: formulaOver('gap'),
  };
}

export const ownCompoundRules: OwnRules = { splitter: loadSplitter, merger: loadMerger };

export const pluginsComponent: Component<PluginParts, PluginSettings, CompoundParts> = {
  name: 'plugins',
  settings: { defaults: {}, schema },
  parts: { learnedByPlugins: { version: 1 } },
  trainer: () => ({ train: trainRescorers }),
  open: async (model, plugins) => ({
    features: await loadFeatures(model, plugins),
    rescorers: (await pluginsOf('rescorer', model.settings, plugins)).map((rescorer) => ({
      ...named(rescorer.name, rescorer.weight),
      ...scorerOf(rescorer, model.parts),
    })),
  }),
};
