// A translation must negate as often as its source does, though it may do so in other words.
import type { Finding } from '../core/warning.js';
import { withoutMark } from '../text/marks.js';
import { exceeds, EXPLICIT, IMPLIED, PLAIN, polarityOf, STRONG } from '../text/negation.js';
import type { Lexicon } from './lexicon.js';
import { quoted, type Side } from './side.js';

/** A word that may imply a negation answers none if it is there to translate a plain word: "feil" for "error". */
function discount(own: Side, forces: number[], other: Side, otherForces: readonly number[], pairs: Pairs): void {
  own.words.forEach((word, at) => {
    if (forces[at] !== IMPLIED) return;
    const partners = otherForces.filter((_, index) => pairs(word, other.words[index]));
    if (partners.length > 0 && partners.every((force) => force === PLAIN)) forces[at] = PLAIN;
  });
}

const LEAST_STEM = 3;

type Pairs = (own: string, other: string) => boolean;

export function checkPolarity(source: Side, target: Side, lexicon?: Lexicon): Finding[] {
  const [from, to] = [source.reading.negation, target.reading.negation];
  if (!from.isKnown || !to.isKnown || !(from.isIn(source.words) || to.isIn(target.words))) return [];
  const [sourceForces, targetForces] = [from.forcesOf(source.words), to.forcesOf(target.words)];
  // "feilkode" begins with the translation of "error". "ugyldig" only holds that of "valid", and negates it.
  const translates: Pairs = (word, other) =>
    word === other ||
    (lexicon?.translationsOf(word) ?? [])
      .slice(0, 3)
      .some((usual) => usual === other || (usual.length >= LEAST_STEM && other.startsWith(usual)));
  const asRead = [...targetForces];
  discount(target, targetForces, source, sourceForces, (own, other) => translates(other, own));
  discount(source, sourceForces, target, asRead, translates);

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
