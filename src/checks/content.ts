// Content words that have no counterpart. Each is paired with a translation that the model knows, and one that is left
// over is weighed by how seldom the memory leaves it so.
import type { Finding } from '../core/warning.js';
import { withoutMark } from '../text/marks.js';
import { IMPLIED, PLAIN } from '../text/negation.js';
import { isLexical } from '../text/token.js';
import type { Lexicon, SideName } from './lexicon.js';
import { quoted, type Side } from './side.js';

/** In a translation of our own, two words that the search linked. A term, a name or a date is `settled`. */
export interface Link extends Readonly<Record<SideName, string>> {
  readonly settled: boolean;
}

/** In nats. A person leaves words out on purpose, so theirs must be more surprising than ours to be reported. */
const LEAST_SURPRISE = { source: 3.4, target: 2.9 };
const LEAST_UNLINKED_SURPRISE = { source: 2.2, target: 2.8 };
/** Many small surprises are a lost clause. Each word left over on the other side explains some of them. */
const [LEAST_TOTAL_SURPRISE, FREE_RENDERING] = [6.5, 3];
const LEAST_LETTERS = 3;
/** With no model, only length tells. A side that is this much shorter than the other, in letters, has lost a clause. */
const SHORTEST_RATIO = 0.5;
const LEAST_DIFFERENCE = 25;

const isContent = (word: string, { reading }: Side): boolean =>
  isLexical(word) && !/\d/.test(word) && !reading.functionWords.has(word);

function unpairedContent(source: Side, target: Side, lexicon: Lexicon): Record<SideName, string[]> {
  const [given, found] = [source, target].map((side) => [
    ...new Set(side.parts.filter((word) => isContent(word, side))),
  ]);
  // A splitter may cut a word wrongly, or not at all.
  const candidates = [...found, ...target.words.filter((word) => word.length > LEAST_LETTERS && !found.includes(word))];
  // Most words have their counterpart letter for letter, which is far quicker to find than one that is akin.
  const isLost = (word: string): boolean =>
    !candidates.some((other) => lexicon.isListed(word, other)) &&
    !candidates.some((other) => lexicon.translates(word, other)) &&
    !lexicon.isShortened(word, target.words);
  const isAdded = (word: string): boolean =>
    !given.some((own) => lexicon.isListed(own, word)) &&
    !given.some((own) => lexicon.translates(own, word)) &&
    !source.parts.some((own) => isLexical(own) && (own === word || lexicon.isLikely(own, word)));
  return { source: given.filter(isLost), target: found.filter(isAdded) };
}

export function checkContent(source: Side, target: Side, lexicon: Lexicon, links?: readonly Link[]): Finding[] {
  const left = unpairedContent(source, target, lexicon);
  const isSettled = (name: SideName, word: string): boolean =>
    links?.some((link) => link[name] === word && link.settled) ?? false;
  // What is left over on the other side may be a free rendering of the word. Our own links tell whether it is.
  const surprising = (name: SideName, { reading }: Side, others: readonly string[]): string[] => {
    const otherName = name === 'source' ? 'target' : 'source';
    const isUnlinked = (word: string): boolean =>
      links?.every((link) => link[name] !== word || !others.includes(link[otherName])) ?? false;
    const judged = left[name].filter((word) => {
      if (isSettled(name, word)) return false;
      const most = isUnlinked(word) && name === 'source' ? IMPLIED : PLAIN;
      return withoutMark(word).length >= LEAST_LETTERS && reading.negation.forceOf(withoutMark(word)) <= most;
    });
    const total = judged.reduce((sum, word) => sum + lexicon.surprise(name, word), 0);
    if (total - FREE_RENDERING * others.length > LEAST_TOTAL_SURPRISE) return judged;
    return judged.filter((word) => {
      if (isUnlinked(word)) return -Math.log(lexicon.looseness(name, word)) > LEAST_UNLINKED_SURPRISE[name];
      return others.length === 0 && lexicon.surprise(name, word) > LEAST_SURPRISE[name];
    });
  };
  const omitted = surprising('source', source, left.target);
  const invented = surprising('target', target, left.source).map(withoutMark);
  const omission: Finding = {
    kind: 'omission',
    message: `Nothing in the translation seems to stand for ${quoted(omitted)}`,
    isDoubt: true,
    isIn: (words, translation) =>
      omitted.some((word) => words.includes(word) && !translation.some((other) => lexicon.translates(word, other))),
  };
  const addition: Finding = {
    kind: 'addition',
    message: `Nothing in the source seems to stand for ${quoted(invented)}`,
    isDoubt: true,
    isIn: (_words, translation) => translation.some((word) => invented.includes(withoutMark(word))),
  };
  return [...(omitted.length > 0 ? [omission] : []), ...(invented.length > 0 ? [addition] : [])];
}

export function checkLength(source: Side, target: Side): Finding[] {
  const [given, found] = [source, target].map(
    ({ words, reading }) =>
      words.filter((word) => isLexical(word) && reading.quantities.numberWords.valueOf(word) === undefined).join('')
        .length,
  );
  if (Math.abs(given - found) < LEAST_DIFFERENCE || Math.min(given, found) > SHORTEST_RATIO * Math.max(given, found))
    return [];
  return found < given
    ? [{ kind: 'omission', message: 'The translation is less than half as long as the source', isDoubt: true }]
    : [{ kind: 'addition', message: 'The translation is more than twice as long as the source', isDoubt: true }];
}
