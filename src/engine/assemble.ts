// Puts the translated pieces of a segment together, with its tags back in place, and says what came from where.
import { nameValues, type FeatureSpec } from '../decoder/feature.js';
import { restoreTagPairs, type WrittenToken } from '../text/markup.js';
import { isLexical } from '../text/token.js';
import { placeAsWritten, tokensAsWritten } from './arrangement.js';
import { isCopy, textOfTokens, type Rendering } from './rendering.js';
import type { Segment } from './segment.js';
import type { SourceSentence } from './source-sentence.js';
import type { Candidate, Range, TranslatedPhrase } from './translation.js';

function unknownOf(rendering: Rendering): string[] {
  if (isCopy(rendering)) return [];
  const { source, phrases } = rendering;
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
    const tokens = tokensAsWritten(source);
    const firstVisible = written.findIndex(({ text }) => text !== '');
    const guessed = segment.pairs.length > 0 ? guessSources(piece) : [];
    written.forEach(({ text, space, sources }, index) => {
      const lead = firstToken > 0 && index === firstVisible ? tokens[0].space : space;
      all.push({
        text,
        space: lead,
        sources: (guessed[index] ?? sources).map((token) => firstToken + placeAsWritten(source, token)),
      });
    });
    firstToken += tokens.length;
  }
  if (all.length === 0) all.push({ text: '', space: '', sources: [] });
  if (segment.pairs.length > 0) restoreTagPairs(segment.pairs, segment.tokens.length, all);
  return all;
}

/** From the first of the words to the last, as they were written. Words that were moved away may stand between. */
function rangeOfWords(source: SourceSentence, start: number, end: number): Range {
  const places = source.tokenOfWord.slice(start, end).map((token) => placeAsWritten(source, token));
  const [first, last] = [Math.min(...places), Math.max(...places)].map((place) => tokensAsWritten(source)[place]);
  return [first.offset, last.offset + last.text.length];
}

/** The text alone. */
export const assembleText = (segment: Segment, pieces: readonly Rendering[]): string =>
  segment.lead + textOfTokens(joinPieces(segment, pieces)) + segment.trail;

export function assemble(segment: Segment, pieces: readonly Rendering[], features: readonly FeatureSpec[]): Candidate {
  let text = segment.lead;
  const ranges = joinPieces(segment, pieces).map((token): Range => {
    text += token.space + token.text;
    return [text.length - token.text.length, text.length];
  });
  const phrases: TranslatedPhrase[] = [];
  const values = new Float64Array(pieces[0].values.length);
  let word = 0;
  for (const piece of pieces) {
    const firstWord = word;
    piece.phrases.forEach(({ start, end, origin, values: own, alternatives }, index) => {
      const from = word;
      while (piece.draft[word - firstWord]?.phrase === index) word++;
      const sourceRange = rangeOfWords(piece.source, start, end);
      const position = ranges[from]?.[0] ?? text.length;
      const targetRange: Range = [position, word > from ? ranges[word - 1][1] : position];
      const phrase = {
        source: segment.text.slice(...sourceRange),
        target: text.slice(...targetRange),
        sourceRange,
        targetRange,
        origin,
      };
      phrases.push(own ? { ...phrase, features: nameValues(features, own), alternatives } : phrase);
    });
    for (let index = 0; index < values.length; index++) values[index] += piece.values[index];
  }
  return {
    text: text + segment.trail,
    score: pieces.reduce((sum, { score }) => sum + score, 0),
    features: nameValues(features, values),
    phrases,
    compounds: [],
    unknown: [...new Set(pieces.flatMap(unknownOf))],
  };
}
