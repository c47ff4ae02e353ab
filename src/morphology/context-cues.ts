// What the profile says about neighbouring tags, before anything is learned.
import type { MorphologyProfile } from './profile.js';
import { isOpenClass, parseTag, tagSatisfies, valuesAgree } from './tags.js';

/** Stands for the tag before a sentence's first word. */
export const START = 'START';

const UNEXPECTED = 0.15;
const DISAGREEING = 0.15;
const AGREEMENT_FEATURES = ['Case', 'Gender', 'Number'];

function disagree(previous: string, next: string): boolean {
  const [first, second] = [parseTag(previous), parseTag(next)];
  if ((first.upos !== 'DET' && first.upos !== 'ADJ') || (second.upos !== 'NOUN' && second.upos !== 'ADJ')) return false;
  return AGREEMENT_FEATURES.some((name) => {
    const [a, b] = [first.features[name], second.features[name]];
    return a !== undefined && b !== undefined && !valuesAgree(a, b);
  });
}

/** A function that gives 1 for a tag that may well follow `previous`, and less for one that seldom does. */
export function cuesAfter({ follows }: MorphologyProfile, previous: string): (next: string) => number {
  const keys = Object.keys(follows).filter((key) =>
    previous === START || key === START ? key === previous : tagSatisfies(previous, key),
  );
  // The most specific rule holds.
  const expected = follows[keys.sort((a, b) => b.length - a.length)[0]] as readonly string[] | undefined;
  return (next) => {
    if (!isOpenClass(parseTag(next).upos)) return 1;
    const fits = expected?.some((wanted) => tagSatisfies(next, wanted)) ?? true;
    return (fits ? 1 : UNEXPECTED) * (disagree(previous, next) ? DISAGREEING : 1);
  };
}
