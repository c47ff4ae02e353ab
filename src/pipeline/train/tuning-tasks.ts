import { nameValues, flattenWeights, type NamedValues } from '../../decoder/feature.js';
import { BLEU_STATISTICS, BleuReference } from '../../metrics/bleu.js';
import { untaggedTokens } from '../../text/markup.js';
import { INNER_HYPHEN, isModifier, isSymbol, withoutMark } from '../../text/marks.js';
import { CLOSE_QUOTE, copiedKind, ELLIPSIS, OPEN_QUOTE, type Token } from '../../text/token.js';
import { defineEngineTask } from '../translate/engine-pool.js';
import type { SegmentPair } from './training.js';

const ROUGH_MARKS: Readonly<Record<string, string>> = { [OPEN_QUOTE]: '«', [CLOSE_QUOTE]: '»', [ELLIPSIS]: '…' };

export interface CandidateJob {
  readonly pairs: readonly SegmentPair[];
  readonly weights: NamedValues;
  readonly nbest: number;
  readonly popLimit: number;
}

/** The candidates of one sentence, best first. */
export interface Candidates {
  readonly features: Float32Array;
  readonly statistics: Float32Array;
}

/**
 * Case, paired tags and the style of marks come out much the same under any weights, and writing them costs more than
 * the search. So candidates and references alike are scored in this rough form.
 */
function roughText(words: readonly { word: string; copyOf?: number }[], tokens: readonly Token[]): string {
  let text = '';
  let glued = true;
  for (let index = 0; index < words.length; index++) {
    const { word, copyOf } = words[index];
    if (!glued && word !== INNER_HYPHEN && word !== CLOSE_QUOTE) text += ' ';
    text +=
      copyOf === undefined
        ? isSymbol(word)
          ? ROUGH_MARKS[word]
          : withoutMark(word)
        : tokens[copyOf].text.toLowerCase();
    glued = isModifier(word) || word === OPEN_QUOTE;
  }
  return text;
}

function roughReference(segment: string): BleuReference {
  const tokens = untaggedTokens(segment);
  return new BleuReference([
    roughText(
      tokens.map(({ word }, index) => ({ word, copyOf: copiedKind(word) ? index : undefined })),
      tokens,
    ),
  ]);
}

export const candidatesTask = defineEngineTask(
  'pipeline/train/candidates',
  ({ pairs, ...options }: CandidateJob, engine) =>
    pairs.map(({ source, target }): Candidates => {
      const { sentences, reader } = engine;
      const reference = roughReference(target);
      const sentence = reader.read(untaggedTokens(source));
      const derivations = sentences.decode(sentence, options);
      const width = sentences.decoder.valueCount;
      const features = new Float32Array(derivations.length * width);
      const statistics = new Float32Array(derivations.length * BLEU_STATISTICS);
      derivations.forEach((derivation, index) => {
        features.set(sentences.decoder.valuesOf(derivation), index * width);
        reference.statistics(
          roughText(sentences.draft(sentence, derivation.phrases), sentence.tokens),
          statistics,
          index * BLEU_STATISTICS,
        );
      });
      return { features, statistics };
    }),
);

/** The weight of every feature that the engine has: the model's, or else the feature's default. */
export const weightsTask = defineEngineTask(
  'pipeline/train/weights',
  (_: undefined, { model, sentences: { features } }) => nameValues(features, flattenWeights(features, model.weights)),
);

/** 1 for each weight that tuning must leave alone. */
export const fixedWeightsTask = defineEngineTask('pipeline/train/fixed-weights', (_: undefined, { sentences }) =>
  Uint8Array.from(sentences.features.flatMap(({ defaultWeights, fixed }) => defaultWeights.map(() => (fixed ? 1 : 0)))),
);
