// Where a translation follows a near match, it takes the match's case, spacing and quotation marks.
import { CHANGED, editMatch } from '../../memory/edit-distance.js';
import { INNER_HYPHEN, isModifier, withoutMark } from '../../text/marks.js';
import { untaggedTokens, type WrittenToken } from '../../text/markup.js';
import { caseOf } from '../../text/surface/sentence-view.js';
import { CLOSE_QUOTE, ELLIPSIS, isLexical, OPEN_QUOTE, type Token } from '../../text/token.js';
import type { SegmentPair } from '../train/training.js';
import type { DraftWord } from '../translate/draft.js';
import type { Rendering } from '../translate/sentence-translator.js';
import { spread } from './demands.js';
import { squashed } from './wording.js';

/** A translation is a repair if it has this share of the match's words, in their order. */
const LEAST_KEPT = 0.5;

/** The runs of the draft that are written as one token. */
function wholeWords(draft: readonly DraftWord[]): { start: number; end: number; word: string }[] {
  const wholes = [];
  for (let start = 0, end = 1; start < draft.length; start = end++) {
    const isGlued = (): boolean => isModifier(draft[end - 1].word) && !withoutMark(draft[end - 1].word).endsWith('-');
    while (end < draft.length && isGlued() && draft[end].word !== INNER_HYPHEN) end++;
    wholes.push({ start, end, word: squashed(draft.slice(start, end).map(({ word }) => word)) });
  }
  return wholes;
}

/** Whether the words that both sources have are in the same case, and so is the first. */
function haveSameCase(input: readonly Token[], other: readonly Token[]): boolean {
  const isSame = (token: Token): boolean => {
    const twins = other.filter(({ word }) => word === token.word);
    return !isLexical(token.word) || twins.length === 0 || twins.some(({ text }) => text === token.text);
  };
  return caseOf(input[0]) === caseOf(other[0]) && input.every(isSame);
}

/** Marks change in pairs, so all take the match's style, if it has just one. */
function copyQuotes(target: readonly Token[], draft: readonly DraftWord[], written: WrittenToken[]): void {
  const styles = [OPEN_QUOTE, CLOSE_QUOTE].map((mark) => [
    ...new Set(target.filter(({ word }) => word === mark).map(({ text }) => text)),
  ]);
  if (styles.some(({ length }) => length !== 1)) return;
  draft.forEach(({ word }, at) => {
    const side = [OPEN_QUOTE, CLOSE_QUOTE].indexOf(word);
    if (side >= 0 && written[at].text !== '') written[at] = { ...written[at], text: styles[side][0] };
  });
}

/** Undefined if the translation does not follow the match. */
export function asRepairOf(match: SegmentPair, rendering: Rendering): Rendering | undefined {
  const { source, draft } = rendering;
  const target = untaggedTokens(match.target);
  const wholes = wholeWords(draft);
  const { places } = editMatch(
    wholes.map(({ word }) => word),
    target.map(({ word }) => withoutMark(word)),
  );
  if (places.filter((place) => place !== CHANGED).length < LEAST_KEPT * target.length) return undefined;

  const written = [...rendering.written];
  const keepsCase = haveSameCase(source.tokens, untaggedTokens(match.source));
  wholes.forEach(({ start, end, word }, index) => {
    const place = places[index];
    if (place === CHANGED || written[start].text === '') return;
    const follows = index > 0 && place > 0 && places[index - 1] === place - 1;
    if (follows && written[start - 1].text !== '') written[start] = { ...written[start], space: target[place].space };
    const isPlacedAlike =
      follows ||
      (index === 0 ? place === 0 : place > 0 && isLexical(target[place - 1].word) && isLexical(wholes[index - 1].word));
    const takesCase = keepsCase && isPlacedAlike && isLexical(word) && draft[start].copyOf === undefined;
    if (takesCase || word === ELLIPSIS) spread(target[place].text, draft, written, start, end);
  });
  copyQuotes(target, draft, written);
  return { ...rendering, written };
}
