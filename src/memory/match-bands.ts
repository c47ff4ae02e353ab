// The counts that translators quote from: segments and words by how near a match the memory has for them.
import { sourceSplit } from '../compounds/component.js';
import type { CompoundParts } from '../compounds/parts.js';
import type { SegmentPair } from '../core/corpus.js';
import { stringAt } from '../core/string-list.js';
import type { ModelWith } from '../engine/model.js';
import { SourceReader } from '../engine/source-sentence.js';
import { percentOf } from '../text/edit-distance.js';
import { untaggedTokens } from '../text/markup.js';
import { splitSentences } from '../text/sentences.js';
import { isLexical, joinTokens, type Token } from '../text/token.js';
import { similarityOf } from './near-matches.js';
import { Retriever } from './retrieval.js';
import type { MemoryParts } from './translation-memory.js';

const LEAST_PERCENT = { '100%': 100, '95-99%': 95, '85-94%': 85, '75-84%': 75, '50-74%': 50, 'no match': 0 };
export type Band = keyof typeof LEAST_PERCENT | 'repetitions';
export const BANDS = ['repetitions', ...Object.keys(LEAST_PERCENT)] as readonly Band[];
export type BandCounts = Record<Band, { segments: number; words: number }>;

/** Of the corrections that hold a sentence's rarest word, this many of the latest are compared. */
const CORRECTIONS_COMPARED = 30;

export const noCounts = (): BandCounts =>
  Object.fromEntries(BANDS.map((band) => [band, { segments: 0, words: 0 }])) as BandCounts;

const bestSimilarity = (tokens: readonly Token[], others: readonly string[]): number =>
  Math.max(0, ...others.map((other) => similarityOf(tokens, other)));

export class MatchBands {
  private readonly retriever: Retriever | undefined;
  private readonly reader: SourceReader;
  private readonly corrections: Map<string, string[]> = new Map();
  private readonly seen: Set<string> = new Set();

  constructor(
    private readonly model: ModelWith<MemoryParts & CompoundParts>,
    corrections: readonly SegmentPair[] = [],
  ) {
    this.retriever = model.parts.memory && new Retriever(model.parts.memory);
    this.reader = new SourceReader(model, sourceSplit(model.parts));
    for (const { source } of corrections)
      for (const word of new Set(untaggedTokens(source).map((token) => token.word)))
        this.corrections.set(word, [...(this.corrections.get(word) ?? []).slice(-CORRECTIONS_COMPARED), source]);
  }

  /** From 0 to 1, by words. */
  similarity(segment: string): number {
    const tokens = untaggedTokens(segment);
    return bestSimilarity(tokens, this.candidates(tokens));
  }

  /** Adds a segment to the counts, sentence by sentence unless it matches whole. It is a repetition from then on. */
  count(segment: string, counts: BandCounts): void {
    const sentences = splitSentences(segment, this.model.parts.languages.source);
    for (const sentence of sentences.length > 1 && this.percentOf(segment) < 100 ? sentences : [segment]) {
      const percent = this.percentOf(sentence.trim());
      const isRepeated = this.seen.has(sentence.trim()) && percent < 100;
      this.seen.add(sentence.trim());
      const band = isRepeated
        ? 'repetitions'
        : (BANDS.slice(1) as (keyof typeof LEAST_PERCENT)[]).find((own) => percent >= LEAST_PERCENT[own])!;
      counts[band].segments++;
      counts[band].words += joinTokens(untaggedTokens(sentence)).match(/\S*[\p{L}\p{N}]\S*/gu)?.length ?? 0;
    }
  }

  /** Another case, number or placeholder makes it 99. */
  private percentOf(segment: string): number {
    const tokens = untaggedTokens(segment);
    const text = joinTokens(tokens);
    const candidates = this.candidates(tokens);
    if (candidates.some((other) => joinTokens(untaggedTokens(other)) === text)) return 100;
    return percentOf(bestSimilarity(tokens, candidates));
  }

  private candidates(tokens: readonly Token[]): string[] {
    const neighbours = this.retriever?.neighboursOf(this.reader.read(tokens).ids) ?? [];
    const holders = tokens.flatMap(({ word }) =>
      isLexical(word) && this.corrections.has(word) ? [this.corrections.get(word)!] : [],
    );
    return [
      ...neighbours.map(({ sentence }) => stringAt(this.model.parts.memory!.sources, sentence)),
      ...(holders.sort((a, b) => a.length - b.length)[0] ?? []),
    ];
  }
}
