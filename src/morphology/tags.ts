// A full tag is a universal part of speech and then features, sorted by name: `NOUN|Definite=Def|Number=Sing`.
import { isSymbol } from '../text/marks.js';
import { COPIED, copiedKind } from '../text/token.js';

// prettier-ignore
export const UPOS = [
  'X', 'ADJ', 'ADP', 'ADV', 'AUX', 'CCONJ', 'DET', 'INTJ', 'NOUN',
  'NUM', 'PART', 'PRON', 'PROPN', 'PUNCT', 'SCONJ', 'SYM', 'VERB',
] as const;

export type Upos = (typeof UPOS)[number];

export const isUpos = (name: string): name is Upos => (UPOS as readonly string[]).includes(name);

export type Features = Readonly<Record<string, string>>;

export interface Tag {
  readonly upos: Upos;
  readonly features: Features;
}

/** One way to read a word form. */
export interface Reading {
  readonly lemma: string;
  readonly tag: string;
  readonly probability: number;
}

export const isOpenClass = (upos: Upos): boolean =>
  upos === 'NOUN' || upos === 'VERB' || upos === 'ADJ' || upos === 'ADV';

const parsed = new Map<string, Tag>();

export function parseTag(tag: string): Tag {
  let result = parsed.get(tag);
  if (result === undefined) {
    const [upos, ...pairs] = tag.split('|');
    const features = Object.fromEntries(pairs.map((pair) => pair.split('=') as [string, string]));
    parsed.set(tag, (result = { upos: isUpos(upos) ? upos : 'X', features }));
  }
  return result;
}

/** From `Case=Gen|Number=Sing`. */
export const parseFeatures = (written: string = ''): Features => (written ? parseTag(`X|${written}`).features : {});

export const uposOf = (tag: string): Upos => parseTag(tag).upos;

export function makeTag(upos: Upos, features: Features): string {
  const pairs = Object.entries(features).map(([name, value]) => `${name}=${value}`);
  return [upos, ...pairs.sort()].join('|');
}

/** A value may list alternatives, as in `Gender=Fem,Masc`. */
export function valuesAgree(first: string, second: string): boolean {
  if (first === second) return true;
  if (!first.includes(',')) return second.includes(first) && second.split(',').includes(first);
  return first.split(',').some((value) => valuesAgree(value, second));
}

/** Whether `tag` has the part of speech of `wanted` and every one of its features. */
export function tagSatisfies(tag: string, wanted: string): boolean {
  const [has, wants] = [parseTag(tag), parseTag(wanted)];
  if (has.upos !== wants.upos) return false;
  for (const name in wants.features) if (!valuesAgree(has.features[name] ?? '', wants.features[name])) return false;
  return true;
}

/** A product over the wanted features: 1 for each that `features` has, `unstated` if it is silent, `clash` if it differs. */
export function featureFit(features: Features, wanted: Features, unstated: number, clash: number): number {
  let fit = 1;
  for (const name in wanted) {
    const value = features[name];
    if (value === undefined) fit *= unstated;
    else if (!valuesAgree(value, wanted[name])) fit *= clash;
  }
  return fit;
}

const NUMBER_SYMBOLS: readonly string[] = [COPIED.one, COPIED.number, COPIED.count];

/** The tag of a number, a punctuation mark or a copied symbol; undefined for a word with letters. */
export function tagOfNonWord(word: string): string | undefined {
  const first = word.charCodeAt(0);
  if (first >= 97 && first <= 122) return undefined;
  if (NUMBER_SYMBOLS.includes(word)) return 'NUM';
  if (isSymbol(word)) return copiedKind(word) > 0 ? 'SYM' : 'PUNCT';
  if (/\p{L}/u.test(word)) return undefined;
  return /\p{N}/u.test(word) ? 'NUM' : /\p{P}/u.test(word) ? 'PUNCT' : 'SYM';
}
