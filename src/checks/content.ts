// Content words that have no counterpart. Each is paired with a translation that the model knows. One that is left
// over is reported only if the other side has none left that could be a free rendering of it.
import type { Finding } from '../core/warning.js';
import { withoutMark } from '../text/marks.js';
import { IMPLIED } from '../text/negation.js';
import { isLexical } from '../text/token.js';
import type { Lexicon, SideName } from './lexicon.js';
import { quoted, type Side } from './side.js';

/** The model must have seen a word this often, and left out no more than this share of times. */
const SURE = { source: { count: 3, looseness: 0.08 }, target: { count: 2, looseness: 0.08 } };
const LEAST_LETTERS = 3;
/** With no model, only length tells. A side that is this much shorter than the other, in letters, has lost a clause. */
const SHORTEST_RATIO = 0.5;
const LEAST_DIFFERENCE = 25;

const contentOf = ({ parts, reading }: Side): string[] => [
  ...new Set(parts.filter((word) => isLexical(word) && !/\d/.test(word) && !reading.functionWords.has(word))),
];

export function checkContent(source: Side, target: Side, lexicon: Lexicon): Finding[] {
  const [given, found] = [contentOf(source), contentOf(target)];
  const answered = new Set<string>();
  const lost = given.filter((word) => {
    const partners = found.filter((other) => lexicon.translates(word, other));
    for (const partner of partners) answered.add(partner);
    return partners.length === 0;
  });
  const added = found.filter(
    (word) =>
      !answered.has(word) &&
      !source.parts.some(
        (own) => isLexical(own) && own.length > 1 && lexicon.translationsOf(own).includes(withoutMark(word)),
      ),
  );
  if (lost.length === added.length) return [];

  const sure = (words: readonly string[], name: SideName, { reading }: Side): string[] =>
    words.filter((word) => {
      const bare = withoutMark(word);
      const isKnown =
        lexicon.count(name, bare) >= SURE[name].count && lexicon.looseness(name, word) <= SURE[name].looseness;
      return isKnown && bare.length >= LEAST_LETTERS && reading.negation.forceOf(bare) < IMPLIED;
    });
  const omitted = sure(lost, 'source', source);
  if (omitted.length > added.length) {
    const isIn = (words: readonly string[], translation: readonly string[]): boolean =>
      omitted.some((word) => words.includes(word) && !translation.some((other) => lexicon.translates(word, other)));
    return [
      {
        kind: 'omission',
        message: `Nothing in the translation seems to stand for ${quoted(omitted)}`,
        isDoubt: true,
        isIn,
      },
    ];
  }
  const invented = sure(added, 'target', target);
  if (invented.length <= lost.length) return [];
  const isIn = (_words: readonly string[], translation: readonly string[]): boolean =>
    translation.some((word) => invented.some((own) => withoutMark(own) === withoutMark(word)));
  return [
    {
      kind: 'addition',
      message: `Nothing in the source seems to stand for ${quoted(invented.map(withoutMark))}`,
      isDoubt: true,
      isIn,
    },
  ];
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
