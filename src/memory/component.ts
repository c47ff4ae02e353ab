// All that translation takes from the memory's own sentences and from the user's corrections.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CompoundParts } from '../compounds/parts.js';
import { vocabularySize } from '../core/vocabulary.js';
import type { FeatureSpec } from '../decoder/feature.js';
import { ORIGINS, type ExtraOption, type Sentence } from '../decoder/sentence.js';
import type { Component, Contributions, Lessons, Untaught } from '../engine/component.js';
import type { ModelWith } from '../engine/model.js';
import { allPairs, type PreparedCorpus } from '../engine/prepared-corpus.js';
import { isCopy, type ExactMatch, type ExactQuery, type Rendering } from '../engine/rendering.js';
import type { SourceSentence } from '../engine/source-sentence.js';
import type { Training } from '../engine/training.js';
import type { Translation } from '../engine/translation.js';
import type { TermNotes } from '../glossary/component.js';
import { optionsFor, overlaps, satisfies, spellTerms, type Demand } from '../glossary/demands.js';
import { corpusStarts } from '../phrases/open.js';
import { sentencePairsOf } from '../text/align-texts.js';
import { untaggedTokens } from '../text/markup.js';
import { Corrections } from './corrections.js';
import { ExactMatches, indexSources } from './exact.js';
import { asRepairOf, NEAR, NearMatches, type NearMatch } from './near-matches.js';
import { buildMemory, joinWritten, type MemoryParts } from './translation-memory.js';

export interface MemorySettings {
  readonly memory: boolean;
}

interface MemoryNotes {
  /** The phrases that corrections have changed. */
  readonly preferred?: readonly Demand[];
  readonly nearCorrection?: NearMatch;
  readonly nearMatch?: NearMatch;
}

const [MEMORY, LEARNED] = [ORIGINS.indexOf('memory'), ORIGINS.indexOf('learned')];

/** For the stretches of a near match: their number, their words, and those by how near the match is. */
const repairFeature: FeatureSpec = {
  name: 'repair',
  defaultWeights: [-0.1, -0.1, 0.2],
  create(offset, phrases) {
    let similarity = NEAR;
    return {
      beginSentence: ({ nearMatch }: Sentence & MemoryNotes) => void (similarity = nearMatch?.similarity ?? NEAR),
      scoreOption(phrase, start, end, tally) {
        if (phrases.origins.items[phrase] !== MEMORY) return;
        tally.add(offset, 1);
        tally.add(offset + 1, end - start);
        tally.add(offset + 2, (end - start) * (similarity - NEAR));
      },
    };
  },
};

/**
 * Counts the corrected phrases that are followed, and the words in stretches of corrections. A dev set has
 * neither, so the weights are set to outdo what the other features hold against a word that they have not seen.
 */
const learnedFeature: FeatureSpec = {
  name: 'learned',
  defaultWeights: [6, 1.5],
  fixed: true,
  create(offset, phrases) {
    let preferred: readonly Demand[] = [];
    return {
      beginSentence: (sentence: Sentence & MemoryNotes) => void (preferred = sentence.preferred ?? []),
      scoreOption(phrase, start, end, tally) {
        if (phrases.origins.items[phrase] === LEARNED && end - start > 1) tally.add(offset + 1, end - start);
        for (let index = 0; index < preferred.length; index++) {
          const demand = preferred[index];
          if (overlaps(demand, start, end) && satisfies(demand, phrases.wordsOf(phrase), start, end))
            tally.add(offset, 1);
        }
      },
    };
  },
};

export class Memory implements Contributions {
  readonly features: readonly FeatureSpec[];
  private readonly nearMatches: NearMatches | undefined;
  private exactMatches: ExactMatches;
  private corrections: Corrections | undefined;

  constructor(private readonly model: ModelWith<MemoryParts & CompoundParts, MemorySettings>) {
    const { memory } = model.parts;
    this.nearMatches = memory && model.settings.memory ? new NearMatches(model, memory) : undefined;
    this.exactMatches = new ExactMatches(model.parts);
    this.features = [...(this.nearMatches ? [...this.nearMatches.features(), repairFeature] : []), learnedFeature];
  }

  recall(query: ExactQuery, accepts: (text: string) => boolean): ExactMatch | undefined {
    return this.exactMatches.find(query, accepts);
  }

  analyse(source: SourceSentence & TermNotes): MemoryNotes {
    const isFree = ({ start, end }: Demand): boolean => !source.terms?.some((term) => overlaps(term, start, end));
    const nearMatch = this.nearMatches?.find(source.ids);
    return {
      preferred: this.corrections?.demandsOf(source).filter(isFree),
      nearCorrection: this.corrections?.nearMatchOf(source, nearMatch?.similarity),
      nearMatch,
    };
  }

  offer(source: SourceSentence & MemoryNotes): ExtraOption[] {
    const { preferred = [], nearCorrection, nearMatch } = source;
    // A stretch of an older sentence must not bring back what a later correction changed.
    const isCurrent = ({ start, end, phrase }: ExtraOption): boolean =>
      preferred.every(
        (demand) => start > demand.start || end < demand.end || satisfies(demand, phrase.words, start, end),
      );
    return [
      ...(this.corrections ? optionsFor(preferred, source, this.corrections.finder) : []),
      ...(nearCorrection?.stretches.filter(isCurrent) ?? []),
      ...(nearMatch?.stretches ?? []),
    ];
  }

  /** The spelling of the near match that the translation follows, if it follows one, and of corrected phrases. */
  polish(rendering: Rendering): Rendering {
    const { preferred = [], nearCorrection, nearMatch }: SourceSentence & MemoryNotes = rendering.source;
    const repaired =
      (nearCorrection && asRepairOf(nearCorrection.written, rendering)) ??
      (nearMatch && asRepairOf(nearMatch.written, rendering));
    return spellTerms(repaired ?? rendering, preferred, false);
  }

  assess({ match }: Translation, renderings: readonly Rendering[]): Partial<Translation> {
    if (match === 'none') return {};
    const pieces = renderings.filter((rendering) => !isCopy(rendering));
    const sum = (share: (piece: Rendering) => number): number =>
      pieces.reduce((total, piece) => total + share(piece) * piece.source.tokens.length, 0);
    return { similarity: sum((piece) => piece.similarity ?? +(piece.match === 'exact')) / sum(() => 1) };
  }

  async teach({ corrections }: Lessons, openUntaught: () => Promise<Untaught>): Promise<void> {
    const { parts } = this.model;
    if (corrections.length > 0) this.corrections ??= new Corrections(this.model, await openUntaught());
    const exactMatches = new ExactMatches(parts);
    const sentences = corrections.flatMap((pair) => {
      const own = sentencePairsOf(pair, parts.languages);
      for (const part of [pair, ...own]) exactMatches.addCorrection(part, untaggedTokens(part.source));
      return own.length > 0 ? own.map((sentence) => ({ ...pair, ...sentence })) : [pair];
    });
    this.exactMatches = exactMatches;
    this.corrections?.replaceAll(sentences);
  }
}

async function train(
  corpus: PreparedCorpus<MemoryParts>,
  { settings }: Training<MemorySettings>,
): Promise<MemoryParts> {
  const { source, whole, base } = corpus;
  // On this thread, once the workers have their jobs.
  await nextTurn();
  if (source.tokens.length === 0 && !base?.memory) return {};
  const written = base?.memory ? joinWritten(base.memory, corpus.written) : corpus.written;
  const memory = buildMemory(written, allPairs(corpus), vocabularySize(source.vocabulary));
  if (source.tokens.length === 0) return { memory: { ...memory, laterStarts: base?.memory?.laterStarts } };
  return {
    memory: { ...memory, laterStarts: base?.memory && corpusStarts(base).slice(1) },
    exactIndex: settings.memory
      ? [...((base?.memory && base.exactIndex) ?? []), indexSources(whole.source)]
      : undefined,
  };
}

export const memoryComponent: Component<MemoryParts, MemorySettings, CompoundParts> = {
  name: 'memory',
  parts: { memory: { version: 2 }, exactIndex: { version: 2, upgrade: (index) => [index] } },
  settings: { defaults: { memory: true }, schema: (z) => ({ memory: z.boolean() }) },
  trainer: () => ({ train, holdsPairs: true }),
  open: (model) => new Memory(model),
};
