// A sentence ends at a stop that is followed by a space and by something that can begin a sentence.
// A missed boundary costs a translator less than a false one, so doubtful cases stay joined.
import { ANY_LANGUAGE, languageOf, listOf, type LanguageRef } from '../language/language.js';

interface Rules {
  readonly always: ReadonlySet<string>;
  readonly beforeNumber: ReadonlySet<string>;
  readonly ordinals?: boolean;
  readonly capitalNouns?: boolean;
}

const rulesOfSection = new WeakMap<object, Rules>();

function rulesFor(language: LanguageRef): Rules {
  const common = languageOf(ANY_LANGUAGE).abbreviations;
  const own = languageOf(language).abbreviations ?? common!;
  const list = (name: 'always' | 'beforeNumber'): Set<string> => new Set(listOf(`${common?.[name]} ${own[name]}`));
  const rules = rulesOfSection.get(own) ?? { ...own, always: list('always'), beforeNumber: list('beforeNumber') };
  rulesOfSection.set(own, rules);
  return rules;
}

const TAG = String.raw`<(\/?)([A-Za-z][\w:.-]{0,60})(?:\s[^<>]{0,2000}|\/)?>`;
const TAG_OR_STOP = new RegExp(String.raw`${TAG}|[.!?…。！？।؟]+`, 'g');
const CLOSERS = /(?:["'”’»«“)\]」』）]|<\/[\w:.-]{1,60}>|<[\w:.-]{1,60}\/>){0,12}/y;
// Not the no-break spaces, which tie an abbreviation to its word.
const SPACES = /[^\S\u00a0\u202f\ufeff]*/y;
const OPENERS = /(?:["'“‘„«»([¿¡]|[-–—] |<[A-Za-z][^<>]{0,2000}> ?){0,12}/y;
const SENTENCE_START = /[\p{Lu}\p{Lt}\p{Lo}\d]|%[\w(]|\{/uy;
const LONGEST_ABBREVIATION = 16;

function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

/** Where each opening tag that has a closing one ends its pair. */
function pairEnds(marks: readonly RegExpExecArray[]): Map<number, number> {
  const open = new Map<string, number[]>();
  const ends = new Map<number, number>();
  for (const { 0: tag, 1: slash, 2: name, index } of marks) {
    if (name === undefined || tag.endsWith('/>')) continue;
    if (!open.has(name)) open.set(name, []);
    if (!slash) open.get(name)!.push(index);
    else if (open.get(name)!.length > 0) ends.set(open.get(name)!.pop()!, index + tag.length);
  }
  return ends;
}

/** Whether the full stop at `stop` belongs to the word before it. `start` is where the sentence began. */
function isAbbreviation(text: string, start: number, stop: number, next: string, rules: Rules): boolean {
  const from = Math.max(start, stop - LONGEST_ABBREVIATION);
  const before = text.slice(from, stop);
  const word = /[\p{L}\p{M}\d.%$-]*$/u.exec(before)![0];
  const lower = word.normalize('NFC').toLowerCase();
  const beforeNumber = /\d/.test(next);
  if (/^(\d+\.)*\d+$|^[ivx]+$|^[a-z]$/.test(lower) && from === start && before.trim() === word) return true;
  if (/^\d{1,3}$/.test(word)) return Boolean(rules.ordinals && (rules.capitalNouns || beforeNumber));
  // "ms" after a number is a unit, and "MS" a name.
  const isTitle = !/\d\s?$/.test(before.slice(0, -word.length)) && !/^\p{Lu}{2,}$/u.test(word);
  if ((isTitle && rules.always.has(lower)) || (beforeNumber && rules.beforeNumber.has(lower))) return true;
  if (/^\p{Ll}$/u.test(word)) return /^\p{L}\./u.test(next);
  return /^(\p{Lu}\.)*\p{Lu}$/u.test(word) && !/[+/°]$/.test(before.slice(0, -word.length));
}

/**
 * Cuts text into sentences that concatenate to it; the space between two stays with the first.
 * No cut falls inside a tag or between a pair of tags, so each piece is as well nested as the whole.
 */
export function splitSentences(text: string, language: LanguageRef): string[] {
  const marks = [...text.matchAll(TAG_OR_STOP)];
  const ends = pairEnds(marks);
  const sentences: string[] = [];
  let start = 0;
  let pairedUntil = 0;
  for (const { 0: mark, 2: tagName, index } of marks) {
    pairedUntil = Math.max(pairedUntil, ends.get(index) ?? 0);
    if (tagName !== undefined || index < start) continue;
    const end = skip(CLOSERS, text, index + mark.length);
    const cut = skip(SPACES, text, end);
    if (end < pairedUntil || cut === text.length) continue;
    if (!/[。！？]/.test(mark)) {
      const first = skip(OPENERS, text, cut);
      if (cut === end || skip(SENTENCE_START, text, first) === first) continue;
      if (mark === '.' && isAbbreviation(text, start, index, text.slice(first, first + 2), rulesFor(language)))
        continue;
    }
    sentences.push(text.slice(start, cut));
    start = cut;
  }
  return start < text.length ? [...sentences, text.slice(start)] : sentences;
}
