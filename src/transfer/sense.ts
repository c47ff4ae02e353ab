import type { Upos } from '../morphology/tags.js';
import type { Analysed, Template } from './pattern.js';

/** A translation in citation form. */
export interface Citation {
  readonly words: readonly string[];
  /** The part of speech as which it is inflected; with none it is written as it stands. */
  readonly upos?: Upos;
}

/** A translation made from those of a word's parts. The last part takes the word's inflection. */
export interface Construction {
  readonly template: Template;
  readonly parts: readonly Sense[];
  /** For a derived word, the part of speech as which the whole is inflected instead. */
  readonly upos?: Upos;
}

/** One reading of a source word or multiword entry, with one translation. */
export interface Sense extends Analysed {
  readonly probability: number;
  /** Undefined for a word that nothing translates, which a pattern may still match. */
  readonly translation?: Citation | Construction;
}

export const totalProbability = (items: readonly { readonly probability: number }[]): number =>
  items.reduce((sum, item) => sum + item.probability, 0);

/** Senses are copied by the million, and spelling out their fields is several times faster than spreading them. */
export function scaled(senses: readonly Sense[], factor: number | ((sense: Sense) => number)): Sense[] {
  return senses.map((sense) => {
    const { form, lemma, tag, probability, translation } = sense;
    return {
      form,
      lemma,
      tag,
      probability: probability * (typeof factor === 'number' ? factor : factor(sense)),
      translation,
    };
  });
}

/** Up to `limit` items, likeliest first, without those below `share` of the best. */
export function likeliest<T extends { readonly probability: number }>(
  items: readonly T[],
  limit: number,
  share: number,
): T[] {
  const sorted = items.toSorted((a, b) => b.probability - a.probability).slice(0, limit);
  return sorted.filter(({ probability }) => probability > 0 && probability >= sorted[0].probability * share);
}

export const isConstruction = (translation: Citation | Construction): translation is Construction =>
  'parts' in translation;
