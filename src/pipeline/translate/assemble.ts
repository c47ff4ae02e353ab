// Puts the translated pieces of a segment together, with its tags back in place, and says what came from where.
import { nameValues } from '../../decoder/feature.js';
import { INNER_HYPHEN, isModifier } from '../../text/marks.js';
import { restoreTagPairs, type MarkedUpText, type WrittenToken } from '../../text/markup.js';
import { isLexical } from '../../text/token.js';
import type { Rendering, SentenceTranslator } from './sentence-translator.js';
import type { Candidate, Compound, Range, TranslatedPhrase } from './translation.js';
import { textOfTokens } from './writer.js';

export interface Segment extends MarkedUpText {
  /** In NFC. */
  readonly text: string;
  /** The white space at either end, which the translation keeps. */
  readonly lead: string;
  readonly trail: string;
}

function compoundsOf({ draft, written }: Rendering, translator: SentenceTranslator): Compound[] {
  const compounds: Compound[] = [];
  for (let start = 0; start < draft.length; start++) {
    let end = start + 1;
    while (end < draft.length && (isModifier(draft[end - 1].word) || draft[end].word === INNER_HYPHEN)) end++;
    const texts = written.slice(start, end).map(({ text }) => text);
    const parts = texts.filter((text, index) => text !== '' && draft[start + index].word !== INNER_HYPHEN);
    if (parts.length > 1) compounds.push(translator.compounding.describe(texts.join(''), parts));
    start = end - 1;
  }
  return compounds;
}

function unknownOf({ source, phrases }: Rendering): string[] {
  const tokens = phrases
    .filter(({ origin }) => origin === 'copied')
    .map(({ start }) => source.tokens[source.tokenOfWord[start]]);
  return tokens.filter(({ word }) => isLexical(word)).map(({ text }) => text);
}

/** A word with no link is taken to come from the words of its phrase that have none, so that their tags find it. */
function guessSources({ source, phrases, draft, written }: Rendering): (number[] | undefined)[] {
  const linked = new Set(written.flatMap(({ sources }) => sources));
  const unlinked = phrases.map(({ start, end }) =>
    source.tokenOfWord.slice(start, end).filter((token) => !linked.has(token)),
  );
  return written.map(({ sources }, index) => (sources.length === 0 ? unlinked[draft[index]?.phrase] : undefined));
}

function joinPieces(segment: Segment, pieces: readonly Rendering[]): WrittenToken[] {
  const all: WrittenToken[] = [];
  let firstToken = 0;
  for (const piece of pieces) {
    const { source, written } = piece;
    const firstVisible = written.findIndex(({ text }) => text !== '');
    const guessed = segment.pairs.length > 0 ? guessSources(piece) : [];
    written.forEach(({ text, space, sources }, index) => {
      const lead = firstToken > 0 && index === firstVisible ? source.tokens[0].space : space;
      all.push({ text, space: lead, sources: (guessed[index] ?? sources).map((token) => firstToken + token) });
    });
    firstToken += source.tokens.length;
  }
  if (all.length === 0) all.push({ text: '', space: '', sources: [] });
  if (segment.pairs.length > 0) restoreTagPairs(segment.pairs, segment.tokens.length, all);
  return all;
}

/** The text alone. */
export const assembleText = (segment: Segment, pieces: readonly Rendering[]): string =>
  segment.lead + textOfTokens(joinPieces(segment, pieces)) + segment.trail;

export function assemble(segment: Segment, pieces: readonly Rendering[], translator: SentenceTranslator): Candidate {
  let text = segment.lead;
  const ranges = joinPieces(segment, pieces).map((token): Range => {
    text += token.space + token.text;
    return [text.length - token.text.length, text.length];
  });
  const phrases: TranslatedPhrase[] = [];
  const values = new Float64Array(pieces[0].values.length);
  let word = 0;
  for (const piece of pieces) {
    const { tokens, tokenOfWord } = piece.source;
    const firstWord = word;
    piece.phrases.forEach(({ start, end, origin, values: own, alternatives }, index) => {
      const from = word;
      while (piece.draft[word - firstWord]?.phrase === index) word++;
      const last = tokens[tokenOfWord[end - 1]];
      const sourceRange: Range = [tokens[tokenOfWord[start]].offset, last.offset + last.text.length];
      const position = ranges[from]?.[0] ?? text.length;
      const targetRange: Range = [position, word > from ? ranges[word - 1][1] : position];
      const phrase = {
        source: segment.text.slice(...sourceRange),
        target: text.slice(...targetRange),
        sourceRange,
        targetRange,
        origin,
      };
      phrases.push(own ? { ...phrase, features: nameValues(translator.features, own), alternatives } : phrase);
    });
    for (let index = 0; index < values.length; index++) values[index] += piece.values[index];
  }
  return {
    text: text + segment.trail,
    score: pieces.reduce((sum, { score }) => sum + score, 0),
    features: nameValues(translator.features, values),
    phrases,
    compounds: pieces.flatMap((piece) => compoundsOf(piece, translator)),
    unknown: [...new Set(pieces.flatMap(unknownOf))],
  };
}
