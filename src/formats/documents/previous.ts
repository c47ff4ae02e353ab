// What a new release of a document takes over from the last one's translation.
import type { SegmentPair } from '../../core/corpus.js';
import { editMatch } from '../../text/edit-distance.js';
import type { Document } from './document.js';
import { FORMATS } from './format-list.js';
import { verbatim, writePieces } from './pieces.js';
import { hasPlaceholdersOf } from './placeholders.js';
import type { Message, Target, Wording } from './reading.js';
import { alignedParagraphs, keyOf, pairsOfMessage, translatedMessages, type TranslatedMessage } from './translated.js';

export interface Release {
  /** The source file as it was. A bilingual translation holds its own. */
  readonly source?: Document;
  readonly translation: Document;
}

export interface Carried {
  /** Messages whose translations stay byte for byte. */
  readonly kept: Map<Message, Target>;
  /** By the number of a segment: its translation, if its source is as it was. */
  readonly unchanged: Map<number, string>;
  /** By the number of a segment: what it was, if it has changed. */
  readonly changed: Map<number, Former>;
}

export interface Former extends SegmentPair {
  readonly similarity: number;
}

/** Where the source text is the key, a new message is taken for a change of a lost one that is this like it. */
const LEAST_SIMILARITY = 0.5;
/** Of the lost sources that hold a word, this many are compared. */
const MOST_PER_WORD = 20;
const MOST_WORDS = 200;

const wordsOf = (text: string): string[] => (text.toLowerCase().match(/[\p{L}\p{N}]+|\S/gu) ?? []).slice(0, MOST_WORDS);
const textOf = ({ pieces }: Wording): string => writePieces(pieces, verbatim).replace(/\s+/g, ' ').normalize('NFC');

function likest(source: string, pairs: Iterable<SegmentPair>): Former | undefined {
  const words = wordsOf(source);
  const compared = Array.from(pairs, (pair) => ({
    ...pair,
    similarity: editMatch(words, wordsOf(pair.source)).similarity,
  }));
  return compared.sort((a, b) => b.similarity - a.similarity)[0];
}

/** Finds, among pairs whose sources are gone, the one that a new source was made from. */
function finderAmong(lost: readonly SegmentPair[]): (source: string) => Former | undefined {
  const byWord = new Map<string, SegmentPair[]>();
  for (const pair of lost) {
    for (const word of new Set(wordsOf(pair.source))) {
      if (!byWord.has(word)) byWord.set(word, []);
      byWord.get(word)?.push(pair);
    }
  }
  return (source) => {
    const holders = wordsOf(source).map((word) => byWord.get(word) ?? []);
    const rarest = holders.filter(({ length }) => length > 0).sort((a, b) => a.length - b.length);
    const best = likest(source, new Set(rarest.slice(0, 3).flatMap((pairs) => pairs.slice(0, MOST_PER_WORD))));
    return best && best.similarity >= LEAST_SIMILARITY ? best : undefined;
  };
}

function carryParagraphs(document: Document, pairs: readonly SegmentPair[], { unchanged, changed }: Carried): void {
  const bySource = new Map(pairs.map(({ source, target }) => [source, target]));
  const present = new Set(document.segments.map(({ source }) => source));
  const formerOf = finderAmong(pairs.filter(({ source }) => !present.has(source)));
  document.segments.forEach(({ source }, index) => {
    const text = bySource.get(source);
    const former = text === undefined ? formerOf(source) : undefined;
    if (text !== undefined && !document.faultOf(index, text)) unchanged.set(index, text);
    else if (former) changed.set(index, former);
  });
}

function carryMessages(
  document: Document,
  old: readonly TranslatedMessage[],
  knowsSources: boolean,
  carried: Carried,
): void {
  const pairsOf = (translated: TranslatedMessage): SegmentPair[] => pairsOfMessage(translated, document.job);
  const byKey = new Map(old.map((translated) => [keyOf(translated.message), translated]));
  const present = new Set(document.messages.map(keyOf));
  const isKeyedByText = FORMATS[document.format].kind === 'bilingual';
  const lost = old.filter(({ message, target }) => isKeyedByText && target?.finished && !present.has(keyOf(message)));
  const formerOf = finderAmong(lost.flatMap(pairsOf));
  for (const [message, segments] of document.untranslated) {
    const before = byKey.get(keyOf(message));
    const target =
      before?.target?.pieces.some((piece) => piece !== '') || segments.length === 0 ? before?.target : undefined;
    // With no old source to compare, only the placeholders can show a change.
    const isSame =
      target &&
      (knowsSources
        ? textOf(before!.message) === textOf(message)
        : hasPlaceholdersOf(textOf(message), textOf(target), message.isPluralForm === true));
    if (isSame) carried.kept.set(message, target);
    const pairs =
      target && (isSame || knowsSources) ? pairsOf({ message: isSame ? message : before!.message, target }) : [];
    for (const index of segments) {
      const { source } = document.segments[index];
      const former = pairs.length > 0 ? likest(source, pairs) : isSame ? undefined : formerOf(source);
      if (isSame) carried.unchanged.set(index, former?.target ?? source);
      else if (former) carried.changed.set(index, former);
    }
  }
}

export function carryOver(document: Document, release: Release | undefined): Carried {
  const carried: Carried = { kept: new Map(), unchanged: new Map(), changed: new Map() };
  if (!release) return carried;
  const { source, translation } = release;
  const { kind } = FORMATS[document.format];
  if (kind === 'bilingual') carryMessages(document, translatedMessages(translation), true, carried);
  else if (kind === 'resource')
    carryMessages(document, translatedMessages(source ?? document, translation), source !== undefined, carried);
  else if (source) carryParagraphs(document, alignedParagraphs(source, translation), carried);
  return carried;
}
