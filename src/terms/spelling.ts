// When the parts of a candidate are written together.
import { hasVowel } from '../compounds/spelling.js';
import { Writer, type Wording } from '../transfer/writer.js';
import type { Languages } from './part-options.js';

const ONLY_NOUN = 0.9;
const SURELY_NOUN = 0.75;
const MAY_BE = 0.25;

/** Modifiers come with their joints, so the two are only put together. */
export function writerFor({ target, counts, joiner }: Languages): Writer {
  return new Writer(target.realiser, [], (modifier, head): Wording[] => {
    const needsHyphen = !modifier.endsWith('-') && (!hasVowel(head) || /\d/.test(head));
    const word = joiner ? joiner.join([needsHyphen ? `${modifier}-` : modifier, head]) : modifier + head;
    return joiner || counts.count(counts.idsOf(word)) > 0 ? [{ words: [word], probability: 1 }] : [];
  });
}

/** In a language that compounds, a noun with a space before the next noun is a spelling mistake. */
export function mustBeBound(modifier: string, { joiner, source, target }: Languages, translates?: string): boolean {
  if (!joiner || !target.isContent(modifier)) return false;
  const { noun, adjective, pastParticiple } = target.of(modifier);
  if (translates === undefined || noun >= ONLY_NOUN) return noun >= SURELY_NOUN;
  // What translates a noun is a noun, though it looks like a verb, unless it may be an adjective.
  const sourceNoun = source.of(translates).noun;
  return noun >= SURELY_NOUN ? sourceNoun >= MAY_BE : sourceNoun >= SURELY_NOUN && adjective + pastParticiple < MAY_BE;
}

export function isWrittenApart(phrase: string, languages: Languages): boolean {
  const words = phrase.split(' ');
  return words.slice(1).some((word, at) => mustBeBound(words[at], languages) && mustBeBound(word, languages));
}

/** The content words that a space parts from a following one. */
export function openModifiers(phrase: string, { target }: Languages): string[] {
  const words = phrase.split(' ');
  return words.slice(0, -1).filter((word, at) => target.isContent(word) && target.isContent(words[at + 1]));
}
