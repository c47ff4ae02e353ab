// How parts change when they meet. A joint is known by its index in the profile's list; the index after the last
// stands for the profile's irregular stems.
import type { CompoundProfile, Joint } from './profile.js';

export const PLAIN_JOINT = 0;
const VOWELS = 'aeiouyæøåäöüáéíóúýàèêëïôœ';
const IS_VOWEL = Uint8Array.from({ length: 0x200 }, (_, code) => Number(VOWELS.includes(String.fromCharCode(code))));
const SHORTEST_STEM = 2;

export const isVowel = (letter: string = ''): boolean => IS_VOWEL[letter.charCodeAt(0)] === 1;
export const stemJoint = (profile: CompoundProfile): number => profile.joints.length;
export const jointCount = (profile: CompoundProfile): number => profile.joints.length + 1;

function lastVowelAt(stem: string): number {
  let at = stem.length - 1;
  while (at >= 0 && !isVowel(stem[at])) at--;
  return at;
}

/** True too of words in other scripts than Latin, whose vowels we do not know. */
export const hasVowel = (word: string): boolean => lastVowelAt(word) >= 0 || word.charCodeAt(0) >= IS_VOWEL.length;

function changeVowel(stem: string, from: string, to: string): string | undefined {
  const at = lastVowelAt(stem);
  return stem[at] === from ? stem.slice(0, at) + to + stem.slice(at + 1) : undefined;
}

function allows({ drop, add, after, doubles }: Joint, base: string): boolean {
  const length = base.length - drop.length;
  if (length < SHORTEST_STEM || !base.endsWith(drop)) return false;
  if (after !== '' && !after.includes(base[base.length - 1])) return false;
  const last = base[length - 1];
  if (doubles) return !isVowel(last) && isVowel(base[length - 2]);
  // A link never repeats the letter before it.
  return add[0] !== last;
}

/** The modifier that the joint makes of `base`, if it applies. */
export function applyJoint(profile: CompoundProfile, index: number, base: string): string | undefined {
  if (index === PLAIN_JOINT) return base;
  if (index === stemJoint(profile)) return profile.stems.find((stem) => stem[0] === base)?.[1];
  const joint = profile.joints[index];
  if (!allows(joint, base)) return undefined;
  const kept = base.slice(0, base.length - joint.drop.length);
  const stem = joint.vowel ? changeVowel(kept, joint.vowel[0], joint.vowel[1]) : kept;
  return stem && stem + (joint.doubles ? stem[stem.length - 1] : '') + joint.add;
}

/** The free word of which the joint would make `form`, if there can be one. */
export function undoJoint(profile: CompoundProfile, index: number, form: string): string | undefined {
  if (index === PLAIN_JOINT) return form;
  if (index === stemJoint(profile)) return profile.stems.find((stem) => stem[1] === form)?.[0];
  const joint = profile.joints[index];
  if (!form.endsWith(joint.add)) return undefined;
  let length = form.length - joint.add.length;
  if (joint.doubles && form[--length] !== form[length - 1]) return undefined;
  const kept = form.slice(0, Math.max(0, length));
  const stem = joint.vowel ? changeVowel(kept, joint.vowel[1], joint.vowel[0]) : kept;
  return stem && allows(joint, stem + joint.drop) ? stem + joint.drop : undefined;
}

/** The letters that the joint puts after the stem of `form`. */
export function linkOf(profile: CompoundProfile, index: number, form: string): string {
  if (index === stemJoint(profile)) return '';
  const { add, doubles } = profile.joints[index];
  return form.slice(form.length - add.length - (doubles ? 1 : 0));
}

/** Whether `left` ends in two of the consonant that `right` begins with, and the language writes only two in all. */
export function sharesConsonant(profile: CompoundProfile, left: string, right: string): boolean {
  const letter = right[0];
  if (!profile.reducesTripleConsonants || right === '' || left[left.length - 1] !== letter) return false;
  return left[left.length - 2] === letter && /\p{Ll}/u.test(letter) && !isVowel(letter);
}

/** Whether the letters that would meet must have a hyphen between them. */
export function lettersClash({ hyphenBetween = [] }: CompoundProfile, left: string, right: string): boolean {
  return hyphenBetween.length > 0 && hyphenBetween.includes((left.slice(-1) + right.charAt(0)).toLowerCase());
}

export const isCapitalised = (word: string): boolean => /^\p{Lu}(?!\P{Ll}*$)\P{Lu}+$/u.test(word);
export const capitalise = (word: string): string => word.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());

/** `changed`, a lower-case variant of `written`, with the capitals that `written` has. */
export function inCaseOf(written: string, changed: string): string {
  const lower = written.toLowerCase();
  if (lower === written) return changed;
  let same = 0;
  while (same < changed.length && lower[same] === changed[same]) same++;
  const text = written.slice(0, same) + changed.slice(same);
  if (written.length > 1 && written === written.toUpperCase()) return text.toUpperCase();
  return same === 0 ? capitalise(text) : text;
}

/** Writes parts as one word. Each modifier must have its joint already. */
export function joinForms(profile: CompoundProfile, forms: readonly string[]): string {
  let word = '';
  for (const form of forms) {
    const next = /\p{L}$/u.test(word) && isCapitalised(form) ? form.toLowerCase() : form;
    if (lettersClash(profile, word, next)) word += '-';
    word += sharesConsonant(profile, word, next) ? next.slice(1) : next;
  }
  // The head decides whether the whole is a noun: "schnell" and "Zugriff" give "Schnellzugriff".
  const isNoun = profile.capitalNouns && isCapitalised(forms[forms.length - 1] ?? '');
  return isNoun && forms[0] === forms[0].toLowerCase() ? capitalise(word) : word;
}
