// When the parts of a candidate are written together.
import { hasVowel } from '../compounds/spelling.js';
import { Writer, type Wording } from '../transfer/writer.js';
import type { Languages } from './part-options.js';

const SURELY_NOUN = 0.75;

/** Modifiers come with their joints, so the two are only put together. */
export function writerFor({ target, counts, joiner }: Languages): Writer {
  return new Writer(target.inflector, [], (modifier, head): Wording[] => {
    const needsHyphen = !modifier.endsWith('-') && (!hasVowel(head) || /\d/.test(head));
    const word = joiner ? joiner.join([needsHyphen ? `${modifier}-` : modifier, head]) : modifier + head;
    return joiner || counts.count(counts.idsOf(word)) > 0 ? [{ words: [word], probability: 1 }] : [];
  });
}

/** In a language that compounds, a noun with a space before the next noun is a spelling mistake. */
export function mustBeBound(modifier: string, { joiner, target }: Languages): boolean {
  return joiner !== undefined && target.isContent(modifier) && target.of(modifier).noun >= SURELY_NOUN;
}

export function isWrittenApart(phrase: string, languages: Languages): boolean {
  const words = phrase.split(' ');
  return words.slice(1).some((word, at) => mustBeBound(words[at], languages) && mustBeBound(word, languages));
}
