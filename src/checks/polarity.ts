// A translation must negate as often as its source does, though it may do so in other words.
import type { Finding } from '../core/warning.js';
import { withoutMark } from '../text/marks.js';
import { exceeds, EXPLICIT, IMPLIED, PLAIN, polarityOf, STRONG } from '../text/negation.js';
import type { Lexicon } from './lexicon.js';
import { quoted, type Side } from './side.js';

const LEAST_STEM = 3;

/**
 * A target word that may imply a negation answers none if it is there to translate a plain word: "tom" for "blank".
 * The source gets no such discount, since "mismatch" is rightly "stämmer inte".
 */
function discounted(source: Side, sourceForces: readonly number[], target: Side, lexicon?: Lexicon): number[] {
  // "feilkode" begins with the translation of "error". "ugyldig" only holds that of "valid", and negates it.
  const translates = (word: string, other: string): boolean =>
    word === other ||
    (lexicon?.translationsOf(word) ?? [])
      .slice(0, 3)
      .some((usual) => usual === other || (usual.length >= LEAST_STEM && other.startsWith(usual)));
  return target.reading.negation.forcesOf(target.words).map((force, at) => {
    const partners =
      force === IMPLIED ? sourceForces.filter((_, from) => translates(source.words[from], target.words[at])) : [];
    return partners.length > 0 && partners.every((own) => own === PLAIN) ? PLAIN : force;
  });
}

export function checkPolarity(source: Side, target: Side, lexicon?: Lexicon): Finding[] {
  const [from, to] = [source.reading.negation, target.reading.negation];
  if (!from.isKnown || !to.isKnown || !(from.isIn(source.words) || to.isIn(target.words))) return [];
  const sourceForces = from.forcesOf(source.words);
  const targetForces = discounted(source, sourceForces, target, lexicon);
  const [given, found] = [polarityOf(sourceForces), polarityOf(targetForces)];
  const isLost = exceeds(given, found);
  if (!isLost && !exceeds(found, given)) return [];
  const [side, forces] = isLost ? [source, sourceForces] : [target, targetForces];
  const negations = quoted(side.tokens.filter((_, at) => forces[at] >= STRONG).map(({ text }) => text));
  const message = isLost
    ? `The translation may have lost a negation: ${negations}`
    : `The translation has a negation that the source lacks: ${negations}`;
  const isIn = (words: readonly string[], translation: readonly string[]): boolean => {
    const [own, other] = [from.forcesOf(words), to.forcesOf(translation.map(withoutMark))];
    const [left, right] = [polarityOf(own), polarityOf(other)];
    const isWeakened = isLost && own.includes(EXPLICIT) && right.strong === 0;
    return isWeakened || exceeds(left, right) || exceeds(right, left);
  };
  return [{ kind: 'polarity', message, isIn }];
}
