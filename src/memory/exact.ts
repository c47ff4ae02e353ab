// Exact matches: sources that are the input but for spacing, the style of marks, and which numbers, placeholders
// and tags they hold.
import { groupByKey, toShared } from '../core/arrays.js';
import { sentenceCount, sentenceOf, type Corpus, type SegmentPair, type Text } from '../core/corpus.js';
import { hashPair, hashText } from '../core/hash.js';
import { stringAt } from '../core/string-list.js';
import { allWords } from '../core/vocabulary.js';
import type { ExactMatch, ExactQuery } from '../engine/rendering.js';
import { corpusStarts } from '../phrases/open.js';
import { liftTagPairs, untaggedTokens } from '../text/markup.js';
import { COPIED, copiedKind, isLexical, joinTokens, keepsItsOrder, type Token } from '../text/token.js';
import { tokenize, tokenizeAsVersion1 } from '../text/tokenizer.js';
import type { MemoryParts } from './translation-memory.js';

const kindOf = (word: string): string =>
  word === COPIED.one ? COPIED.number : word === COPIED.count ? COPIED.placeholder : word;

const hashOfWord = (word: string): number => hashText(kindOf(word));

/** The same for all sources that may match each other. */
export const exactKey = (tokens: readonly Token[]): number =>
  tokens.reduce((key, { word }) => hashPair(key, hashOfWord(word)), 1);

/** A hash table laid out as a corpus: each row lists sentences, ascending. `source` has its compounds whole. */
export function indexSources(source: Text): Corpus {
  const hashes = Int32Array.from(allWords(source.vocabulary), hashOfWord);
  const rowCount = Math.max(1, sentenceCount(source));
  const rows = new Int32Array(sentenceCount(source));
  for (let sentence = 0; sentence < rows.length; sentence++) {
    let key = 1;
    for (let at = source.starts[sentence]; at < source.starts[sentence + 1]; at++)
      key = hashPair(key, hashes[source.tokens[at]]);
    rows[sentence] = (key >>> 0) % rowCount;
  }
  const { order, starts } = groupByKey(rows, rowCount);
  return { tokens: toShared(order), starts: toShared(starts) };
}

/** Every sentence with this key, and perhaps a few others. */
export const sentencesWithKey = (index: Corpus, key: number): Int32Array =>
  sentenceOf(index, (key >>> 0) % sentenceCount(index));

const tagShape = (text: string): number => (text.startsWith('</') ? 1 : text.endsWith('/>') ? 2 : 0);

function isCounterpart(own: Token, other: Token): boolean {
  if (kindOf(own.word) !== kindOf(other.word)) return false;
  if (own.word === COPIED.tag) return tagShape(own.text) === tagShape(other.text);
  return !isLexical(own.word) || own.text.replaceAll('’', "'") === other.text.replaceAll('’', "'");
}

/**
 * The translation `target` of `source`, with the input's own numbers and placeholders in it. Undefined if the
 * input differs in anything else, or if it cannot be told where they go.
 */
export function adaptTranslation(
  input: readonly Token[],
  source: readonly Token[],
  target: readonly Token[],
): readonly Token[] | undefined {
  if (input.length !== source.length || !input.every((token, at) => isCounterpart(token, source[at]))) return undefined;
  const isChanged = (at: number): boolean => input[at].text !== source[at].text;
  const placesOfText = new Map<string, number[]>();
  source.forEach(({ word, text }, at) => {
    if (copiedKind(word)) placesOfText.set(text, [...(placesOfText.get(text) ?? []), at]);
  });
  const changed = new Set([...placesOfText].filter(([, places]) => places.some(isChanged)).map(([text]) => text));
  if (changed.size === 0) return target;

  const adapted: Token[] = [];
  let lastOrdered = -1;
  for (const token of target) {
    const at = placesOfText.get(token.text)?.shift();
    if (at === undefined && changed.has(token.text)) return undefined;
    adapted.push(at === undefined ? token : { ...token, text: input[at].text });
    // The translator could swap `{0}` and `{1}`, but `%s` and `%d` in their places must not be swapped.
    if (at === undefined || token.word === COPIED.tag || !keepsItsOrder(input[at])) continue;
    if (at < lastOrdered) return undefined;
    lastOrdered = at;
  }
  return [...changed].some((text) => placesOfText.get(text)?.length) ? undefined : adapted;
}

interface CountedPair extends SegmentPair {
  readonly repeats?: number;
}

interface Fit {
  readonly target: readonly Token[];
  readonly text: string;
  readonly count: number;
  /** Nothing had to be substituted. */
  readonly isLiteral: boolean;
}

/** Of the pairs that share a source but for its numbers, only this many of the latest are read. */
const MAX_READ = 500;

function fitOf({ tokens, tagged }: ExactQuery, pair: CountedPair): Fit | undefined {
  const written = tokenize(pair.source);
  const source = tagged ? written : liftTagPairs(written).tokens;
  const given = source.length === written.length ? tokenize(pair.target) : untaggedTokens(pair.target);
  const target = adaptTranslation(tagged ?? tokens, source, given);
  return target && { target, text: joinTokens(target), count: 1 + (pair.repeats ?? 0), isLiteral: target === given };
}

/** `pairs` has the latest last, and so has the result. Literal matches shut out the others. */
function fitsOf(query: ExactQuery, pairs: readonly CountedPair[], accepts: (text: string) => boolean): Fit[] {
  const fits = pairs.flatMap((pair) => fitOf(query, pair) ?? []).filter(({ text }) => accepts(text));
  return fits.some(({ isLiteral }) => isLiteral) ? fits.filter(({ isLiteral }) => isLiteral) : fits;
}

function commonest(fits: readonly Fit[]): Fit | undefined {
  const counts = new Map<string, number>();
  for (const { text, count } of fits) counts.set(text, (counts.get(text) ?? 0) + count);
  const most = Math.max(...counts.values());
  return fits.findLast(({ text }) => counts.get(text) === most);
}

export class ExactMatches {
  private readonly corrections: Map<number, SegmentPair[]> = new Map();

  constructor(private readonly parts: MemoryParts) {}

  addCorrection(pair: SegmentPair, tokens: readonly Token[]): void {
    const key = exactKey(tokens);
    const known = this.corrections.get(key);
    if (known) known.push(pair);
    else this.corrections.set(key, [pair]);
  }

  /** A correction always stands; the memory's translation only if `accepts` says so. */
  find(query: ExactQuery, accepts: (text: string) => boolean): ExactMatch | undefined {
    const key = exactKey(query.tokens);
    const corrections = this.corrections.get(key);
    const corrected = corrections && fitsOf(query, corrections, () => true).at(-1);
    if (corrected) return { target: corrected.target, origin: 'learned' };
    const { memory, exactIndex } = this.parts;
    if (!memory || !exactIndex) return undefined;
    const former = tokenizeAsVersion1(joinTokens(query.tokens));
    const keys = former ? [key, exactKey(former)] : [key];
    const starts = corpusStarts(this.parts);
    // The user's own corpus is the last.
    for (let corpus = exactIndex.length - 1; corpus >= 0; corpus--) {
      const places = keys.flatMap((own) => [...sentencesWithKey(exactIndex[corpus], own).subarray(-MAX_READ)]);
      const pairs = Array.from(new Set(places.map((place) => starts[corpus] + place)), (sentence) => ({
        source: stringAt(memory.sources, sentence),
        target: stringAt(memory.targets, sentence),
        repeats: memory.repeats?.[sentence],
      }));
      const remembered = commonest(fitsOf(query, pairs, accepts));
      if (remembered)
        return { target: remembered.target, origin: corpus === exactIndex.length - 1 ? 'memory' : 'base' };
    }
    return undefined;
  }
}
