// The tagger's features, as 32-bit hashes: those of a word by itself, and those of its place in a sentence.
import type { IntList } from '../core/arrays.js';
import { hashPair, hashText } from '../core/hash.js';
import { isSymbol, withoutMark } from '../text/marks.js';
import { CLOSE_QUOTE, ELLIPSIS, OPEN_QUOTE } from '../text/token.js';
import type { Guesser } from './guesser.js';
import { tagOfNonWord, UPOS, uposOf } from './tags.js';

export interface WordType {
  /** The hash of the word; as a feature it is left out now and then in training, to prepare for unknown words. */
  readonly identity: number;
  readonly suffix: number;
  /** The guesser's likely parts of speech, and its likeliest full tag. */
  readonly classes: number;
  readonly guess: number;
  readonly features: readonly number[];
}

const MAX_SUFFIX = 5;
const MAX_PREFIX = 3;
const LIKELY = 0.15;
const EDGE: WordType = { identity: 1, suffix: 1, classes: 1, guess: 1, features: [] };
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...[OPEN_QUOTE, CLOSE_QUOTE, ...'«»“”„', "''", '``'].map((mark) => [mark, '"'] as const),
  [ELLIPSIS, '...'],
]);

/** One spelling for a word as a treebank writes it and as the engine does. */
export function plainWord(word: string): string {
  if (tagOfNonWord(word) === 'NUM') return '0';
  return SPELLINGS.get(word) ?? withoutMark(word).toLowerCase().replaceAll('’', "'");
}

export function describeWord(word: string, guesser: Guesser): WordType {
  const { length } = word;
  const features = [0, hashPair(1, Math.min(length, 10))];
  if (!isSymbol(word)) {
    for (let n = 1; n <= MAX_SUFFIX && n < length; n++) features.push(hashPair(2, hashText(word, length - n)));
    for (let n = 1; n <= MAX_PREFIX && n < length - 1; n++) features.push(hashPair(3, hashText(word, 0, n)));
    if (/\d/.test(word)) features.push(4);
    if (word.includes('-')) features.push(5);
    if (word.includes('.')) features.push(6);
  }
  const shares = new Map<string, number>();
  guesser.forEachTag(word, (tag, share) => shares.set(tag, (shares.get(tag) ?? 0) + share));
  const byUpos = new Float64Array(UPOS.length);
  let [best, bestShare] = ['', 0];
  for (const [tag, share] of shares) {
    byUpos[UPOS.indexOf(uposOf(tag))] += share;
    if (share > LIKELY) features.push(hashPair(8, hashText(tag)));
    if (share > bestShare) [best, bestShare] = [tag, share];
  }
  let classes = guesser.grammar.closed.has(word) ? 1 << UPOS.length : 0;
  byUpos.forEach((share, upos) => {
    if (share > LIKELY) classes |= 1 << upos;
    [0.03, 0.2, 0.5, 0.8, 0.96].forEach((step, level) => share > step && features.push(hashPair(10 + level, upos)));
  });
  const guess = hashText(best);
  features.push(hashPair(9, classes), hashPair(15, guess));
  return { identity: hashText(word), suffix: hashText(word, Math.max(0, length - 2)), classes, guess, features };
}

/** How each word is capitalised; all 0 for a sentence without capitals, where case says nothing. */
export function shapesOf(words: readonly string[]): number[] {
  const shapes = words.map((word) => (word === word.toLowerCase() ? 1 : word === word.toUpperCase() ? 2 : 3));
  return shapes.every((shape) => shape === 1) ? shapes.map(() => 0) : shapes;
}

/** Appends the features of position `at` that depend on more than the word's spelling. */
export function addContextFeatures(
  types: readonly WordType[],
  shapes: readonly number[],
  at: number,
  withIdentity: boolean,
  into: IntList,
): void {
  const own = types[at];
  const before = at > 0 ? types[at - 1] : EDGE;
  const after = at + 1 < types.length ? types[at + 1] : EDGE;
  const farBefore = at > 1 ? types[at - 2] : EDGE;
  const farAfter = at + 2 < types.length ? types[at + 2] : EDGE;
  into.push(hashPair(20, before.identity));
  into.push(hashPair(21, after.identity));
  into.push(hashPair(22, farBefore.identity));
  into.push(hashPair(23, farAfter.identity));
  into.push(hashPair(24, before.suffix));
  into.push(hashPair(25, after.suffix));
  into.push(hashPair(26, before.guess));
  into.push(hashPair(27, after.guess));
  into.push(hashPair(28, farAfter.guess));
  into.push(hashPair(29, farBefore.guess));
  into.push(hashPair(hashPair(30, own.classes), after.classes));
  into.push(hashPair(hashPair(31, own.classes), before.identity));
  if (shapes[at] !== 0) {
    const opens = at === 0 || before.classes === 1 << UPOS.indexOf('PUNCT');
    into.push(hashPair(32, shapes[at] * 4 + (at === 0 ? 2 : Number(opens))));
    into.push(hashPair(33, shapes[at] * 16 + (shapes[at - 1] ?? 0) * 4 + (shapes[at + 1] ?? 0)));
  } else into.push(34);
  if (!withIdentity) return;
  into.push(hashPair(35, own.identity));
  into.push(hashPair(hashPair(36, own.identity), before.classes));
  into.push(hashPair(hashPair(37, own.identity), after.classes));
  into.push(hashPair(hashPair(38, own.identity), after.identity));
  into.push(hashPair(hashPair(39, own.identity), before.identity));
}

/** Appends what the choice of a full tag also sees: the full tags before it and the part of speech after it. */
export function addTagFeatures(tags: ArrayLike<number>, parts: ArrayLike<number>, at: number, into: IntList): void {
  into.push(hashPair(40, at > 0 ? tags[at - 1] : -1));
  into.push(hashPair(41, at > 1 ? tags[at - 2] : -1));
  into.push(hashPair(42, at + 1 < parts.length ? parts[at + 1] : -1));
}
