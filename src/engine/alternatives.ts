// Another translation of one phrase, as the sentence would read with it.
import { isModifier, withoutMark } from '../text/marks.js';
import { isLexical } from '../text/token.js';
import type { Contributions } from './component.js';
import type { DraftWord } from './draft.js';
import { textOfTokens, type Writer } from './rendering.js';
import type { PhraseAlternative } from './translation.js';

/** A written sentence, cut on both sides of a phrase. The spaces around the phrase are outside it. */
export interface Setting {
  readonly before: string;
  readonly own: string;
  readonly after: string;
}

export function settingOf(draft: readonly DraftWord[], index: number, writer: Writer): Setting {
  const written = writer.write(draft);
  const [before, spaced, after] = [-1, 0, 1].map((side) =>
    textOfTokens(written.filter((_, at) => Math.sign(draft[at].phrase - index) === side)),
  );
  const own = spaced.trimStart();
  return { before: before + spaced.slice(0, spaced.length - own.length), own, after };
}

/** Where the phrase is the first part of a compound in `original`, a lone word in its place is made one too. */
export function inSameRole(
  draft: DraftWord[],
  original: readonly DraftWord[],
  index: number,
  components: readonly Contributions[],
): DraftWord[] {
  const isOwn = ({ phrase }: DraftWord): boolean => phrase === index;
  const at = draft.findIndex(isOwn);
  const [own, head] = [draft[at], draft[at + 1]];
  if (!own || !head || isOwn(head) || !isModifier(original.findLast(isOwn)?.word ?? '')) return draft;
  if (!isLexical(own.word) || isModifier(own.word) || own.copyOf !== undefined) return draft;
  const [word] = components.flatMap((component) => component.modifierOf?.(own.word, withoutMark(head.word)) ?? []);
  return word ? draft.with(at, { ...own, word }) : draft;
}

export function alternativeOf(original: Setting, other: Setting, score: number): PhraseAlternative {
  const { before, after } = original;
  if (other.before === before && other.after === after) return { text: other.own, score };
  let [head, tail] = [0, 0];
  while (head < before.length && before[head] === other.before[head]) head++;
  while (tail < after.length && after.at(-1 - tail) === other.after.at(-1 - tail)) tail++;
  const inPlace = {
    before: before.slice(head),
    after: after.slice(0, after.length - tail),
    text: other.before.slice(head) + other.own + other.after.slice(0, other.after.length - tail),
  };
  return { text: other.own, score, inPlace };
}
