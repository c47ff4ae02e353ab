// All that translation takes from the memory, the glossary and the user's corrections, for one thread.
import type { FeatureSpec } from '../../decoder/feature.js';
import { ORIGINS, type ExtraOption, type Sentence } from '../../decoder/sentence.js';
import { untaggedTokens } from '../../text/markup.js';
import type { ModelData } from '../model.js';
import type { OptionSource } from '../translate/option-source.js';
import type { Rendering } from '../translate/sentence-translator.js';
import type { SourceSentence } from '../translate/source-sentence.js';
import { BackOff } from './back-off.js';
import { Corrections, type Untaught } from './corrections.js';
import { obeying, optionsFor, overlaps, satisfies, spellTerms, type Demand } from './demands.js';
import { EXACT_MATCH, ExactMatches } from './exact-matches.js';
import { Glossary } from './glossary.js';
import type { Lessons } from './lessons.js';
import { NEAR, NearMatches, type NearMatch } from './near-matches.js';
import { asRepairOf } from './repair.js';
import { TermFinder } from './term-finder.js';
import { Wordings } from './wording.js';

/** What is known about one sentence before it is decoded. */
interface Recollection {
  readonly source: SourceSentence;
  /** From the glossary. */
  readonly required: readonly Demand[];
  /** From corrections. */
  readonly preferred: readonly Demand[];
  readonly nearCorrection?: NearMatch;
  readonly nearMatch?: NearMatch;
}

const [MEMORY, LEARNED] = [ORIGINS.indexOf('memory'), ORIGINS.indexOf('learned')];

export class Recall {
  /** Offered before compounds are coined, so that these options can be modifiers too. */
  readonly additions: OptionSource = {
    offer: (source, _store, earlier) => ({ extras: this.optionsFor(source, earlier) }),
  };
  /** Offered last. */
  readonly constraints: OptionSource = {
    offer: (source, store) => {
      const { required } = this.recollect(source);
      return required.length > 0 ? { admits: obeying(required, store) } : {};
    },
  };

  exactMatches: ExactMatches;
  private glossary: Glossary;
  private corrections: Corrections | undefined;
  private readonly nearMatches: NearMatches | undefined;
  private readonly backOff: BackOff | undefined;
  private readonly finder: TermFinder;
  private latest: Recollection | undefined;
  private ignoresLessons: boolean = false;

  constructor(readonly model: ModelData) {
    const { memory, morphology, glossary = [] } = model.parts;
    this.nearMatches = memory && model.settings.memory ? new NearMatches(model, memory) : undefined;
    this.backOff = morphology && new BackOff(model, morphology);
    this.finder = new TermFinder(model);
    this.exactMatches = new ExactMatches(model);
    this.glossary = new Glossary(model, glossary, this.finder, new Wordings(model));
  }

  /** Replaces the earlier lessons. `translate` must go through the decoder that this belongs to. */
  teach({ terms, corrections }: Lessons, translate: Untaught): void {
    const { model, finder } = this;
    const wordings = new Wordings(model);
    this.latest = undefined;
    this.glossary = new Glossary(model, [...(model.parts.glossary ?? []), ...terms], finder, wordings);
    this.exactMatches = new ExactMatches(model);
    this.corrections = new Corrections(model, finder, wordings, (source) => {
      this.ignoresLessons = true;
      try {
        return translate(source);
      } finally {
        this.ignoresLessons = false;
      }
    });
    for (const pair of corrections) {
      const tokens = untaggedTokens(pair.source);
      this.exactMatches.addCorrection(pair, tokens);
      this.corrections.add(pair, tokens);
    }
  }

  features(): FeatureSpec[] {
    return [
      ...(this.nearMatches ? [this.nearMatches.feature(), this.repairFeature()] : []),
      ...(this.backOff ? [this.backOff.feature()] : []),
      this.learnedFeature(),
      EXACT_MATCH,
    ];
  }

  termsIn(source: SourceSentence): Demand[] {
    return this.ignoresLessons ? [] : this.glossary.demandsOf(source);
  }

  /** This may decode the sources of corrections, so it is best called before the sentence's own search is set up. */
  recollect(source: SourceSentence): Recollection {
    if (this.latest?.source === source) return this.latest;
    const corrections = this.ignoresLessons ? undefined : this.corrections;
    const required = this.termsIn(source);
    const isFree = ({ start, end }: Demand): boolean => !required.some((demand) => overlaps(demand, start, end));
    const preferred = corrections?.demandsOf(source).filter(isFree) ?? [];
    const nearCorrection = corrections?.nearMatchOf(source);
    return (this.latest = {
      source,
      required,
      preferred,
      nearCorrection,
      nearMatch: this.nearMatches?.find(source.ids),
    });
  }

  private optionsFor(source: SourceSentence, earlier: readonly ExtraOption[]): ExtraOption[] {
    const { required, preferred, nearCorrection, nearMatch } = this.recollect(source);
    // A stretch of an older sentence must not bring back what a later correction changed.
    const isCurrent = ({ start, end, phrase }: ExtraOption): boolean =>
      preferred.every(
        (demand) => start > demand.start || end < demand.end || satisfies(demand, phrase.words, start, end),
      );
    return [
      ...[...required, ...preferred].flatMap((demand) =>
        optionsFor(
          demand,
          this.finder.isDefiniteArticle(source.words[demand.start - 1]),
          this.finder.leadsNoun(source, demand.end),
        ),
      ),
      ...(nearCorrection?.stretches.filter(isCurrent) ?? []),
      ...(nearMatch?.stretches ?? []),
      ...(this.backOff?.optionsFor(source, earlier) ?? []),
    ];
  }

  /** Tokenised input is decoded with no recollection. */
  private recollectionOf({ ids }: Sentence): Recollection | undefined {
    return this.latest?.source.ids === ids ? this.latest : undefined;
  }

  /** For the stretches of a near match: their number, their words, and those by how near the match is. */
  private repairFeature(): FeatureSpec {
    return {
      name: 'repair',
      defaultWeights: [-0.1, -0.1, 0.2],
      create: (offset, phrases) => {
        let similarity = NEAR;
        return {
          beginSentence: (sentence) => void (similarity = this.recollectionOf(sentence)?.nearMatch?.similarity ?? NEAR),
          scoreOption(phrase, start, end, tally) {
            if (phrases.origins.items[phrase] !== MEMORY) return;
            tally.add(offset, 1);
            tally.add(offset + 1, end - start);
            tally.add(offset + 2, (end - start) * (similarity - NEAR));
          },
        };
      },
    };
  }

  /**
   * Counts the corrected phrases that are followed, and the words in stretches of corrections. A dev set has
   * neither, so the weights are set to outdo what the other features hold against a word that they have not seen.
   */
  private learnedFeature(): FeatureSpec {
    return {
      name: 'learned',
      defaultWeights: [6, 1.5],
      fixed: true,
      create: (offset, phrases) => {
        let preferred: readonly Demand[] = [];
        return {
          beginSentence: (sentence) => void (preferred = this.recollectionOf(sentence)?.preferred ?? []),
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
  }
}

/** The rendering with the spelling of its terms and of the near match that it follows, if it follows one. */
export function polish(rendering: Rendering, recollection: Recollection): { rendering: Rendering; isRepair: boolean } {
  const { required, preferred, nearCorrection, nearMatch } = recollection;
  const repaired =
    (nearCorrection && asRepairOf(nearCorrection.written, rendering)) ??
    (nearMatch && asRepairOf(nearMatch.written, rendering));
  return {
    rendering: spellTerms(spellTerms(repaired ?? rendering, preferred, false), required, true),
    isRepair: repaired !== undefined,
  };
}
