// Chooses among the corrections and the memory's pairs whose source is the input.
import { stringAt } from '../../core/string-list.js';
import { flattenWeights, type FeatureSpec, type NamedValues } from '../../decoder/feature.js';
import { adaptTranslation, exactKey, sentencesWithKey } from '../../memory/exact.js';
import { liftTagPairs, untaggedTokens } from '../../text/markup.js';
import { joinTokens, type Token } from '../../text/token.js';
import { tokenize } from '../../text/tokenizer.js';
import type { ModelData } from '../model.js';
import type { SegmentPair } from '../train/training.js';
import type { Rendering } from '../translate/sentence-translator.js';
import type { SourceSentence } from '../translate/source-sentence.js';

interface ExactMatch {
  readonly target: readonly Token[];
  readonly origin: 'memory' | 'learned';
}

export interface ExactQuery {
  /** Without paired tags. */
  readonly tokens: readonly Token[];
  /** With them, if they too must match. */
  readonly tagged?: readonly Token[];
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

  constructor(private readonly model: ModelData) {}

  addCorrection(pair: SegmentPair, tokens: readonly Token[]): void {
    const key = exactKey(tokens);
    const known = this.corrections.get(key);
    if (known) known.push(pair);
    else this.corrections.set(key, [pair]);
  }

  /** A correction always stands; the memory's translation only if it `obeysGlossary`. */
  find(query: ExactQuery, obeysGlossary: (text: string) => boolean): ExactMatch | undefined {
    const key = exactKey(query.tokens);
    const corrections = this.corrections.get(key);
    const corrected = corrections && fitsOf(query, corrections, () => true).at(-1);
    if (corrected) return { target: corrected.target, origin: 'learned' };
    const { memory, exactIndex } = this.model.parts;
    if (!memory || !exactIndex) return undefined;
    const pairs = Array.from(sentencesWithKey(exactIndex, key).subarray(-MAX_READ), (sentence) => ({
      source: stringAt(memory.sources, sentence),
      target: stringAt(memory.targets, sentence),
      repeats: memory.repeats?.[sentence],
    }));
    const remembered = commonest(fitsOf(query, pairs, obeysGlossary));
    return remembered && { target: remembered.target, origin: 'memory' };
  }
}

/** Counts the source tokens that were matched exactly. Its weight puts such a translation above any from the search. */
export const EXACT_MATCH: FeatureSpec = { name: 'exactMatch', defaultWeights: [20], fixed: true, create: () => ({}) };

/** The match as one phrase, in the shape of what the decoder gives. */
export function exactRendering(
  { target, origin }: ExactMatch,
  source: SourceSentence,
  features: readonly FeatureSpec[],
  weights: NamedValues,
  explain: boolean = false,
): Rendering {
  const { length } = source.tokens;
  const values = features.flatMap((spec) => spec.defaultWeights.map(() => (spec === EXACT_MATCH ? length : 0)));
  const sources = [...source.tokens.keys()];
  return {
    source,
    score: length * flattenWeights([EXACT_MATCH], weights)[0],
    values,
    phrases: [{ start: 0, end: source.words.length, origin, ...(explain && { values, alternatives: [] }) }],
    draft: target.map(({ word }) => ({ word, sources: [], copyOf: undefined, phrase: 0, origin })),
    written: target.map(({ text, space }, index) => ({ text, space: index === 0 ? '' : space, sources })),
  };
}
