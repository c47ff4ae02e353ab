// Tag patterns such as `N-p N|N-p` or `DET[Definite=Def] ADJ !NOUN`.
import { UsageError } from '../../core/errors.js';
import { UPOS } from '../../morphology/tags.js';

/** Each element of a feature's patterns takes one bit of its state. */
const MAX_ELEMENTS = 30;
const REDUCED_TAGS = ['N-p', 'N', 'X'];
const EDGES = ['<s>', '</s>'];

/** A word's reduced and full tag. At the sentence's edges, both are `<s>` or `</s>`. */
export interface Tags {
  readonly tag: string;
  readonly fullTag: string;
}

export type Element = (tags: Tags) => boolean;

function parseTag(text: string): Element {
  if (text === '*') return ({ tag }) => !EDGES.includes(tag);
  const [, name, list] = /^([^[\]]+)(?:\[(\w+=\w+(?:,\w+=\w+)*)\])?$/.exec(text) ?? [];
  const isReduced = REDUCED_TAGS.includes(name) || EDGES.includes(name);
  if (!isReduced && !(UPOS as readonly string[]).includes(name)) {
    const known = [...new Set([...REDUCED_TAGS, ...UPOS, ...EDGES, '*'])].join(' ');
    throw new UsageError(`"${text}" is not a tag; the tags are ${known}, and features go as in NOUN[Number=Plur]`);
  }
  const wanted = list?.split(',') ?? [];
  return ({ tag, fullTag }) => {
    const [partOfSpeech, ...features] = fullTag.split('|');
    return (isReduced ? tag : partOfSpeech) === name && wanted.every((feature) => features.includes(feature));
  };
}

function parseElement(text: string): Element {
  const negated = text.startsWith('!');
  const choices = text.slice(+negated).split('|').map(parseTag);
  const matches: Element = (tags) => choices.some((choice) => choice(tags));
  return negated ? (tags) => !EDGES.includes(tags.tag) && !matches(tags) : matches;
}

export function parsePatterns(patterns: string | readonly string[]): Element[][] {
  const parsed = [patterns].flat().map((pattern) => {
    const elements = pattern.split(/\s+/).filter(Boolean);
    if (elements.length === 0) throw new UsageError('a pattern needs at least one tag');
    if (elements.slice(1).includes('<s>') || elements.slice(0, -1).includes('</s>'))
      throw new UsageError('<s> can stand only first in a pattern, and </s> only last');
    return elements.map(parseElement);
  });
  if (parsed.length === 0 || parsed.flat().length > MAX_ELEMENTS)
    throw new UsageError(`a feature's patterns must have 1 to ${MAX_ELEMENTS} tags in all`);
  return parsed;
}
