// Users' rescorers: their training, and their scores of whole translations.
import { linksOf, linkSource, linkTarget, sentenceCount, sentenceOf } from '../core/corpus.js';
import { DataError, messageOf } from '../core/errors.js';
import { allWords } from '../core/vocabulary.js';
import type { Rescorer } from '../engine/component.js';
import { allPairs, type AlignedTexts, type TrainingCorpus } from '../engine/prepared-corpus.js';
import type { Training } from '../engine/training.js';
import { isModifier } from '../text/marks.js';
import type { AlignedPair, Link, RescorerDefinition } from './define.js';
import { checkedValue } from './defined-feature.js';
import { blaming, pluginsOf, type PluginSettings } from './modules.js';
import { shownText } from './target-words.js';

const DEFAULT_DEPTH = 20;

export interface PluginParts {
  /** What each rescorer has learned, as JSON, by its name. */
  readonly learnedByPlugins?: Readonly<Record<string, string | undefined>>;
}

const pairOf = (source: readonly string[], target: readonly string[], links: readonly Link[]): AlignedPair => ({
  source: source.map(shownText),
  target: target.map((word) => ({ text: shownText(word), isModifier: isModifier(word) })),
  links,
});

function* pairsOf({ source, target, alignment }: AlignedTexts): Generator<AlignedPair> {
  const [sourceWords, targetWords] = [allWords(source.vocabulary), allWords(target.vocabulary)];
  for (let sentence = 0; sentence < sentenceCount(source); sentence++) {
    yield pairOf(
      Array.from(sentenceOf(source, sentence), (id) => sourceWords[id]),
      Array.from(sentenceOf(target, sentence), (id) => targetWords[id]),
      Array.from(linksOf(alignment, sentence), (link) => [linkSource(link), linkTarget(link)]),
    );
  }
}

export async function trainRescorers(corpus: TrainingCorpus, training: Training<PluginSettings>): Promise<PluginParts> {
  const learned: [string, string | undefined][] = [];
  for (const definition of await pluginsOf('rescorer', training.settings, training.plugins ?? [])) {
    if (!definition.train) continue;
    try {
      const pairs = { [Symbol.iterator]: () => pairsOf(allPairs(corpus)) };
      learned.push([definition.name, JSON.stringify(await definition.train(pairs), onlyJson)]);
    } catch (error) {
      throw new DataError(`the training of "${definition.name}" failed: ${messageOf(error)}`);
    }
  }
  return learned.length > 0 ? { learnedByPlugins: Object.fromEntries(learned) } : {};
}

/** These would be stored as empty objects. */
function onlyJson(_key: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) throw new Error('its result must be a JSON value');
  return value;
}

export function scorerOf(
  definition: RescorerDefinition<unknown>,
  parts: PluginParts,
): Pick<Rescorer, 'depth' | 'score'> {
  const json = definition.train && parts.learnedByPlugins?.[definition.name];
  const part: unknown = json && JSON.parse(json);
  return {
    depth: definition.depth ?? DEFAULT_DEPTH,
    score: (source, drafts) =>
      drafts.map((draft) => {
        const links = draft.flatMap(({ sources }, to) => sources.map((from): Link => [from, to]));
        const words = draft.map(({ word }) => word);
        const pair = pairOf(source.words, words, links);
        return [blaming(`the rescorer "${definition.name}"`, () => checkedValue(definition.score(pair, part)))];
      }),
  };
}
