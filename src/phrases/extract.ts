// Finds every phrase pair that is consistent with the word alignment (Och and Ney 2004), with its word-based
// orientations (Koehn et al. 2005).
import { IntList } from '../core/arrays.js';
import { linkSource, linksOf, linkTarget, sentenceCount, sentenceOf } from '../core/corpus.js';
import { hashPair } from '../core/hash.js';
import { PairIndex } from '../core/pair-index.js';
import type { Bitext } from './bitext.js';
import { DISCONTINUOUS, MONOTONE, ROOT, SequenceIndex, SWAP } from './phrase-table.js';
import { RepeatFilter, Sightings } from './repeat-filter.js';

export interface ExtractionOptions {
  readonly maxLength: number;
  /** By word id, a kind above 0 for words that are copied. Both sides of a pair must hold the same kinds in order. */
  readonly copied?: { readonly source: Uint8Array; readonly target: Uint8Array };
  /** Source phrases that occur once are kept only up to this length. */
  readonly maxLengthSeenOnce?: number;
  /** For a large corpus: that limit holds for pairs too, and a pair is stored once for each pair of orientations. */
  readonly condense?: boolean;
}

/** One entry in each list for every occurrence of a pair. Positions count tokens from the start of the corpus. */
export interface Occurrences {
  readonly sources: SequenceIndex;
  readonly targetCount: number;
  readonly sourceIds: Int32Array;
  readonly targetIds: Int32Array;
  readonly sourcePositions: Int32Array;
  readonly targetPositions: Int32Array;
  /** Read with the four functions below. */
  readonly shapes: Int32Array;
  /** When condensed, how many occurrences each entry stands for. */
  readonly weights?: Int32Array;
}

export const sourceLengthOf = (shape: number): number => shape & 0xff;
export const targetLengthOf = (shape: number): number => (shape >> 8) & 0xff;
export const orientationBefore = (shape: number): number => (shape >> 16) & 3;
export const orientationAfter = (shape: number): number => (shape >> 18) & 3;

const UNLINKED = -1;

function orientation(straight: number, crossed: number): number {
  return straight === crossed ? DISCONTINUOUS : straight ? MONOTONE : SWAP;
}

/** The links of one sentence pair, in the forms that extraction asks for. */
class LinkGrid {
  readonly firstTarget: Int32Array;
  readonly lastTarget: Int32Array;
  readonly firstSource: Int32Array;
  readonly lastSource: Int32Array;
  private readonly cells: Uint8Array;
  private width: number = 0;

  constructor(longest: number) {
    this.firstTarget = new Int32Array(longest);
    this.lastTarget = new Int32Array(longest);
    this.firstSource = new Int32Array(longest);
    this.lastSource = new Int32Array(longest);
    this.cells = new Uint8Array((longest + 2) ** 2);
  }

  load(links: Int32Array, sourceLength: number, targetLength: number): void {
    this.width = targetLength + 2;
    this.cells.fill(0, 0, (sourceLength + 2) * this.width);
    // The two sentence starts count as linked, and so do the two ends.
    this.cells[0] = this.cells[(sourceLength + 2) * this.width - 1] = 1;
    this.lastTarget.fill(UNLINKED, 0, sourceLength);
    this.lastSource.fill(UNLINKED, 0, targetLength);
    for (let at = 0; at < links.length; at++) {
      const source = linkSource(links[at]);
      const target = linkTarget(links[at]);
      this.cells[(source + 1) * this.width + target + 1] = 1;
      if (this.lastTarget[source] === UNLINKED) this.firstTarget[source] = target;
      if (this.lastSource[target] === UNLINKED) this.firstSource[target] = source;
      this.lastTarget[source] = target;
      this.lastSource[target] = source;
    }
  }

  linked(source: number, target: number): number {
    return this.cells[(source + 1) * this.width + target + 1];
  }

  /** Whether no word of the target span is linked outside the source span. All bounds are inclusive. */
  isClosed(sourceFirst: number, sourceLast: number, targetFirst: number, targetLast: number): boolean {
    for (let target = targetFirst; target <= targetLast; target++) {
      if (this.lastSource[target] === UNLINKED) continue;
      if (this.firstSource[target] < sourceFirst || this.lastSource[target] > sourceLast) return false;
    }
    return true;
  }
}

function copiedSignature(kinds: Uint8Array | undefined, words: Int32Array, first: number, last: number): number {
  let signature = 0;
  if (kinds) for (let at = first; at <= last; at++) if (kinds[words[at]]) signature = signature * 8 + kinds[words[at]];
  return signature;
}

function longestSentence({ source, target }: Bitext): number {
  let longest = 0;
  for (const { starts } of [source, target]) {
    for (let at = 1; at < starts.length; at++) longest = Math.max(longest, starts[at] - starts[at - 1]);
  }
  return longest;
}

class Extractor {
  private readonly sources: SequenceIndex;
  private readonly targets: SequenceIndex;
  private readonly columns: readonly IntList[];
  private readonly grid: LinkGrid;
  private readonly repeats: RepeatFilter | undefined;
  /** The ids of this sentence's target spans by start and length; `ROOT` until one is needed. */
  private readonly targetIdOfSpan: Int32Array;
  /** When condensing: the pairs of a first pass, and the entry for each pair with its orientations. */
  private readonly condensed: { sightings: Sightings; entries: PairIndex; weights: IntList } | undefined;
  private isFirstPass: boolean = false;
  /** The source phrase in hand has this id for its words before `indexedTo`. */
  private sourceId: number = ROOT;
  private indexedTo: number = 0;
  private sourceWords: Int32Array = new Int32Array(0);
  private targetWords: Int32Array = new Int32Array(0);
  private sourceOffset: number = 0;
  private targetOffset: number = 0;

  constructor(
    private readonly bitext: Bitext,
    private readonly options: ExtractionOptions,
  ) {
    const tokens = bitext.source.tokens.length;
    const longest = longestSentence(bitext);
    const limited = options.maxLengthSeenOnce !== undefined;
    this.sources = new SequenceIndex(limited ? tokens / 8 : tokens * 1.5);
    this.targets = new SequenceIndex(limited ? tokens / 8 : tokens * 1.5);
    const expected = tokens * (options.condense ? 1 : limited ? 3 : 5) + 16;
    this.columns = Array.from({ length: 5 }, () => new IntList(expected));
    this.condensed = options.condense
      ? { sightings: new Sightings(tokens * 4), entries: new PairIndex(tokens / 4), weights: new IntList(expected) }
      : undefined;
    this.grid = new LinkGrid(longest);
    this.targetIdOfSpan = new Int32Array(longest * options.maxLength);
    this.repeats = limited ? new RepeatFilter(bitext.source, options.maxLength) : undefined;
  }

  run(): Occurrences {
    this.isFirstPass = true;
    if (this.condensed) this.extractAll();
    this.isFirstPass = false;
    this.extractAll();
    const [sourceIds, targetIds, sourcePositions, targetPositions, shapes] = this.columns.map((list) => list.view());
    const { sources, targets } = this;
    const weights = this.condensed?.weights.view();
    return {
      sources,
      targetCount: targets.size,
      sourceIds,
      targetIds,
      sourcePositions,
      targetPositions,
      shapes,
      weights,
    };
  }

  private extractAll(): void {
    const { source, target, alignment } = this.bitext;
    for (let sentence = 0; sentence < sentenceCount(source); sentence++) {
      this.sourceWords = sentenceOf(source, sentence);
      this.targetWords = sentenceOf(target, sentence);
      this.sourceOffset = source.starts[sentence];
      this.targetOffset = target.starts[sentence];
      this.grid.load(linksOf(alignment, sentence), this.sourceWords.length, this.targetWords.length);
      this.targetIdOfSpan.fill(ROOT, 0, this.targetWords.length * this.options.maxLength);
      for (let first = 0; first < this.sourceWords.length; first++) this.extractFrom(first);
    }
  }

  private extractFrom(first: number): void {
    const { grid, sourceWords, targetWords } = this;
    const { maxLength, maxLengthSeenOnce = 0, copied } = this.options;
    let limit = Math.min(maxLength, sourceWords.length - first);
    if (this.repeats) {
      limit = Math.min(limit, Math.max(maxLengthSeenOnce, this.repeats.repeatedLength(sourceWords, first, limit)));
    }
    let targetFirst = targetWords.length;
    let targetLast = UNLINKED;
    this.sourceId = ROOT;
    this.indexedTo = first;
    for (let last = first; last < first + limit; last++) {
      if (grid.lastTarget[last] !== UNLINKED) {
        targetFirst = Math.min(targetFirst, grid.firstTarget[last]);
        targetLast = Math.max(targetLast, grid.lastTarget[last]);
      }
      if (targetLast - targetFirst >= maxLength) return;
      if (targetLast === UNLINKED || !grid.isClosed(first, last, targetFirst, targetLast)) continue;
      const signature = copiedSignature(copied?.source, sourceWords, first, last);
      // Unlinked words at either edge of the target span may be taken in.
      for (let from = targetFirst; from >= 0 && targetLast - from < maxLength; from--) {
        if (from < targetFirst && grid.lastSource[from] !== UNLINKED) break;
        for (let to = targetLast; to < targetWords.length && to - from < maxLength; to++) {
          if (to > targetLast && grid.lastSource[to] !== UNLINKED) break;
          if (
            copiedSignature(copied?.target, targetWords, from, to) === signature &&
            this.admits(first, last, from, to)
          )
            this.add(first, last, from, to);
        }
      }
    }
  }

  /** The first pass admits nothing, and only takes note. */
  private admits(first: number, last: number, from: number, to: number): boolean {
    const { condensed } = this;
    if (!condensed || last - first < (this.options.maxLengthSeenOnce ?? 0)) return !this.isFirstPass;
    let hash = last - first + 1;
    for (let at = first; at <= last; at++) hash = hashPair(hash, this.sourceWords[at]);
    for (let at = from; at <= to; at++) hash = hashPair(hash, this.targetWords[at]);
    if (this.isFirstPass) condensed.sightings.see(hash);
    return !this.isFirstPass && condensed.sightings.isRepeated(hash);
  }

  private add(first: number, last: number, from: number, to: number): void {
    const { grid, columns, condensed } = this;
    while (this.indexedTo <= last)
      this.sourceId = this.sources.extend(this.sourceId, this.sourceWords[this.indexedTo++]);
    const targetId = this.targetId(from, to);
    const before = orientation(grid.linked(first - 1, from - 1), grid.linked(last + 1, from - 1));
    const after = orientation(grid.linked(last + 1, to + 1), grid.linked(first - 1, to + 1));
    if (condensed) {
      const entry = condensed.entries.add(this.sourceId * 4 + before, targetId * 4 + after);
      if (entry === condensed.weights.length) condensed.weights.push(0);
      if (condensed.weights.items[entry]++ > 0) return;
    }
    columns[0].push(this.sourceId);
    columns[1].push(targetId);
    columns[2].push(this.sourceOffset + first);
    columns[3].push(this.targetOffset + from);
    columns[4].push((last - first + 1) | ((to - from + 1) << 8) | (before << 16) | (after << 18));
  }

  private targetId(from: number, to: number): number {
    if (to < from) return ROOT;
    const span = from * this.options.maxLength + to - from;
    return (this.targetIdOfSpan[span] ||= this.targets.extend(this.targetId(from, to - 1), this.targetWords[to]));
  }
}

export function extractPhrases(bitext: Bitext, options: ExtractionOptions): Occurrences {
  return new Extractor(bitext, options).run();
}
