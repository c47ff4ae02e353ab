// The memory's sentences that are like the input, and the one among them that is near enough to be repaired.
import { linksOf, sentenceOf } from '../../core/corpus.js';
import { stringAt } from '../../core/string-list.js';
import { wordOf, type Vocabulary } from '../../core/vocabulary.js';
import type { FeatureSpec } from '../../decoder/feature.js';
import type { ExtraOption } from '../../decoder/sentence.js';
import { editMatch, type EditMatch } from '../../memory/edit-distance.js';
import { Retriever } from '../../memory/retrieval.js';
import { stretchesOf } from '../../memory/stretches.js';
import type { TranslationMemory } from '../../memory/translation-memory.js';
import { untaggedTokens } from '../../text/markup.js';
import type { ModelData } from '../model.js';
import type { SegmentPair } from '../train/training.js';
import { SourceReader } from '../translate/source-sentence.js';
import { NEIGHBOUR_WEIGHTS, NeighbourFeature } from './neighbour-feature.js';

export interface NearMatch {
  readonly similarity: number;
  readonly written: SegmentPair;
  readonly stretches: readonly ExtraOption[];
}

/** The edit similarity from which a sentence counts as a near match. */
export const NEAR = 0.7;
/** Edit distance is worked out for this many of the neighbours. */
const COMPARED = 4;
const MIN_STRETCH_WORDS = 3;

const spell = (vocabulary: Vocabulary, ids: Int32Array): string[] => Array.from(ids, (id) => wordOf(vocabulary, id));

export class NearMatches {
  private readonly retriever: Retriever;

  constructor(
    private readonly model: ModelData,
    private readonly memory: TranslationMemory,
  ) {
    this.retriever = new Retriever(memory);
  }

  feature(): FeatureSpec {
    return {
      name: 'neighbours',
      defaultWeights: NEIGHBOUR_WEIGHTS,
      create: (offset, phrases) => new NeighbourFeature(offset, phrases, this.memory.bitext, this.retriever),
    };
  }

  /** The neighbour at the least edit distance, if any is at least that similar. */
  closestTo(ids: Int32Array, least: number): (EditMatch & { sentence: number }) | undefined {
    let best: (EditMatch & { sentence: number }) | undefined;
    for (const { sentence } of this.retriever.neighboursOf(ids).slice(0, COMPARED)) {
      const other = sentenceOf(this.memory.bitext.source, sentence);
      if (Math.min(other.length, ids.length) < least * Math.max(other.length, ids.length)) continue;
      const { similarity, places } = editMatch(ids, other);
      if (similarity >= least && similarity > (best?.similarity ?? -1)) best = { similarity, places, sentence };
    }
    return best;
  }

  find(ids: Int32Array): NearMatch | undefined {
    const closest = this.closestTo(ids, NEAR);
    if (!closest) return undefined;
    const { sentence, similarity, places } = closest;
    const { bitext, sources, targets } = this.memory;
    const { words } = this.model.parts;
    const pair = {
      source: spell(words.source, sentenceOf(bitext.source, sentence)),
      target: spell(words.target, sentenceOf(bitext.target, sentence)),
      links: linksOf(bitext.alignment, sentence),
    };
    return {
      similarity,
      written: { source: stringAt(sources, sentence), target: stringAt(targets, sentence) },
      stretches: stretchesOf(pair, places, Math.min(MIN_STRETCH_WORDS, ids.length), 'memory'),
    };
  }
}

/** For each segment, its edit similarity to the closest sentence that the memory finds: a near match from `NEAR` up. */
export function nearMatchSimilarities(model: ModelData, segments: readonly string[]): number[] {
  const matches = model.parts.memory && new NearMatches(model, model.parts.memory);
  const reader = new SourceReader(model);
  return segments.map((segment) => matches?.closestTo(reader.read(untaggedTokens(segment)).ids, 0)?.similarity ?? 0);
}
