// Ways to spoil a translation. They use plain patterns of their own, and not the readers that the checks use.
import type { SegmentPair } from '../../src/core/corpus.js';
import type { Random } from '../../src/core/random.js';
import { listOf, type Language, type Languages } from '../../src/language/language.js';

/** Gives the spoiled translation, or undefined if the pair has nothing of the kind. */
type Planter = (pair: SegmentPair) => string | undefined;

const PLACEHOLDER = /%(?:\d\$)?l{0,2}[sdu]|%\d|\{\w+\}/g;
const TAG = /<\/\w+>|<\w+\/>/g;
const NUMBER = /(?<![\w%$.{-])\d+(?![\w$}])/g;
const ADDRESS = /https?:\/\/[\w./-]+\w|(?<=^| )(?:\/\w+){2,}|--[a-z][a-z-]+/g;
const LONG_WORD = /(?<=^| )\p{L}\p{Ll}{4,}(?= |[.,]?$)/gu;

const wordPattern = (words: readonly string[]): RegExp =>
  new RegExp(`(?<![^ ("«])(?:${words.join('|')})(?![^ .,])`, 'gi');

export const isNegated = (text: string, { negations }: Language): boolean =>
  /n['’]t\b/.test(text) || new RegExp(`(?<!\\p{L})(?:${listOf(negations).join('|')})(?!\\p{L})`, 'iu').test(text);

export function faultPlanters(
  { source: from, target: to }: Languages,
  pairs: readonly SegmentPair[],
  random: Random,
): Record<string, Planter> {
  const pick = <Item>(items: readonly Item[]): Item | undefined =>
    items.length > 0 ? items[random.below(items.length)] : undefined;
  /** Changes one match of the pattern, among those that `fits`. */
  const change = (
    text: string,
    pattern: RegExp,
    into: (found: string) => string,
    fits: (found: string) => boolean = () => true,
  ): string | undefined => {
    const match = pick([...text.matchAll(pattern)].filter(([found]) => fits(found)));
    if (!match) return undefined;
    return (text.slice(0, match.index) + into(match[0]) + text.slice(match.index + match[0].length))
      .replace('  ', ' ')
      .trim();
  };
  const copied =
    (pattern: RegExp, into: (found: string) => string): Planter =>
    ({ source, target }) =>
      change(target, pattern, into, (found) => source.includes(found));
  const negations = listOf(to.negations);
  const functionWords = listOf(to.functionWords);
  const isContent = (word: string): boolean => !functionWords.includes(word.toLowerCase());
  const vocabulary = pairs.flatMap(({ target }) => target.match(LONG_WORD) ?? []).filter(isContent);
  return {
    'negation dropped': ({ source, target }) =>
      isNegated(source, from) ? change(target, wordPattern(negations), () => '') : undefined,
    'negation added': ({ target }) =>
      wordPattern(negations).test(target) ? undefined : change(target, / /g, () => ` ${negations[0]} `),
    'number changed': copied(NUMBER, (found) => String(Number(found) + 1 + random.below(8))),
    'number dropped': copied(NUMBER, () => ''),
    'placeholder dropped': copied(PLACEHOLDER, () => ''),
    'placeholder changed': copied(PLACEHOLDER, (found) =>
      found.endsWith('}') ? found.replace('}', '1}') : found.replace(/.$/, 'x'),
    ),
    'placeholder doubled': copied(PLACEHOLDER, (found) => `${found} ${found}`),
    'tag dropped': copied(TAG, () => ''),
    'address or option changed': copied(ADDRESS, (found) => found.slice(0, -2)),
    'left untranslated': ({ source }) => (source.split(' ').length >= 4 ? source : undefined),
    'second half dropped': ({ target }) =>
      target.length >= 60 ? target.slice(0, target.lastIndexOf(' ', target.length / 2)) : undefined,
    'content word dropped': ({ target }) =>
      target.includes(' ') ? change(target, LONG_WORD, () => '', isContent) : undefined,
    'content word added': ({ target }) => change(target, / /g, () => ` ${pick(vocabulary)} `),
  };
}
